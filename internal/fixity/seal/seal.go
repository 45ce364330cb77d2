// Package seal signs a Merkle root (RFC 6962) of all that a store holds, and proves that one package was among it.
// A seal is an event of the log, and its leaves are the packages that the log has before it.
package seal

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/transparency-dev/merkle/compact"
	"github.com/transparency-dev/merkle/proof"
	"github.com/transparency-dev/merkle/rfc6962"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// format marks a seal's signature, and a proof.
const format = "archivefs-seal-1"

// Statement is what a seal signs.
type Statement struct {
	Format string    `json:"format"`
	Store  string    `json:"store"`
	Time   time.Time `json:"time"`
	// Size is the number of leaves, and Root their tree's SHA-256 in hex.
	Size uint64 `json:"size"`
	Root string `json:"root"`
}

// ErrNotSealed is wrapped by errors for a store or a package that cannot have a seal or a proof.
var ErrNotSealed = lang.Errorf("not sealed")

var (
	hasher = rfc6962.DefaultHasher
	ranges = compact.RangeFactory{Hash: hasher.HashChildren}
)

func leafHash(digest, id string) []byte { return hasher.HashLeaf([]byte(digest + " " + id)) }

// leaves are the distinct packages of a log, in order of arrival.
type leaves struct {
	hashes [][]byte
	index  map[string]int
}

func (l *leaves) add(e *store.Event) {
	if e.ObjectSummary == nil {
		return
	} else if l.index == nil {
		l.index = map[string]int{}
	}
	hash := leafHash(e.ObjectSummary.Digest, e.ID)
	if _, known := l.index[string(hash)]; !known {
		l.index[string(hash)], l.hashes = len(l.hashes), append(l.hashes, hash)
	}
}

// root returns the root of the first leaves. visit, if not nil, is given every node.
func (l *leaves) root(size uint64, visit compact.VisitFn) ([]byte, error) {
	tree := ranges.NewEmptyRange(0)
	for _, hash := range l.hashes[:min(size, uint64(len(l.hashes)))] {
		if err := tree.Append(hash, visit); err != nil {
			return nil, err
		}
	}
	return tree.GetRootHash(nil)
}

// Seal signs the root of all the stored packages, and logs that.
func Seal(a *archive.Archive, signer *pki.Signer) (s Statement, err error) {
	if _, err := a.AdoptAll(); err != nil {
		return s, err
	}
	var all leaves
	chain, err := a.VerifyLog(a.Log(), all.add)
	switch {
	case err != nil:
		return s, err
	case !chain.Sound():
		return s, lang.Errorf("the store is %w, since its log is broken: audit and repair it first", ErrNotSealed)
	case len(all.hashes) == 0:
		return s, lang.Errorf("the store is %w, since it has no package", ErrNotSealed)
	}
	s = Statement{Format: format, Store: a.ID(), Time: a.Now().Truncate(time.Second), Size: uint64(len(all.hashes))}
	root, err := all.root(s.Size, nil)
	s.Root = hex.EncodeToString(root)
	var signature []byte
	content, encodeErr := json.Marshal(s)
	if err = errors.Join(err, encodeErr); err == nil {
		signature, err = signer.SignCMS(content, format, s.Time)
	}
	if err == nil {
		_, err = a.Record(store.Event{Type: store.TypeSeal, Outcome: store.Success, Seal: signature, Detail: fmt.Sprintf("%s under the root %s", lang.Count(s.Size, "revision"), s.Root)})
	}
	return s, err
}

func parse(signature []byte) (*pki.Signature, Statement, error) {
	var s Statement
	signed, err := pki.ParseCMS(signature, pki.Certificates{})
	if err == nil && (json.Unmarshal(signed.Content, &s) != nil || s.Format != format) {
		err = lang.Errorf("what it signs is not a seal")
	}
	return signed, s, err
}

// Prove returns a proof for a stored revision, with its place in each seal that covers it: the store's own, and those in its mirrors.
func Prove(a *archive.Archive, id, digest string) (*Proof, error) {
	logs, err := a.Logs()
	if err != nil {
		return nil, err
	}
	p := &Proof{Format: format, ID: id, Digest: digest}
	for _, log := range logs {
		var (
			all   leaves
			seals [][]byte
		)
		if _, err := a.VerifyLog(log, func(e *store.Event) {
			if all.add(e); e.Seal != nil {
				seals = append(seals, e.Seal)
			}
		}); err != nil {
			return nil, err
		}
		index, held := all.index[string(leafHash(digest, id))]
		for i := 0; held && i < len(seals); i++ {
			if inclusion, ok := all.include(uint64(index), seals[i]); ok && !p.has(seals[i]) {
				p.Seals = append(p.Seals, inclusion)
			}
		}
	}
	if p.Seals == nil {
		return nil, advice.Wrap(lang.Errorf("%s is %w: no seal is later than its ingest, or the log has lost events", id, ErrNotSealed), advice.MakeSeal)
	}
	return p, nil
}

// include returns a leaf's path to a seal's root, if it has one.
func (l *leaves) include(index uint64, seal []byte) (Inclusion, bool) {
	_, s, err := parse(seal)
	nodes, outside := proof.Inclusion(index, s.Size)
	if err != nil || outside != nil {
		return Inclusion{}, false
	}
	hashes := make([][]byte, len(nodes.IDs))
	root, err := l.root(s.Size, func(id compact.NodeID, hash []byte) {
		if i := slices.Index(nodes.IDs, id); i >= 0 {
			hashes[i] = hash
		}
	})
	if err != nil || hex.EncodeToString(root) != s.Root {
		return Inclusion{}, false
	}
	path, err := nodes.Rehash(hashes, hasher.HashChildren)
	return Inclusion{Index: index, Path: append([][]byte{}, path...), Seal: seal}, err == nil
}

func (p *Proof) has(seal []byte) bool {
	return slices.ContainsFunc(p.Seals, func(in Inclusion) bool { return bytes.Equal(in.Seal, seal) })
}
