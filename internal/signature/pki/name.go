package pki

import (
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Name returns a DER distinguished name as RFC 2253 writes it, in the certificate's own order.
func Name(der []byte) string { return names.of(der) }

var names = newMemo(spellName)

func spellName(der []byte) string {
	name, err := parseName(der)
	if err != nil {
		return fmt.Sprintf("#%x", der)
	}
	return spell(name)
}

// Spellings returns Name, and then the name with its T61Strings read as Latin-1, as release 0.1.0 stored and signed it.
func Spellings(der []byte) []string {
	spellings := []string{Name(der)}
	var latin1 pkix.RDNSequence
	if _, err := asn1.Unmarshal(der, &latin1); err == nil {
		spellings = append(spellings, spell(latin1))
	}
	return slices.Compact(spellings)
}

func spell(name pkix.RDNSequence) string {
	// crypto/x509 knows no name for an e-mail address, and would write it in hex.
	text := name.String()
	for _, set := range name {
		for _, part := range set {
			if address, ok := part.Value.(string); ok && part.Type.Equal(emailOID) {
				text = strings.Replace(text, pkix.RDNSequence{{part}}.String(), "emailAddress="+address, 1)
			}
		}
	}
	return text
}

var emailOID = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 9, 1}

var nameEscape = regexp.MustCompile(`\\([0-9A-Fa-f]{2}|.)`)

// UnescapeName resolves the backslash escapes in one value of an RFC 2253 name.
func UnescapeName(value string) string {
	return nameEscape.ReplaceAllStringFunc(value, func(escape string) string {
		if b, err := hex.DecodeString(escape[1:]); err == nil {
			return string(b)
		}
		return escape[1:]
	})
}
