//go:build !unix

package disk

import (
	"io/fs"
	"os"
)

// linkCount is known only on Unix.
func linkCount(fs.FileInfo) uint64 { return 1 }

func keepOwner(*os.File, fs.FileInfo) {}
