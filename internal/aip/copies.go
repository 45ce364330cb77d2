package aip

import (
	"crypto/sha256"
	"encoding/hex"

	"archivefs/internal/record"
)

// Copy is what our certificate says of a file that is not an original. Just one of Redacted and UnchangedFrom is set.
type Copy struct {
	// SHA256 is the copy's own.
	SHA256 string `json:"sha256,omitempty"`
	// Redacted says that parts of the original were left out. The original is not named, since its name may be closed.
	Redacted bool `json:"redacted,omitempty"`
	// UnchangedFrom makes the certificate the 불변경증명서 of a converted copy (3.3.3).
	UnchangedFrom Original `json:"unchangedFrom,omitzero"`
}

// Original identifies the plain text that a copy was converted from.
type Original struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// IsOriginal reports whether nothing is said of a copy.
func (c Copy) IsOriginal() bool { return c == Copy{} }

// isCoherent reports whether it says one thing of the file. A redacted copy is never unchanged.
func (c Copy) isCoherent() bool {
	switch {
	case c.IsOriginal():
		return true
	case c.Redacted:
		return c.UnchangedFrom == Original{}
	}
	digest, err := hex.DecodeString(c.UnchangedFrom.SHA256)
	return err == nil && len(digest) == sha256.Size && c.UnchangedFrom.Name != ""
}

// checkCopies compares what the certificate says of each copy with the plain texts, which are as many as its files.
func (c *Contents) checkCopies(report *record.Report, texts []PlainText) {
	originals := map[string]string{}
	for i, f := range c.Files {
		if f.IsOriginal() {
			originals[f.Name] = texts[i].SHA256
		}
	}
	for i, f := range c.Files {
		original, enclosed := originals[f.UnchangedFrom.Name]
		switch {
		case f.IsOriginal():
		case !f.isCoherent():
			report.Errorf(record.Malformed, f.Name, "the certificate must say either that it is redacted, or from which original it is unchanged")
		case f.SHA256 != texts[i].SHA256:
			report.Errorf(record.DigestMismatch, f.Name, "the copy does not have the digest that its certificate states")
		case enclosed && !f.Redacted && original != f.UnchangedFrom.SHA256:
			report.Errorf(record.DigestMismatch, f.Name, "its original in the DIP does not have the digest that the certificate states")
		}
	}
}
