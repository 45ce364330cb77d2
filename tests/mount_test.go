package tests

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sys/unix"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

var large = []fixture.Document{{Name: "큰 문서.hwp", Data: fixture.Random(1, 3<<20)}}

func sampleSite(t *testing.T) *site {
	t.Helper()
	s := newSite(t)
	s.ctl(0, "trust", "add", testenv.Root("testdata/samples/root.pem"))
	s.ctl(0, "ingest", testenv.Root("testdata/samples/packages"))
	return s
}

func TestOrdinaryTools(t *testing.T) {
	s := sampleSite(t)
	folder := s.ingest((&fixture.NEO2{ID: "large", Documents: large}).Bytes())
	s.mount()
	want := testenv.ReadTree(t, s.mnt)
	for _, script := range []string{`cp -a "$0/." .`, `rsync -aH "$0/" .`, `tar -C "$0" -cf - . | tar -xf -`} {
		dir := t.TempDir()
		testenv.Run(t, dir, "bash", "-o", "pipefail", "-c", script+" && chmod -R u+w .", s.mnt)
		if diff := cmp.Diff(want, testenv.ReadTree(t, dir)); diff != "" {
			t.Errorf("%s:\n%s", script, diff)
		}
	}
	for script, want := range map[string]string{
		`ls -lR . | grep -c '^[-dl]r'`:                                  fmt.Sprint(len(want)),
		`find . -mindepth 1 -links +0 -printf '%i\n' | sort -u | wc -l`: fmt.Sprint(len(want)),
		`du -m packages/*large/originals | cut -f1`:                     "3",
		`df --output=fstype . | tail -n 1`:                              "fuse.archivefs",
		`grep -rl '6월에' . | grep -Ev 'revisions|neo3'`:                  "./packages/9990001_S9_F-2015-7_R-3/originals/회의록.txt",
	} {
		if got := strings.TrimSpace(string(testenv.Run(t, s.mnt, "bash", "-o", "pipefail", "-c", script))); got != want {
			t.Errorf("%s gave %q, want %q", script, got, want)
		}
	}

	f, err := os.Open(norm.NFD.String(filepath.Join(folder, "originals/큰 문서.hwp")))
	testenv.Check(t, err)
	defer f.Close()
	mapped, err := unix.Mmap(int(f.Fd()), 0, len(large[0].Data), unix.PROT_READ, unix.MAP_SHARED)
	testenv.Check(t, err)
	if !bytes.Equal(mapped[2<<20:], large[0].Data[2<<20:]) || !bytes.Equal(mapped, large[0].Data) {
		t.Error("mmap gave wrong bytes")
	}
	testenv.Check(t, unix.Munmap(mapped))
	for _, err := range []error{os.WriteFile(f.Name(), nil, 0o666), os.Remove(f.Name()), os.Mkdir(folder+"/new", 0o777)} {
		if !errors.Is(err, syscall.EROFS) {
			t.Errorf("a write gave %v", err)
		}
	}

	// The extraction is logged, and so changes the mount's summary.html.
	mounted := testenv.ReadTree(t, s.folder(archivetest.RecordID))
	extracted := filepath.Join(t.TempDir(), "out")
	s.ctl(0, "extract", archivetest.RecordID, extracted)
	diff := cmp.Diff(mounted, testenv.ReadTree(t, extracted))
	if diff != "" {
		t.Errorf("extract differs from the mount:\n%s", diff)
	}
}

func TestAwkwardNames(t *testing.T) {
	long := strings.Repeat("힣", 100)
	var documents []fixture.Document
	want := testenv.Tree{}
	for i, names := range [][2]string{{long + ".hwp", long[:249] + ".hwp"}, {"a:b?.hwp", "a_b_.hwp"}, {"../x", "x"}, {"같음.hwp", "같음.hwp"}, {"같음.hwp", "같음 (2).hwp"}} {
		documents = append(documents, fixture.Document{Name: names[0], Data: fixture.Random(1, i*50)}) // the first is empty
		want["originals/"+names[1]] = testenv.DigestOf(documents[i].Data)
	}
	s := newSite(t)
	s.mount()
	for _, data := range [][]byte{(&fixture.NEO2{Documents: documents}).Bytes(), fixture.AIP{Documents: documents}.Bytes()} {
		folder := s.ingest(data)
		if diff := cmp.Diff(want, documentsIn(t, folder)); diff != "" {
			t.Error(diff)
		}
		testenv.ReadFile(t, filepath.Join(folder, "originals", norm.NFD.String(long[:249]+".hwp")))
	}
}

// readNames reads the rest of an open folder in small pieces, and returns each name with the offset after it.
func readNames(t *testing.T, dir *os.File) (names []string, offsets []int64) {
	t.Helper()
	buf := make([]byte, 128)
	for {
		n, err := unix.Getdents(int(dir.Fd()), buf)
		if testenv.Check(t, err); n == 0 {
			return names, offsets
		}
		offset, err := unix.Seek(int(dir.Fd()), 0, io.SeekCurrent)
		testenv.Check(t, err)
		for _, _, names = unix.ParseDirent(buf[:n], -1, names); len(offsets) < len(names); {
			offsets = append(offsets, -1)
		}
		if len(offsets) > 0 {
			offsets[len(offsets)-1] = offset
		}
	}
}

func TestSeekingInAFolderThatGrows(t *testing.T) {
	s := newSite(t)
	s.ctl(0, append([]string{"ingest"}, archivetest.Files(t, archivetest.Records(40)...)...)...)
	s.mount()
	dir, err := os.Open(filepath.Join(s.mnt, "packages"))
	testenv.Check(t, err)
	defer dir.Close()
	names, offsets := readNames(t, dir)
	names = append(names, filepath.Base(s.ingest((&fixture.NEO2{ID: "A-sorts-first"}).Bytes())))
	for i, offset := range slices.Backward(offsets) {
		if offset >= 0 {
			_, err := unix.Seek(int(dir.Fd()), offset, io.SeekStart)
			if rest, _ := readNames(t, dir); err != nil || len(names) != 41 || !slices.Equal(rest, names[i+1:]) {
				t.Fatalf("after %s come %v (%v)", names[i], rest, err)
			}
		}
	}
}

func TestIngestsAppear(t *testing.T) {
	s := newSite(t)
	s.mount()
	other := siteOf(t, s.store) // with an index of its own
	first := &fixture.NEO2{Documents: []fixture.Document{{Name: "a", Data: []byte("old")}}}
	file := filepath.Join(s.folder(archivetest.RecordID), "originals/a")
	if says(file, "old") || len(testenv.ReadTree(t, s.mnt+"/packages")) != 0 {
		t.Fatal("the mount of an empty store is not empty")
	}
	other.ingest(first.Bytes())
	held, err := os.Open(file)
	testenv.Check(t, err)
	defer held.Close()
	other.ingest((&fixture.NEO2{Documents: []fixture.Document{{Name: "a", Data: []byte("new")}}, Revises: first}).Bytes())
	eventually(t, "the revision shows", func() bool { return says(file, "new") })
	if data, err := io.ReadAll(held); string(data) != "old" {
		t.Errorf("a file that was open became %q (%v)", data, err)
	}
}

func TestAttributesSurviveRemountAndReindex(t *testing.T) {
	s := sampleSite(t)
	listing := func() (all []string) {
		d := s.mount()
		defer d.stop(syscall.SIGINT)
		testenv.Check(t, filepath.Walk(s.mnt, func(path string, info fs.FileInfo, err error) error {
			if err == nil {
				all = append(all, fmt.Sprint(path, info.Sys().(*syscall.Stat_t).Ino, info.Size(), info.ModTime()))
			}
			return err
		}))
		return all
	}
	before := listing()
	s.ctl(0, "reindex")
	reindexed := listing()
	testenv.Check(t, os.RemoveAll(s.index))
	if diff := cmp.Diff(before, reindexed) + cmp.Diff(before, listing()); diff != "" {
		t.Error(diff)
	}
}

func TestDamageGivesEIOAndNeverWrongBytes(t *testing.T) {
	for name, data := range map[string][]byte{
		"neo2": (&fixture.NEO2{Documents: large, Layout: fixture.Lines(76, "&#13;\n")}).Bytes(),
		"neo3": fixture.NEO3{Documents: large}.Members().Zip(), "aip": fixture.AIP{Documents: large}.Bytes(),
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			file := filepath.Join(s.ingest(data), "originals/큰 문서.hwp")
			d := s.mount()
			d.expected = append(d.expected, "differs from what was stored")
			testenv.ReadFile(t, file)
			testenv.FlipBit(t, s.stored(), int64(len(data)/2), 5)
			if _, err := os.ReadFile(file); !errors.Is(err, syscall.EIO) {
				t.Fatalf("reading it all gave %v", err)
			}
			f, err := os.Open(file)
			testenv.Check(t, err)
			defer f.Close()
			good, buf := 0, make([]byte, 64<<10)
			for offset := 0; offset < len(large[0].Data); offset += len(buf) {
				n, err := f.ReadAt(buf, int64(offset))
				if !bytes.Equal(buf[:n], large[0].Data[offset:offset+n]) || err != nil && !errors.Is(err, syscall.EIO) {
					t.Fatalf("wrong bytes at %d (%v)", offset, err)
				}
				good += n
			}
			// A deflate stream is lost from the damage to its next seek point.
			if least := map[string]int{"neo2": 2 << 20, "neo3": 1 << 20, "aip": 2 << 20}[name]; good < least {
				t.Errorf("only %d bytes can still be read", good)
			}
		})
	}
}

func TestScannerVerdictsReachTheLogAndFixityTxt(t *testing.T) {
	s := newSite(t)
	fixity := filepath.Join(s.ingest((&fixture.NEO2{}).Bytes()), "fixity.txt")
	d := s.mount("--scan-every", "100ms")
	d.expected = append(d.expected, "differs from what was stored")
	logged := func(outcome string) func() bool {
		return func() bool {
			return slices.ContainsFunc(s.ctl(0, "log", archivetest.RecordID), func(l line) bool { return l.Type == "fixity check" && l.Outcome == outcome })
		}
	}
	eventually(t, "a check is logged", logged("ok"))
	testenv.FlipBit(t, s.stored(), 500, 0)
	eventually(t, "fixity.txt says damaged", func() bool { return says(fixity, "damaged") })
	eventually(t, "the damage is logged", logged("damaged"))
	testenv.FlipBit(t, s.stored(), 500, 0)
	eventually(t, "fixity.txt says ok again", func() bool { return says(fixity, " ok\n") })
}

func TestStopping(t *testing.T) {
	s := newSite(t)
	metadata := filepath.Join(s.ingest((&fixture.NEO2{}).Bytes()), "metadata.xml")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL, syscall.SIGTERM} {
		d := s.mount()
		busy, err := os.Open(metadata)
		testenv.Check(t, err)
		if _, stderr := s.run(3, s.command("archivefs", s.store, s.mnt)); !strings.Contains(stderr, "already mounted") {
			t.Errorf("a second mount: %s", stderr)
		}
		d.stop(signal)
		_ = busy.Close()
	}
}

func TestMountPointsThatAreRefused(t *testing.T) {
	s := newSite(t)
	link := filepath.Join(t.TempDir(), "link")
	testenv.Check(t, os.Symlink(filepath.Join(s.store, "objects"), link))
	for _, dir := range []string{s.store, filepath.Join(s.store, "log"), filepath.Dir(s.store), link, s.index} {
		s.run(2, s.command("archivefs", s.store, dir))
	}
	s.run(3, s.command("archivefs", s.store, filepath.Join(s.mnt, "absent")))
	s.run(3, s.command("archivefs", t.TempDir(), s.mnt))
	s.run(2, s.command("archivefs", s.store))
}

func TestProgressBarOnlyOnATerminal(t *testing.T) {
	s := newSite(t)
	ingest := s.command("archivectl", "ingest", s.file("package", (&fixture.NEO2{}).Bytes()))
	terminal := testenv.Command(t, "script", "-qec", strings.Join(ingest.Args, " "), os.DevNull)
	terminal.Env = ingest.Env
	if out, _ := s.run(0, terminal); !bytes.Contains(out, []byte("ingesting")) {
		t.Errorf("on a terminal: %q", out)
	}
	if _, stderr := s.run(0, ingest); stderr != "" {
		t.Errorf("on a pipe: %q", stderr)
	}
}
