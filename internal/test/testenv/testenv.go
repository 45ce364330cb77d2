// Package testenv finds what tests need from outside the project. Where something is
// missing a test is skipped, except under CI=true, where it fails.
package testenv

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Lacks skips or fails a test for want of something.
func Lacks(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is missing", what)
	}
	t.Skipf("%s is missing", what)
}

// checkout is found before any test changes its folder.
var checkout = func() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}()

// Root returns a path in the checkout.
func Root(parts ...string) string { return filepath.Join(checkout, filepath.Join(parts...)) }

// Shared returns a path in the reference material beside the checkout.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := Root("..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		Lacks(t, "../shared/"+name)
	}
	return path
}

// Command returns a command for an outside tool.
func Command(t testing.TB, tool string, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		Lacks(t, tool)
	}
	return exec.Command(tool, args...)
}

// Run runs an outside tool in a folder, and returns its output. The test fails if the tool does.
func Run(t testing.TB, dir, tool string, args ...string) []byte {
	t.Helper()
	cmd := Command(t, tool, args...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", tool, args, err, out[:min(len(out), 2000)], &stderr)
	}
	return out
}

// Check fails the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// ReadFile returns a file's bytes.
func ReadFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	Check(t, err)
	return data
}

// WriteFile writes a file, with its folders, in place of any that is there, and returns its path.
func WriteFile(t testing.TB, path string, data []byte) string {
	t.Helper()
	Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	_ = os.Chmod(path, 0o644) // a store's files are read-only
	Check(t, os.WriteFile(path, data, 0o644))
	return path
}

// FlipBit flips one bit of a file in place.
func FlipBit(t testing.TB, path string, offset int64, bit int) {
	t.Helper()
	Check(t, os.Chmod(path, 0o644))
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	Check(t, err)
	b := make([]byte, 1)
	_, err = f.ReadAt(b, offset)
	Check(t, err)
	_, err = f.WriteAt([]byte{b[0] ^ 1<<bit}, offset)
	Check(t, err)
	Check(t, f.Close())
}

// HasKorean reports whether a text has any Hangul.
func HasKorean(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= '가' && r <= '힣' })
}
