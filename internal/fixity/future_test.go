package fixity_test

import (
	"slices"
	"testing"

	"archivefs/internal/fixity"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func TestCheckDatedInTheFutureIsDue(t *testing.T) {
	e, ids := aged(t, 3)
	misdate := func(opts fixity.Options) {
		e.Pass(3650 * day)
		audit(e, opts)
		e.Pass(-3650 * day)
	}
	for name, check := range map[string]func(*archivetest.Env) []string{
		"due":   func(e *archivetest.Env) []string { return checked(e, fixity.Options{Due: 30 * day}) },
		"named": func(e *archivetest.Env) []string { return checked(e, fixity.Options{Due: 30 * day, IDs: ids}) },
		"scan":  scanned,
	} {
		misdate(fixity.Options{IDs: ids[:1]})
		misdate(fixity.Options{IDs: ids[1:2], Quick: true})
		if got := check(e); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(ids[:2]))) {
			t.Errorf("%s checked %v, want %v", name, got, ids[:2])
		}
		if got := check(e); got != nil {
			t.Errorf("%s checked %v again", name, got)
		}
	}
	misdate(fixity.Options{})
	if got := scanned(e); len(got) != 4 || got[3] != "" {
		t.Errorf("the scanner checked %q, want each package and then the log", got)
	}
}

func scanned(e *archivetest.Env) (ids []string) {
	scanner := fixity.Scrubber{Archive: e.Archive, Every: 30 * day, Report: func(v fixity.Verdict) { ids = append(ids, v.ID) }}
	_, err := scanner.Round(e.T.Context())
	testenv.Check(e.T, err)
	return ids
}
