package index

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"archivefs/internal/test/testenv"
)

func TestTablesThatBadgerDoesNotListLeaveMemory(t *testing.T) {
	const size = 2 * maxUnlisted
	dir := t.TempDir()
	var fs unix.Statfs_t
	if testenv.Check(t, unix.Statfs(dir, &fs)); fs.Type == unix.TMPFS_MAGIC {
		t.Skip("the temporary folder is itself in memory")
	}
	f, err := os.Create(filepath.Join(dir, "000001.sst"))
	testenv.Check(t, err)
	defer f.Close()
	testenv.Check(t, f.Truncate(size))
	table, err := unix.Mmap(int(f.Fd()), 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	testenv.Check(t, err)
	defer func() { testenv.Check(t, unix.Munmap(table)) }()
	before := mappedResident()
	table[size/2] = 1
	written := func() int { return bytes.Count(table, []byte{1}) }
	if written() != 1 || mappedResident() < before+size/2 {
		t.Fatalf("reading it all left %d bytes resident", mappedResident())
	}

	stop := boundClosing(dir)
	for start := time.Now(); mappedResident() > before+size/2 && time.Since(start) < time.Minute; {
		time.Sleep(trimTime)
	}
	stop()
	if resident := mappedResident(); resident > before+size/2 || written() != 1 {
		t.Errorf("%d bytes stayed resident, and %d of the one written are there", resident, written())
	}
}
