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

// contentItem is a ContentItem of Metadata.xml.
type contentItem struct {
	el          *etree.Element
	where       string
	link, title string
	claim       claim
	// digest is zero if the claim has none that can be read.
	digest digest
}

func (c claim) stated() digest {
	h, value, err := c.decode()
	if err != nil {
		return digest{}
	}
	return digest{h, hex.EncodeToString(value)}
}

// followLinks describes the items that the content items link to, and returns the content items whose link names no
// one file. In the instances of Annex A no ManifestItem has an id, and every ContentItem has the same link.
func (r *reader) followLinks(c *catalogue) (unlinked []contentItem) {
	elements := xmlscan.All(r.metadata.doc.Root(), "ContentInformation/ContentItem")
	uses := map[string]int{}
	for _, el := range elements {
		uses[xmlscan.Value(el, "ManifestIDRef")]++
	}
	for n, el := range elements {
		content := contentItem{
			el: el, where: fmt.Sprintf("%s, ContentItem %d", MetadataName, n+1), link: xmlscan.Value(el, "ManifestIDRef"),
			title: xmlscan.Value(el, "ContentTitle"), claim: r.claimIn(el, "ContentHashValue", "ContentSize"),
		}
		content.digest = content.claim.stated()
		it := c.byID[content.link]
		if it == nil || uses[content.link] > 1 && r.contradicts(it, content.digest) {
			unlinked = append(unlinked, content)
		} else {
			c.describe(it, content)
		}
	}
	return unlinked
}

func (r *reader) contradicts(it *item, d digest) bool {
	return d != digest{} && it.member != nil && !slices.Contains(r.digestsOfItem(it, d.hash), d)
}

// digestsOfItem returns an item's digests by one hash: those that are stated, or else that of its file.
func (r *reader) digestsOfItem(it *item, h crypto.Hash) (all []digest) {
	for _, c := range it.claims {
		d := c.stated()
		if d.hash == h {
			all = append(all, d)
		}
	}
	if all != nil || it.member == nil {
		return slices.Compact(all)
	}
	it.wantDigests()
	sum, _ := r.members.digest(it.member, h) // a fault is reported with the member
	return []digest{{h, hex.EncodeToString(sum)}}
}

func (c *catalogue) describe(it *item, content contentItem) {
	it.described, it.title, it.hasContentItem = true, content.title, true
	it.claims = append(it.claims, content.claim)
	id := xmlscan.Attr(content.el, "ContentID")
	if id != "" {
		c.byContentID[id] = it
	}
}

// clue is what a content item is looked for by. Either part may be zero.
type clue struct {
	digest digest
	name   string
}

// findUnlinked looks for each content item among the listed documents that have none, and returns those that it does not find.
// What it finds has the content item's digest checked like any other.
func (r *reader) findUnlinked(c *catalogue, unlinked []contentItem) []contentItem {
	if len(unlinked) == 0 || r.readsAsAdmitted() {
		return unlinked
	}
	index := r.indexByClue(c, unlinked)
	for _, clueOf := range []func(contentItem) clue{
		func(content contentItem) clue { return clue{content.digest, record.FoldName(slashed(content.link))} },
		func(content contentItem) clue { return clue{content.digest, record.FoldName(slashed(content.title))} },
		func(content contentItem) clue { return clue{digest: content.digest} },
		func(content contentItem) clue { return clue{name: record.FoldName(slashed(content.link))} },
		func(content contentItem) clue { return clue{name: record.FoldName(slashed(content.title))} },
	} {
		unlinked = slices.DeleteFunc(unlinked, func(content contentItem) bool {
			key := clueOf(content)
			it := index.take(key)
			if it == nil {
				return false
			}
			by := "digest"
			if key.digest == (digest{}) {
				by = "path"
			}
			r.report.Warnf(record.Packaging, content.where, "its link to %.80q does not name its file, so %q was found by its %s", content.link, it.where(), by)
			r.extended = true
			c.describe(it, content)
			return true
		})
	}
	return unlinked
}

type clueIndex map[clue][]*item

func (r *reader) indexByClue(c *catalogue, unlinked []contentItem) clueIndex {
	hashes := map[crypto.Hash]bool{}
	for _, content := range unlinked {
		hashes[content.digest.hash] = true
	}
	delete(hashes, 0)
	index := clueIndex{}
	for _, it := range c.items {
		if it.hasContentItem || it.member != nil && !r.isDocument(it) {
			continue
		}
		digests := []digest{{}}
		for h := range hashes {
			digests = append(digests, r.digestsOfItem(it, h)...)
		}
		place := record.FoldName(slashed(it.path + it.external))
		for _, d := range digests {
			for _, name := range slices.Compact([]string{"", place, record.BaseName(place)}) {
				index[clue{d, name}] = append(index[clue{d, name}], it)
			}
		}
	}
	delete(index, clue{})
	return index
}

// take returns an item that fits and has no content item yet. Without a digest, it must be the only one of its name.
func (index clueIndex) take(key clue) *item {
	if key.digest == (digest{}) && len(index[key]) > 1 {
		return nil
	}
	for len(index[key]) > 0 {
		it := index[key][0]
		index[key] = index[key][1:]
		if !it.hasContentItem {
			return it
		}
	}
	return nil
}

// reportUnlinked deals with the content items that were not found.
func (r *reader) reportUnlinked(c *catalogue, unlinked []contentItem) {
	for _, content := range unlinked {
		it := c.byID[content.link]
		if it != nil {
			c.describe(it, content) // its digest is then reported to differ
			continue
		}
		r.report.Errorf(record.Malformed, content.where, "its link to %.80q dangles: no ManifestItem has that id, and no listed file has its digest or name", content.link)
	}
}
