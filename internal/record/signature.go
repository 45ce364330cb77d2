package record

import (
	"cmp"
	"fmt"
	"time"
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

func (s Signature) String() string {
	if s.Rule == "" {
		return s.Where + ": NOT VERIFIED"
	}
	when := "at no stated time"
	if s.TimeProven {
		when = s.Time.Format(time.RFC3339) + " (proven by " + s.TimeAuthority + ")"
	} else if !s.Time.IsZero() {
		when = s.Time.Format(time.RFC3339) + " (claimed)"
	}
	return fmt.Sprintf("%s, %s, %s, rule %s", cmp.Or(s.Signer, "a key with no certificate"), when, s.Algorithm, s.Rule)
}
