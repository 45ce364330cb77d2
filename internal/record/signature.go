package record

import (
	"time"

	"archivefs/internal/lang"
)

// KeyID identifies a public key under a name, in any certificate that has both.
type KeyID string

// Signature is the outcome of checking one signature.
type Signature struct {
	// Where names the signature within its package, as findings do.
	Where     string `json:"where"`
	Lock      bool   `json:"lock,omitempty"`
	Signer    string `json:"signer,omitempty"`
	Issuer    string `json:"issuer,omitempty"`
	Serial    string `json:"serial,omitempty"`
	Algorithm string `json:"algorithm,omitempty"`
	// Rule names the bytes that the signature turned out to cover. It is empty when none matched.
	Rule string `json:"rule,omitempty"`
	// Time is when it was signed. That is only a claim, unless a trusted TimeAuthority has stamped it.
	Time          time.Time `json:"time,omitzero"`
	TimeProven    bool      `json:"timeProven"`
	TimeAuthority string    `json:"timeAuthority,omitempty"`
	// Keys identify the signer's key, and then those of the CAs above it. They are set if it leads to a trusted certificate.
	// The store keeps them in the revision's Statement.
	Keys []KeyID `json:"-"`
}

func (s Signature) String() string { return s.Describe().String() }

// Describe says who signed, when and how.
func (s Signature) Describe() lang.Phrase {
	if s.Rule == "" {
		return lang.Phrasef("%s: NOT VERIFIED", s.Where)
	}
	when := lang.Phrasef("at no stated time")
	if s.TimeProven {
		when = lang.Phrasef("%s (proven by %s)", lang.StatedTime(s.Time), s.TimeAuthority)
	} else if !s.Time.IsZero() {
		when = lang.Phrasef("%s (claimed)", lang.StatedTime(s.Time))
	}
	signer := lang.Verbatim(s.Signer)
	if signer.IsZero() {
		signer = lang.Phrasef("a key with no certificate")
	}
	return lang.Phrasef("%s, %s, %s, rule %s", signer, when, s.Algorithm, s.Rule)
}
