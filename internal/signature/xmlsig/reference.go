package xmlsig

import (
	"bytes"
	"cmp"
	"crypto"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

const envelopedTransform = "http://www.w3.org/2000/09/xmldsig#enveloped-signature"

// envelopedXPath matches the two XPath filters that XML Signature (6.6.3, 6.6.4) gives for an enveloped signature.
var envelopedXPath = regexp.MustCompile(`^(not\(ancestor-or-self::(\w+:)?Signature\)|` +
	`count\(ancestor-or-self::(\w+:)?Signature\|here\(\)/ancestor::(\w+:)?Signature\[1\]\)>count\(ancestor-or-self::(\w+:)?Signature\))$`)

// methods maps algorithm URIs to canonical forms.
var methods = map[string]Method{
	"http://www.w3.org/TR/2001/REC-xml-c14n-20010315":              {},
	"http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments": {Comments: true},
	"http://www.w3.org/2006/12/xml-c14n11":                         {Version11: true},
	"http://www.w3.org/2006/12/xml-c14n11#WithComments":            {Version11: true, Comments: true},
	"http://www.w3.org/2001/10/xml-exc-c14n#":                      {Exclusive: true},
	"http://www.w3.org/2001/10/xml-exc-c14n#WithComments":          {Exclusive: true, Comments: true},
}

// methodOf reads a CanonicalizationMethod or Transform element.
func methodOf(el *etree.Element) (Method, error) {
	uri := xmlscan.Attr(el, "Algorithm")
	method, ok := methods[uri]
	if !ok {
		return method, fmt.Errorf("the transform %.80q is %w", uri, pki.ErrUnsupported)
	}
	for _, prefix := range strings.Fields(xmlscan.Attr(xmlscan.First(el, "InclusiveNamespaces"), "PrefixList")) {
		method.Prefixes = append(method.Prefixes, strings.TrimPrefix(prefix, "#default"))
	}
	return method, nil
}

// Members gives a detached signature the files that its references name. Nothing else is ever opened.
type Members interface {
	// Digest hashes the bytes of the member at a URI.
	Digest(uri string, h crypto.Hash) ([]byte, error)
	// Parse returns the member at a URI as XML.
	Parse(uri string) (*xmlscan.Document, error)
}

// Reference is something that a signature lists.
type Reference struct {
	URI string
	// Element is what a reference into the signature's own document covers.
	Element *etree.Element
	// Transformed is set when a member was digested in canonical form and not as bytes.
	Transformed bool
	// Intact is set when the digest matches.
	Intact bool
}

// Local reports whether the reference points into the signature's own document.
func (r Reference) Local() bool { return r.URI == "" || r.URI[0] == '#' }

// errDigest is the failure of a reference whose target has changed.
var errDigest = errors.New("its digest differs from the signed one")

// transforms reads a reference's transforms: the enveloped-signature one, then at most one canonical form.
func transforms(ref *etree.Element) (method Method, enveloped, canonical bool, err error) {
	for _, transform := range xmlscan.All(ref, "Transforms/Transform") {
		switch {
		case canonical:
			return method, false, false, fmt.Errorf("a transform after canonical form is %w", pki.ErrUnsupported)
		// A filter that drops other Signature elements too gives another digest than ours, and so fails safely.
		case xmlscan.Attr(transform, "Algorithm") == envelopedTransform, envelopedXPath.MatchString(xmlscan.StripSpace(xmlscan.Value(transform, "XPath"))):
			enveloped = true
		default:
			if method, err = methodOf(transform); err != nil {
				return method, false, false, err
			}
			canonical = true
		}
	}
	return method, enveloped, canonical, nil
}

// reference checks one Reference element.
func (v *verifier) reference(el *etree.Element) (Reference, error) {
	ref := Reference{URI: xmlscan.Attr(el, "URI")}
	h, err := pki.ParseHash(xmlscan.Attr(xmlscan.First(el, "DigestMethod"), "Algorithm"))
	if err != nil {
		return ref, err
	}
	v.hashes = append(v.hashes, h)
	want, err := xmlscan.Binary(xmlscan.First(el, "DigestValue"))
	if err != nil {
		return ref, fmt.Errorf("its DigestValue is not Base64: %w", err)
	}
	got, err := v.digest(el, &ref, h)
	if err == nil && !bytes.Equal(got, want) {
		err = errDigest
	}
	ref.Intact = err == nil
	return ref, err
}

func (v *verifier) digest(el *etree.Element, ref *Reference, h crypto.Hash) ([]byte, error) {
	method, enveloped, canonical, unknown := transforms(el)
	var err error
	subset := Subset{Doc: v.Doc}
	switch fragment, local := strings.CutPrefix(ref.URI, "#"); {
	case ref.URI == "" || ref.URI == "#xpointer(/)":
		ref.Element = v.Doc.Root()
	case local:
		subset.Apex, err = v.byID(strings.Trim(strings.TrimPrefix(fragment, "xpointer(id"), `()'"`))
		ref.Element = subset.Apex
	case v.Members == nil:
		err = errors.New("it points outside the package, and nothing outside is ever loaded")
	case unknown != nil:
	case !canonical:
		return v.Members.Digest(ref.URI, h)
	default:
		ref.Transformed = true
		subset.Doc, err = v.Members.Parse(ref.URI)
	}
	if err = cmp.Or(unknown, err); err != nil {
		return nil, err
	}
	if ref.Element != nil && !strings.HasPrefix(ref.URI, "#xpointer(") {
		method.Comments = false // XML Signature, 4.3.3.3
	}
	if enveloped {
		subset.Omit = []*etree.Element{v.Signature}
	}
	return method.Digest(h, subset)
}

// Digest hashes the canonical form of a subset.
func (m Method) Digest(h crypto.Hash, subset Subset) ([]byte, error) {
	sum := h.New()
	if err := m.Write(sum, subset); err != nil {
		return nil, err
	}
	return sum.Sum(nil), nil
}

// byID finds the one element with an id. Two would let a signature cover one while a reader shows the other.
func (v *verifier) byID(id string) (*etree.Element, error) {
	var found []*etree.Element
	for el := range xmlscan.Walk(v.Doc.Root()) {
		if slices.ContainsFunc(el.Attr, func(a etree.Attr) bool { return strings.EqualFold(a.Key, "id") && a.Value == id }) {
			found = append(found, el)
		}
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("%d elements have the id %.80q, where there must be one", len(found), id)
	}
	return found[0], nil
}
