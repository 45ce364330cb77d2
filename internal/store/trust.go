package store

import (
	"encoding/pem"
	"path"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// TrustChange adds a certificate or CRL to the store's trust, or takes one away.
// The log decides what is trusted; a file put in trust/ by hand is not.
type TrustChange struct {
	Removed bool `json:"removed,omitempty"`
	CRL     bool `json:"crl,omitempty"`
	// Fingerprint is the SHA-256 of the DER.
	Fingerprint string `json:"fingerprint"`
	Subject     string `json:"subject"`
	// SHA256 is that of the PEM file.
	SHA256 string `json:"sha256"`
}

// File returns the item's file, relative to the store.
func (t TrustChange) File() string {
	if t.CRL {
		return path.Join(trustDir, t.Fingerprint+".crl.pem")
	}
	return path.Join(trustDir, t.Fingerprint+".pem")
}

// PutTrust writes a certificate's or CRL's file unless it is there and sound, and returns the change to log.
func (tx *Tx) PutTrust(der []byte, crl bool, subject string) (TrustChange, error) {
	block := &pem.Block{Type: "CERTIFICATE", Bytes: der}
	if crl {
		block.Type = "X509 CRL"
	}
	data := pem.EncodeToMemory(block)
	t := TrustChange{CRL: crl, Fingerprint: record.Sum(der), Subject: subject, SHA256: record.Sum(data)}
	if _, err := tx.ReadTrust(t); err != nil {
		if err := tx.put(t.File(), data); err != nil {
			return t, err
		}
	}
	return t, tx.syncUp(t.File())
}

// ReadTrust returns an item's PEM file, verified.
func (s *Store) ReadTrust(t TrustChange) ([]byte, error) { return s.readVerified(t.File(), t.SHA256) }

// RetireTrust sets aside the file of an item whose removal has been logged.
func (tx *Tx) RetireTrust(t TrustChange) error {
	if _, err := tx.fs.Stat(t.File()); disk.IsAbsent(err) {
		return nil
	}
	if err := tx.setAside(t.File()); err != nil {
		return err
	}
	return tx.sync()
}

// Binding gives a signer, or all the signers below a CA, authority over an agency's records, or takes that away.
type Binding struct {
	Removed bool `json:"removed,omitempty"`
	// Agency is its code. It is empty for a custodian, who has authority over every record.
	Agency string       `json:"agency,omitempty"`
	Key    record.KeyID `json:"key"`
	// Fingerprint and Subject are those of the certificate that was given.
	Fingerprint string `json:"fingerprint"`
	Subject     string `json:"subject"`
}

// Is reports whether two bindings give the same key the same authority.
func (b Binding) Is(other Binding) bool {
	return b.Key == other.Key && record.IsOneOf(b.Agency, other.Agency)
}

// Role says in words what authority it gives.
func (b Binding) Role() string {
	if b.Agency == "" {
		return lang.Keptf("custodian")
	}
	return lang.Keptf("agency %s", b.Agency)
}
