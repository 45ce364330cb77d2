package seal_test

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"testing"
	"time"

	"archivefs/internal/fixity/seal"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/tsa"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
	"archivefs/internal/test/tsatest"
)

// treeHash is RFC 6962, 2.1.
func treeHash(leaves []string) []byte {
	data := []byte("\x00" + leaves[0])
	if half := 1; len(leaves) > 1 {
		for half*2 < len(leaves) {
			half *= 2
		}
		data = slices.Concat([]byte{1}, treeHash(leaves[:half]), treeHash(leaves[half:]))
	}
	sum := sha256.Sum256(data)
	return sum[:]
}

func verify(t *testing.T, p *seal.Proof, digest string, findings ...string) []record.Signature {
	t.Helper()
	text, err := json.Marshal(p)
	testenv.Check(t, err)
	var report record.Report
	_, signatures := seal.Verify(&report, string(text), digest, formattest.Trust())
	formattest.WantFindings(t, report.Findings(), findings...)
	return signatures
}

func TestEveryPackageHasAProof(t *testing.T) {
	e, url := archivetest.New(t), tsatest.Start(t, fixture.Root())
	id := fixture.Root().Issue("기록원", fixture.ECKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().Add(time.Hour) })
	signer := &pki.Signer{Key: id.Key, Certificate: id.Certificate, Stamp: func(data []byte) ([]byte, error) { return tsa.Stamp(t.Context(), url, data) }}
	if _, err := seal.Seal(e.Archive, signer); !errors.Is(err, seal.ErrNotSealed) {
		t.Errorf("an empty store: %v", err)
	}
	var ids, digests, leaves []string
	for i, data := range archivetest.Records(7) {
		ids, digests = append(ids, e.Admit(data)[0].ID), append(digests, record.Sum(data))
		if _, err := seal.Prove(e.Archive, ids[i], digests[i]); !errors.Is(err, seal.ErrNotSealed) {
			t.Errorf("before a seal: %v", err)
		}
		leaves = append(leaves, digests[i]+" "+ids[i])
		if s, err := seal.Seal(e.Archive, signer); err != nil || s.Root != hex.EncodeToString(treeHash(leaves)) {
			t.Fatalf("%+v, %v", s, err)
		}
	}
	for i, id := range ids {
		p, err := seal.Prove(e.Archive, id, digests[i])
		testenv.Check(t, err)
		if signatures := verify(t, p, digests[i]); len(signatures) != len(ids)-i || !signatures[0].TimeProven {
			t.Errorf("package %d has the seals %v", i, signatures)
		}
		other := digests[(i+1)%len(ids)]
		verify(t, p, other, "error digest-mismatch: another package")
		p.Digest = other
		verify(t, p, other, "error digest-mismatch: the path")
	}
}
