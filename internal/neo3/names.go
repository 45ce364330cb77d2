package neo3

import (
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/beevik/etree"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// readings are what the bytes of a member's name may mean, in the order in which they are tried. Any may be empty.
type readings [4]string

const (
	// asReceived is UTF-8 if the bytes are valid as that, and else CP949. It is the name unless another is listed.
	asReceived = iota
	unicodeField
	// asCP949 is for bytes that are valid in both, as those of 표 are.
	asCP949
	// asMixed is for a path whose folders and file were named on different systems.
	asMixed
)

func readingsOf(raw, field string) readings {
	all := readings{asReceived: slashed(record.DecodeName(raw)), unicodeField: slashed(field)}
	if !strings.ContainsFunc(raw, func(r rune) bool { return r > unicode.MaxASCII }) {
		return all
	}
	whole, ok := record.DecodeCP949(raw)
	if ok {
		all[asCP949] = slashed(whole)
	}
	parts := strings.Split(slashed(raw), "/")
	for i, part := range parts {
		parts[i] = record.DecodeName(part)
		decoded, ok := record.DecodeCP949(part)
		if ok && !strings.ContainsFunc(parts[i], func(r rune) bool { return unicode.Is(unicode.Hangul, r) }) {
			parts[i] = decoded
		}
	}
	all[asMixed] = strings.Join(parts, "/")
	return all
}

// losses are spellings that drop part of a name: Windows trims it, and a disk has no room for a long one.
var losses = []func(string) string{trimmed, func(name string) string { return record.ShortenPath(norm.NFC.String(name)) }}

func trimmed(name string) string {
	parts := strings.Split(record.FoldName(name), "/")
	for i, part := range parts {
		if part != ".." {
			parts[i] = strings.TrimRight(strings.TrimSpace(part), ". ")
		}
	}
	return strings.Join(parts, "/")
}

// listing has the forms of one path that the package lists: as written, without the space around it, and as a URI.
type listing []string

func newListing(written string) listing {
	bare := strings.Trim(written, xmlscan.Space)
	forms := listing{slashed(written), slashed(bare)}
	unescaped, err := url.PathUnescape(bare)
	if err == nil {
		forms = append(forms, slashed(record.DecodeName(unescaped)))
	}
	return slices.Compact(forms)
}

// writtenPath returns the content of a child element, with any space around it.
func writtenPath(parent *etree.Element, name string) string {
	bare := xmlscan.Value(parent, name)
	el := xmlscan.First(parent, name)
	if bare != "" && strings.Trim(el.Text(), xmlscan.Space) == bare {
		return el.Text()
	}
	return bare
}

// pathIn returns the path in a child element. Space around it counts only if a member's name has it too.
func (r *reader) pathIn(parent *etree.Element, name string) string {
	written, bare := writtenPath(parent, name), xmlscan.Value(parent, name)
	if written == bare || r.readsAsAdmitted() || r.members.find(written) == nil {
		return bare
	}
	r.extended = true
	return written
}

// nameMembers gives each member the reading of its name that the package lists, and drops the entries that are folders.
func (r *reader) nameMembers() error {
	if r.readsAsAdmitted() {
		return nil
	}
	listings := []listing{{MetadataName}, {PackagingName}}
	signature := r.members.find(SignatureName)
	if signature != nil {
		listings = append(listings, listing{SignatureName})
	}
	for _, el := range xmlscan.All(r.packaging.doc.Root(), "PackageManifest/ManifestItem") {
		listings = append(listings, newListing(writtenPath(el, "Path")))
	}
	for _, el := range xmlscan.All(r.metadata.doc.Root(), "PreservationDescInfo/Components/Component") {
		listings = append(listings, newListing(writtenPath(el, "ComponentPath")))
	}
	n := naming{all: r.members.all, listed: map[*member]bool{}}
	n.match(listings)
	if signature != nil && slices.ContainsFunc(n.all, func(m *member) bool { return !n.listed[m] && !r.isApparatus(m) }) {
		n.match(r.references(signature))
	}
	kept := slices.DeleteFunc(slices.Clone(n.all), func(m *member) bool { return m.hasChildren && !n.listed[m] })
	if !n.renamed && len(kept) == len(n.all) {
		return nil
	}
	r.extended = true
	var err error
	r.members, err = newMembers(kept, r.src)
	return err
}

// references returns what a Signature.xml names.
func (r *reader) references(signature *member) (listings []listing) {
	doc, err := r.members.parse(signature)
	if err != nil {
		return nil // verify reports it
	}
	for _, el := range signaturesIn(doc) {
		for _, reference := range xmlscan.All(el, "SignedInfo/Reference") {
			listings = append(listings, newListing(xmlscan.Attr(reference, "URI")))
		}
	}
	return listings
}

// naming pairs listed paths with members.
type naming struct {
	all     []*member
	listed  map[*member]bool
	renamed bool
}

// match tries every reading in the strictest spelling, and then in each looser one. The first that fits any member
// settles a listing, even if it fits several and so names none. A member that is listed keeps its name from then on.
func (n *naming) match(open []listing) {
	open = slices.DeleteFunc(open, func(l listing) bool { return l[0] == "" })
	for level, spell := range slices.Concat(spellings, losses) {
		for reading := 0; reading < len(readings{}) && len(open) > 0; reading++ {
			index := n.index(reading, spell)
			foundAsItIs := reading == asReceived && level < len(spellings)
			open = slices.DeleteFunc(open, func(l listing) bool {
				if level >= len(spellings) {
					l = newListing(strings.Trim(l[0], xmlscan.Space))
				}
				for _, form := range l {
					m, fits := index[spell(form)]
					if fits {
						n.settle(m, form, foundAsItIs)
						return true
					}
				}
				return false
			})
		}
	}
}

// index has a nil member for a spelling that several share.
func (n *naming) index(reading int, spell func(string) string) map[string]*member {
	index := map[string]*member{}
	for _, m := range n.all {
		if m.readings[reading] == "" {
			continue
		}
		key := spell(m.readings[reading])
		_, taken := index[key]
		index[key] = m
		if taken {
			index[key] = nil
		}
	}
	return index
}

func (n *naming) settle(m *member, name string, foundAsItIs bool) {
	if m == nil || n.listed[m] {
		return
	}
	n.listed[m] = true
	if !foundAsItIs {
		m.name, n.renamed = name, true
	}
}

// checkUnicodeFields reports a member that a tool which heeds its Unicode field would unpack over another.
func (r *reader) checkUnicodeFields() {
	for _, m := range r.members.all {
		field := m.readings[unicodeField]
		other := r.members.byName[0][field]
		if field != "" && other != nil && other != m {
			r.report.Errorf(record.Malformed, "ZIP", "two members are named %.200q, one of them in its Unicode field", field)
		}
	}
}
