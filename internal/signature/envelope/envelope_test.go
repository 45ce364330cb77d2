package envelope_test

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/signature/envelope"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func folder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "key"), fixture.Signer().KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "cert"), fixture.Signer().PEM())
	return dir
}

func enclose(t testing.TB, to envelope.Recipient, plain []byte) []byte {
	t.Helper()
	e, err := envelope.New(to, int64(len(plain)))
	testenv.Check(t, err)
	var out bytes.Buffer
	if testenv.Check(t, e.Write(&out, bytes.NewReader(plain))); int64(out.Len()) != e.Size() {
		t.Fatalf("it wrote %d bytes, and said %d", out.Len(), e.Size())
	}
	return out.Bytes()
}

func withKey() envelope.Opener {
	return envelope.WithKey(fixture.Signer().Key, fixture.Signer().Certificate)
}

func TestOpenSSLDecryptsOurs(t *testing.T) {
	dir := folder(t)
	forKey, keyErr := envelope.ForCertificate(fixture.Signer().Certificate)
	forPassword, err := envelope.ForPassword("암호")
	testenv.Check(t, errors.Join(keyErr, err))
	for i, size := range []int{0, 15, 16, 128<<10 - 16, 128<<10 - 1, 128 << 10, 300_000} {
		plain, to, flags, open := fixture.Random(1, size), forKey, "-inkey key -recip cert", withKey()
		if i == 1 {
			to, flags, open = forPassword, "-pwri_password 암호", envelope.WithPassword("암호")
		}
		data := enclose(t, to, plain)
		testenv.WriteFile(t, filepath.Join(dir, "in"), data)
		var back bytes.Buffer
		testenv.Check(t, envelope.Decrypt(&back, bytes.NewReader(data), open))
		if got := testenv.Run(t, dir, "openssl", strings.Fields("cms -decrypt -binary -inform DER -in in "+flags)...); !bytes.Equal(got, plain) || !bytes.Equal(back.Bytes(), plain) {
			t.Errorf("%d bytes came back as %d and %d", size, len(got), back.Len())
		}
	}
}

func TestWeDecryptOpenSSLs(t *testing.T) {
	dir, plain := folder(t), fixture.Random(2, 300_000)
	testenv.WriteFile(t, filepath.Join(dir, "plain"), plain)
	for flags, open := range map[string]envelope.Opener{
		"-aes128 cert": withKey(), "-des3 -stream cert": withKey(), "-seed -provider legacy -provider default cert": envelope.WithKey(fixture.Signer().Key, nil),
		"-aes256 -pwri_password 암호": envelope.WithPassword("암호"), "-des3 -stream -pwri_password 암호 cert": envelope.WithPassword("암호"),
	} {
		data := testenv.Run(t, dir, "openssl", strings.Fields("cms -encrypt -binary -outform DER -in plain "+flags)...)
		var got bytes.Buffer
		if err := envelope.Decrypt(&got, bytes.NewReader(data), open); err != nil || !bytes.Equal(got.Bytes(), plain) {
			t.Errorf("%s: %d bytes, %v", flags, got.Len(), err)
		}
		if err := envelope.Decrypt(io.Discard, bytes.NewReader(data), envelope.WithPassword("다른")); !errors.Is(err, envelope.ErrWrongSecret) {
			t.Errorf("%s, with another password: %v", flags, err)
		}
		if err := envelope.Decrypt(io.Discard, bytes.NewReader(data[:len(data)-160]), open); !envelope.IsFault(err) {
			t.Errorf("%s, cut short: %v", flags, err)
		}
	}
}

func FuzzDecrypt(f *testing.F) {
	to, err := envelope.ForCertificate(fixture.Signer().Certificate)
	testenv.Check(f, err)
	f.Add(enclose(f, to, []byte("기록")))
	f.Fuzz(func(t *testing.T, data []byte) {
		var out bytes.Buffer
		if err := envelope.Decrypt(&out, bytes.NewReader(data), withKey()); err == nil && out.Len() >= len(data) {
			t.Errorf("%d bytes came out of %d", out.Len(), len(data))
		}
	})
}
