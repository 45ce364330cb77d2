//go:build !linux

package doctor

import (
	"archivefs/internal/advice"
	"archivefs/internal/lang"
)

// FUSE checks that this user can mount.
func FUSE() []Check {
	return []Check{{fuseCheck, Warning, lang.Phrasef("mounting needs Linux"), advice.FixWithoutMount}}
}

// permissions and space are checked only on Linux.
func permissions(string) []Check { return nil }

func space(string) []Check { return nil }
