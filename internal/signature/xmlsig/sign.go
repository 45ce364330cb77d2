package xmlsig

import (
	"crypto"
	"crypto/ecdsa"
	"encoding/asn1"
	"encoding/base64"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"

	"archivefs/internal/signature/pki"
)

// Signatures are made with goxmldsig's canonicaliser and signing context, and never with Method,
// so that Verify is a second implementation of whatever is signed here.

const (
	xadesURI    = "http://uri.etsi.org/01903/v1.3.2#"
	signatureID = "Signature"
)

// Target is a member of a package, to be signed as its bytes.
type Target struct {
	URI    string
	SHA256 []byte
}

// SignEnveloped returns the Signature element of a whole document, for the caller to put in it.
// KeyInfo takes the first inKeyInfo of the signer's certificates; the rest, and a time-stamp token, go where XAdES has them.
//
// No element may have attributes of two namespaces: the library sorts those by name, where C14N 1.0, 2.2 has
// them by namespace first, and the signature would not verify. An AIP's attributes have no namespace.
func SignEnveloped(signer *pki.Signer, inKeyInfo int, root *etree.Element) (*etree.Element, error) {
	certificates := rawCertificates(signer)
	ctx, err := newSigningContext(signer, certificates[:inKeyInfo])
	if err != nil {
		return nil, err
	}
	// The library's own SignEnveloped puts the signature last in the root, which is not its place in an AIP.
	// Its exclusive canonicaliser rewrites the tree that it is given, so it gets a copy.
	signature, err := ctx.ConstructSignature(root.Copy(), true)
	if err != nil {
		return nil, err
	}
	for _, certificate := range certificates[inKeyInfo:] {
		addBinary(unsignedProperty(signature, "CertificateValues"), "xades:EncapsulatedX509Certificate", certificate)
	}
	return signature, addTimeStamp(ctx, signer, signature)
}

// SignDetached returns a Signature element over members of a package, with all the signer's certificates in KeyInfo.
//
// The library's ConstructSignature makes just one reference, and only to an element. So the elements
// are built here, and the library names the algorithms, canonicalises SignedInfo and signs it.
func SignDetached(signer *pki.Signer, targets ...Target) (*etree.Element, error) {
	certificates := rawCertificates(signer)
	ctx, err := newSigningContext(signer, certificates)
	if err != nil {
		return nil, err
	}
	signature := etree.NewElement(dsig.SignatureTag)
	signature.CreateAttr("xmlns", dsig.Namespace)
	info := signature.CreateElement(dsig.SignedInfoTag)
	addAlgorithm(info, dsig.CanonicalizationMethodTag, ctx.Canonicalizer.Algorithm().String())
	addAlgorithm(info, dsig.SignatureMethodTag, ctx.GetSignatureMethodIdentifier())
	for _, target := range targets {
		reference := info.CreateElement(dsig.ReferenceTag)
		reference.CreateAttr(dsig.URIAttr, target.URI)
		addAlgorithm(reference, dsig.DigestMethodTag, ctx.GetDigestAlgorithmIdentifier())
		addBinary(reference, dsig.DigestValueTag, target.SHA256)
	}
	canonical, err := canonicalPart(ctx, info)
	if err != nil {
		return nil, err
	}
	value, err := ctx.SignString(string(canonical))
	if err != nil {
		return nil, err
	}
	addBinary(signature, dsig.SignatureValueTag, value)
	data := signature.CreateElement(dsig.KeyInfoTag).CreateElement(dsig.X509DataTag)
	for _, certificate := range certificates {
		addBinary(data, dsig.X509CertificateTag, certificate)
	}
	return signature, addTimeStamp(ctx, signer, signature)
}

func rawCertificates(signer *pki.Signer) [][]byte {
	var raw [][]byte
	for _, c := range signer.Certificates() {
		raw = append(raw, c.Raw)
	}
	return raw
}

// newSigningContext returns a context for SHA-256 and exclusive canonicalisation, whose elements have no prefix.
func newSigningContext(signer *pki.Signer, certificates [][]byte) (*dsig.SigningContext, error) {
	key := signer.Key
	public, ok := key.Public().(*ecdsa.PublicKey)
	if ok {
		key = ecdsaSigner{Signer: key, size: (public.Params().BitSize + 7) / 8}
	}
	ctx, err := dsig.NewSigningContext(key, certificates)
	if err != nil {
		return nil, err
	}
	ctx.Hash = crypto.SHA256
	ctx.Canonicalizer = dsig.MakeC14N10ExclusiveCanonicalizerWithPrefixList("")
	ctx.Prefix = ""
	ctx.IdAttribute = "" // the reference is to the whole document, even if its root has an ID
	return ctx, nil
}

// ecdsaSigner gives r and s end to end, each of size bytes (XML Signature 1.1, 6.4.3).
// The library writes whatever the key returns, and Go's keys return ASN.1, which xmlsec1 refuses.
type ecdsaSigner struct {
	crypto.Signer
	size int
}

func (e ecdsaSigner) Sign(random io.Reader, digest []byte, opts crypto.SignerOpts) ([]byte, error) {
	der, err := e.Signer.Sign(random, digest, opts)
	if err != nil {
		return nil, err
	}
	var pair struct{ R, S *big.Int }
	if _, err := asn1.Unmarshal(der, &pair); err != nil {
		return nil, fmt.Errorf("the key's ECDSA signature cannot be read: %w", err)
	}
	value := make([]byte, 2*e.size)
	pair.R.FillBytes(value[:e.size])
	pair.S.FillBytes(value[e.size:])
	return value, nil
}

// canonicalPart returns the canonical form of a child of Signature.
// The canonicaliser does not look at ancestors, so a copy declares the namespace itself.
func canonicalPart(ctx *dsig.SigningContext, el *etree.Element) ([]byte, error) {
	detached := el.Copy()
	detached.CreateAttr("xmlns", dsig.Namespace)
	return ctx.Canonicalizer.Canonicalize(detached)
}

// addTimeStamp adds a token for the signature's value, if the signer can get one. The library knows nothing of XAdES.
func addTimeStamp(ctx *dsig.SigningContext, signer *pki.Signer, signature *etree.Element) error {
	if signer.Stamp == nil {
		return nil
	}
	value, err := canonicalPart(ctx, signature.SelectElement(dsig.SignatureValueTag))
	if err != nil {
		return err
	}
	token, err := signer.Stamp(value)
	if err != nil {
		return err
	}
	stamp := unsignedProperty(signature, "SignatureTimeStamp")
	addAlgorithm(stamp, dsig.CanonicalizationMethodTag, ctx.Canonicalizer.Algorithm().String())
	addBinary(stamp, "xades:EncapsulatedTimeStamp", token)
	return nil
}

func addAlgorithm(parent *etree.Element, name, uri string) {
	parent.CreateElement(name).CreateAttr(dsig.AlgorithmAttr, uri)
}

func addBinary(parent *etree.Element, name string, data []byte) {
	parent.CreateElement(name).SetText(base64.StdEncoding.EncodeToString(data))
}

// unsignedProperty returns an XAdES property, which is made if need be.
func unsignedProperty(signature *etree.Element, name string) *etree.Element {
	signature.CreateAttr("Id", signatureID)
	el := signature
	for i, step := range strings.Split(unsignedPath+"/"+name, "/") {
		if i > 0 {
			step = "xades:" + step
		}
		next := el.SelectElement(step)
		if next == nil {
			next = el.CreateElement(step)
		}
		el = next
		if i == 1 {
			el.CreateAttr("xmlns:xades", xadesURI)
			el.CreateAttr("Target", "#"+signatureID)
		}
	}
	return el
}
