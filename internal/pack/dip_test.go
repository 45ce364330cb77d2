package pack_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/handout"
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
	whole, err := handout.Select(centre.Archive, centre.IngestPaths(archive.Options{}, r.Out)[0].ID, handout.Request{})
	testenv.Check(t, err)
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
		_, err := pack.IssueDIP(t.Context(), centre.Archive, whole, aip.Issue{Encryption: encryption, To: c.to, Signer: o.Signer, Now: time.Now()}, name, true)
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

// dipWith returns a plain DIP of one file, "ab", with a certificate.
func dipWith(certificate []byte) []byte {
	header := binary.BigEndian.AppendUint32([]byte("3.0DIP0\x00\x01\x00\x00\x00\x00\x00\x00\x00\x02"), uint32(len(certificate)))
	return slices.Concat(header, []byte("ab"), certificate)
}

func TestForeignDIPIsSplitAndNotChecked(t *testing.T) {
	o := newOffice(t)
	o.file("key.pem", clerk().KeyPEM())
	o.file("signer.pem", clerk().PEM())
	o.file("digest", make([]byte, 32))
	sign := func(options ...string) []byte {
		args := []string{"cms", "-sign", "-binary", "-in", "digest", "-signer", "signer.pem", "-inkey", "key.pem", "-outform", "DER"}
		return testenv.Run(t, o.dir, "openssl", append(args, options...)...)
	}
	for _, certificate := range [][]byte{
		sign(), sign("-nodetach"), sign("-nodetach", "-stream"), sign("-nodetach", "-nocerts"),
		clerk().Certificate.Raw, clerk().PEM(), []byte("<증명서><해시>00</해시></증명서>\n"),
	} {
		result, out := o.openDIP(dipWith(certificate), nil, "warning unsupported-algorithm: not checked")
		if result.Status != "unchecked" || string(testenv.ReadFile(t, out+"/document-1")) != "ab" {
			t.Errorf("%+v", result)
		}
		o.openDIP(dipWith(certificate[:len(certificate)-3]), nil, "error malformed: truncated")
	}
}

func TestDIPWithoutASoundCertificateIsInvalid(t *testing.T) {
	o := newOffice(t)
	digest := sha256.Sum256([]byte("ab"))
	ours, err := o.Signer.SignCMS(digest[:], `{"format":"archivefs-dip-1","id":"a","files":[{"name":"a","size":2}]}`, time.Now())
	testenv.Check(t, err)
	o.openDIP(dipWith(ours), nil)
	for _, certificate := range [][]byte{
		nil, []byte("XYZ"), []byte("0\x00"), []byte("0\x04\x00\x00\x00\x00"), make([]byte, len(ours)), ours[:100], ours[:len(ours)-1],
		append(slices.Clone(ours), 0), bytes.Replace(ours, []byte("archivefs-dip"), []byte("archivefs-dap"), 1),
	} {
		o.openDIP(dipWith(certificate), nil, "error malformed: certificate of originality")
	}
	for i := range ours {
		flipped, zeroed := slices.Clone(ours), slices.Clone(ours)
		flipped[i] ^= 1
		clear(zeroed[i:min(i+64, len(ours))])
		for _, damaged := range [][]byte{flipped, zeroed, ours[:i]} {
			data := dipWith(damaged)
			dip, err := aip.SplitDIP(record.File{Size: int64(len(data)), Data: bytes.NewReader(data)})
			if err == nil && dip.Contents == nil {
				t.Errorf("with damage at byte %d, our certificate passes for another issuer's", i)
			}
		}
	}
}
