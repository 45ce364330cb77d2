package neo3

import (
	"crypto"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// digest is that of a document, in hex.
type digest struct {
	hash  crypto.Hash
	value string
}

// claims returns what each revision of the history states. signatures and items are the latest revision's.
func (r *reader) claims(history []state, signatures []record.Signature, items []*item) record.Claims {
	kept := keptDocuments{reader: r, items: items, digests: map[digest]bool{}, hashed: map[crypto.Hash]bool{}}
	var statements []record.Statement
	for i, s := range history {
		if i == len(history)-1 {
			s.signatures = signatures
		}
		statement := record.NewStatement(&s.summary, s.signatures)
		statement.Replaces = s.replaces
		if i > 0 && !s.fromNEO2 {
			statement.Replaces = kept.lacksAny(history[i-1], s)
		}
		statements = append(statements, statement)
	}
	return record.Claims{Statements: statements, Documents: record.NewDocumentSet(r.documentIDs(items))}
}

// claimedDigests returns the digests that a Metadata.xml states of its documents.
func (r *reader) claimedDigests(root *etree.Element) []digest {
	var all []digest
	for _, el := range xmlscan.All(root, "ContentInformation/ContentItem", "PreservationDescInfo/Components/Component") {
		for _, name := range []string{"ContentHashValue", "ComponentHashValue"} {
			h, value, err := r.claimIn(el, name, "ContentSize").decode()
			if err == nil {
				all = append(all, digest{h, hex.EncodeToString(value)})
			}
		}
	}
	return all
}

func digestsOf(revision *record.Revision) []digest {
	var all []digest
	for _, e := range revision.Entries {
		if e.IsDocument() {
			all = append(all, digest{crypto.SHA256, e.SHA256})
		}
	}
	return all
}

// keptDocuments are those of the latest revision. They are hashed again only if the history names another hash.
type keptDocuments struct {
	*reader
	items   []*item
	digests map[digest]bool
	hashed  map[crypto.Hash]bool
}

// lacksAny reports whether a document of one revision is neither in the next nor in the latest.
func (k keptDocuments) lacksAny(before, after state) bool {
	stated := map[digest]bool{}
	for _, d := range after.digests {
		stated[d] = true
	}
	return slices.ContainsFunc(before.digests, func(d digest) bool { return !stated[d] && !k.has(d) })
}

func (k keptDocuments) has(d digest) bool {
	if k.hashed[d.hash] {
		return k.digests[d]
	}
	k.hashed[d.hash] = true
	for _, it := range k.items {
		if it.member != nil && k.isDocument(it) {
			sum, _ := k.members.digest(it.member, d.hash) // a fault is reported with the member
			k.digests[digest{d.hash, hex.EncodeToString(sum)}] = true
		}
	}
	return k.digests[d]
}

// documentIDs identifies a document outside the package by what is signed of it, so it is the same whether or not it was given.
func (r *reader) documentIDs(items []*item) []record.DocumentID {
	var ids []record.DocumentID
	for _, it := range items {
		if it.external == "" {
			continue
		}
		for _, c := range it.claims {
			_, value, _ := c.decode()
			ids = append(ids, record.NewDocumentID(it.external, fmt.Sprintf("%x", value)))
		}
	}
	received := map[int]bool{}
	for _, file := range r.src.Files {
		received[file.Part] = true
	}
	inside := record.Revision{Entries: slices.DeleteFunc(slices.Clone(r.layout.Entries), func(e record.Entry) bool { return !received[e.At.Part] })}
	return append(ids, inside.DocumentIDs()...)
}
