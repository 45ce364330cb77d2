package disk_test

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"syscall"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/test/disktest"
	"archivefs/internal/test/testenv"
)

func folderWith(t *testing.T, names ...string) disk.Dir {
	t.Helper()
	dir := disk.Dir(t.TempDir())
	for _, name := range names {
		testenv.Check(t, dir.MkdirAll(path.Dir(name)))
		testenv.Check(t, disk.WriteFile(dir, name, nil))
	}
	return dir
}

func wantFiles(t *testing.T, dir disk.Dir, want ...string) {
	t.Helper()
	var got []string
	testenv.Check(t, disk.Walk(dir, ".", func(name string, entry fs.DirEntry) error {
		if !entry.IsDir() {
			got = append(got, name)
		}
		return nil
	}))
	if !slices.Equal(got, want) {
		t.Errorf("the folder has %q, want %q", got, want)
	}
}

func TestPurgeRemovesOnlyWhatMatches(t *testing.T) {
	dir := folderWith(t, "o/a/1", "o/ab/1", "q/1/o/a/1", "q/2/o/a", "q/2/o/b", "q/3/4/o/a", "q/file")
	for _, name := range []string{"o/a", "q/*/o/a", "absent", "absent/*/a", "q/file/a/b", "q/file/*", "o/a*"} {
		testenv.Check(t, dir.Purge(name))
	}
	wantFiles(t, dir, "o/ab/1", "q/2/o/b", "q/3/4/o/a", "q/file")
}

func TestPurgeRefuses(t *testing.T) {
	dir := folderWith(t, "store/a/b", "z")
	store := disk.Dir(dir.Path("store"))
	for _, name := range []string{"", ".", "*", "*/*", "a/", "/a", "a/..", "../z"} {
		if err := store.Purge(name); !errors.Is(err, fs.ErrInvalid) {
			t.Errorf("%q: got %v", name, err)
		}
	}
	if err := disk.ReadOnly(store).Purge("a"); !errors.Is(err, syscall.EROFS) {
		t.Errorf("on read-only media: got %v", err)
	}
	wantFiles(t, dir, "store/a/b", "z")
}

func TestAPurgeCanFailOrBeLost(t *testing.T) {
	dir := folderWith(t, "q/1/a", "q/2/a", "q/3/a")
	model := disktest.New(string(dir))
	model.FailOnce(3)
	if err := model.Purge("q/*/a"); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	wantFiles(t, dir, "q/3/a")
	testenv.Check(t, model.Sync("q/1"))
	after := t.TempDir()
	model.PowerCut(after, nil)
	wantFiles(t, disk.Dir(after), "q/2/a", "q/3/a")
}
