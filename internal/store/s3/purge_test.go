package s3_test

import (
	"errors"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store/s3"
	"archivefs/internal/test/testenv"
)

var (
	past  = time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)
	soon  = time.Date(2190, 1, 1, 0, 0, 0, 0, time.UTC)
	later = time.Date(2199, 1, 1, 0, 0, 0, 0, time.UTC)
)

// withVersions returns a locked store in a bucket that has the given versions, whose ids count from 1.
func withVersions(t *testing.T, versions ...version) (*engine, *s3.FS) {
	t.Helper()
	e, config := newEngine(t)
	e.history = &history{}
	for _, v := range versions {
		v.key = "store/" + v.key
		e.history.add(v)
	}
	return e, locked(t, config)
}

func wantLeft(t *testing.T, e *engine, want ...string) {
	t.Helper()
	e.mu.Lock()
	defer e.mu.Unlock()
	var got []string
	for _, v := range e.allVersions() {
		got = append(got, strings.TrimPrefix(v.key, "store/")+"@"+v.id)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the bucket has %q, want %q", got, want)
	}
}

func TestPurgeWithoutVersioning(t *testing.T) {
	e, config := newEngine(t)
	for _, name := range []string{"o/a/", "o/a/1", "o/a/v1/한 +%", "o/ab/1", "o/a.txt", "file", "file2"} {
		e.put(name, "")
	}
	f := locked(t, config)
	for _, name := range []string{"o/a", "file", "absent", "absent/*/a"} {
		testenv.Check(t, f.Purge(name))
	}
	wantLeft(t, e, "file2@null", "o/a.txt@null", "o/ab/1@null", "staging/lock@null")
}

func TestPurgeRemovesEveryVersionAndMarker(t *testing.T) {
	for _, plainMarker := range []bool{false, true} {
		e, f := withVersions(t,
			version{key: "q/1/o/a/한 +%"}, version{key: "q/1/o/a/한 +%", until: past}, version{key: "q/1/o/a/한 +%", marker: true},
			version{key: "q/2/o/a"}, version{key: "q/2/o/ab"}, version{key: "q/2/3/o/a"}, version{key: "q2/1/o/a"}, version{key: "q/2/o"},
		)
		e.history.plainMarker = plainMarker
		testenv.Check(t, f.Purge("q/*/o/a"))
		wantLeft(t, e, "q/2/3/o/a@6", "q/2/o@8", "q/2/o/ab@5", "q2/1/o/a@7")
	}
}

func TestPurgeSaysUntilWhenAVersionIsRetained(t *testing.T) {
	for _, c := range []struct {
		last  version
		until time.Time
		text  string
	}{
		{version{key: "o/c", until: soon}, later, "until 2199-01-01T00:00:00Z"},
		{version{key: "o/c", legalHold: true}, time.Time{}, "until its legal hold is lifted"},
	} {
		e, f := withVersions(t, version{key: "o/a", until: soon}, version{key: "o/a"}, version{key: "o/b", until: later}, c.last, version{key: "o/d"})
		err := f.Purge("o")
		retained, ok := errors.AsType[*disk.RetainedError](err)
		if !ok || !retained.Until.Equal(c.until) || !strings.HasSuffix(err.Error(), c.text) {
			t.Errorf("got %v, want it retained %s", err, c.text)
		}
		wantLeft(t, e, "o/a@1", "o/b@3", "o/c@4")
	}
}

func TestPurgeTakesNoOtherFailureForRetentionOrSuccess(t *testing.T) {
	isDelete := func(r *http.Request) bool { return r.Method == http.MethodDelete }
	isListing := func(r *http.Request) bool { return r.URL.Query().Has("versions") }
	asksRetention := func(r *http.Request) bool { return r.URL.Query().Has("retention") }
	deny := func(w http.ResponseWriter) { refuse(w, http.StatusForbidden, "AccessDenied") }
	for _, c := range []struct {
		cause  string
		until  time.Time
		fails  func(*http.Request) bool
		answer func(http.ResponseWriter)
	}{
		{"permission denied", time.Time{}, isDelete, deny},
		{"permission denied", past, isDelete, deny},
		{"permission denied", soon, asksRetention, deny},
		{"permission denied", soon, isListing, deny},
		{"SlowDown", soon, asksRetention, func(w http.ResponseWriter) { refuse(w, http.StatusServiceUnavailable, "SlowDown") }},
		{"still has the version 1", past, isDelete, func(w http.ResponseWriter) { w.WriteHeader(http.StatusNoContent) }},
		{"not that of an S3 engine", past, isListing, func(w http.ResponseWriter) { reply(w, "<html>Sign in</html>") }},
		{"no way to go on", past, isListing, func(w http.ResponseWriter) {
			reply(w, "<ListVersionsResult><Name>records</Name><IsTruncated>true</IsTruncated><NextKeyMarker>a</NextKeyMarker></ListVersionsResult>")
		}},
	} {
		e, f := withVersions(t, version{key: "a", until: c.until})
		e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
			if c.fails(r) {
				c.answer(w)
			}
			return c.fails(r)
		})
		err := f.Purge("a")
		if err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want %q", err, c.cause)
		}
		wantLeft(t, e, "a@1")
	}
}

func TestAnInterruptedPurgeUncoversNothing(t *testing.T) {
	e, f := withVersions(t, version{key: "a"}, version{key: "a", marker: true}, version{key: "a"}, version{key: "a"})
	e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
		fails := r.URL.Query().Get("versionId") == "4"
		if fails {
			refuse(w, http.StatusServiceUnavailable, "SlowDown")
		}
		return fails
	})
	wantError(t, f.Purge("a"), disk.ErrUnavailable)
	wantLeft(t, e, "a@4", "a@2")
}

func TestPurgeNeedsTheLockThroughout(t *testing.T) {
	e, config := newEngine(t)
	e.put("a", "kept")
	f := s3.New(config)
	wantError(t, f.Purge("absent"), s3.ErrLapsed)
	unlock, err := f.Lock(lockName)
	testenv.Check(t, err)
	e.setFault(func(http.ResponseWriter, *http.Request) bool {
		e.fault = nil
		e.mu.Unlock() // giving the lock up is a request too
		defer e.mu.Lock()
		unlock()
		return false
	})
	wantError(t, f.Purge("a"), s3.ErrLapsed)
	wantStored(t, e, "a", "kept")
}

func TestPurgeRefusesTheWholeStore(t *testing.T) {
	e, f := withVersions(t, version{key: "a"})
	for _, name := range []string{"", ".", "*", "../store"} {
		wantError(t, f.Purge(name), fs.ErrInvalid)
	}
	wantLeft(t, e, "a@1")
}

func TestPurgeReachesTheSpool(t *testing.T) {
	_, f := withVersions(t)
	testenv.Check(t, f.MkdirAll("staging/w/a"))
	testenv.Check(t, f.Purge("staging/*/a"))
	_, err := f.Stat("staging/w/a")
	wantError(t, err, fs.ErrNotExist)
}
