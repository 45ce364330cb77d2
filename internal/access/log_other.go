//go:build !linux

package access

import "os"

const noFollow = 0

// lockFile has nobody to wait for, since only Linux has mounts.
func lockFile(*os.File) error { return nil }
