package keys

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"slices"
	"time"

	"archivefs/internal/signature/pki"
)

// trialMark stands in every name, so that nobody takes a trial signature for an agency's.
const trialMark = "TRIAL - NOT FOR REAL RECORDS"

// IsTrial reports whether a certificate is marked as one that Trial made.
func IsTrial(c *x509.Certificate) bool {
	return slices.Contains(c.Subject.OrganizationalUnit, trialMark)
}

// Trial says whom trial identities are for.
type Trial struct {
	Agency, Code string
	// Hosts are the names and addresses of the one whose role is server.
	Hosts []string
}

// New makes a trial identity. With no issuer it is a root CA.
func (t Trial) New(issuer *pki.Signer, role string, now time.Time) (*pki.Signer, error) {
	const keyBits, years = 2048, 2
	key, err := rsa.GenerateKey(rand.Reader, keyBits)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{Country: []string{"KR"}, Organization: []string{t.Agency}, SerialNumber: t.Code, OrganizationalUnit: []string{trialMark}, CommonName: "TRIAL " + role},
		NotBefore: now.Add(-time.Hour), NotAfter: now.AddDate(years, 0, 0), BasicConstraintsValid: true,
		KeyUsage: x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment | x509.KeyUsageKeyEncipherment,
	}
	for i := 0; i < len(t.Hosts) && role == "server"; i++ {
		if address := net.ParseIP(t.Hosts[i]); address != nil {
			template.IPAddresses = append(template.IPAddresses, address)
		} else {
			template.DNSNames = append(template.DNSNames, t.Hosts[i])
		}
	}
	if issuer == nil {
		template.IsCA, template.KeyUsage = true, x509.KeyUsageCertSign|x509.KeyUsageCRLSign
		issuer = &pki.Signer{Key: key, Certificate: template}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, issuer.Certificate, key.Public(), issuer.Key)
	if err != nil {
		return nil, err
	}
	c, err := x509.ParseCertificate(der)
	return &pki.Signer{Key: key, Certificate: c}, err
}

// PEM returns an identity's certificate, and its key with no password.
func PEM(s *pki.Signer) (certificate, key []byte, err error) {
	der, err := x509.MarshalPKCS8PrivateKey(s.Key)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: s.Certificate.Raw}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), err
}
