package pki

import (
	"encoding/asn1"
	"errors"
	"fmt"

	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
)

// The object identifiers of RFC 5652, 2634 and 3161.
const (
	OIDData          = "1.2.840.113549.1.7.1"
	oidContentType   = "1.2.840.113549.1.9.3"
	oidContentHint   = "1.2.840.113549.1.9.16.2.4"
	oidTimeStamp     = "1.2.840.113549.1.9.16.2.14"
	oidSignedData    = "1.2.840.113549.1.7.2"
	oidMessageDigest = "1.2.840.113549.1.9.4"
	oidSigningTime   = "1.2.840.113549.1.9.5"
)

// IsCMS reports whether a signature value is CMS SignedData rather than a bare signature.
func IsCMS(value []byte) bool {
	tag, _, size := ber.Header(value)
	first, _ := ber.Parse(value[size:])
	return tag == ber.Sequence && first.OID() == oidSignedData
}

// ParseCMS reads CMS SignedData with one signer. The signature is checked against the message
// that the caller presents, whether or not there is content inside it.
func ParseCMS(value []byte, certificates Certificates) (*Signature, error) {
	info, err := ber.Parse(value)
	if err != nil {
		return nil, fmt.Errorf("the CMS signature cannot be read: %w", err)
	}
	signed := info.At(1, 0)
	signers, inside := signed.Last(ber.Set).Children, signed.Find(ber.Context).Children
	if info.At(0).OID() != oidSignedData || len(signers) != 1 || len(inside) > MaxCertificates {
		return nil, fmt.Errorf("the CMS signature has %d signers and %d certificates, where 1 and at most %d are read", len(signers), len(inside), MaxCertificates)
	}
	for _, c := range inside {
		certificates.Add(c.Raw)
	}
	signer := signers[0]
	s := &Signature{value: signer.Last(ber.OctetString).Content, Certificates: certificates, Content: signed.At(2, 1, 0).Bytes()}
	if s.Algorithm, err = cmsAlgorithm(signer.Last(ber.Sequence).At(0).OID(), signer.At(2, 0).OID()); err != nil {
		return nil, err
	}
	for _, attribute := range signer.Find(ber.Context + 1).Children {
		if attribute.At(0).OID() == oidTimeStamp {
			s.Tokens = append(s.Tokens, attribute.At(1, 0).Raw)
		}
	}
	attributes := signer.Find(ber.Context)
	if attributes.Raw == nil {
		return s, nil
	}
	s.attributes = append([]byte{ber.Set}, attributes.Raw[1:]...) // RFC 5652, 5.4
	for _, attribute := range attributes.Children {
		switch value := attribute.At(1, 0); attribute.At(0).OID() {
		case oidMessageDigest:
			s.messageDigest = value.Content
		case oidContentHint:
			s.Hint = string(value.Find(ber.UTF8String).Content)
		case oidSigningTime:
			_, _ = asn1.Unmarshal(value.Raw, &s.Time) // optional
		}
	}
	if len(s.messageDigest) == 0 {
		return nil, errors.New("the CMS signature has no message digest")
	}
	return s, nil
}

func cmsAlgorithm(signature, digest string) (Algorithm, error) {
	algorithm, ok := algorithmOIDs[signature]
	if !ok {
		return algorithm, unsupported(signature)
	}
	if algorithm.Hash = hashOIDs[digest]; algorithm.Hash == 0 || !algorithm.implemented() {
		return algorithm, unsupported(digest)
	}
	return algorithm, nil
}

// VerifyCMS checks CMS SignedData over its own content, and judges its signer and its time stamps.
func (t *Trust) VerifyCMS(report *record.Report, where string, s *Signature) record.Signature {
	signers := s.Signers(MessageOf(s.Content), t)
	if len(signers) == 0 {
		report.Errorf(record.SignatureMismatch, where, "its signature does not verify: it was altered after signing")
		return s.Describe(where, "", nil, When{Time: s.Time})
	}
	at := t.SigningTime(report, where, s, s.Time)
	WarnIfWeak(report, where, s.Algorithm.Hash)
	return s.Describe(where, "cms", t.Judge(report, where, signers, s.Certificates.All(), at), at)
}
