package disk_test

import (
	"errors"
	"io"
	"os"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/test/testenv"
)

func TestReadingLeavesTheTimeOfAccess(t *testing.T) {
	dir, then := disk.Dir(t.TempDir()), time.Unix(1e9, 0)
	for _, name := range []string{"b", "a", "c"} {
		testenv.WriteFile(t, dir.Path(name), []byte("text"))
	}
	testenv.Check(t, errors.Join(os.Chtimes(dir.Path("a"), then, then), os.Chtimes(dir.Path("."), then, then)))
	buf := make([]byte, 9)
	if n, err := dir.ReadAt("a", buf, 1); string(buf[:n]) != "ext" || !errors.Is(err, io.EOF) {
		t.Errorf("it read %q: %v", buf[:n], err)
	}
	if entries, err := dir.ReadDir("."); err != nil || len(entries) != 3 || entries[0].Name()+entries[1].Name() != "ab" {
		t.Errorf("it listed %v: %v", entries, err)
	}
	for _, name := range []string{"a", "."} {
		info, err := dir.Stat(name)
		if testenv.Check(t, err); int64(info.Sys().(*syscall.Stat_t).Atim.Sec) != then.Unix() { //nolint:unconvert // the type differs between architectures
			t.Errorf("the time of access of %q has changed", name)
		}
	}
}
