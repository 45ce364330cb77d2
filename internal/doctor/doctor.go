// Package doctor checks that a machine and a store are fit for use, and says how to mend what is not.
package doctor

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Status is how a check came out.
type Status string

// The statuses. Damaged is what an audit has found, and Failed what keeps work from being done.
const (
	OK      Status = "ok"
	Warning Status = "warning"
	Failed  Status = "failed"
	Damaged Status = "damaged"
)

// Check is one outcome.
type Check struct {
	Name    string `json:"check"`
	Status  Status `json:"status"`
	Message string `json:"message"`
	// Fix says what to type. It is empty when the status is OK.
	Fix advice.Remedy `json:"fix,omitzero"`
}

func passed(name, message string) Check { return Check{Name: name, Status: OK, Message: message} }

// overdue is three of the scanner's default cycles.
const overdue = 90 * 24 * time.Hour

// NoStore is the check of a store that cannot be opened.
func NoStore(err error) Check {
	c := Check{"store", Failed, advice.Explain(err), advice.FixNameStore}
	switch {
	case errors.Is(err, fs.ErrPermission):
		c.Fix = advice.FixRunAsOwner
	case errors.Is(err, archive.ErrIndexInStore):
		c.Name, c.Fix = "index", advice.FixOtherIndex
	case errors.Is(err, store.ErrNoStore):
		c.Fix = advice.FixInit
	}
	return c
}

// Examine checks a store. It reads no package, and writes only to the index and, in a bucket, to the writers' lock.
func Examine(config archive.Config) []Check {
	var warnings []error
	config.Warn = func(warning error) { warnings = append(warnings, warning) }
	a, err := archive.Open(config)
	if err != nil {
		return []Check{NoStore(err)}
	}
	defer a.Close()
	checks := []Check{passed("store", fmt.Sprintf("%s has format %d", record.DecodeName(a.Path()), a.Format()))}
	if config.Store.MovesWhole() {
		checks = slices.Concat(checks, permissions(a.Path()), space(a.Path()))
	} else {
		checks = append(checks, bucketPermissions(a))
		checks = append(checks, bucketRetention(config.Store)...)
	}
	overview, err := a.Overview()
	checks = append(checks, indexCheck(a.IndexDir(), warnings, err))
	if err != nil {
		return checks
	}
	return slices.Concat(checks, trust(a), []Check{fixity(overview, a.Now())}, clock(a, overview), replicas(overview.Replicas, a.Now()))
}

func indexCheck(dir string, warnings []error, err error) Check {
	warning := errors.Join(warnings...)
	switch {
	case err != nil:
		return Check{"index", Failed, "it cannot be built: " + err.Error(), advice.FixReadLog}
	case dir == "":
		return Check{"index", Warning, "there is no cache directory, so every command builds the index anew", advice.FixOtherIndex}
	case errors.Is(warning, index.ErrLogWentBack):
		return Check{"index", Warning, index.ErrLogWentBack.Error(), advice.FixAuditHead}
	case warning != nil:
		return Check{"index", Warning, strings.ReplaceAll(warning.Error(), "\n", "; "), advice.FixOtherIndex}
	}
	return passed("index", record.DecodeName(dir)+" is up to date, and its checksums match")
}

func bucketPermissions(a *archive.Archive) Check {
	if err := a.CheckWritable(); err != nil {
		return Check{"permissions", Warning, "it can be read, but not written: " + err.Error(), advice.FixBucketKeys}
	}
	return passed("permissions", "these keys can read and write the bucket, and it heeds conditional writes")
}

func fixity(v *index.Overview, now time.Time) Check {
	switch {
	case v.Bad():
		return Check{"fixity", Damaged, "the last checks found damage or loss", advice.FixRepair}
	case v.Oldest != nil && now.Sub(v.Oldest.Fixity.Verified) > overdue:
		return Check{"fixity", Warning, fmt.Sprintf("%s was last checked in full on %s", v.Oldest.ID, record.FormatUTC(v.Oldest.Fixity.Verified)), advice.FixAuditDue}
	}
	return passed("fixity", "no damage is known, and no check is overdue")
}

// orElse returns the checks, or if there are none the one that says that all is well.
func orElse(checks []Check, name, message string) []Check {
	if len(checks) == 0 {
		return []Check{passed(name, message)}
	}
	return checks
}
