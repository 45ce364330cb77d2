package pki_test

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func TestParseAlgorithm(t *testing.T) {
	for id, want := range map[string]pki.Algorithm{
		"1.2.840.113549.1.1.11":                      {pki.RSA, crypto.SHA256},
		"1,2,840,113549,1,1,5":                       {pki.RSA, crypto.SHA1},
		"urn:oid:1.2.840.10045.4.3.3":                {pki.ECDSA, crypto.SHA384},
		"SHA256WithRSA":                              {pki.RSA, crypto.SHA256},
		"sha512WithRSAEncryption":                    {pki.RSA, crypto.SHA512},
		"RSA-SHA224":                                 {pki.RSA, crypto.SHA224},
		"ecdsa-with-SHA256":                          {pki.ECDSA, crypto.SHA256},
		"http://www.w3.org/2000/09/xmldsig#rsa-sha1": {pki.RSA, crypto.SHA1},
		"http://www.w3.org/2007/05/xmldsig-more#sha256-rsa-MGF1": {pki.RSAPSS, crypto.SHA256},
	} {
		if got, err := pki.ParseAlgorithm(id); got != want {
			t.Errorf("%q is %v (%v), want %v", id, got, err, want)
		}
	}
	for _, id := range []string{"", "RSA", "MD5withRSA", "1.2.840.113549.1.1.1", "http://www.w3.org/2000/09/xmldsig#hmac-sha1", "SHA3-256withRSA"} {
		if got, err := pki.ParseAlgorithm(id); !errors.Is(err, pki.ErrUnsupported) {
			t.Errorf("%q is %v (%v)", id, got, err)
		}
	}
}

func items(t *testing.T, data ...[]byte) (all []pki.Item) {
	t.Helper()
	for _, d := range data {
		parsed, err := pki.ParseItems(d)
		testenv.Check(t, err)
		all = append(all, parsed...)
	}
	return all
}

func TestJudge(t *testing.T) {
	root, at := fixture.Root(), fixture.SigningTime
	leaf := func(ca *fixture.Identity, edit func(*x509.Certificate)) *fixture.Identity {
		return ca.Issue("signer", fixture.ECKey(), edit)
	}
	ca := func(parent *fixture.Identity, name string, edit func(*x509.Certificate)) *fixture.Identity {
		return parent.Issue(name, fixture.ECKey(), func(c *x509.Certificate) { fixture.AsCA(c); edit(c) })
	}
	middle := ca(root, "middle", func(c *x509.Certificate) { c.MaxPathLenZero = true })
	signer, namesake := leaf(middle, nil), fixture.NewRoot(root.Certificate.Subject.CommonName)
	day := 24 * time.Hour
	for name, c := range map[string]struct {
		signer *fixture.Identity
		also   [][]byte
		want   []string
	}{
		"expired since":              {signer: signer},
		"stranger":                   {signer: leaf(fixture.NewRoot("other"), nil), want: []string{"error untrusted-signer"}},
		"root's namesake":            {signer: leaf(namesake, nil), want: []string{"error untrusted-signer"}},
		"issued by a signer":         {signer: leaf(fixture.Signer(), nil), want: []string{"error untrusted-signer: may not issue"}},
		"expired before":             {signer: leaf(root, func(c *x509.Certificate) { c.NotAfter = at.Add(-day) }), want: []string{"error certificate-invalid: expired"}},
		"not yet valid":              {signer: leaf(root, func(c *x509.Certificate) { c.NotBefore = at.Add(day) }), want: []string{"error certificate-invalid: only from"}},
		"CA expired before":          {signer: leaf(ca(root, "old", func(c *x509.Certificate) { c.NotAfter = at.Add(-day) }), nil), want: []string{"error certificate-invalid: CN=old"}},
		"for encryption only":        {signer: leaf(root, func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyEncipherment }), want: []string{"error certificate-invalid: not for signing"}},
		"path too long":              {signer: leaf(ca(middle, "lower", func(*x509.Certificate) {}), nil), want: []string{"error certificate-invalid: only 0 CAs"}},
		"revoked before":             {signer: signer, also: [][]byte{middle.Revoke(signer.Certificate, at.Add(-day))}, want: []string{"error certificate-invalid: revoked"}},
		"revoked after":              {signer: signer, also: [][]byte{middle.Revoke(signer.Certificate, at.Add(day))}, want: []string{"warning certificate-invalid: no time stamp proves"}},
		"trusted CA revoked":         {signer: signer, also: [][]byte{middle.PEM(), root.Revoke(middle.Certificate, at.Add(-day))}, want: []string{"error certificate-invalid: CN=middle"}},
		"CRL of the root's namesake": {signer: signer, also: [][]byte{namesake.Revoke(middle.Certificate, at.Add(-day))}},
	} {
		t.Run(name, func(t *testing.T) {
			var report record.Report
			pki.NewTrust(items(t, append(c.also, root.PEM())...)...).Judge(&report, "signature", []*x509.Certificate{c.signer.Certificate}, c.signer.Chain, pki.When{Time: at})
			formattest.WantFindings(t, report.Findings(), c.want...)
		})
	}
}

// A link that has verified is remembered. That must vouch for no other issuer, and for no other bytes.
func TestARememberedLinkIsOnlyItself(t *testing.T) {
	root, namesake := fixture.NewRoot("root"), fixture.NewRoot("root")
	signer := root.Issue("signer", fixture.ECKey(), nil).Certificate
	der := slices.Clone(signer.Raw)
	der[len(der)-1] ^= 1
	forged, err := x509.ParseCertificate(der)
	testenv.Check(t, err)
	judge := func(root *fixture.Identity, signer *x509.Certificate, want ...string) {
		t.Helper()
		var report record.Report
		pki.NewTrust(items(t, root.PEM())...).Judge(&report, "signature", []*x509.Certificate{signer}, nil, pki.When{Time: fixture.SigningTime})
		formattest.WantFindings(t, report.Findings(), want...)
	}
	for range 2 {
		judge(root, signer)
		judge(namesake, signer, "error untrusted-signer")
		judge(root, forged, "error untrusted-signer")
	}
}

func TestChainSignedWithSHA1ByOpenSSL(t *testing.T) {
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), fixture.Signer().KeyPEM())
	testenv.Run(t, dir, "openssl", "req", "-x509", "-sha1", "-key", "key.pem", "-subj", "/CN=old root", "-days", "60", "-out", "root.pem")
	testenv.Run(t, dir, "openssl", "req", "-new", "-key", "key.pem", "-subj", "/CN=old signer/emailAddress=a@example.org", "-out", "request.pem")
	leaf := items(t, testenv.Run(t, dir, "openssl", "x509", "-req", "-sha1", "-in", "request.pem", "-CA", "root.pem", "-CAkey", "key.pem", "-set_serial", "-5"))[0]
	var report record.Report
	pki.NewTrust(items(t, testenv.ReadFile(t, filepath.Join(dir, "root.pem")))...).Judge(&report, "signature", []*x509.Certificate{leaf.Certificate}, nil, pki.When{Time: leaf.Certificate.NotAfter})
	formattest.WantFindings(t, report.Findings(), "warning weak-algorithm: emailAddress=a@example.org,CN=old signer")
}

func TestDirectoryNameConstraints(t *testing.T) {
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), fixture.Signer().KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "ca.cnf"), []byte("[ca]\nbasicConstraints=critical,CA:TRUE\nnameConstraints=critical,permitted;dirName:d\n[d]\nC=KR\nO=Ours\n"+
		"[leaf]\nsubjectAltName=critical,otherName:1.2.410.200004.10.1.1;UTF8:x\n"))
	testenv.Run(t, dir, "openssl", "req", "-x509", "-key", "key.pem", "-subj", "/CN=root", "-config", "ca.cnf", "-extensions", "ca", "-out", "root.pem")
	trust := pki.NewTrust(items(t, testenv.ReadFile(t, filepath.Join(dir, "root.pem")))...)
	for subject, want := range map[string][]string{"/C=KR/O=Ours/CN=a": nil, "/C=KR/O=Theirs/CN=a": {"error certificate-invalid: may not certify"}} {
		leaf := items(t, testenv.Run(t, dir, "openssl", "req", "-x509", "-days", "1", "-key", "key.pem", "-subj", subject,
			"-config", "ca.cnf", "-extensions", "leaf", "-CA", "root.pem", "-CAkey", "key.pem"))[0].Certificate
		var report record.Report
		trust.Judge(&report, "signature", []*x509.Certificate{leaf}, nil, pki.When{Time: leaf.NotAfter})
		formattest.WantFindings(t, report.Findings(), want...)
	}
}

func TestKoreanRootsLoad(t *testing.T) {
	for _, name := range []string{"GPKIRootCA1", "KISA-RootCA-1", "KISA-RootCA-4"} {
		root := items(t, testenv.ReadFile(t, testenv.Shared(t, "public/korean-roots/"+name+".pem")))[0]
		if !root.Certificate.IsCA || !strings.Contains(root.Subject(), strings.ReplaceAll(name, "-", " ")) {
			t.Errorf("%s was read as %s", name, root.Subject())
		}
	}
}

func TestParseItemsAsPeopleSaveThem(t *testing.T) {
	pem, der := string(fixture.Root().PEM()), fixture.Root().Certificate.Raw
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(pem)
	for name, text := range map[string]string{
		"DER": string(der), "mark and CRLF": "\ufeff" + strings.ReplaceAll(pem, "\n", "\r\n"), "UTF-16": utf16,
		"indented in a mail": "The root:\n\n  " + strings.ReplaceAll(pem, "\n", " \n  "), "bare Base64": base64.StdEncoding.EncodeToString(der),
	} {
		if got := items(t, []byte(text)); len(got) != 1 || !bytes.Equal(got[0].DER(), der) {
			t.Errorf("%s gave %d items", name, len(got))
		}
	}
	for text, want := range map[string]string{
		"hello": "not a certificate", pem + pem[:100]: "cut short", pem + string(fixture.Root().KeyPEM()): "PRIVATE KEY",
	} {
		if _, err := pki.ParseItems([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fixture.Root().PEM())
	f.Add([]byte("0\x80\x06\x09*\x86H\x86\xf7\x0d\x01\x07\x02\xa0\x800\x80\x02\x01\x01\x00\x00\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if parsed, err := pki.ParseItems(data); err == nil && (len(parsed) == 0 || len(parsed[0].DER()) == 0) {
			t.Fatal("no error and no item")
		}
		if s, err := pki.ParseCMS(data, pki.Certificates{}); err == nil && s.MadeBy(fixture.Root().Key.Public(), pki.MessageOf(data)) {
			t.Fatal("a signature was forged")
		}
	})
}
