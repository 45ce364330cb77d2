package neo

import (
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
)

// maxSignatures bounds the signature blocks, and the lock blocks, of one layer.
const maxSignatures = 32

// message is something signed, under each of its rules.
type message struct {
	rules []rule
	// mismatch says what it means when no rule matches.
	mismatch string
}

// verify checks a layer's signatures and locks, and adds their files to the layout.
func (r *reader) verify(l *layer, layout *record.Layout) []record.Signature {
	blocks, locks := xmlscan.All(l.holder, "SignatureBlock"), xmlscan.All(l.holder, "LockSignatureBlock")
	switch {
	case max(len(blocks), len(locks)) > maxSignatures:
		r.report.Errorf(record.Limit, l.where("SignatureBlock"), "there are more than the limit of %d", maxSignatures)
		return nil
	case len(blocks) == 0:
		r.report.Errorf(record.Unsigned, l.where("SignatureBlock"), "there is none, so nothing vouches for this revision")
	case len(locks) == 0 && l.holder == r.doc.Root():
		r.reportNoLock(l)
	}
	object := &message{
		rules:    r.objectRules(l.object),
		mismatch: "the package was altered after signing, or signed by a rule that this release does not know",
	}
	var signatures []record.Signature
	var signers []*x509.Certificate
	for i, block := range blocks {
		signature, signer := r.verifyBlock(l, block, i+1, object, layout)
		signatures, signers = append(signatures, signature), append(signers, signer)
	}
	for i, lock := range locks {
		locked, err := lockedBlock(lock, blocks)
		if err != nil {
			r.report.Errorf(record.Malformed, l.where(blockName(lock, i+1)), "%v", err)
			continue
		}
		signed := &message{rules: lockRules(locked), mismatch: "it does not lock the signature that it names"}
		signature, locker := r.verifyBlock(l, lock, i+1, signed, layout)
		signatures = append(signatures, signature)
		r.warnIfSelfLocked(l, signature.Where, locker, signers)
	}
	return signatures
}

func blockName(block *etree.Element, n int) string { return fmt.Sprintf("%s %d", block.Tag, n) }

// lockedBlock finds the signature block that a lock names.
func lockedBlock(lock *etree.Element, blocks []*etree.Element) (*etree.Element, error) {
	id := xmlscan.Attr(lock, "signsSignatureBlock")
	named := slices.DeleteFunc(slices.Clone(blocks), func(block *etree.Element) bool {
		return id != "" && xmlscan.Attr(block, "SignatureBlockID", "id") != id
	})
	if len(named) != 1 {
		return nil, fmt.Errorf("it names the signature block %.80q, and %d have that id", id, len(named))
	}
	return named[0], nil
}

// verifyBlock checks the nth signature or lock block of a layer against what it should cover. It also returns the signer, or nil.
func (r *reader) verifyBlock(l *layer, block *etree.Element, n int, signed *message, layout *record.Layout) (record.Signature, *x509.Certificate) {
	where, lock := l.where(blockName(block, n)), block.Tag == "LockSignatureBlock"
	claimed := record.ParseTime(xmlscan.Value(block, "SignatureDate"))
	signature, value, err := parseBlock(block)
	if errors.Is(err, errEmptySignature) {
		r.report.Errorf(record.Unsigned, where, "%v", err)
	} else if err != nil {
		xmlsig.ReportFault(r.report, where, err)
	}
	if err != nil {
		return record.Signature{Where: where, Lock: lock, Time: claimed}, nil
	}
	if !signature.Time.IsZero() {
		claimed = signature.Time
	}
	// SignatureDate is not itself signed. It cannot take a signature back before the making of what it signs.
	if l.made.After(claimed) {
		claimed = l.made
	}
	token, err := xmlscan.Binary(xmlscan.First(block, "TimeStampToken"))
	if err != nil {
		r.report.Warnf(record.Schema, where, "its TimeStampToken is not Base64 (AM200)")
	} else if len(token) > 0 {
		signature.Tokens = append(signature.Tokens, token)
	}
	var signer *x509.Certificate
	at := pki.When{Time: claimed}
	rule, signers := r.match(where, signature, signed)
	if len(signers) > 0 {
		at = r.trust.SigningTime(r.report, where, signature, claimed, value, []byte(xmlscan.StripSpace(xmlscan.Value(block, "Signature"))))
		signer = r.trust.Judge(r.report, where, signers, signature.Certificates.All(), at)
	}
	pki.WarnIfWeak(r.report, where, signature.Algorithm.Hash)

	name := fmt.Sprintf("%s-%d", map[bool]string{false: "signature", true: "lock"}[lock], n)
	layout.Add(record.Signatures, name+map[bool]string{false: ".sig", true: ".p7s"}[pki.IsCMS(value)], r.src.Derived.Content(value))
	xmlsig.AddEvidence(layout, r.src.Derived, name, signer, signature)
	described := signature.Describe(where, rule, signer, at)
	described.Lock = lock
	described.Keys = r.trust.Keys(signer, signature.Certificates.Usable)
	return described, signer
}

// match finds the rule and the certificates under which a signature verifies, or reports that there is none.
func (r *reader) match(where string, signature *pki.Signature, signed *message) (string, []*x509.Certificate) {
	admitted := r.admittedRule(where)
	var tried []string
	for _, rule := range signed.rules {
		if admitted != "" && rule.name != admitted {
			continue
		}
		if signers := signature.Signers(rule.message, r.trust); len(signers) > 0 {
			return rule.name, signers
		}
		tried = append(tried, rule.name)
	}
	xmlsig.ReportNoSigner(r.report, where, signature, fmt.Sprintf("%s (tried %s)", signed.mismatch, strings.Join(tried, ", ")))
	return "", nil
}

// admittedRule returns the rule that matched at ingest, in an audit.
func (r *reader) admittedRule(where string) string {
	if r.src.Admitted == nil {
		return ""
	}
	for _, revision := range r.src.Admitted.Revisions {
		for _, signature := range revision.Signatures {
			if signature.Where == where {
				return signature.Rule
			}
		}
	}
	return ""
}

var errEmptySignature = errors.New("its Signature is empty")

func parseBlock(block *etree.Element) (*pki.Signature, []byte, error) {
	values := xmlscan.All(block, "Signature")
	if len(values) != 1 {
		return nil, nil, fmt.Errorf("it has %d Signature elements, where there must be one", len(values))
	}
	value, err := xmlscan.Binary(values[0])
	if err != nil {
		return nil, nil, fmt.Errorf("its Signature is not Base64: %w", err)
	} else if len(value) == 0 {
		return nil, nil, errEmptySignature
	}
	certificates, err := xmlsig.Certificates(xmlscan.All(block, "CertificateBlock/Certificate|SignersCertificate"))
	if err != nil {
		return nil, nil, err
	}
	if pki.IsCMS(value) {
		signature, err := pki.ParseCMS(value, certificates)
		return signature, value, err
	}
	identifier := xmlscan.Value(block, "SignatureAlgorithm/SignatureAlgorithmIdentifier", "SignatureAlgorithm")
	algorithm, err := pki.ParseAlgorithm(identifier)
	if err != nil {
		// An identifier such as rsaEncryption names no hash, but the description may.
		described, describedErr := pki.ParseAlgorithm(xmlscan.Value(block, "SignatureFormatDescription"))
		if describedErr != nil || identifier != "" && !pki.NamesOnlyKey(identifier) {
			return nil, nil, err
		}
		algorithm = described
	}
	return pki.NewSignature(algorithm, value, certificates), value, nil
}
