package kcdsa_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"archivefs/internal/signature/kcdsa"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// The signature vectors are tested in package pki, through certificates.
func TestHAS160AgainstRHash(t *testing.T) {
	for _, size := range []int{0, 1, 55, 56, 63, 64, 65, 119, 120, 100_000} {
		data, h := fixture.Random(1, size), kcdsa.NewHAS160()
		h.Write(data[:size/3])
		h.Sum(nil)
		h.Write(data[size/3:])
		want := testenv.Run(t, "", "rhash", "--printf", "%{has160}", testenv.WriteFile(t, filepath.Join(t.TempDir(), "data"), data))
		if got := fmt.Sprintf("%x", h.Sum(nil)); got != string(want) {
			t.Errorf("%d bytes give %s, want %s", size, got, want)
		}
	}
}
