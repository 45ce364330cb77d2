package testenv

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

// Digest is a file's SHA-256 in hex, "folder", or "-> " and a link's target.
type Digest string

// Tree maps each slash-separated path below a folder to its digest.
type Tree map[string]Digest

// DigestOf returns the digest of a file's bytes.
func DigestOf(data []byte) Digest { return Digest(fmt.Sprintf("%x", sha256.Sum256(data))) }

// ReadTree reads everything below a folder.
func ReadTree(t testing.TB, dir string) Tree {
	t.Helper()
	tree := Tree{}
	Check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == dir {
			return err
		}
		name, err := filepath.Rel(dir, path)
		if tree[filepath.ToSlash(name)] = "folder"; entry.Type() == fs.ModeSymlink {
			target, _ := os.Readlink(path)
			tree[filepath.ToSlash(name)] = Digest("-> " + target)
		} else if !entry.IsDir() {
			tree[filepath.ToSlash(name)] = DigestOf(ReadFile(t, path))
		}
		return err
	}))
	return tree
}
