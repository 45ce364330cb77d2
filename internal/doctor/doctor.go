// Package doctor checks that a machine and a store are fit for use, and says how to mend what is not.
package doctor

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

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
	Fix string `json:"fix,omitempty"`
}

// overdue is three of the scanner's default cycles.
const overdue = 90 * 24 * time.Hour

// NoStore is the check of a store that cannot be opened.
func NoStore(err error) Check {
	c := Check{"store", Failed, err.Error(), "archivectl --store DIR doctor"}
	switch {
	case errors.Is(err, fs.ErrPermission):
		c.Fix = "run it as the store's owner: sudo -u OWNER archivectl --store DIR doctor"
	case errors.Is(err, archive.ErrIndexInStore):
		c.Name, c.Fix = "index", otherIndex
	case errors.Is(err, store.ErrNoStore):
		c.Fix = "archivectl init"
	}
	return c
}

// Examine checks a store. It reads no package, and writes only to the index and, in a bucket, to the writers' lock.
func Examine(config archive.Config) []Check {
	var warnings []string
	config.Warn = func(message string) { warnings = append(warnings, message) }
	a, err := archive.Open(config)
	if err != nil {
		return []Check{NoStore(err)}
	}
	defer a.Close()
	checks := []Check{{"store", OK, fmt.Sprintf("%s has format %d", record.DecodeName(a.Store.Path()), a.Store.Format), ""}}
	if config.Store.MovesWhole() {
		checks = slices.Concat(checks, permissions(a.Store.Path()), space(a.Store.Path()))
	} else {
		checks = append(checks, bucketPermissions(a.Store))
	}
	overview, err := a.Overview()
	if checks = append(checks, indexCheck(index.Dir(config.Index, a.Store), warnings, err)); err != nil {
		return checks
	}
	return slices.Concat(checks, trust(a), []Check{fixity(overview, a.Store.Now())})
}

const otherIndex = "name a folder that is yours, outside the store: export ARCHIVEFS_INDEX=DIR"

func indexCheck(dir string, warnings []string, err error) Check {
	switch {
	case err != nil:
		return Check{"index", Failed, "it cannot be built: " + err.Error(), "see that the store's log can be read, then: archivectl reindex"}
	case dir == "":
		return Check{"index", Warning, "there is no cache directory, so every command builds the index anew", otherIndex}
	case slices.Contains(warnings, index.LogWentBack):
		return Check{"index", Warning, index.LogWentBack, "with a log head that an earlier audit printed: archivectl audit --head HASH"}
	case len(warnings) > 0:
		return Check{"index", Warning, strings.Join(warnings, "; "), otherIndex}
	}
	return Check{"index", OK, record.DecodeName(dir) + " is up to date, and its checksums match", ""}
}

func bucketPermissions(s *store.Store) Check {
	if err := s.Update(func(*store.Tx) error { return nil }); err != nil {
		return Check{"permissions", Warning, "it can be read, but not written: " + err.Error(), "use keys that may put and delete, or: archivectl audit --read-only"}
	}
	return Check{"permissions", OK, "these keys can read and write the bucket, and it heeds conditional writes", ""}
}

func fixity(v *index.Overview, now time.Time) Check {
	switch {
	case v.Bad():
		return Check{"fixity", Damaged, "the last checks found damage or loss; 'archivectl status' counts it", "archivectl repair --from REPLICA"}
	case v.Oldest != nil && now.Sub(v.Oldest.Fixity.Verified) > overdue:
		return Check{"fixity", Warning, fmt.Sprintf("%s was last checked in full on %s", v.Oldest.ID, record.FormatUTC(v.Oldest.Fixity.Verified)), "archivectl audit --due 30d"}
	}
	return Check{"fixity", OK, "no damage is known, and no check is overdue", ""}
}

// orElse returns the checks, or if there are none the one that says that all is well.
func orElse(checks []Check, name, message string) []Check {
	if len(checks) == 0 {
		return []Check{{name, OK, message, ""}}
	}
	return checks
}
