package pki

import (
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
)

// Name returns a DER distinguished name as RFC 2253 writes it, in the certificate's own order.
func Name(der []byte) string {
	var name pkix.RDNSequence
	if _, err := asn1.Unmarshal(der, &name); err != nil {
		return fmt.Sprintf("#%x", der)
	}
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
