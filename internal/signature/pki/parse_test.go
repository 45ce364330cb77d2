package pki_test

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"encoding/asn1"
	"encoding/pem"
	"path/filepath"
	"slices"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/keys"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func commonName(tag byte, value string) []byte {
	return ber.Encode(ber.Sequence, ber.Encode(ber.Set, ber.Encode(ber.Sequence, ber.EncodeOID("2.5.4.3"), ber.Encode(tag, []byte(value)))))
}

// renamed returns a certificate or CRL with some fields of its body replaced, and signed again.
func renamed(t *testing.T, der []byte, issuer *fixture.Identity, replacements map[int][]byte) []byte {
	t.Helper()
	whole, err := ber.Parse(der)
	testenv.Check(t, err)
	var fields [][]byte
	for _, field := range whole.At(0).Children {
		fields = append(fields, field.Raw)
	}
	for i, field := range replacements {
		fields[i] = field
	}
	body := ber.Encode(ber.Sequence, fields...)
	return ber.Encode(ber.Sequence, body, whole.At(1).Raw, ber.Encode(ber.BitString, []byte{0}, issuer.Sign(crypto.SHA256, body)))
}

func TestNamesAreReadAsOpenSSLReadsThem(t *testing.T) {
	const crlIssuerField, issuerField, subjectField = 2, 3, 5
	for _, c := range []struct {
		tag       byte
		raw, want string
	}{
		{asn1.TagPrintableString, "GPKI_CA@1", "GPKI_CA@1"},
		{asn1.TagPrintableString, "\xb1\xe2\xb7\xcf\xb0\xfc_1", "기록관_1"},
		{asn1.TagT61String, "\xb1\xe2\xb7\xcf\xb0\xfc", "기록관"},
		{asn1.TagT61String, "\xc7\xa5", "표"},
		{asn1.TagT61String, "기록관", "기록관"},
		{asn1.TagT61String, "\xc4rzte", "Ärzte"},
	} {
		t.Run(c.want, func(t *testing.T) {
			root, signer, dir := fixture.Root(), fixture.Signer(), t.TempDir()
			caName, name := commonName(c.tag, c.raw+" CA"), commonName(c.tag, c.raw)
			rootDER := renamed(t, root.Certificate.Raw, root, map[int][]byte{issuerField: caName, subjectField: caName})
			der := renamed(t, signer.Certificate.Raw, root, map[int][]byte{issuerField: caName, subjectField: name})
			crlDER := renamed(t, root.Revoke(signer.Certificate, fixture.SigningTime.AddDate(0, 0, -1)), root, map[int][]byte{crlIssuerField: caName})
			write := func(file, kind string, der []byte) []pki.Item {
				text := pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})
				testenv.WriteFile(t, filepath.Join(dir, file), text)
				items, err := pki.ParseItems(text)
				testenv.Check(t, err)
				if !bytes.Equal(items[0].DER(), der) {
					t.Errorf("%s has lost its original bytes", file)
				}
				return items
			}
			anchors, crls := write("root.pem", "CERTIFICATE", rootDER), write("crl.pem", "X509 CRL", crlDER)
			leaf := write("signer.pem", "CERTIFICATE", der)[0].Certificate
			if pki.Name(leaf.RawSubject) != "CN="+c.want || leaf.Subject.CommonName != c.want || crls[0].Subject() != "CN="+c.want+" CA" {
				t.Errorf("the names are %s, %s and %s", pki.Name(leaf.RawSubject), leaf.Subject, crls[0].Subject())
			}
			refuses := func(leaf *x509.Certificate, items ...pki.Item) bool {
				var report record.Report
				pki.NewTrust(items...).Judge(&report, "signer", []*x509.Certificate{leaf}, nil, pki.When{Time: fixture.SigningTime})
				return record.Refuses(report.Findings())
			}
			if refuses(leaf, anchors...) || !refuses(leaf, slices.Concat(anchors, crls)...) {
				t.Error("the chain must hold without the CRL, and fail with it")
			}
			otherTag := commonName(asn1.TagPrintableString+asn1.TagT61String-c.tag, c.raw)
			altered := write("altered.pem", "CERTIFICATE", bytes.Replace(der, name, otherTag, 1))[0].Certificate
			if !refuses(altered, anchors...) {
				t.Error("a certificate with a changed tag verifies")
			}

			testenv.Run(t, dir, "openssl", "verify", "-no_check_time", "-CAfile", "root.pem", "signer.pem")
			testenv.Run(t, dir, "openssl", "crl", "-verify", "-noout", "-CAfile", "root.pem", "-in", "crl.pem")
			testenv.WriteFile(t, filepath.Join(dir, "signer.key"), signer.KeyPEM())
			testenv.Run(t, dir, "openssl", "pkcs12", "-export", "-inkey", "signer.key", "-in", "signer.pem", "-certfile", "root.pem", "-passout", "pass:word", "-out", "signer.p12")
			loaded, err := keys.Load(filepath.Join(dir, "signer.p12"), "", func() (string, error) { return "word", nil })
			testenv.Check(t, err)
			if !loaded.Certificate.Equal(leaf) || loaded.Certificate.Subject.CommonName != c.want {
				t.Errorf("PKCS #12 gives %s", loaded.Certificate.Subject)
			}
			cms, err := pki.ParseCMS(testenv.Run(t, dir, "openssl", "cms", "-sign", "-binary", "-nodetach", "-in", "crl.pem", "-signer", "signer.pem", "-inkey", "signer.key", "-outform", "DER"), pki.Certificates{})
			testenv.Check(t, err)
			if !slices.ContainsFunc(cms.Signers(pki.MessageOf(cms.Content), pki.NewTrust()), leaf.Equal) {
				t.Errorf("CMS has no signer: %v", cms.Certificates.Fault)
			}
		})
	}
}

func TestALatin1SpellingIsStillKnown(t *testing.T) {
	got := pki.Spellings(commonName(asn1.TagT61String, "\xb0\xa1"))
	if !slices.Equal(got, []string{"CN=가", "CN=°¡"}) {
		t.Errorf("got %q", got)
	}
}
