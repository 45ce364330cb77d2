package aip

import (
	"crypto/x509"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

// maxSignatureLength is field 51's length, which a signature that brings its whole chain can pass.
const maxSignatureLength = 5000

var (
	evenHex = regexp.MustCompile(`^([0-9A-Fa-f]{2})+$`)
	// namePart matches one TYPE=value of an RFC 2253 name, with the separator after it.
	namePart = regexp.MustCompile(`^\s*([A-Za-z][A-Za-z0-9.-]*|[0-9.]+)\s*=\s*("(?:[^"\\]|\\.)*"|(?:[^,+;\\]|\\.)*)\s*(?:[,+;]|$)`)
	// nameOrder is the order that fields 39 and 52 ask for.
	nameOrder = []string{"cn", "ou", "o", "c"}
)

// checkSignatureFields checks fields 51 to 53 against the certificate that signed, which may be nil.
func checkSignatureFields(report *record.Report, signature *etree.Element, signer *x509.Certificate) {
	// An Object holds the evidence for long-term validation, which 6.2 leaves to other standards.
	length := utf8.RuneCountInString(xmlscan.Content(signature)) - utf8.RuneCountInString(xmlscan.Value(signature, "Object"))
	if length > maxSignatureLength {
		report.Warnf(record.Schema, signaturePath, "it has %d characters of text, and the standard allows %d (field 51)", length, maxSignatureLength)
	}
	if keyInfo := xmlscan.First(signature, "KeyInfo"); keyInfo != nil {
		for _, child := range keyInfo.ChildElements() {
			if child.Tag != "KeyValue" && (child.Tag != "X509Data" || xmlscan.First(child, "X509Certificate") == nil) {
				report.Errorf(record.Schema, signaturePath+"/KeyInfo", "it may hold only KeyValue, and X509Data with an X509Certificate (field 51)")
			}
		}
	}
	if certificate := xmlscan.First(signature.Parent(), "Certificate"); certificate != nil {
		rules{report, "PackageAuthentication"}.certificate(certificate, signer)
	}
}

// certificate checks an Issuer and Serial pair, and that they name actual if that is known.
func (r rules) certificate(el *etree.Element, actual *x509.Certificate) {
	issuer, serial := xmlscan.Value(el, "Issuer"), xmlscan.Value(el, "Serial")
	r.require(evenHex.MatchString(serial), "Serial", "%.80q is not an even number of hex digits (fields 40 and 53)", serial)
	stated, ok := nameParts(issuer)
	var own []string
	if actual != nil {
		own = issuerParts(actual, stated)
	}
	rank := func(part string) int {
		kind, _, _ := strings.Cut(part, "=")
		return slices.Index(nameOrder, kind)
	}
	ordered := slices.IsSortedFunc(stated, func(a, b string) int { return rank(a) - rank(b) }) || slices.Equal(stated, own)
	r.require(ok && ordered, "Issuer", "%.300q is not an RFC 2253 name in the order CN, OU, O, C (fields 39 and 52)", issuer)
	if actual == nil {
		return
	}
	slices.Sort(stated)
	slices.Sort(own)
	r.require(!ok || slices.Equal(stated, own), "Issuer", "it says %.300q, but the signer's certificate is from %s (field 52)", issuer, pki.Name(actual.RawIssuer))
	number, ok := new(big.Int).SetString(serial, 16)
	r.require(!ok || actual.SerialNumber.Sign() < 0 || number.Cmp(actual.SerialNumber) == 0, "Serial",
		"it says %.80s, but the signer's certificate has %s (field 53)", serial, pki.Serial(actual))
}

// issuerParts returns the parts of a certificate's issuer, in the spelling that is stated if it has several.
func issuerParts(c *x509.Certificate, stated []string) []string {
	for _, spelling := range pki.Spellings(c.RawIssuer) {
		parts, _ := nameParts(spelling)
		if slices.Equal(parts, stated) {
			return parts
		}
	}
	parts, _ := nameParts(pki.Name(c.RawIssuer))
	return parts
}

// nameParts returns a name's CN, OU, O and C parts as lower-case type=value, and whether it is a name at all.
func nameParts(name string) (parts []string, ok bool) {
	for rest := name; rest != ""; {
		m := namePart.FindStringSubmatch(rest)
		if m == nil {
			return nil, false
		}
		if kind := strings.ToLower(m[1]); slices.Contains(nameOrder, kind) {
			parts = append(parts, kind+"="+strings.ToLower(pki.UnescapeName(strings.Trim(m[2], `" `))))
		}
		rest = rest[len(m[0]):]
	}
	return parts, name != ""
}
