package tests

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const nobody, readers = 65534, 4242

func saying(text string) []fixture.Document {
	return []fixture.Document{{Name: text + ".hwp", Data: []byte(text)}}
}

// mixedSite has records that are closed in each way, and every word of theirs has 비밀 in it. It returns the open and a closed id.
func mixedSite(t *testing.T) (s *site, open, closed string) {
	t.Helper()
	if os.Getuid() != 0 {
		testenv.Lacks(t, "root, to act as a second user")
	}
	s = newSite(t)
	testenv.Check(t, os.Chmod(filepath.Dir(s.mnt), 0o755))
	shut := fixture.Replace(">공개<", ">비공개<")
	for i, edit := range []func(string) string{
		fixture.Replace(">공개<", ">부분공개<"), fixture.Replace(">일반<", ">대외비<"), fixture.Replace("전체열람", "목록열람"), fixture.Replace(">공개<", "><"),
		fixture.Replace("</ExternalAccessCon>", "<ExternalAccessControl>비공개</ExternalAccessControl></ExternalAccessCon>"),
	} {
		s.ingest((&fixture.NEO2{ID: fmt.Sprint("비밀", i), Title: "비밀 제목", Documents: saying("비밀"), Edit: edit}).Bytes())
	}
	s.ingest(fixture.AIP{Title: "비밀 계약", Documents: saying("비밀")}.Bytes())
	s.ingest((&fixture.NEO2{File: true, Title: "비밀 철", Edit: shut}).Bytes())
	closed = filepath.Base(s.ingest((&fixture.NEO2{ID: "비밀9", Title: "비밀 된 것", Edit: shut, Revises: &fixture.NEO2{ID: "비밀9", Documents: saying("비밀")}}).Bytes()))
	opened := &fixture.NEO2{Title: "열린 기록", Documents: saying("열림"), Revises: &fixture.NEO2{Title: "비밀 초안", Documents: saying("비밀"), Edit: shut}}
	return s, filepath.Base(s.ingest(opened.Bytes())), closed
}

// as runs a script in the mount as another user, and returns its output and whether it succeeded.
func (s *site) as(script string, groups ...uint32) (string, bool) {
	cmd := exec.Command("sh", "-c", "cd "+s.mnt+" && "+script)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody, Groups: groups}}
	out, err := cmd.Output()
	return string(out), err == nil
}

const readEverything = `find . search/제목 search/기록 search/hwp; find . -type f -exec cat {} +; getfattr -R -d -e text .; true`

func TestOnlyTheMountingUserGetsIn(t *testing.T) {
	s, _, _ := mixedSite(t)
	s.mount()
	if out, ok := s.as("ls packages"); ok {
		t.Errorf("another user lists %s", out)
	}
}

func TestRestrictedGroup(t *testing.T) {
	s, open, closed := mixedSite(t)
	testenv.Command(t, "getfattr")
	log := s.file("access.log", nil)
	s.mount("--allow-other", "--restricted-group", fmt.Sprint(readers), "--access-log", log)
	if out, _ := s.as("cat packages/" + open + "/originals/*"); out != "열림" || !says(log, `"uid":65534`) || !says(log, "originals/열림.hwp") {
		t.Errorf("the open record reads %q, and the log %s", out, testenv.ReadFile(t, log))
	}
	nameless := exec.Command("sh", "-c", "cat "+s.folder(open)+"/metadata.xml")
	nameless.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 54321, Gid: nobody}}
	if err := nameless.Run(); err != nil || !says(log, `"user":"nobody"`) || !says(log, `"user":"54321"`) {
		t.Errorf("after a user with no name (%v), the log is %s", err, testenv.ReadFile(t, log))
	}
	if out, _ := s.as(`find packages -type f -exec cat {} +; getfattr -R --only-values -d packages; true`); strings.Contains(out, "비밀") {
		t.Errorf("another user reads %s", out)
	}
	for _, path := range []string{closed + "/revisions/1/originals/*", open + "/revisions/1/originals/*", open + "/package/*"} {
		if out, _ := s.as("cat packages/"+path, readers); !strings.Contains(out, "비밀") {
			t.Errorf("the group reads %q of %s", out, path)
		}
	}
}

func TestPublicMountHasNoTraceOfWhatIsClosed(t *testing.T) {
	testenv.Command(t, "getfattr")
	s, open, closed := mixedSite(t)
	s.mount("--public", "--allow-other")
	if out, _ := s.as(readEverything); strings.Contains(out, "비밀") || !strings.Contains(out, "by-agency/견본기관/F-2015-7/열린 기록") || !strings.Contains(out, "user.archivefs.title") {
		t.Errorf("another user reads %s", out)
	}
	for _, path := range []string{"packages/" + closed, "packages/" + open + "/revisions/1", "packages/" + open + "/package", "packages/" + open + "/revisions/2/package"} {
		if _, err := os.Stat(filepath.Join(s.mnt, path)); !os.IsNotExist(err) {
			t.Errorf("%s: %v", path, err)
		}
	}
	if out, _ := s.as("ls search/비밀 search/" + closed + " | grep -v search"); strings.TrimSpace(out) != "" {
		t.Errorf("a search finds %s", out)
	}
	// A record that is closed goes, also for someone who is inside its folder.
	first := &fixture.NEO2{ID: "R-2", Documents: saying("곧")}
	inside, err := os.OpenRoot(s.ingest(first.Bytes()) + "/originals")
	testenv.Check(t, err)
	defer func() { _ = inside.Close() }()
	s.ingest((&fixture.NEO2{ID: "R-2", Revises: first, Edit: fixture.Replace(">공개<", ">비공개<")}).Bytes())
	eventually(t, "it is gone", func() bool {
		_, err := inside.ReadFile("곧.hwp")
		return os.IsNotExist(err)
	})
}

func TestHeavySummaryPageInChromium(t *testing.T) {
	s, text := newSite(t), `<script>document.title="run"</script><img src=x>`
	first := &fixture.NEO2{Title: "첫 제목", Documents: saying("가 #1%")}
	folder := s.ingest((&fixture.NEO2{Title: text, Documents: first.Documents, Revises: first}).Bytes())
	s.mount()
	dom := string(testenv.Run(t, "", "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir="+t.TempDir(), "--dump-dom", "file://"+folder+"/summary.html"))
	if strings.Contains(dom, "<script") || strings.Contains(dom, "<img") || !strings.Contains(dom, "<h1>&lt;script&gt;") || !strings.Contains(dom, `<del class="text">첫 제목</del>`) {
		t.Errorf("%s", dom)
	}
	for _, link := range regexp.MustCompile(`href="([^"]*)"`).FindAllStringSubmatch(dom, -1) {
		name, _ := url.PathUnescape(link[1])
		testenv.ReadFile(t, filepath.Join(folder, name))
	}
}

func TestHeavySharedBySamba(t *testing.T) {
	s, open, _ := mixedSite(t)
	s.ingest((&fixture.NEO2{ID: "R-2", Title: "큰 기록", Documents: []fixture.Document{{Name: "똠방각하 보고서.hwp", Data: fixture.Random(1, 3<<20)}}}).Bytes())
	awkward := s.ctl(0, "ingest", s.file("회의 10:00.neo", (&fixture.NEO2{ID: "R-3"}).Bytes()))[0].ID
	s.mount("--public", "--allow-other", "--portable-names")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	testenv.Check(t, listener.Close())
	state, err := os.MkdirTemp("", "smb") //nolint:usetesting // a short path, for its sockets
	testenv.Check(t, err)
	defer func() { _ = os.RemoveAll(state) }()
	conf := string(regexp.MustCompile("(?s)```ini\n(.*?)```").FindSubmatch(testenv.ReadFile(t, testenv.Root("docs", "search.md")))[1])
	conf = strings.Replace(conf, "/mnt/records", s.mnt, 1) + "[global]\ninterfaces = 127.0.0.1\nbind interfaces only = yes\ndisable netbios = yes\nsmb ports = " + port + "\n"
	for _, dir := range []string{"private dir", "lock directory", "state directory", "cache directory", "pid directory", "ncalrpc dir"} {
		conf += dir + " = " + state + "\n"
	}
	testenv.Check(t, os.Chmod(state, 0o755))
	file := s.file("smb.conf", []byte(conf))
	server := testenv.Command(t, "smbd", "--foreground", "--no-process-group", "--log-basename", state, "--configfile", file)
	server.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	_, err = server.StdinPipe() // it ends at the end of its input
	testenv.Check(t, errors.Join(err, server.Start()))
	defer func() {
		_ = syscall.Kill(-server.Process.Pid, syscall.SIGKILL)
		_ = server.Wait()
	}()
	out := t.TempDir()
	client := func(commands string) ([]byte, error) {
		cmd := testenv.Command(t, "smbclient", "//127.0.0.1/records", "--configfile", file, "-p", port, "-N", "-c", commands)
		cmd.Dir = out
		return cmd.Output()
	}
	eventually(t, "Samba lists the mount", func() bool {
		listing, _ := client("ls packages/" + open + "/originals/*")
		return bytes.Contains(listing, []byte("열림.hwp"))
	})
	_, err = client(`prompt; cd "by-agency/견본기관/F-2015-7/큰 기록/originals"; mget *; cd "/search/열린/열린 기록/originals"; mget *`)
	want := testenv.Tree{"똠방각하 보고서.hwp": testenv.DigestOf(fixture.Random(1, 3<<20)), "열림.hwp": testenv.DigestOf([]byte("열림"))}
	if got := testenv.ReadTree(t, out); err != nil || !maps.Equal(got, want) {
		t.Errorf("copied %v (%v)", got, err)
	}
	said, err := client(`prompt; cd "packages/` + awkward + `/package"; mget *`)
	want["회의 10_00.neo"] = testenv.DigestOf(testenv.ReadFile(t, s.folder(awkward+"/package/회의 10:00.neo")))
	if got := testenv.ReadTree(t, out); err != nil || !maps.Equal(got, want) {
		t.Errorf("copied %v (%v): %s", got, err, said)
	}
}

func TestBag(t *testing.T) {
	s, first := newSite(t), &fixture.NEO2{Documents: saying("가")}
	id, bag := filepath.Base(s.ingest((&fixture.NEO2{Documents: saying("나"), Revises: first}).Bytes())), filepath.Join(t.TempDir(), "bag")
	s.ctl(0, "audit")
	s.ctl(0, "export", id, "--bag", bag)
	testenv.Run(t, bag, "sh", "-ec", `sha256sum --strict -c manifest-sha256.txt tagmanifest-sha256.txt
		grep -qx "Payload-Oxum: $(find data -type f -exec cat {} + | wc -c).$(wc -l <manifest-sha256.txt)" bag-info.txt
		test $(find data -type f | wc -l) = $(wc -l <manifest-sha256.txt)
		test -f data/*/revisions/1/originals/가.hwp
		test $(xmllint --xpath 'count(//*[local-name()="event"])' data/*/premis.xml) = 2`)
	s.ctl(3, "export", id, "--bag", bag)
	testenv.FlipBit(t, s.stored(), 100, 0)
	s.ctl(1, "export", id, "--bag", bag+"2")
	if left, _ := os.ReadDir(filepath.Dir(bag)); len(left) != 1 {
		t.Errorf("a failed export left %v", left)
	}
}

func TestAllowOtherAloneKeepsClosedRecordsToTheMountingUser(t *testing.T) {
	s, open, closed := mixedSite(t)
	testenv.Command(t, "getfattr")
	s.mount("--allow-other")
	// The mounting user's own group is no more trusted than anyone else.
	for _, groups := range [][]uint32{nil, {uint32(os.Getgid())}} {
		read, _ := s.as(`find packages -type f -exec cat {} +; getfattr -R --only-values -d packages; true`, groups...)
		if strings.Contains(read, "비밀") || !strings.Contains(read, "열림") {
			t.Errorf("another user in the groups %v reads %s", groups, read)
		}
		for _, path := range []string{closed + "/metadata.xml", closed + "/summary.html", open + "/revisions/1/metadata.xml", open + "/package/package"} {
			if out, ok := s.as("cat packages/"+path, groups...); ok {
				t.Errorf("another user reads %s: %s", path, out)
			}
			testenv.ReadFile(t, s.folder(path))
		}
	}
	if listed, _ := s.as("ls packages by-year/*"); !strings.Contains(listed, closed) || !strings.Contains(listed, "비밀 된 것") {
		t.Errorf("another user lists %s", listed)
	}
}
