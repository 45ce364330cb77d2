package tests

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// backend is an empty place for a store, by the name that a host gives it and as an FS.
type backend struct {
	location func() string
	fs       disk.FS
}

func onEachBackend(t *testing.T, test func(*testing.T, backend)) {
	t.Helper()
	t.Run("disk", func(t *testing.T) {
		dir := t.TempDir()
		test(t, backend{func() string { return dir }, disk.Dir(dir)})
	})
	onEachBucket(t, func(t *testing.T, p place) {
		t.Helper()
		test(t, backend{p.location, p.open(time.Minute)})
	})
}

// onEachBucket begins each name with "bucket", by which the Makefile knows it as heavy.
func onEachBucket(t *testing.T, test func(*testing.T, place)) {
	t.Helper()
	t.Run("bucket-ceph", func(t *testing.T) { test(t, ceph.newPlace(t, false)) })
	t.Run("bucket-minio", func(t *testing.T) { test(t, minio.newPlace(t, false)) })
	t.Run("bucket-minio-locked", func(t *testing.T) {
		p := minio.newPlace(t, true)
		p.options = "&retain-days=1"
		test(t, p)
	})
}

// host returns a site with an index of its own.
func (b backend) host(t *testing.T) *site {
	t.Helper()
	return siteOf(t, b.location())
}

func (b backend) newStore(t *testing.T) *site {
	t.Helper()
	s := b.host(t)
	s.ctl(0, "init")
	s.ctl(0, "trust", "add", s.file("root.pem", fixture.Root().PEM()))
	return s
}

// locked takes the writers' lock, and returns its release.
func locked(t *testing.T, fsys disk.FS) func() {
	t.Helper()
	testenv.Check(t, fsys.MkdirAll("staging"))
	unlock, err := fsys.Lock("staging/lock")
	testenv.Check(t, err)
	return unlock
}

func readAll(t *testing.T, fsys disk.FS, name string) []byte {
	t.Helper()
	data, err := disk.ReadFile(fsys, name, 0)
	testenv.Check(t, err)
	return data
}

// filesIn returns the names of the files below a folder.
func filesIn(t *testing.T, fsys disk.FS, dir string) (names []string) {
	t.Helper()
	testenv.Check(t, disk.Walk(fsys, dir, func(name string, entry fs.DirEntry) error {
		if name == "staging" {
			return fs.SkipDir
		} else if !entry.IsDir() {
			names = append(names, name)
		}
		return nil
	}))
	return names
}

func write(t *testing.T, fsys disk.FS, name string, data []byte) {
	t.Helper()
	testenv.Check(t, fsys.MkdirAll(filepath.Dir(name)))
	testenv.Check(t, disk.WriteFile(fsys, name, data))
}

func TestBackendKeepsNamesAndBytes(t *testing.T) {
	onEachBackend(t, func(t *testing.T, b backend) {
		t.Helper()
		defer locked(t, b.fs)()
		names := []string{"a/in", "a b+c%41&=?#/가 +%2B.txt", "a.x", "empty", "line\nand\x01"}
		for _, name := range names {
			write(t, b.fs, "staging/new/"+name, []byte(strings.TrimPrefix(name, "empty")))
		}
		testenv.Check(t, b.fs.Rename("staging/new", "first"))
		testenv.Check(t, b.fs.Rename("first", "d"))
		for i, name := range filesIn(t, b.fs, ".") {
			if name != "d/"+names[i] || string(readAll(t, b.fs, name)) != strings.TrimPrefix(names[i], "empty") {
				t.Errorf("%q is not %q", name, names[i])
			}
		}
		for _, c := range []struct {
			name   string
			offset int64
			want   string
			err    error
		}{{"d/a/in", 1, "/i", nil}, {"d/a/in", 2, "in", nil}, {"d/a/in", 3, "n", io.EOF}, {"d/a/in", 4, "", io.EOF}, {"d/empty", 0, "", io.EOF}, {"d/a/i", 0, "", fs.ErrNotExist}} {
			p := make([]byte, 2)
			if n, err := b.fs.ReadAt(c.name, p, c.offset); string(p[:n]) != c.want || !errors.Is(err, c.err) {
				t.Errorf("%+v: %q, %v", c, p[:n], err)
			}
		}
		if info, err := b.fs.Stat("d/a"); err != nil || !info.IsDir() {
			t.Errorf("d/a: %v, %v", info, err)
		}
		if _, err := b.fs.ReadDir("first"); !disk.IsAbsent(err) {
			t.Errorf("after a rename: %v", err)
		}
		for _, other := range [][]byte{[]byte("other"), make([]byte, 17<<20)} {
			if err := disk.WriteFile(b.fs, "d/a.x", other); err == nil || string(readAll(t, b.fs, "d/a.x")) != "a.x" {
				t.Errorf("a file was written twice (%v)", err)
			}
		}
		testenv.Check(t, errors.Join(b.fs.Append("log", 0, []byte("1\n")), b.fs.Append("log", 2, []byte("2\ntorn")), b.fs.Truncate("log", 4)))
		if err := b.fs.Append("log", 2, []byte("late\n")); !errors.Is(err, disk.ErrChanged) || string(readAll(t, b.fs, "log")) != "1\n2\n" {
			t.Errorf("a late append: %v", err)
		}
	})
}

func TestBackendListsPastOnePage(t *testing.T) {
	onEachBackend(t, func(t *testing.T, b backend) {
		t.Helper()
		defer locked(t, b.fs)()
		var want []string
		for i := range 1010 {
			want = append(want, fmt.Sprintf("d/가 %04d%s", i, map[int]string{0: "/x"}[i%111]))
			write(t, b.fs, "staging/"+want[i], nil)
		}
		testenv.Check(t, b.fs.Rename("staging/d", "d"))
		if got := filesIn(t, b.fs, "d"); !slices.Equal(got, want) {
			t.Errorf("%d of %d are listed", len(got), len(want))
		}
	})
}

// downloaded opens a copy of a store on the disk.
func downloaded(t *testing.T, fsys disk.FS) *archivetest.Env {
	t.Helper()
	dir := t.TempDir()
	for _, name := range filesIn(t, fsys, ".") {
		testenv.WriteFile(t, filepath.Join(dir, name), readAll(t, fsys, name))
	}
	return archivetest.Open(t, disk.Dir(dir))
}

func TestBackendStoresMountsAndRepairs(t *testing.T) {
	onEachBackend(t, func(t *testing.T, b backend) {
		t.Helper()
		s, other, replica := b.newStore(t), b.host(t), t.TempDir()
		large := []fixture.Document{{Name: "큰 문서.hwp", Data: fixture.Random(1, 17<<20)}}
		folder := fixture.NEO3{Documents: large}.Members().WriteFolder(t.TempDir())
		admitted := s.ctl(0, append([]string{"ingest", folder}, archivetest.Files(t, (&fixture.NEO2{}).Bytes(), fixture.AIP{Documents: []fixture.Document{{Name: "a.txt", Data: []byte("a")}}}.Bytes())...)...)
		if again := other.ctl(0, "ingest", folder); again[0].Status != "duplicate" {
			t.Errorf("again: %+v", again)
		}
		for _, host := range []*site{s, other} {
			host.mount("--scan-every", "0")
			if !bytes.Equal(testenv.ReadFile(t, host.folder(admitted[0].ID)+"/originals/큰 문서.hwp"), large[0].Data) {
				t.Error("the document is wrong")
			}
		}
		s.ctl(0, "replicate", replica)

		names := filesIn(t, b.fs, "objects")
		document := names[slices.IndexFunc(names, func(name string) bool { return strings.HasSuffix(name, "큰 문서.hwp") })]
		spoilt := slices.Clone(large[0].Data)
		spoilt[5<<20] ^= 1
		lost := store.ObjectDir(s.ctl(0, "audit", admitted[1].ID)[0].Object)
		unlock := locked(t, b.fs)
		testenv.Check(t, errors.Join(b.fs.RemoveAll(document), b.fs.RemoveAll(lost)))
		write(t, b.fs, document, spoilt)
		unlock()
		if got := statuses(other.ctl(1, "audit")); got != "damaged missing ok" {
			t.Errorf("the audit says %s", got)
		}
		s.ctl(0, "repair", "--from", replica)
		other.ctl(0, "audit")
		if kept := filesIn(t, b.fs, "quarantine"); len(kept) != 1 || !bytes.Equal(readAll(t, b.fs, kept[0]), spoilt) || downloaded(t, b.fs).ValidateOCFL() != 3 {
			t.Errorf("quarantine has %v", kept)
		}
	})
}

func statuses(lines []line) string {
	var all []string
	for _, l := range lines {
		all = append(all, l.Status)
	}
	return strings.Join(slices.Sorted(slices.Values(all)), " ")
}

func TestBackendServesAsAReplica(t *testing.T) {
	onEachBackend(t, func(t *testing.T, b backend) {
		t.Helper()
		s := newSite(t)
		s.ingest((&fixture.NEO2{}).Bytes())
		for range 2 {
			s.ctl(0, "replicate", b.location())
		}
		s.wantText(0, "is up to date", "status")
		if log := s.text(0, "log", "--json"); strings.Contains(log, "?") || !strings.Contains(log, `"location":"`+b.fs.Path(".")+`"`) {
			t.Errorf("the log must name the replica by its place alone: %s", log)
		}
		testenv.FlipBit(t, s.stored(), 100, 0)
		s.ctl(1, "audit")
		s.ctl(0, "repair", "--from", b.location())
		s.ctl(0, "audit")
		if got := statuses(b.host(t).ctl(0, "audit")); got != "ok" {
			t.Errorf("the replica's audit says %s", got)
		}
	})
}

func TestBackendTakesSeveralWriters(t *testing.T) {
	onEachBackend(t, func(t *testing.T, b backend) {
		t.Helper()
		b.newStore(t)
		const hosts, count = 3, 8
		paths := archivetest.Files(t, archivetest.Records(count)...)
		everywhere := func(args func(host int) []string) (lines []line) {
			var wg sync.WaitGroup
			outputs, errs := make([][]byte, hosts), make([]error, hosts)
			for i := range hosts {
				cmd := b.host(t).command("archivectl", append(args(i), "--json")...)
				wg.Go(func() { outputs[i], errs[i] = cmd.Output() })
			}
			wg.Wait()
			testenv.Check(t, errors.Join(errs...))
			return parseLines(t, slices.Concat(outputs...))
		}
		got := statuses(everywhere(func(i int) []string { return slices.Concat([]string{"ingest"}, paths[2*i:], paths[:2*i]) }))
		if strings.Count(got, "ingested") != count || strings.Count(got, "duplicate") != (hosts-1)*count {
			t.Errorf("the ingests say %s", got)
		}
		seen := map[string]bool{}
		verdicts := everywhere(func(i int) []string { return []string{"audit", "--shard", fmt.Sprint(i+1, "/", hosts)} })
		for _, v := range verdicts {
			seen[v.ID] = true
		}
		if len(verdicts) != count || len(seen) != count || statuses(b.host(t).ctl(0, "audit")) != statuses(verdicts) {
			t.Errorf("the shards say %+v", verdicts)
		}
	})
}
