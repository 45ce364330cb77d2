package neo3

import (
	"bytes"
	"cmp"
	"crypto"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

// item is a file that the manifest or a Component names, with all that the XML says of it.
type item struct {
	// member is nil for a missing file, and for an external one that the user did not give.
	member *member
	// path or external is set.
	path, external string
	title          string
	// kind is the Component's type.
	kind string
	// isCopy is the Component's IsCopy, and original the name of what it was made from, if it says.
	isCopy   bool
	original string
	// described is set when Metadata.xml lists the item as content, and located when it also gives its path.
	described, located bool
	// hasContentItem is set once a ContentItem has been paired with it.
	hasContentItem bool
	claims         []claim
}

func (it *item) where() string { return fmt.Sprintf("%.300s", cmp.Or(it.path, it.external)) }

// claim is one statement of an item's digest and size. Either may be absent.
type claim struct {
	in           *member // the XML file that makes it
	element      string
	digest, size string
	algorithm    string
}

// decode returns the hash and the digest, which may be in hex or Base64. With no algorithm named, the length tells.
func (c claim) decode() (crypto.Hash, []byte, error) {
	hashes := []crypto.Hash{crypto.SHA512, crypto.SHA256, crypto.SHA384, crypto.SHA224, crypto.SHA1, crypto.MD5}
	if c.algorithm != "" {
		h, err := pki.ParseHash(c.algorithm)
		if err != nil {
			return 0, nil, err
		}
		hashes = []crypto.Hash{h}
	}
	text := xmlscan.StripSpace(c.digest)
	for _, decode := range []func(string) ([]byte, error){hex.DecodeString, base64.StdEncoding.DecodeString} {
		digest, err := decode(text)
		if i := slices.IndexFunc(hashes, func(h crypto.Hash) bool { return h.Size() == len(digest) }); err == nil && i >= 0 {
			return hashes[i], digest, nil
		}
	}
	return 0, nil, fmt.Errorf("%.40q is not a digest of the stated kind in hex or Base64", text)
}

// catalogue gathers items, one for each file however many elements name it.
type catalogue struct {
	items       []*item
	byID        map[string]*item
	byContentID map[string]*item
	byMember    map[*member]*item
	byTarget    map[string]*item
}

// items reads the manifest, the content items and the components.
func (r *reader) items() []*item {
	c := &catalogue{byID: map[string]*item{}, byContentID: map[string]*item{}, byMember: map[*member]*item{}, byTarget: map[string]*item{}}
	r.readManifest(c)
	root := r.metadata.doc.Root()
	unlinked := r.findUnlinked(c, r.followLinks(c))
	for _, el := range xmlscan.All(root, "PreservationDescInfo/Components/Component") {
		target := r.pathIn(el, "ComponentPath")
		var it *item
		if r.members.find(target) == nil {
			it = cmp.Or(c.byTarget[target], c.byContentID[target], c.byID[target], c.byContentID[xmlscan.Attr(el, "ComponentID")])
		}
		if it != nil && target != "" && target == it.external {
			it.located = true
		}
		if it == nil && target == "" {
			continue // it describes something that has no file, such as a paper attachment
		} else if it == nil {
			it = r.itemAt(c, target)
			it.located = true
		}
		it.described, it.kind = true, xmlscan.Value(el, "ComponentType")
		it.isCopy = record.IsOneOf(xmlscan.Value(el, "IsCopy"), "true", "1")
		it.original = statedOriginal(el)
		it.title = cmp.Or(it.title, xmlscan.Value(el, "ComponentTitle"))
		it.claims = append(it.claims, r.claimIn(el, "ComponentHashValue", "ComponentSize"))
	}
	r.reportUnlinked(c, r.findUnlinked(c, unlinked)) // the components may have listed more files
	for _, it := range c.items {
		it.wantDigests()
	}
	return c.items
}

// wantDigests has every hash that is stated of the item computed in one pass.
func (it *item) wantDigests() {
	for _, claim := range it.claims {
		h, _, err := claim.decode()
		if err == nil && it.member != nil {
			it.member.wanted = append(it.member.wanted, h)
		}
	}
}

func (r *reader) readManifest(c *catalogue) {
	for n, el := range xmlscan.All(r.packaging.doc.Root(), "PackageManifest/ManifestItem") {
		where := fmt.Sprintf("%s, ManifestItem %d", PackagingName, n+1)
		var it *item
		switch path, external := r.pathIn(el, "Path"), xmlscan.Value(el, "UniqueID"); {
		case path != "":
			it = r.itemAt(c, path)
		case external != "":
			it = r.externalItem(c, external)
		default:
			r.report.Errorf(record.Malformed, where, "it has neither a Path nor a UniqueID")
			continue
		}
		hashValue := xmlscan.First(el, "HashValue")
		it.claims = append(it.claims, claim{
			in: r.packaging, element: "HashValue", digest: xmlscan.Content(hashValue),
			algorithm: cmp.Or(xmlscan.Attr(el, "HashAlgorithm"), xmlscan.Attr(hashValue, "HashAlgorithm")),
		})
		if id := xmlscan.Attr(el, "ManifestItemID"); c.byID[id] != nil {
			r.report.Errorf(record.Malformed, where, "another ManifestItem also has the id %.80q", id)
		} else if id != "" {
			c.byID[id] = it
		}
	}
}

func (r *reader) claimIn(el *etree.Element, digest, size string) claim {
	return claim{
		in: r.metadata, element: digest, digest: xmlscan.Value(el, digest), size: xmlscan.Value(el, size),
		algorithm: xmlscan.Attr(xmlscan.First(el, digest), "HashAlgorithm"),
	}
}

func (r *reader) itemAt(c *catalogue, path string) *item {
	m := r.members.find(path)
	if it := cmp.Or(c.byMember[m], c.byTarget[path]); it != nil {
		return it
	}
	it := &item{member: m, path: path}
	if c.items, c.byTarget[path] = append(c.items, it), it; m != nil {
		c.byMember[m] = it
	}
	return it
}

// externalItem is never fetched. Only the user's own map can give it a file.
func (r *reader) externalItem(c *catalogue, id string) *item {
	if it := c.byTarget[id]; it != nil {
		return it
	}
	it := &item{external: id}
	if r.src.Resolve != nil {
		if file, ok := r.src.Resolve(id); ok {
			it.member = plainMember(file.Name, file)
		}
	}
	c.items, c.byTarget[id] = append(c.items, it), it
	return it
}

// checkClaims checks every stated digest and size, and spreads the signature's cover along the digests.
func (r *reader) checkClaims(items []*item) {
	var covers [][2]*member // a file that states a digest, and the file that it is of
	for _, it := range items {
		if it.member == nil {
			if it.external == "" {
				r.report.Errorf(record.Malformed, it.where(), "the package lists this file but does not have it")
			}
			continue
		}
		for _, claim := range it.claims {
			if r.checkClaim(it, claim) {
				covers = append(covers, [2]*member{claim.in, it.member})
			}
		}
	}
	// Only two files state digests, so the second round reaches all that the first made reachable.
	for range 2 {
		for _, cover := range covers {
			cover[1].signed = cover[1].signed || cover[0].signed
		}
	}
}

// checkClaim reports whether the claim has a digest that could be checked, whatever the outcome.
func (r *reader) checkClaim(it *item, c claim) bool {
	where := it.where() + ", " + c.element
	if record.SizeDisagrees(c.size, it.member.size) {
		r.report.Errorf(record.ContentRule, where, "%s gives its size as %.40q, but it has %d bytes", c.in.name, c.size, it.member.size)
	}
	// No file can hold its own digest, or that of the signature over it.
	if c.digest == "" || it.member == c.in || it.member == r.signature && c.in.signed {
		return false
	}
	h, want, err := c.decode()
	if errors.Is(err, pki.ErrUnsupported) {
		r.report.Warnf(record.UnsupportedAlgorithm, where, "%v", err)
		return false
	} else if err != nil {
		r.report.Errorf(record.DigestMismatch, where, "%v", err)
		return true
	}
	pki.WarnIfWeak(r.report, where, h)
	if got, err := r.members.digest(it.member, h); err == nil && !bytes.Equal(got, want) {
		r.report.Errorf(record.DigestMismatch, where, "the file's %s digest differs from the one in %s: it was altered", h, c.in.name)
	}
	return true
}
