package seed_test

import (
	"bytes"
	"encoding/hex"
	"path/filepath"
	"testing"

	"archivefs/internal/signature/seed"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAgainstOpenSSL(t *testing.T) {
	for n := range uint64(4) {
		key, plain := fixture.Random(n, seed.Size), fixture.Random(n+9, 256*seed.Size)
		in := testenv.WriteFile(t, filepath.Join(t.TempDir(), "plain"), plain)
		want := testenv.Run(t, "", "openssl", "enc", "-seed-ecb", "-provider", "legacy", "-provider", "default", "-nopad", "-K", hex.EncodeToString(key), "-in", in)
		block, err := seed.NewCipher(key)
		testenv.Check(t, err)
		got, back := make([]byte, len(plain)), make([]byte, len(plain))
		for at := 0; at < len(plain); at += seed.Size {
			block.Encrypt(got[at:], plain[at:])
			block.Decrypt(back[at:], want[at:])
		}
		if !bytes.Equal(got, want) || !bytes.Equal(back, plain) {
			t.Errorf("key %x differs", key)
		}
	}
}
