package pki_test

import (
	"crypto/x509"
	"encoding/asn1"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func judged(t *testing.T, signer *fixture.Identity, at pki.When, crls ...[]byte) []record.Finding {
	t.Helper()
	var report record.Report
	trust := pki.NewTrust(items(t, append(crls, fixture.Root().PEM())...)...)
	trust.Judge(&report, "signature", []*x509.Certificate{signer.Certificate}, signer.Chain, at)
	return report.Findings()
}

func TestExtendedKeyUsage(t *testing.T) {
	const server, client, stamps = x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth, x509.ExtKeyUsageTimeStamping
	refused, at := []string{"error certificate-invalid: only for TLS or time stamps"}, fixture.SigningTime
	for name, c := range map[string]struct {
		known   []x509.ExtKeyUsage
		unknown []asn1.ObjectIdentifier
		want    []string
	}{
		"none":           {},
		"server":         {known: []x509.ExtKeyUsage{server}, want: refused},
		"all three":      {known: []x509.ExtKeyUsage{server, client, stamps}, want: refused},
		"client and any": {known: []x509.ExtKeyUsage{client, x509.ExtKeyUsageAny}},
		"client, e-mail": {known: []x509.ExtKeyUsage{client, x509.ExtKeyUsageEmailProtection}},
		"client, Korean": {known: []x509.ExtKeyUsage{client}, unknown: []asn1.ObjectIdentifier{{1, 2, 410, 200004, 10, 1, 2}}},
	} {
		t.Run(name, func(t *testing.T) {
			id := fixture.Root().Issue("signer", fixture.ECKey(), func(template *x509.Certificate) {
				template.ExtKeyUsage, template.UnknownExtKeyUsage = c.known, c.unknown
			})
			formattest.WantFindings(t, judged(t, id, pki.When{Time: at}), c.want...)
			signer := &pki.Signer{Key: id.Key, Certificate: id.Certificate}
			if err := signer.Check(pki.Signing, at); (err == nil) != (c.want == nil) {
				t.Errorf("the check before signing gave %v", err)
			}
			testenv.Check(t, signer.Check(pki.TLS, at))
			testenv.Check(t, formattest.Trust().CheckPeer("the sender", signer.Certificates(), at))
		})
	}
}
