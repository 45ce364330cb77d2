package seal

import (
	"encoding/hex"
	"encoding/json"
	"fmt"

	"github.com/transparency-dev/merkle/proof"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Proof shows, with no store, that a package was held when each of its seals was made.
type Proof struct {
	Format string `json:"format"`
	ID     string `json:"id"`
	// Digest is that of the package as received.
	Digest string      `json:"digest"`
	Seals  []Inclusion `json:"seals"`
}

// Inclusion leads from a leaf to the root that a seal signs.
type Inclusion struct {
	Index uint64   `json:"index"`
	Path  [][]byte `json:"path"`
	// Seal is CMS SignedData with a Statement in it.
	Seal []byte `json:"seal"`
}

// Verify checks a proof's text against the digest of a package. It returns the id, and the signature of each seal that holds.
// One such seal is enough: a later one may be by a signer whom the reader does not know.
func Verify(report *record.Report, text, digest string, trust *pki.Trust) (id string, signatures []record.Signature) {
	var p Proof
	if json.Unmarshal([]byte(text), &p) != nil || p.Format != format || len(p.Seals) == 0 {
		report.Add(record.Newf(record.Error, record.Malformed, "proof", "it is not the proof of a seal").WithRemedy(advice.WriteProof))
		return "", nil
	} else if p.Digest != digest {
		report.Errorf(record.DigestMismatch, "package", "its digest is %s, and the proof is for %.64s: it is another package or revision, or was altered", digest, p.Digest)
		return p.ID, nil
	}
	var findings []record.Finding
	for i, in := range p.Seals {
		var own record.Report
		if signature := in.verify(&own, fmt.Sprint("seal ", i+1), leafHash(digest, p.ID), trust); !record.Refuses(own.Findings()) {
			signatures = append(signatures, signature)
		}
		findings = append(findings, own.Findings()...)
	}
	for _, f := range findings {
		if signatures != nil {
			f.Soften()
		}
		report.AddWithin("proof", f)
	}
	return p.ID, signatures
}

func (in Inclusion) verify(report *record.Report, where string, leaf []byte, trust *pki.Trust) record.Signature {
	signed, s, err := parse(in.Seal)
	if err != nil {
		report.Errorf(record.Malformed, where, "%v", err)
		return record.Signature{}
	}
	if root, _ := hex.DecodeString(s.Root); proof.VerifyInclusion(hasher, in.Index, s.Size, leaf, in.Path, root) != nil {
		report.Errorf(record.DigestMismatch, where, "the path does not lead from the package to the sealed root: the proof was altered")
	}
	return trust.VerifyCMS(report, where, signed)
}
