package tests

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func budgetRecord() *fixture.NEO2 {
	return &fixture.NEO2{Documents: []fixture.Document{
		{Name: "지침.hwpx", Data: fixture.HWPX("2016년도 예산편성 지침", "청사 보수비를 늘린다")},
		{Name: "사진.pdf", Data: fixture.HWPX("이름이 거짓인 문서")},
		{Name: "잡음.bin", Data: fixture.Random(1, 3000)},
	}}
}

func TestTextIsFoundByVerbsAndByGrep(t *testing.T) {
	s := newSite(t)
	id := filepath.Base(s.ingest(budgetRecord().Bytes()))
	d := s.mount("--scan-every", "0")
	text := filepath.Join(s.mnt, "text", id)
	if names := glob(text + "/*"); names != nil || !says(s.mnt+"/search-text/예산/results.txt", "1 package has not been analysed") || glob(s.index+"/*/text.db") != nil {
		t.Errorf("before any analysis there is %v", names)
	}
	for _, c := range [][2]string{{"search --text 예산", "1 package has not been analysed"}, {"search 보수비", "--text"}, {"ls --document-format hwpx", "archivectl analyze"}} {
		if _, said := s.run(0, s.command("archivectl", strings.Fields(c[0])...)); !strings.Contains(said, c[1]) {
			t.Errorf("%s says %q", c[0], said)
		}
	}
	for _, c := range [][2]string{
		{"analyze", "documents analysed: 2 extracted, 1 unsupported"}, {"analyze", "no document left"}, {"search --text 산편 보수", "originals/지침.hwpx  2016년도 예«산편»성 지침 청사 «보수»비를 늘린다"},
		{"ls --document-format HWPX", id}, {"show " + id, "its name is of another format"},
	} {
		if got := s.printed(strings.Fields(c[0])...); !strings.Contains(got, c[1]) {
			t.Errorf("%s prints %q", c[0], got)
		}
	}
	for _, verb := range []string{"search --text 예산 --year 1999", "search --text 예산 없는말", "ls --document-format pdf"} {
		if found := s.ctl(0, strings.Fields(verb)...); found != nil {
			t.Errorf("%s finds %v", verb, found)
		}
	}
	if got := string(testenv.Run(t, s.mnt, "grep", "-r", "예산", "text/")); got != "text/"+id+"/지침.hwpx.txt:2016년도 예산편성 지침\n" {
		t.Errorf("grep finds %q", got)
	}
	if !says(s.mnt+"/search-text/보수 예산/1 지침.hwpx", "mimetype") || !says(s.folder(id)+"/summary.html", "확장자와 내용이 다름") {
		t.Errorf("the results are %v", glob(s.mnt+"/search-text/보수 예산/*"))
	}
	d.stop(syscall.SIGTERM)
}

func TestUnpackGivesTheTextWithNoStore(t *testing.T) {
	s, out := newSite(t), filepath.Join(t.TempDir(), "out")
	s.store = ""
	s.ctl(0, "unpack", "--text", "--accept", "untrusted-signer", s.file("a.neo", budgetRecord().Bytes()), out)
	got := testenv.ReadTree(t, out+"/text")
	if len(got) != 2 || !says(out+"/text/지침.hwpx.txt", "청사 보수비를 늘린다") {
		t.Errorf("it wrote %v", got)
	}
}

func TestHeavyTheMountAnalysesAndForgets(t *testing.T) {
	s := newSite(t)
	s.mount()
	id := filepath.Base(s.ingest(budgetRecord().Bytes()))
	inCache := func() bool {
		for _, file := range glob(s.index + "/*/text.db*") {
			data, _ := os.ReadFile(file)
			if strings.Contains(string(data), "보수비를") {
				return true
			}
		}
		return false
	}
	// A look at the mount would have the work stand back.
	eventually(t, "the cache has the text", inCache)
	eventually(t, "the mount shows it", func() bool { return says(filepath.Join(s.mnt, "text", id, "지침.hwpx.txt"), "예산편성") })
	elsewhere := siteOf(t, s.store)
	elsewhere.ctl(0, "withdraw", id, "--by", "담당", "--reason", "잘못 들어옴", "--yes")
	eventually(t, "the text is erased", func() bool { return !inCache() })
}
