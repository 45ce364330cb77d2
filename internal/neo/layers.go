package neo

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// layer is one revision: a signed object and the signature blocks beside it (5.3.1.3).
type layer struct {
	number int // 1 is the oldest
	// holder is the root, or the OriginalNEO that a later revision wrapped the layer in.
	holder *etree.Element
	object *etree.Element
	// content is the Record or File that the layer presents.
	content *etree.Element
	// originals hold the earlier layers.
	originals []*etree.Element
	// onion is the one of them, if any, that stands as a document, as in VERS 1.2.
	onion *etree.Element
	// made is the latest time at which the signed metadata says the layer was made.
	made time.Time
}

// where names part of a layer in a finding.
func (l *layer) where(part string) string { return fmt.Sprintf("revision %d, %s", l.number, part) }

// layers returns the layers in and below the root, oldest first, or nil after reporting a broken structure.
func (r *reader) layers(root *etree.Element) []*layer {
	var layers []*layer
	for holders := []*etree.Element{root}; len(holders) > 0; {
		l := &layer{holder: holders[0]}
		if !r.unwrap(l) {
			return nil
		}
		layers = append(layers, l)
		// Where a revised object is itself a ModifiedNEO, its original is the later one.
		inner := slices.Clone(l.originals)
		slices.Reverse(inner)
		holders = append(inner, holders[1:]...)
	}
	slices.Reverse(layers)
	for i, l := range layers {
		l.number = i + 1
	}
	return layers
}

// unwrap finds a layer's signed object, and follows RevisedNEO down to its content.
func (r *reader) unwrap(l *layer) bool {
	l.object = r.only(l.holder, "SignedObject")
	for object := l.object; object != nil; {
		content := r.only(object, "ObjectContent/Record|File|ModifiedNEO|ModifiedVEO")
		if content == nil {
			return false
		}
		for _, stated := range []string{xmlscan.Value(object, "ObjectMetadata/ObjectCreationDate"), xmlscan.Value(content, "DateTimeModified")} {
			if at := record.ParseTime(stated); at.After(l.made) {
				l.made = at
			}
		}
		if !strings.HasPrefix(content.Tag, "Modified") {
			l.content, l.onion = content, onionIn(content)
			if l.onion != nil {
				l.originals = append(l.originals, l.onion)
			}
			return true
		}
		original := r.only(content, "OriginalNEO|OriginalVEO")
		if original == nil {
			return false
		}
		l.originals = append(l.originals, original)
		object = r.only(content, "RevisedNEO|RevisedVEO/SignedObject")
	}
	return false
}

// only returns the one element at path. With two, it would be unclear which the signature means.
func (r *reader) only(parent *etree.Element, path string) *etree.Element {
	found := xmlscan.All(parent, path)
	if len(found) != 1 {
		r.report.Errorf(record.Malformed, parent.Tag, "it has %d %s elements, where there must be exactly one",
			len(found), strings.ReplaceAll(path, "|", " or "))
		return nil
	}
	return found[0]
}

// fingerprinter digests what a signed object says, whatever its prefixes, encoding and layout.
// So a revision is known again inside a later one, however that was written out.
type fingerprinter struct {
	data  map[*etree.Element]record.Content
	known map[*etree.Element]string
}

func (f fingerprinter) of(object *etree.Element) string {
	sum := sha256.New()
	f.write(sum, object)
	f.known[object] = hex.EncodeToString(sum.Sum(nil))
	return f.known[object]
}

// write separates its fields with control characters, which XML cannot hold.
func (f fingerprinter) write(sum hash.Hash, el *etree.Element) {
	if inner, ok := f.known[el]; ok {
		sum.Write([]byte("\x05" + inner))
		return
	}
	var attrs []string
	for _, a := range el.Attr {
		if _, declaration := xmlscan.Declares(a); !declaration {
			attrs = append(attrs, "\x02"+a.Key+"="+words(a.Value))
		}
	}
	slices.Sort(attrs)
	sum.Write([]byte("\x01" + el.Tag + strings.Join(attrs, "") + "\x03" + f.data[el].SHA256))
	var text strings.Builder
	for _, token := range el.Child {
		switch token := token.(type) {
		case *etree.Element:
			sum.Write([]byte(words(text.String())))
			text.Reset()
			f.write(sum, token)
		case *etree.CharData:
			text.WriteString(token.Data)
		}
	}
	sum.Write([]byte(words(text.String()) + "\x04"))
}

// words trims text, and makes each run of white space in it one space.
func words(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(xmlscan.Space, r) }), " ")
}
