package xmlsig

import (
	"crypto"
	"crypto/ecdsa"
	"encoding/base64"
	"strings"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"

	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
)

const (
	exclusiveURI = string(dsig.CanonicalXML10ExclusiveAlgorithmId)
	sha256URI    = "http://www.w3.org/2001/04/xmlenc#sha256"
	xadesURI     = "http://uri.etsi.org/01903/v1.3.2#"
	signatureID  = "Signature"
)

// Target is something to sign: a member's bytes, or with an empty URI the document that the signature will stand in.
type Target struct {
	URI    string
	SHA256 []byte
}

// Enveloped returns a whole document, so far without its signature, as a target.
func Enveloped(root *etree.Element) Target {
	return Target{SHA256: pki.Digest(crypto.SHA256, Method{Exclusive: true}.Bytes(Subset{Apex: root}))}
}

// Sign returns a Signature element. KeyInfo takes the first inKeyInfo of the signer's certificates;
// the rest, and a time-stamp token, go where XAdES has them.
func Sign(signer *pki.Signer, inKeyInfo int, targets ...Target) (*etree.Element, error) {
	signature := etree.NewElement("Signature")
	signature.CreateAttr("xmlns", dsig.Namespace)
	info := signature.CreateElement("SignedInfo")
	addAlgorithm(info, "CanonicalizationMethod", exclusiveURI)
	addAlgorithm(info, "SignatureMethod", map[pki.Scheme]string{pki.RSA: dsig.RSASHA256SignatureMethod, pki.ECDSA: dsig.ECDSASHA256SignatureMethod}[signer.Scheme()])
	for _, target := range targets {
		reference := info.CreateElement("Reference")
		if reference.CreateAttr("URI", target.URI); target.URI == "" {
			transforms := reference.CreateElement("Transforms")
			addAlgorithm(transforms, "Transform", envelopedTransform)
			addAlgorithm(transforms, "Transform", exclusiveURI)
		}
		addAlgorithm(reference, "DigestMethod", sha256URI)
		addBinary(reference, "DigestValue", target.SHA256)
	}
	value, err := signer.Sign(Enveloped(info).SHA256)
	if err != nil {
		return nil, err
	}
	if key, ok := signer.Key.Public().(*ecdsa.PublicKey); ok {
		pair, _ := ber.Parse(value)
		size := (key.Params().BitSize + 7) / 8
		value = append(pair.At(0).Int().FillBytes(make([]byte, size)), pair.At(1).Int().FillBytes(make([]byte, size))...)
	}
	valueElement := addBinary(signature, "SignatureValue", value)
	data := signature.CreateElement("KeyInfo").CreateElement("X509Data")
	for i, c := range signer.Certificates() {
		if i < inKeyInfo {
			addBinary(data, "X509Certificate", c.Raw)
		} else {
			addBinary(unsignedProperty(signature, "CertificateValues"), "xades:EncapsulatedX509Certificate", c.Raw)
		}
	}
	if signer.Stamp == nil {
		return signature, nil
	}
	token, err := signer.Stamp(Method{Exclusive: true}.Bytes(Subset{Apex: valueElement}))
	stamp := unsignedProperty(signature, "SignatureTimeStamp")
	addAlgorithm(stamp, "CanonicalizationMethod", exclusiveURI)
	addBinary(stamp, "xades:EncapsulatedTimeStamp", token)
	return signature, err
}

func addAlgorithm(parent *etree.Element, name, uri string) {
	parent.CreateElement(name).CreateAttr("Algorithm", uri)
}

func addBinary(parent *etree.Element, name string, data []byte) *etree.Element {
	el := parent.CreateElement(name)
	el.SetText(base64.StdEncoding.EncodeToString(data))
	return el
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
		if el = next; i == 1 {
			el.CreateAttr("xmlns:xades", xadesURI)
			el.CreateAttr("Target", "#"+signatureID)
		}
	}
	return el
}
