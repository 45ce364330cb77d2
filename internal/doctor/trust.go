package doctor

import (
	"maps"
	"slices"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/signature/keys"
)

// trust does not look at certificates' dates: a root that has expired still vouches for what was signed in its time.
func trust(a *archive.Archive) (checks []Check) {
	list, err := a.TrustList()
	if err != nil {
		return []Check{{trustCheck, Failed, lang.Phrasef("%v", err), advice.FixReindex}}
	}
	certificates, renewal := 0, map[string]time.Time{}
	for _, t := range list {
		switch {
		case t.Err != nil:
			checks = append(checks, Check{trustCheck, Failed, lang.Phrasef("nothing can be ingested: %v", t.Err), advice.FixAddTrustAgain.With(t.TrustItem.Subject)})
		case t.CRL != nil:
			if next := t.CRL.NextUpdate; next.After(renewal[t.TrustItem.Subject]) {
				renewal[t.TrustItem.Subject] = next
			}
		default:
			if certificates++; keys.IsTrial(t.Certificate) {
				checks = append(checks, Check{trustCheck, Warning, lang.Phrasef("a trial certificate is trusted, whose key has no password"), advice.FixRemoveTrust.With(t.TrustItem.Fingerprint[:16])})
			}
		}
	}
	for _, issuer := range slices.Sorted(maps.Keys(renewal)) {
		if renewal[issuer].Before(a.Now()) {
			checks = append(checks, Check{
				trustCheck, Warning, lang.Phrasef("the CRL of %s was to be renewed by %s", issuer, renewal[issuer]), advice.FixRenewCRL,
			})
		}
	}
	if certificates == 0 && checks == nil {
		return []Check{{trustCheck, Warning, lang.Phrasef("no certificate is trusted, so every package will be refused"), advice.FixAddRoots}}
	}
	return orElse(checks, trustCheck, lang.Phrasef("certificates: %d; CRLs: %d; all can be read", certificates, len(list)-certificates))
}
