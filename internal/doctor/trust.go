package doctor

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/record"
	"archivefs/internal/signature/keys"
)

// trust does not look at certificates' dates: a root that has expired still vouches for what was signed in its time.
func trust(a *archive.Archive) (checks []Check) {
	list, err := a.TrustList()
	if err != nil {
		return []Check{{"trust", Failed, err.Error(), advice.FixReindex}}
	}
	certificates, renewal := 0, map[string]time.Time{}
	for _, t := range list {
		switch {
		case t.Err != nil:
			checks = append(checks, Check{"trust", Failed, "nothing can be ingested: " + t.Err.Error(), advice.FixAddTrustAgain.With(t.TrustItem.Subject)})
		case t.CRL != nil:
			if next := t.CRL.NextUpdate; next.After(renewal[t.TrustItem.Subject]) {
				renewal[t.TrustItem.Subject] = next
			}
		default:
			if certificates++; keys.IsTrial(t.Certificate) {
				checks = append(checks, Check{"trust", Warning, "a trial certificate is trusted, whose key has no password", advice.FixRemoveTrust.With(t.TrustItem.Fingerprint[:16])})
			}
		}
	}
	for _, issuer := range slices.Sorted(maps.Keys(renewal)) {
		if renewal[issuer].Before(a.Now()) {
			checks = append(checks, Check{
				"trust", Warning, fmt.Sprintf("the CRL of %s was to be renewed by %s", issuer, record.FormatUTC(renewal[issuer])), advice.FixRenewCRL,
			})
		}
	}
	if certificates == 0 && checks == nil {
		return []Check{{"trust", Warning, "no certificate is trusted, so every package will be refused", advice.FixAddRoots}}
	}
	return orElse(checks, "trust", fmt.Sprintf("certificates: %d; CRLs: %d; all can be read", certificates, len(list)-certificates))
}
