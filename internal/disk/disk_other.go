//go:build !linux

package disk

import (
	"math"
	"os"
)

func readQuietly(name string, p []byte, offset int64) (int, error) {
	return File(name).ReadAt(p, offset)
}

func listQuietly(name string) ([]os.DirEntry, error) { return os.ReadDir(name) }

func readFresh(name string, p []byte, offset int64) (int, error) {
	return File(name).ReadAt(p, offset)
}

// Free returns the bytes that this user may still write in a folder. Only Linux is asked.
func Free(string) (int64, error) { return math.MaxInt64, nil }

func startWriteback(*os.File, int64, int64) {}

func syncTogether(Dir, []string) (bool, error) { return false, nil }

// Owner returns the user that a path belongs to. Only Linux is asked.
func Owner(string) (uid int, known bool) { return 0, false }

func openToHold(name string) (*os.File, error) { return os.Open(name) }
