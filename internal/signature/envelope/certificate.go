package envelope

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"errors"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
)

const oidRSA = "1.2.840.113549.1.1.1"

// ForCertificate returns the recipient who has a certificate's key.
func ForCertificate(c *x509.Certificate) (Recipient, error) {
	public, ok := c.PublicKey.(*rsa.PublicKey)
	if !ok {
		return nil, lang.Errorf("the certificate of %s has no RSA key, which the standard's KeyTransRecipientInfo needs", pki.Name(c.RawSubject))
	}
	return func(key []byte) ([]byte, error) {
		encrypted, err := rsa.EncryptPKCS1v15(rand.Reader, public, key) //nolint:staticcheck // rsaEncryption in RFC 3852, which the standard names
		return ber.Encode(ber.Sequence, ber.EncodeInt(0), pki.IssuerAndSerial(c), ber.EncodeAlgorithm(oidRSA, ber.Encode(ber.Null)), ber.Encode(ber.OctetString, encrypted)), err
	}, nil
}

// WithKey opens envelopes that are for a key. With its certificate, which may be nil, other recipients are not tried.
func WithKey(key crypto.Signer, c *x509.Certificate) Opener {
	return func(recipient ber.Value) ([]byte, error) {
		private, ok := key.(*rsa.PrivateKey)
		named := recipient.At(1)
		if !ok || recipient.Tag != ber.Sequence || c != nil && named.At(1).Int().CmpAbs(c.SerialNumber) != 0 && !bytes.Equal(named.Content, c.SubjectKeyId) {
			return nil, nil
		} else if oid := recipient.At(2, 0).OID(); oid != oidRSA {
			return nil, lang.Errorf("the key transport %q is %w", oid, pki.ErrUnsupported)
		}
		opened, err := private.Decrypt(nil, recipient.At(3).Bytes(), nil)
		if errors.Is(err, rsa.ErrDecryption) {
			err = ErrWrongSecret
		}
		return opened, err
	}
}
