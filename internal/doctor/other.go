//go:build !linux

package doctor

import (
	"archivefs/internal/advice"
)

// FUSE checks that this user can mount.
func FUSE() []Check {
	return []Check{{"fuse", Warning, "mounting needs Linux", advice.FixWithoutMount}}
}

// permissions and space are checked only on Linux.
func permissions(string) []Check { return nil }

func space(string) []Check { return nil }
