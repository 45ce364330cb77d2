// Package doctor checks that a machine and a store are fit for use, and says how to mend what is not.
package doctor

import (
	"errors"
	"io/fs"
	"slices"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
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

// The names of the checks.
const (
	clockCheck       lang.Word = "clock"
	fixityCheck      lang.Word = "fixity"
	fuseCheck        lang.Word = "fuse"
	indexCheck       lang.Word = "index"
	permissionsCheck lang.Word = "permissions"
	programsCheck    lang.Word = "programs"
	replicaCheck     lang.Word = "replica"
	retentionCheck   lang.Word = "retention"
	spaceCheck       lang.Word = "space"
	storeCheck       lang.Word = "store"
	trustCheck       lang.Word = "trust"
)

// Check is one outcome.
type Check struct {
	Name    lang.Word   `json:"check"`
	Status  Status      `json:"status"`
	Message lang.Phrase `json:"message"`
	// Fix says what to type. It is empty when the status is OK.
	Fix advice.Remedy `json:"fix,omitzero"`
}

func passed(name lang.Word, message lang.Phrase) Check {
	return Check{Name: name, Status: OK, Message: message}
}

// overdue is three of the scanner's default cycles.
const overdue = 90 * 24 * time.Hour

// NoStore is the check of a store that cannot be opened.
func NoStore(err error) Check {
	c := Check{storeCheck, Failed, lang.Phrasef("%s", advice.Explained{Err: err}), advice.FixNameStore}
	switch {
	case errors.Is(err, fs.ErrPermission):
		c.Fix = advice.FixRunAsOwner
	case errors.Is(err, archive.ErrIndexInStore):
		c.Name, c.Fix = indexCheck, advice.FixOtherIndex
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
	checks := []Check{passed(storeCheck, lang.Phrasef("%s has format %d", record.DecodeName(a.Path()), a.Format()))}
	if config.Store.MovesWhole() {
		checks = slices.Concat(checks, permissions(a.Path()), space(a.Path()))
	} else {
		checks = append(checks, bucketPermissions(a))
		checks = append(checks, bucketRetention(config.Store)...)
	}
	overview, err := a.Overview()
	checks = append(checks, checkIndex(a.IndexDir(), warnings, err))
	if err != nil {
		return checks
	}
	return slices.Concat(checks, trust(a), []Check{fixity(overview, a.Now())}, clock(a, overview), replicas(overview.Replicas, a.Now()))
}

func checkIndex(dir string, warnings []error, err error) Check {
	warning := errors.Join(warnings...)
	switch {
	case err != nil:
		return Check{indexCheck, Failed, lang.Phrasef("it cannot be built: %v", err), advice.FixReadLog}
	case dir == "":
		return Check{indexCheck, Warning, lang.Phrasef("there is no cache directory, so every command builds the index anew"), advice.FixOtherIndex}
	case errors.Is(warning, index.ErrLogWentBack):
		return Check{indexCheck, Warning, lang.Phrasef("%v", index.ErrLogWentBack), advice.FixAuditHead}
	case warning != nil:
		return Check{indexCheck, Warning, inOneLine(warnings), advice.FixOtherIndex}
	}
	return passed(indexCheck, lang.Phrasef("%s is up to date, and its checksums match", record.DecodeName(dir)))
}

func inOneLine(warnings []error) lang.Phrase {
	var clauses lang.Clauses
	for _, warning := range warnings {
		clauses = append(clauses, lang.Phrasef("%v", warning))
	}
	return lang.Phrasef("%s", clauses)
}

func bucketPermissions(a *archive.Archive) Check {
	if err := a.CheckWritable(); err != nil {
		return Check{permissionsCheck, Warning, lang.Phrasef("it can be read, but not written: %v", err), advice.FixBucketKeys}
	}
	return passed(permissionsCheck, lang.Phrasef("these keys can read and write the bucket, and it heeds conditional writes"))
}

func fixity(v *index.Overview, now time.Time) Check {
	switch {
	case v.Bad():
		return Check{fixityCheck, Damaged, lang.Phrasef("the last checks found damage or loss"), advice.FixRepair}
	case v.Oldest != nil && now.Sub(v.Oldest.Fixity.Verified) > overdue:
		return Check{fixityCheck, Warning, lang.Phrasef("%s was last checked in full on %s", v.Oldest.ID, v.Oldest.Fixity.Verified), advice.FixAuditDue}
	}
	return passed(fixityCheck, lang.Phrasef("no damage is known, and no check is overdue"))
}

// orElse returns the checks, or if there are none the one that says that all is well.
func orElse(checks []Check, name lang.Word, message lang.Phrase) []Check {
	if len(checks) == 0 {
		return []Check{passed(name, message)}
	}
	return checks
}
