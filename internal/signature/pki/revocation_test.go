package pki_test

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"math/big"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/tsa"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
	"archivefs/internal/test/tsatest"
)

func TestHolds(t *testing.T) {
	const omitted, superseded, hold, remove = -1, 4, 6, 8
	root, at := fixture.Root(), fixture.SigningTime
	signer, namesake := root.Issue("signer", fixture.ECKey(), nil), fixture.NewRoot(root.Certificate.Subject.CommonName)
	delta := pkix.Extension{Id: asn1.ObjectIdentifier{2, 5, 29, 27}, Critical: true, Value: []byte{2, 1, 1}}
	onlyCAs := pkix.Extension{Id: asn1.ObjectIdentifier{2, 5, 29, 28}, Critical: true, Value: []byte{0x30, 3, 0x82, 1, 0xFF}}
	onlyUsers := pkix.Extension{Id: onlyCAs.Id, Critical: true, Value: []byte{0x30, 3, 0x81, 1, 0xFF}}
	crl := func(ca *fixture.Identity, day, reason int, extensions ...pkix.Extension) []byte {
		list := &x509.RevocationList{Number: big.NewInt(int64(day)), ThisUpdate: at.AddDate(0, 0, day), NextUpdate: at.AddDate(9, 0, 0), ExtraExtensions: extensions}
		if reason != omitted {
			list.RevokedCertificateEntries = []x509.RevocationListEntry{{SerialNumber: signer.Certificate.SerialNumber, RevocationTime: at.Add(-time.Hour), ReasonCode: reason}}
		}
		der, err := x509.CreateRevocationList(rand.Reader, list, ca.Certificate, ca.Key)
		testenv.Check(t, err)
		return der
	}
	held, revoked := crl(root, 2, hold), []string{"error certificate-invalid: revoked"}
	for name, c := range map[string]struct {
		crls [][]byte
		want []string
	}{
		"held":                     {[][]byte{held}, revoked},
		"omitted later":            {[][]byte{crl(root, 3, omitted), held}, nil},
		"omitted earlier":          {[][]byte{held, crl(root, 1, omitted)}, revoked},
		"held again":               {[][]byte{held, crl(root, 3, omitted), crl(root, 4, hold)}, revoked},
		"omitted by a delta":       {[][]byte{held, crl(root, 3, omitted, delta)}, revoked},
		"removed by a delta":       {[][]byte{held, crl(root, 3, remove, delta)}, nil},
		"held by a delta":          {[][]byte{crl(root, 2, hold, delta), crl(root, 3, omitted)}, nil},
		"omitted by its partition": {[][]byte{crl(root, 2, hold, onlyUsers), crl(root, 3, omitted, onlyUsers)}, nil},
		"omitted by another":       {[][]byte{crl(root, 2, hold, onlyUsers), crl(root, 3, omitted, onlyCAs)}, revoked},
		"omitted by a namesake":    {[][]byte{held, crl(namesake, 3, omitted)}, revoked},
		"omitted once expired":     {[][]byte{held, crl(root, 400, omitted)}, revoked},
		"revoked, then omitted":    {[][]byte{crl(root, 2, superseded), crl(root, 3, omitted)}, revoked},
	} {
		t.Run(name, func(t *testing.T) {
			formattest.WantFindings(t, judged(t, signer, pki.When{Time: at}, c.crls...), c.want...)
		})
	}
}

func TestALaterRevocationDoubtsOnlyAClaimedTime(t *testing.T) {
	root, at := fixture.Root(), fixture.SigningTime
	ca := root.Issue("middle", fixture.ECKey(), fixture.AsCA)
	signer := ca.Issue("signer", fixture.ECKey(), nil)
	for _, crl := range [][]byte{ca.Revoke(signer.Certificate, at.Add(time.Hour)), root.Revoke(ca.Certificate, at.Add(time.Hour))} {
		formattest.WantFindings(t, judged(t, signer, pki.When{Time: at}, crl), "warning certificate-invalid: was revoked on")
		formattest.WantFindings(t, judged(t, signer, pki.When{Time: at, Authority: "authority"}, crl))
	}
}

func TestRevokedTimeStampAuthority(t *testing.T) {
	root, dir, value := fixture.Root(), t.TempDir(), []byte("signature")
	token, err := tsa.Stamp(t.Context(), tsatest.Start(t, root), value)
	testenv.Check(t, err)
	stamp, err := pki.ParseCMS(token, pki.Certificates{})
	testenv.Check(t, err)
	signature := pki.NewSignature(pki.Algorithm{}, value, pki.Certificates{})
	signature.Tokens = [][]byte{token}
	testenv.WriteFile(t, filepath.Join(dir, "root.pem"), root.PEM())
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), root.KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "ca.cnf"), []byte("[ca]\ndefault_ca=d\n[d]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=1\ncrlnumber=number\n"))
	testenv.WriteFile(t, filepath.Join(dir, "number"), []byte("01\n"))
	const layout = "060102150405Z"
	before, after := time.Now().UTC().Add(-time.Hour).Format(layout), time.Now().UTC().Add(time.Hour).Format(layout)
	for revocation, proven := range map[string]bool{
		after: false, after + ",keyCompromise": false, after + ",CACompromise": false, before + ",superseded": false,
		after + ",superseded": true, after + ",cessationOfOperation": true, after + ",unspecified": true,
	} {
		line := fmt.Sprintf("R\t491231000000Z\t%s\t%s\tunknown\t/CN=a\n", revocation, strings.ToUpper(pki.Serial(stamp.Certificates.Usable[0])))
		testenv.WriteFile(t, filepath.Join(dir, "index"), []byte(line))
		testenv.Run(t, dir, "openssl", "ca", "-gencrl", "-config", "ca.cnf", "-cert", "root.pem", "-keyfile", "key.pem", "-out", "crl.pem")
		trust := pki.NewTrust(items(t, root.PEM(), testenv.ReadFile(t, filepath.Join(dir, "crl.pem")))...)
		var report record.Report
		when := trust.SigningTime(&report, "signature", signature, fixture.SigningTime)
		if (when.Authority != "") != proven {
			t.Errorf("revoked as %s, the time is %+v: %v", revocation, when, report.Findings())
		}
		if !proven {
			formattest.WantFindings(t, report.Findings(), "warning certificate-invalid: was revoked on")
		}
	}
}
