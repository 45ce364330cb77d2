package pack_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func (o *office) openDIP(data []byte, key envelope.Opener, findings ...string) (pack.OpenedDIP, string) {
	o.t.Helper()
	out := filepath.Join(o.t.TempDir(), "out")
	result, err := pack.OpenDIP(o.t.Context(), pack.Opening{
		Path: o.file("given.dip", data), Out: out, Trust: formattest.Trust(), Key: func(aip.Encryption) (envelope.Opener, error) { return key, nil },
	})
	testenv.Check(o.t, err)
	formattest.WantFindings(o.t, result.Findings, findings...)
	if left, _ := os.ReadDir(filepath.Dir(out)); (len(left) == 0) != (result.Status == archive.Invalid) {
		o.t.Errorf("it is %s, and left %v", result.Status, left)
	}
	return result, out
}

func TestDIP(t *testing.T) {
	o := newOffice(t)
	o.EncryptFor = clerk().Certificate
	r, large := o.request("title", "a"), fixture.Random(9, 300_000)
	r.Document(o.file("붙임.bin", large))
	from := o.open(o.pack(record.AIP, r))
	if got := documents(from); !slices.Equal(got, []string{"originals/문서 1.hwp.p7m", "originals/붙임.bin.p7m"}) {
		t.Fatalf("the AIP has %v", got)
	}
	centre := archivetest.New(t)
	forKey, keyErr := envelope.ForCertificate(clerk().Certificate)
	forPassword, err := envelope.ForPassword("암호")
	testenv.Check(t, errors.Join(keyErr, err))
	o.file("key.pem", clerk().KeyPEM())
	for encryption, c := range map[aip.Encryption]struct {
		to      envelope.Recipient
		key     envelope.Opener
		decrypt string
	}{
		aip.Plain:          {nil, nil, "cat"},
		aip.ForCertificate: {forKey, envelope.WithKey(clerk().Key, nil), "openssl cms -decrypt -binary -inform DER -inkey key.pem"},
		aip.ForPassword:    {forPassword, envelope.WithPassword("암호"), "openssl cms -decrypt -binary -inform DER -pwri_password 암호"},
	} {
		name := filepath.Join(o.dir, "copy.dip")
		_, err := pack.IssueDIP(t.Context(), centre.Archive, from, aip.Issue{Encryption: encryption, To: c.to, Signer: o.Signer, Now: time.Now()}, name, true)
		testenv.Check(t, err)
		data := testenv.ReadFile(t, name)
		if result, out := o.openDIP(data, c.key); result.ID != from.ID || !bytes.Equal(testenv.ReadFile(t, out+"/붙임.bin"), large) {
			t.Errorf("%+v", result)
		}
		// Split by the standard's table alone.
		first, second := binary.BigEndian.Uint64(data[9:]), binary.BigEndian.Uint64(data[17:])
		o.file("1", data[29:29+first])
		o.file("2", data[29+first:29+first+second])
		o.file("certificate", data[29+first+second:])
		o.shell("(" + c.decrypt + " <1; " + c.decrypt + " <2) | openssl dgst -sha256 -binary >digest\n" +
			"openssl cms -verify -binary -inform DER -in certificate -CAfile root.pem | cmp - digest")

		altered := slices.Clone(data)
		altered[len(data)/2] ^= 1
		o.openDIP(altered, c.key, "error digest-mismatch")
		o.openDIP(data[:len(data)-1], c.key, "error malformed: cut short")
		if encryption == aip.ForPassword {
			wrong := func(aip.Encryption) (envelope.Opener, error) { return envelope.WithPassword("다른"), nil }
			if _, err := pack.OpenDIP(t.Context(), pack.Opening{Path: name, Out: o.dir + "/out", Key: wrong}); !errors.Is(err, envelope.ErrWrongSecret) {
				t.Errorf("with another password: %v", err)
			}
		}
		if encryption == aip.Plain {
			altered = slices.Clone(data)
			binary.BigEndian.PutUint64(altered[9:], first+1)
			binary.BigEndian.PutUint64(altered[17:], second-1)
			o.openDIP(altered, nil, "error digest-mismatch")
			o.openDIP(bytes.Replace(data, []byte(".bin"), []byte(".exe"), 1), nil, "error signature-mismatch")
		}
	}
}

func TestForeignDIPIsSplitAndNotChecked(t *testing.T) {
	result, out := newOffice(t).openDIP([]byte("3.0DIP0\x00\x01\x00\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00\x03abXYZ"), nil, "warning unsupported-algorithm: not checked")
	if result.Status != "unchecked" || string(testenv.ReadFile(t, out+"/document-1")) != "ab" {
		t.Errorf("%+v", result)
	}
}
