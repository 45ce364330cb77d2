package pki

import (
	"bytes"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"strings"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Item is one certificate or one CRL.
type Item struct {
	Certificate *x509.Certificate
	CRL         *x509.RevocationList
}

// DER returns the item's encoding.
func (i Item) DER() []byte {
	if i.CRL != nil {
		return i.CRL.Raw
	}
	return i.Certificate.Raw
}

// Fingerprint returns the SHA-256 of the item's encoding, in hex.
func (i Item) Fingerprint() string { return record.Sum(i.DER()) }

// Subject names a certificate's holder, or a CRL's issuer.
func (i Item) Subject() string {
	if i.CRL != nil {
		return Name(i.CRL.RawIssuer)
	}
	return Name(i.Certificate.RawSubject)
}

// Validity returns a certificate's first and last moment, or a CRL's date and that of the next.
func (i Item) Validity() (from, to time.Time) {
	if i.CRL != nil {
		return i.CRL.ThisUpdate, i.CRL.NextUpdate
	}
	return i.Certificate.NotBefore, i.Certificate.NotAfter
}

func parseItem(der []byte) (Item, error) {
	c, err := ParseCertificate(der)
	if c != nil || errors.Is(err, ErrUnsupported) {
		return Item{Certificate: c}, err
	}
	if crl, crlErr := parseCRL(der); crlErr == nil {
		return Item{CRL: crl}, nil
	}
	return Item{}, err
}

// ParseItems reads certificates and CRLs from DER, PEM or bare Base64, however an editor saved the text.
func ParseItems(data []byte) ([]Item, error) {
	item, err := parseItem(data)
	if err == nil || errors.Is(err, ErrUnsupported) {
		return []Item{item}, err
	}
	text := CleanPEM(data)
	if der, err := base64.StdEncoding.DecodeString(string(text)); err == nil && len(der) > 0 {
		item, err := parseItem(der)
		return []Item{item}, err
	}
	return parsePEM(text)
}

// CleanPEM undoes what editors do to PEM: other encodings and line ends, indents and padding.
func CleanPEM(data []byte) []byte {
	text, _, _ := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	var clean []byte
	for _, line := range strings.FieldsFunc(strings.ReplaceAll(string(text), "\x00", ""), func(r rune) bool { return r == '\r' || r == '\n' }) {
		clean = append(clean, strings.Trim(line, " \t\u00a0\ufeff\x1a")+"\n"...)
	}
	return clean
}

func parsePEM(text []byte) ([]Item, error) {
	var items []Item
	begun := bytes.Count(text, []byte("-----BEGIN "))
	for block, rest := pem.Decode(text); block != nil; block, rest = pem.Decode(rest) {
		if !strings.Contains(block.Type, "CERTIFICATE") && !strings.Contains(block.Type, "CRL") {
			return nil, lang.Errorf("it holds a %s; give a file with only certificates and CRLs", block.Type)
		}
		item, err := parseItem(block.Bytes)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	switch {
	case len(items) < begun:
		return nil, lang.Errorf("a PEM block in it is damaged or cut short")
	case len(items) == 0:
		return nil, lang.Errorf("it is not a certificate or CRL in PEM or DER")
	}
	return items, nil
}
