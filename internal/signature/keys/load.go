// Package keys reads private keys as offices hold them, and makes trial ones.
package keys

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/korean"
	"software.sslmate.com/src/go-pkcs12"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
)

const (
	maxFileSize = 1 << 20
	// The names of the pair in a GPKI or NPKI folder.
	pairKey, pairCertificate = "signPri.key", "signCert.der"
)

// Password is asked only for a key that has one.
type Password func() (string, error)

// Load reads a key and its certificates. keyFile is PEM, DER, PKCS #12, or a folder with signPri.key in it.
// certFile may be empty; the result has no Certificate if none comes with the key or lies beside it.
func Load(keyFile, certFile string, password Password) (*pki.Signer, error) {
	if info, err := os.Stat(keyFile); err == nil && info.IsDir() {
		keyFile = inFolder(keyFile, pairKey)
	}
	data, err := disk.ReadSmall(keyFile, maxFileSize)
	if err != nil {
		return nil, err
	}
	key, certificates, err := parse(data, password)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", keyFile, err)
	}
	if certFile == "" && strings.EqualFold(filepath.Base(keyFile), pairKey) {
		certFile = inFolder(filepath.Dir(keyFile), pairCertificate)
	}
	if certFile != "" {
		given, err := Certificates(certFile)
		if err != nil {
			return nil, err
		}
		certificates = append(given, certificates...)
	}
	signer := &pki.Signer{Key: key}
	for _, c := range certificates {
		if signer.Certificate == nil && key.Public().(interface{ Equal(crypto.PublicKey) bool }).Equal(c.PublicKey) {
			signer.Certificate = c
		} else if c.IsCA && !bytes.Equal(c.RawIssuer, c.RawSubject) && !slices.ContainsFunc(signer.Chain, c.Equal) {
			signer.Chain = append(signer.Chain, c)
		}
	}
	if signer.Certificate == nil && len(certificates) > 0 {
		return nil, lang.Errorf("the key in %s is not that of the certificate of %s", keyFile, pki.Name(certificates[0].RawSubject))
	}
	return signer, nil
}

// inFolder returns the path of a file in whatever case a USB stick has left its name.
func inFolder(dir, name string) string {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), name) {
			name = entry.Name()
		}
	}
	return filepath.Join(dir, name)
}

// Certificates reads the one or more in a file, passing over a key that stands with them.
func Certificates(name string) ([]*x509.Certificate, error) {
	data, err := disk.ReadSmall(name, maxFileSize)
	if err != nil {
		return nil, err
	}
	_, certificates, err := splitPEM(data)
	if err == nil && len(certificates) == 0 {
		var items []pki.Item
		if items, err = pki.ParseItems(data); err == nil {
			certificates = pki.NewTrust(items...).Certificates()
		}
	}
	if err == nil && len(certificates) == 0 {
		err = lang.Errorf("it has no certificate")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return certificates, nil
}

func splitPEM(data []byte) (key *pem.Block, certificates []*x509.Certificate, err error) {
	for block, rest := pem.Decode(pki.CleanPEM(data)); block != nil; block, rest = pem.Decode(rest) {
		if strings.HasSuffix(block.Type, "PRIVATE KEY") && key == nil {
			key = block
		} else if block.Type == "CERTIFICATE" {
			c, err := pki.ParseCertificate(block.Bytes)
			if err != nil {
				return nil, nil, err
			}
			certificates = append(certificates, c)
		}
	}
	return key, certificates, nil
}

func parse(data []byte, password Password) (crypto.Signer, []*x509.Certificate, error) {
	block, certificates, err := splitPEM(data)
	if err != nil {
		return nil, nil, err
	} else if block == nil {
		block = &pem.Block{Bytes: data}
	}
	var decrypt func(password string) ([]byte, error)
	switch value, _ := ber.Parse(block.Bytes); {
	case block.Headers["DEK-Info"] != "":
		decrypt = func(password string) ([]byte, error) {
			return x509.DecryptPEMBlock(block, []byte(password)) //nolint:staticcheck // older OpenSSL wrote keys so
		}
	case value.At(1, 0).OID() == pki.OIDData:
		return parsePKCS12(data, password)
	case len(value.Children) == 2 && value.At(1).Tag == ber.OctetString && value.At(0).Tag == ber.Sequence:
		decrypt = func(password string) ([]byte, error) { return envelope.DecryptKey(value, password) }
	default:
		key, err := parsePlain(block.Bytes)
		return key, certificates, err
	}
	text, err := password()
	if err != nil {
		return nil, nil, err
	}
	legacy, _ := korean.EUCKR.NewEncoder().String(text) // as Korean Windows passes it
	for _, spelling := range slices.Compact([]string{text, legacy}) {
		der, err := decrypt(spelling)
		if value, _ := ber.Parse(der); err == nil && value.Tag == ber.Sequence && len(value.Raw) == len(der) {
			key, err := parsePlain(der)
			return key, certificates, err
		} else if err != nil && !errors.Is(err, envelope.ErrWrongSecret) && !errors.Is(err, x509.IncorrectPasswordError) {
			return nil, nil, err
		}
	}
	return nil, nil, errWrongPassword
}

var errWrongPassword = lang.Errorf("the password is wrong")

func parsePKCS12(data []byte, password Password) (crypto.Signer, []*x509.Certificate, error) {
	key, certificates, err := decodePKCS12(data, "")
	if errors.Is(err, pkcs12.ErrIncorrectPassword) || errors.Is(err, pkcs12.ErrDecryption) {
		var text string
		if text, err = password(); err == nil {
			key, certificates, err = decodePKCS12(data, record.DecodeName(text))
		}
	}
	if errors.Is(err, pkcs12.ErrIncorrectPassword) {
		err = errWrongPassword
	}
	return key, certificates, err
}

func decodePKCS12(data []byte, password string) (crypto.Signer, []*x509.Certificate, error) {
	parsed, first, rest, err := pkcs12.DecodeChain(data, password)
	if err != nil && strings.Contains(err.Error(), "invalid PrintableString") {
		return decodeBags(data, password)
	}
	if err != nil {
		return nil, nil, err
	}
	certificates := append([]*x509.Certificate{first}, rest...)
	for i, c := range certificates {
		reread, err := pki.ParseCertificate(c.Raw) // for the Hangul in its names
		if err == nil {
			certificates[i] = reread
		}
	}
	key, err := usable(parsed)
	return key, certificates, err
}

// decodeBags reads PKCS #12 with a certificate that crypto/x509 refuses.
func decodeBags(data []byte, password string) (crypto.Signer, []*x509.Certificate, error) {
	blocks, err := pkcs12.ToPEM(data, password) //nolint:staticcheck // nothing else gives the certificates unparsed
	if err != nil {
		return nil, nil, err
	}
	var text []byte
	for _, block := range blocks {
		text = append(text, pem.EncodeToMemory(&pem.Block{Type: block.Type, Bytes: block.Bytes})...)
	}
	block, certificates, err := splitPEM(text)
	if err != nil {
		return nil, nil, err
	}
	if block == nil {
		return nil, nil, lang.Errorf("it has no private key")
	}
	key, err := parsePlain(block.Bytes)
	return key, certificates, err
}

func parsePlain(der []byte) (crypto.Signer, error) {
	if key, err := x509.ParsePKCS8PrivateKey(der); err == nil {
		return usable(key)
	} else if key, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return usable(key)
	} else if key, err := x509.ParseECPrivateKey(der); err == nil {
		return key, nil
	}
	if value, _ := ber.Parse(der); value.At(0).Tag == ber.Integer && value.At(1, 0).OID() != "" {
		return nil, lang.Errorf("its key, of the kind %s, cannot be used: %w", value.At(1, 0).OID(), errUnusableKey)
	}
	return nil, lang.Errorf("it is not a private key in PEM, DER or PKCS #12")
}

var errUnusableKey = lang.Errorf("signing needs RSA, or ECDSA on a NIST curve")

func usable(key crypto.PrivateKey) (crypto.Signer, error) {
	switch key := key.(type) {
	case *rsa.PrivateKey:
		return key, pki.CheckRSAKey(&key.PublicKey)
	case *ecdsa.PrivateKey:
		return key, nil
	}
	return nil, errUnusableKey
}
