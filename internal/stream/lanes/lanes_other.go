//go:build !amd64 || purego

package lanes

import "crypto/sha256"

func sumTogether([][sha256.Size]byte, [][]byte) bool { return false }
