package pki

import (
	"bytes"
	"crypto"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"archivefs/internal/advice"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
)

// maxLinkChecks bounds the search for a chain among certificates that a package chose.
const maxLinkChecks = 200

// Judge reports whether any of signers, whose key is known to have signed a record, a seal or a DIP, could be
// relied on at the signing time, and returns the best. The present time plays no part, so a verdict never decays.
// others are certificates that came with the signature. A zero time skips the checks that need one.
//
// x509.Certificate.Verify is not used because it refuses SHA-1, which older Korean CAs sign with.
func (t *Trust) Judge(report *record.Report, where string, signers, others []*x509.Certificate, at When) *x509.Certificate {
	return t.judgeBest(report, where, signers, others, keyUse{Signing, at})
}

// CheckPeer returns an error if the certificates of a TLS peer, its own first, cannot be relied on now.
func (t *Trust) CheckPeer(where string, chain []*x509.Certificate, now time.Time) error {
	var report record.Report
	t.judge(&report, where, chain[0], chain[1:], keyUse{TLS, When{Time: now}})
	return report.Err()
}

func (t *Trust) judgeBest(report *record.Report, where string, signers, others []*x509.Certificate, use keyUse) *x509.Certificate {
	if use.at.Time.IsZero() {
		report.Warnf(record.CertificateInvalid, where, "no signing time can be read, so the certificate's dates are not checked")
	}
	best := 0
	if len(signers) > 1 {
		best = max(0, slices.IndexFunc(signers, func(signer *x509.Certificate) bool {
			var trial record.Report
			t.judge(&trial, where, signer, others, use)
			return !record.Refuses(trial.Findings())
		}))
	}
	if isExtended(signers[best]) {
		report.Extend()
	}
	t.judge(report, where, signers[best], others, use)
	return signers[best]
}

// judge also returns the faults that it reports of the chain's certificates.
func (t *Trust) judge(report *record.Report, where string, signer *x509.Certificate, others []*x509.Certificate, use keyUse) lang.Clauses {
	search := chainSearch{trust: t, pool: slices.Concat(t.anchors, others), checks: maxLinkChecks}
	search.extend([]*x509.Certificate{signer})
	chain := []*x509.Certificate{signer}
	if len(search.chains) == 0 {
		untrusted := record.Newf(record.Error, record.UntrustedSigner, where, "the signer %s, issued by %s, does not lead to a trusted root%s",
			Name(signer.RawSubject), Name(signer.RawIssuer), search.obstacle)
		if search.lacking == nil {
			report.Add(untrusted.WithRemedy(advice.TrustRoot))
		} else {
			report.Add(untrusted.WithRemedy(advice.TrustSigner))
			// As an error it would make an audit's verdict depend on what is trusted that day.
			report.Warnf(record.UnsupportedAlgorithm, where, "%v", search.lacking)
		}
	} else {
		chain = t.bestChain(search.chains, use)
	}
	faults, doubts := t.faults(chain, use), t.doubts(chain, use)
	switch {
	case len(faults) > 0:
		report.Errorf(record.CertificateInvalid, where, "%s", faults)
	case len(doubts) > 0:
		report.Warnf(record.CertificateInvalid, where, "%s, and no time stamp proves that the signature is older", strings.Join(doubts, "; "))
	}
	for _, c := range chain[:len(chain)-1] {
		if h := issuingHashes.of(c.Raw); isWeak(h) {
			report.Warnf(record.WeakAlgorithm, where, "the certificate of %s is signed with %s", Name(c.RawSubject), hashName(h))
		}
	}
	return faults
}

// issuingHashes gives the hash with which a certificate was signed, whose algorithm crypto/x509 may not know.
var issuingHashes = newMemo(func(der []byte) crypto.Hash {
	whole, _ := ber.Parse(der)
	return algorithmOIDs[whole.At(1, 0).OID()].Hash
})

// bestChain prefers a chain with no faults, and among those one with no doubts.
func (t *Trust) bestChain(chains [][]*x509.Certificate, use keyUse) []*x509.Certificate {
	sound := slices.DeleteFunc(slices.Clone(chains), func(c []*x509.Certificate) bool { return len(t.faults(c, use)) > 0 })
	if len(sound) == 0 {
		return chains[0]
	}
	best := slices.IndexFunc(sound, func(c []*x509.Certificate) bool { return len(t.doubts(c, use)) == 0 })
	return sound[max(best, 0)]
}

// doubts lists the revocations in a chain if the signing time is only claimed, since whoever has a revoked key can claim any time.
func (t *Trust) doubts(chain []*x509.Certificate, use keyUse) []string {
	if use.purpose != Signing || use.at.Authority != "" {
		return nil
	}
	var doubts []string
	for i, c := range chain[:len(chain)-1] {
		status := t.revocation(c, chain[i+1])
		if status.revoked {
			doubts = append(doubts, "the certificate of "+Name(c.RawSubject)+" was revoked on "+record.FormatUTC(status.since))
		}
	}
	return doubts
}

type chainSearch struct {
	trust    *Trust
	pool     []*x509.Certificate
	checks   int
	chains   [][]*x509.Certificate
	obstacle string // why a likely issuer would not do
	lacking  error  // set when that is an algorithm
}

// extend collects the chains that continue path to a trusted certificate. A chain goes on
// past one trusted certificate to the next, so that a root's CRL can revoke a trusted intermediate.
func (s *chainSearch) extend(path []*x509.Certificate) {
	last, found := path[len(path)-1], len(s.chains)
	forgeable := last.SignatureAlgorithm == x509.MD5WithRSA
	if forgeable && !sameName(last.RawIssuer, last.RawSubject) {
		s.lacks(last, fmt.Errorf("its signature relies on MD5, which can be forged, and so is %w", ErrUnsupported))
	}
	for _, issuer := range s.pool {
		if !forgeable && s.checks > 0 && sameName(last.RawIssuer, issuer.RawSubject) && !slices.ContainsFunc(path, issuer.Equal) && s.issued(issuer, last) {
			s.extend(append(slices.Clip(path), issuer))
		}
	}
	if len(s.chains) == found && slices.ContainsFunc(s.trust.anchors, last.Equal) {
		s.chains = append(s.chains, path)
	}
}

// lacks notes that a certificate's signature cannot be checked here.
func (s *chainSearch) lacks(c *x509.Certificate, why error) {
	s.lacking = fmt.Errorf("the certificate of %s cannot be checked: %w", Name(c.RawSubject), why)
	s.obstacle = fmt.Sprintf(" (%v)", s.lacking)
}

func (s *chainSearch) issued(issuer, c *x509.Certificate) bool {
	s.checks--
	err := checkKey(issuer)
	if err == nil {
		err = checkLink(issuer, c)
	}
	if errors.Is(err, ErrUnsupported) {
		s.lacks(c, err)
	}
	// Version 1 certificates cannot say that they are a CA's; only the archive's trust can.
	oldRoot := issuer.Version == 1 && slices.ContainsFunc(s.trust.anchors, issuer.Equal)
	if err == nil && !oldRoot && (!issuer.IsCA || !permits(issuer, x509.KeyUsageCertSign)) {
		s.obstacle = fmt.Sprintf(" (%s may not issue certificates)", Name(issuer.RawSubject))
		return false
	}
	return err == nil
}

// soundLinks has digests of certificates and their issuers whose signature has verified. A store's packages have few signers.
var soundLinks, _ = lru.New[[2][sha256.Size]byte, struct{}](1024) // it fails only for a size below one

// checkLink is checkIssued for a certificate, whose result follows from the bytes of the two alone.
func checkLink(issuer, c *x509.Certificate) error {
	link := [2][sha256.Size]byte{sha256.Sum256(issuer.Raw), sha256.Sum256(c.Raw)}
	if _, sound := soundLinks.Get(link); sound {
		return nil
	}
	err := checkIssued(issuer, c.SignatureAlgorithm, c.Raw)
	if err == nil {
		soundLinks.Add(link, struct{}{})
	}
	return err
}

// sameName allows for an issuer that spells its name with another string type or case.
func sameName(a, b []byte) bool { return bytes.Equal(a, b) || strings.EqualFold(Name(a), Name(b)) }

func permits(c *x509.Certificate, usage x509.KeyUsage) bool {
	return c.KeyUsage == 0 || c.KeyUsage&usage != 0
}

// faults lists what is wrong with a chain, signer first, for one use of its key.
func (t *Trust) faults(chain []*x509.Certificate, use keyUse) lang.Clauses {
	at := use.at.Time
	var faults lang.Clauses
	for i, c := range chain {
		fault := func(format string, args ...any) {
			faults = append(faults, lang.Phrasef("the certificate of %s %s", Name(c.RawSubject), lang.Phrasef(format, args...)))
		}
		if !at.IsZero() && at.After(c.NotAfter) {
			fault("expired on %s, before the signing time %s", c.NotAfter, at)
		}
		if !at.IsZero() && record.EndOf(at).Before(c.NotBefore) {
			fault("is valid only from %s, after the signing time %s", c.NotBefore, at)
		}
		if i+1 < len(chain) {
			status := t.revocation(c, chain[i+1])
			switch {
			case status.revoked && (at.IsZero() || !status.since.After(at)):
				fault("was revoked on %s, before the signing time %s", status.since, at)
			case status.compromised && use.purpose == timeStamping:
				// RFC 3161, 4: whoever has the key can give a token any date.
				fault("was revoked on %s for a compromise, or with no reason", status.since)
			}
			if oid := unknownCritical(c); oid != "" {
				fault("has the unknown critical extension %s", oid)
			}
		}
		if j := slices.IndexFunc(chain[i+1:], func(ca *x509.Certificate) bool { return !mayName(ca, c) }); j >= 0 {
			fault("has a name that %s may not certify", Name(chain[i+1+j].RawSubject))
		}
		if i == 0 && !permits(c, x509.KeyUsageDigitalSignature|x509.KeyUsageContentCommitment) {
			fault("is not for signing")
		}
		if i == 0 && use.purpose == Signing && OnlyForTLSOrTimeStamps(c) {
			fault("is only for TLS or time stamps, not for signing records")
		}
		if limited := c.MaxPathLen > 0 || c.MaxPathLenZero; limited && intermediates(chain[:i]) > c.MaxPathLen {
			fault("allows only %d CAs below it", c.MaxPathLen)
		}
	}
	return faults
}

// intermediates counts the CAs in the lower part of a chain, less those that only renew a key (RFC 5280, 4.2.1.9).
func intermediates(below []*x509.Certificate) int {
	n := 0
	for i, c := range below {
		if i > 0 && !sameName(c.RawIssuer, c.RawSubject) {
			n++
		}
	}
	return n
}
