package pki

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
)

// MaxTokens bounds the time-stamp tokens of one signature that are checked.
const MaxTokens = 8

const oidTSTInfo = "1.2.840.113549.1.9.16.1.4"

// Token is an RFC 3161 time-stamp token: an authority's word that some data existed at a time.
type Token struct {
	Time  time.Time
	Nonce []byte

	signature *Signature
	hash      crypto.Hash
	imprint   []byte
}

// ParseToken reads a token, or a whole response that has one.
func ParseToken(der []byte) (*Token, error) {
	token, _ := ber.Parse(der)
	if token.At(0).Tag == ber.Sequence {
		token = token.At(1)
	}
	if token.At(1, 0, 2, 0).OID() != oidTSTInfo {
		return nil, errors.New("it is not an RFC 3161 token")
	}
	signature, err := ParseCMS(token.Raw, Certificates{})
	if err != nil {
		return nil, err
	}
	info, _ := ber.Parse(signature.Content)
	t := &Token{signature: signature, imprint: info.At(2, 1).Content}
	if t.Time, err = time.Parse("20060102150405Z0700", string(info.At(4).Content)); err != nil {
		return nil, fmt.Errorf("its time cannot be read: %w", err)
	}
	t.Nonce = ber.Value{Children: info.Children[5:]}.Find(ber.Integer).Content
	t.hash, err = ParseHash(info.At(2, 0, 0).OID())
	return t, err
}

// Covers reports whether the token is about data.
func (t *Token) Covers(data []byte) bool { return bytes.Equal(Digest(t.hash, data), t.imprint) }

// IsSigned reports whether a certificate in the token verifies it. That says nothing of whose it is.
func (t *Token) IsSigned() bool {
	return len(t.signature.Signers(MessageOf(t.signature.Content), &Trust{})) > 0
}

// When is a signing time. It is proven if Authority is set, and otherwise only claimed.
type When struct {
	Time      time.Time
	Authority string
}

// SigningTime checks a signature's tokens, and returns the earliest time that one proves, or else the claim.
// A token may cover the signature's value, or one of the other forms of it that are given.
func (t *Trust) SigningTime(report *record.Report, where string, s *Signature, claimed time.Time, forms ...[]byte) When {
	when := When{Time: claimed}
	for _, der := range s.Tokens[:min(len(s.Tokens), MaxTokens)] {
		if proven, ok := t.checkToken(report, where+", time stamp", der, append(forms, s.value)); ok && (when.Authority == "" || proven.Time.Before(when.Time)) {
			when = proven
		}
	}
	return when
}

// checkToken reports an error for a token that is false. One that cannot be relied on is no worse than none, and is a warning.
func (t *Trust) checkToken(report *record.Report, where string, der []byte, forms [][]byte) (When, bool) {
	doubt := func(code record.Code, reason string) (When, bool) {
		report.Warnf(code, where, "%s, so the signing time is only claimed", reason)
		return When{}, false
	}
	token, err := ParseToken(der)
	if errors.Is(err, ErrUnsupported) {
		return doubt(record.UnsupportedAlgorithm, err.Error())
	} else if err != nil {
		return doubt(record.Malformed, err.Error())
	}
	certificates := token.signature.Certificates
	signers := token.signature.Signers(MessageOf(token.signature.Content), t)
	switch {
	case !slices.ContainsFunc(forms, token.Covers):
		report.Errorf(record.SignatureMismatch, where, "it is for something other than this signature")
		return When{}, false
	case len(signers) > 0:
	case certificates.Fault != nil:
		return doubt(record.UnsupportedAlgorithm, certificates.Fault.Error())
	case !slices.ContainsFunc(certificates.Usable, stampsTime):
		return doubt(record.UntrustedSigner, "neither it nor the trust list has its authority's certificate")
	default:
		report.Errorf(record.SignatureMismatch, where, "its own signature does not verify: it was altered")
		return When{}, false
	}
	var trial record.Report
	authority := t.judgeBest(&trial, where, signers, certificates.Usable, keyUse{timeStamping, When{Time: token.Time}})
	name := Name(authority.RawSubject)
	for _, f := range trial.Findings() {
		if f.Code == record.UntrustedSigner {
			return doubt(f.Code, "its authority, "+name+", does not lead to a trusted root")
		} else if f.Severity == record.Error {
			return doubt(f.Code, "its authority cannot be relied on ("+strings.TrimSuffix(strings.TrimPrefix(f.Message, where+": "), ".")+")")
		}
	}
	if !stampsTime(authority) {
		return doubt(record.CertificateInvalid, "the certificate of "+name+" is not for time stamps")
	}
	WarnIfWeak(report, where, token.hash)
	return When{token.Time, name}, true
}

func stampsTime(c *x509.Certificate) bool {
	return slices.Contains(c.ExtKeyUsage, x509.ExtKeyUsageTimeStamping)
}
