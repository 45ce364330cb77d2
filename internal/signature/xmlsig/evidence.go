package xmlsig

import (
	"crypto/x509"
	"fmt"
	"slices"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// AddEvidence adds the signer's certificate as NAME.cer, the others as NAME-chain-N.cer, and tokens as NAME.tst.
// signer and signature may be nil.
func AddEvidence(layout *record.Layout, derived *record.Derived, name string, signer *x509.Certificate, signature *pki.Signature) {
	if signature == nil {
		return
	}
	if signer != nil {
		layout.Add(record.Signatures, name+".cer", derived.Content(signer.Raw))
	}
	for i, c := range slices.DeleteFunc(slices.Clone(signature.Certificates.Usable), signer.Equal) {
		layout.Add(record.Signatures, fmt.Sprintf("%s-chain-%d.cer", name, i+1), derived.Content(c.Raw))
	}
	for _, token := range signature.Tokens {
		layout.Add(record.Signatures, name+".tst", derived.Content(token))
	}
}
