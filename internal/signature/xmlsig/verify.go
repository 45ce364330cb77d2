package xmlsig

import (
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

// Rule is the record.Signature rule of a signature that verified.
const Rule = "xmldsig"

// maxCanonicalReferences bounds the references that each cost a pass over a whole XML tree.
const maxCanonicalReferences = 32

// unsignedPath leads from a signature to its XAdES time stamps and further certificates.
const unsignedPath = "Object/QualifyingProperties/UnsignedProperties/UnsignedSignatureProperties"

// Request is a signature to verify.
type Request struct {
	Doc       *xmlscan.Document
	Signature *etree.Element
	// Members is nil for a signature that may not refer outside its document.
	Members Members
	// Certificates are those that the package holds outside the signature.
	Certificates []*x509.Certificate
	Trust        *pki.Trust
	// Time is the signing time that the package claims. A signed XAdES SigningTime outranks it.
	Time time.Time
	// Where names the signature in findings.
	Where string
}

// Result is what a signature turned out to cover.
type Result struct {
	record.Signature
	// Certificate is the signer's. It is nil when the signature does not verify or brings only a key.
	Certificate *x509.Certificate
	// Value is nil when the signature cannot be read.
	Value      *pki.Signature
	References []Reference
}

type verifier struct {
	Request
	report *record.Report
	hashes []crypto.Hash
}

// Verify checks an XML signature, its references and its signer, and reports each fault.
// The caller must still see that the references cover what it is going to show.
func Verify(report *record.Report, request Request) Result {
	v := &verifier{Request: request, report: report}
	result := Result{Signature: record.Signature{Where: v.Where, Time: v.Time}}
	signedInfo := xmlscan.All(v.Signature, "SignedInfo")
	if len(signedInfo) != 1 {
		report.Errorf(record.Malformed, v.Where, "it has %d SignedInfo elements, where there must be one", len(signedInfo))
		return result
	}
	result.References = v.references(signedInfo[0])
	signature, message, err := v.parse(signedInfo[0])
	if err != nil {
		ReportFault(report, v.Where, err)
		return result
	}
	at := pki.When{Time: v.signingTime(result.References)}
	result.Value, result.Signature = signature, signature.Describe(v.Where, "", nil, at)
	if signers, ok := v.signers(signature, message); ok {
		if len(signers) > 0 {
			at = v.Trust.SigningTime(report, v.Where, signature, at.Time, v.stamped()...)
			result.Certificate = v.Trust.Judge(report, v.Where, signers, signature.Certificates.All(), at)
		}
		result.Signature = signature.Describe(v.Where, Rule, result.Certificate, at)
		result.Keys = v.Trust.Keys(result.Certificate, signature.Certificates.Usable)
	}
	slices.Sort(v.hashes)
	for _, h := range slices.Compact(v.hashes) {
		pki.WarnIfWeak(report, v.Where, h)
	}
	return result
}

// ReportFault reports a signature that cannot be read, or whose algorithm is not implemented.
func ReportFault(report *record.Report, where string, err error) {
	code := xmlscan.CodeOf(err)
	if errors.Is(err, pki.ErrUnsupported) {
		code = record.UnsupportedAlgorithm
	}
	report.Errorf(code, where, "%v", err)
}

func (v *verifier) references(signedInfo *etree.Element) []Reference {
	var refs []Reference
	costly := 0
	for _, el := range xmlscan.All(signedInfo, "Reference") {
		if (Reference{URI: xmlscan.Attr(el, "URI")}).Local() || xmlscan.First(el, "Transforms") != nil {
			if costly++; costly > maxCanonicalReferences {
				v.report.Errorf(record.Limit, v.Where, "it passes the limit of %d references to XML content", maxCanonicalReferences)
				break
			}
		}
		ref, err := v.reference(el)
		where := fmt.Sprintf("%s, reference %.200q", v.Where, ref.URI)
		if errors.Is(err, errDigest) {
			v.report.Errorf(record.SignatureMismatch, where, "%v: it was altered after signing", err)
		} else if err != nil {
			ReportFault(v.report, where, err)
		}
		refs = append(refs, ref)
	}
	return refs
}

// parse returns the signature value with its certificates, and the message that it should sign.
func (v *verifier) parse(signedInfo *etree.Element) (*pki.Signature, *pki.Message, error) {
	algorithm, err := pki.ParseAlgorithm(xmlscan.Attr(xmlscan.First(signedInfo, "SignatureMethod"), "Algorithm"))
	if err != nil {
		return nil, nil, err
	}
	v.hashes = append(v.hashes, algorithm.Hash)
	method, err := methodOf(xmlscan.First(signedInfo, "CanonicalizationMethod"))
	if err != nil {
		return nil, nil, err
	}
	value, err := xmlscan.Binary(xmlscan.First(v.Signature, "SignatureValue"))
	if err != nil {
		return nil, nil, fmt.Errorf("its SignatureValue is not Base64: %w", err)
	}
	certificates, err := Certificates(xmlscan.All(v.Signature, "KeyInfo/X509Data/X509Certificate", unsignedPath+"/CertificateValues/EncapsulatedX509Certificate"))
	if err != nil {
		return nil, nil, err
	}
	for _, c := range v.Certificates {
		certificates.Add(c.Raw)
	}
	signature := pki.NewSignature(algorithm, value, certificates)
	for _, el := range xmlscan.All(v.Signature, unsignedPath+"/SignatureTimeStamp/EncapsulatedTimeStamp") {
		token, _ := xmlscan.Binary(el) // what is not Base64 is no token either, and is reported as that
		signature.Tokens = append(signature.Tokens, token)
	}
	return signature, pki.NewMessage(func(w io.Writer) error { return method.Write(w, Subset{Doc: v.Doc, Apex: signedInfo}) }), nil
}

// stamped returns what an XAdES time stamp may cover: the SignatureValue element, in a canonical form.
func (v *verifier) stamped() (forms [][]byte) {
	for _, stamp := range xmlscan.All(v.Signature, unsignedPath+"/SignatureTimeStamp") {
		method, _ := methodOf(xmlscan.First(stamp, "CanonicalizationMethod")) // the default is the zero Method
		forms = append(forms, method.Bytes(Subset{Doc: v.Doc, Apex: xmlscan.First(v.Signature, "SignatureValue")}))
		if len(forms) == pki.MaxTokens {
			break
		}
	}
	return forms
}

// Certificates reads elements that each hold a certificate in Base64. Empty ones are passed over.
func Certificates(elements []*etree.Element) (certificates pki.Certificates, err error) {
	if len(elements) > pki.MaxCertificates {
		return certificates, fmt.Errorf("it has %d certificates, and the limit is %d", len(elements), pki.MaxCertificates)
	}
	for _, el := range elements {
		der, err := xmlscan.Binary(el)
		if err != nil {
			return certificates, fmt.Errorf("its %s is not Base64: %w", el.Tag, err)
		} else if len(der) > 0 {
			certificates.Add(der)
		}
	}
	return certificates, nil
}

// signers finds who signed, or reports that nobody did. A bare key verifies but yields no certificate.
func (v *verifier) signers(signature *pki.Signature, message *pki.Message) ([]*x509.Certificate, bool) {
	if signers := signature.Signers(message, v.Trust); len(signers) > 0 {
		return signers, true
	}
	const mismatch = "the signature value does not match SignedInfo and the signer's key"
	switch key := v.keyValue(); {
	case key != nil && signature.MadeBy(key, message):
		v.report.Errorf(record.UntrustedSigner, v.Where, "it brings a bare key, and no certificate in the package or the trust list has that key")
		return nil, true
	case key != nil:
		v.report.Errorf(record.SignatureMismatch, v.Where, mismatch)
	default:
		ReportNoSigner(v.report, v.Where, signature, mismatch)
	}
	return nil, false
}

// ReportNoSigner reports a signature that no certificate verifies. It is a mismatch only if all of them could be tried.
func ReportNoSigner(report *record.Report, where string, signature *pki.Signature, mismatch string) {
	switch {
	case signature.Certificates.Fault != nil:
		ReportFault(report, where, signature.Certificates.Fault)
	case signature.BringsNoCertificate():
		report.Errorf(record.UntrustedSigner, where, "it brings no certificate, and none in the trust list verifies it")
	default:
		report.Errorf(record.SignatureMismatch, where, "%s", mismatch)
	}
}

func (v *verifier) keyValue() crypto.PublicKey {
	el := xmlscan.First(v.Signature, "KeyInfo/KeyValue/RSAKeyValue")
	modulus, errN := xmlscan.Binary(xmlscan.First(el, "Modulus"))
	exponent, errE := xmlscan.Binary(xmlscan.First(el, "Exponent"))
	key := &rsa.PublicKey{N: new(big.Int).SetBytes(modulus), E: int(new(big.Int).SetBytes(exponent).Int64())}
	if errors.Join(errN, errE, pki.CheckRSAKey(key)) != nil {
		return nil
	}
	return key
}

func (v *verifier) signingTime(refs []Reference) time.Time {
	for _, ref := range refs {
		if ref.Intact && ref.Element != nil && ref.Element.Tag == "SignedProperties" {
			if at := record.ParseTime(xmlscan.Value(ref.Element, "SignedSignatureProperties/SigningTime")); !at.IsZero() {
				return at
			}
		}
	}
	return v.Time
}
