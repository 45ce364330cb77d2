//go:build unix

package archive

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/test/testenv"
)

func wantMode(t *testing.T, dir string, want fs.FileMode) {
	t.Helper()
	info, err := os.Stat(dir)
	testenv.Check(t, err)
	if info.Mode()&chmodBits != want {
		t.Errorf("%s has the mode %v, want %v", dir, info.Mode(), want)
	}
}

func folderWithMode(t *testing.T, mode fs.FileMode) string {
	t.Helper()
	dir := t.TempDir()
	testenv.Check(t, os.Chmod(dir, mode))
	return dir
}

func mustInit(t *testing.T, c Config) {
	t.Helper()
	_, _, err := Init(c)
	testenv.Check(t, err)
}

func TestInitHeedsTheUmask(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0))
	for umask, want := range map[int]fs.FileMode{0: 0o750, 0o022: 0o750, 0o077: 0o700} {
		syscall.Umask(umask)
		dir := filepath.Join(t.TempDir(), "above", "store")
		mustInit(t, Config{Store: disk.Dir(dir)})
		wantMode(t, dir, want)
		wantMode(t, filepath.Dir(dir), fs.ModePerm&^fs.FileMode(umask))
	}
}

func TestInitClosesOnlyAnEmptyFolder(t *testing.T) {
	dir := folderWithMode(t, fs.ModeSetgid|0o775)
	// The writers' lock is the first file to be written.
	mustInit(t, Config{Store: lockWatch{disk.Dir(dir), func() { wantMode(t, dir, fs.ModeSetgid|0o770) }}})
	testenv.Check(t, os.Chmod(dir, 0o755))
	mustInit(t, Config{Store: disk.Dir(dir)})
	wantMode(t, dir, 0o755)

	occupied := folderWithMode(t, 0o755)
	testenv.WriteFile(t, filepath.Join(occupied, "letter"), nil)
	if _, _, err := Init(Config{Store: disk.Dir(occupied)}); err == nil {
		t.Error("a store was made in somebody's folder")
	}
	wantMode(t, occupied, 0o755)

	begun := folderWithMode(t, 0o755)
	testenv.Check(t, os.Mkdir(filepath.Join(begun, "staging"), 0o755))
	mustInit(t, Config{Store: disk.Dir(begun)})
	wantMode(t, begun, 0o750)
}

func TestANewReplicaGetsTheModeOfItsSource(t *testing.T) {
	source := Config{Store: disk.Dir(t.TempDir()), Index: t.TempDir()}
	mustInit(t, source)
	a, err := Open(source)
	testenv.Check(t, err)
	defer a.Close()
	for mode, want := range map[fs.FileMode]fs.FileMode{0o700: 0o700, 0o755: 0o755, 0o550: 0o750, fs.ModeSetgid | 0o770: fs.ModeSetgid | 0o770} {
		dir := filepath.Join(t.TempDir(), "replica")
		for _, mode := range []fs.FileMode{mode, 0o711} {
			testenv.Check(t, os.Chmod(a.Path(), mode))
			testenv.Check(t, a.InitReplica(Config{Store: disk.Dir(dir)}))
			wantMode(t, dir, want)
		}
	}
}

func TestInitWarnsWhereModesCannotBeSet(t *testing.T) {
	defer func() { chmod = os.Chmod }()
	for _, result := range []error{syscall.EPERM, nil} {
		chmod = func(string, fs.FileMode) error { return result }
		warnings := 0
		mustInit(t, Config{Store: disk.Dir(folderWithMode(t, 0o777)), Warn: func(error) { warnings++ }})
		if warnings != 1 {
			t.Errorf("chmod returned %v, and there were %d warnings", result, warnings)
		}
	}
}

// bucket is a folder that names itself as a bucket does.
type bucket struct {
	disk.FS
	url string
}

func (b bucket) Path(name string) string { return b.url + "/" + name }

func TestABucketIsNotTakenForAFolder(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	for _, url := range []string{"s3://records", "https://s3.example.org/records"} {
		t.Chdir(t.TempDir())
		source := Config{Store: bucket{disk.Dir(t.TempDir()), url}, Index: t.TempDir()}
		mustInit(t, source)
		if !isEmptyFolder(".") {
			t.Errorf("a local folder was made for %s", url)
		}
		a, err := Open(source)
		testenv.Check(t, err)
		replica := filepath.Join(t.TempDir(), "replica")
		testenv.Check(t, a.InitReplica(Config{Store: disk.Dir(replica)}))
		wantMode(t, replica, 0o750)
		a.Close()
	}
}
