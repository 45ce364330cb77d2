package tests

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	awss3 "github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
	"archivefs/internal/store/s3"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (p place) newStore(t *testing.T) *site {
	t.Helper()
	return backend{location: p.location}.newStore(t)
}

func hangUp(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

func page(status int) fault {
	return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, "<html><body>maintenance</body></html>")
	}
}

var outages = map[string]fault{
	"hang-up": hangUp, "503": page(503), "404": page(404), "403": page(403), "200": page(200),
	"half a body": func(w http.ResponseWriter, r *http.Request, engine http.Handler) {
		whole := httptest.NewRecorder()
		engine.ServeHTTP(whole, r)
		maps.Copy(w.Header(), whole.Header())
		w.WriteHeader(whole.Code)
		_, _ = w.Write(whole.Body.Bytes()[:whole.Body.Len()/2])
		w.(http.Flusher).Flush()
		panic(http.ErrAbortHandler)
	},
}

// failing lets the requests that it counts fail from one number up to another, once armed.
type failing struct {
	fault
	counts         func(*http.Request) bool
	seen, from, to atomic.Int64
}

func (f *failing) arm(from, to int64) {
	f.seen.Store(0)
	f.from.Store(from)
	f.to.Store(to)
}

func (f *failing) serve(w http.ResponseWriter, r *http.Request, engine http.Handler) {
	if f.counts == nil || f.counts(r) {
		if n := f.seen.Add(1); n >= f.from.Load() && n < f.to.Load() {
			f.fault(w, r, engine)
			return
		}
	}
	engine.ServeHTTP(w, r)
}

const forever = 1 << 60

func verdicts(t *testing.T, e *archivetest.Env) (fixity.Summary, error) {
	t.Helper()
	return fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(v fixity.Verdict, _ store.Head) {
		if v.Status.Bad() {
			t.Errorf("a false alarm: %+v", v)
		}
	})
}

func TestHeavyAnOutageIsNeverDamage(t *testing.T) {
	p := newPlace(t, false)
	p.newStore(t).ingest((&fixture.NEO2{}).Bytes())
	for name, outage := range outages {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := &failing{fault: outage}
			// Read-only, so that no round waits for the lock of the one before.
			e := archivetest.OpenInMemory(t, disk.ReadOnly(p.through(f.serve).open(time.Minute)))
			e.IDs()
			f.arm(0, 0)
			if s, err := verdicts(t, e); err != nil || s.Counts[store.OK] != 1 {
				t.Fatalf("%+v, %v", s, err)
			}
			unchecked := 0
			for from, requests := int64(1), f.seen.Load(); from < requests; from += 8 {
				f.arm(from, forever)
				s, _ := verdicts(t, e)
				unchecked += s.Counts[store.Unchecked]
				f.arm(from+1, from+2)
				if s, err := verdicts(t, e); (name == "503" || name == "hang-up" || name == "half a body") && (err != nil || s.Counts[store.OK] != 1 || s.Metadata != store.OK) {
					t.Errorf("one fault at request %d was not outlasted: %+v, %v", from+1, s, err)
				}
			}
			if unchecked == 0 {
				t.Error("no outage met the package")
			}
		})
	}
}

func isWrite(r *http.Request) bool { return r.Method == http.MethodPut || r.Method == http.MethodPost }

func TestHeavyLostAnswersAreOutlasted(t *testing.T) {
	p := newPlace(t, false)
	s := p.newStore(t)
	var answered sync.Map
	e := archivetest.OpenInMemory(t, p.through(func(w http.ResponseWriter, r *http.Request, engine http.Handler) {
		if _, again := answered.LoadOrStore(r.Header.Get("Amz-Sdk-Invocation-Id"), true); isWrite(r) && !again {
			engine.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		}
		engine.ServeHTTP(w, r)
	}).open(time.Minute))
	e.Admit((&fixture.NEO2{Documents: []fixture.Document{{Name: "큰 문서.hwp", Data: fixture.Random(1, 13<<20)}}}).Bytes())
	if got := statuses(s.ctl(0, "audit")); got != "ok" {
		t.Errorf("the audit says %s", got)
	}
}

func TestHeavyAnIngestCutOffAtAnyWrite(t *testing.T) {
	p := newPlace(t, false)
	p.newStore(t)
	f := &failing{fault: hangUp, counts: func(r *http.Request) bool { return isWrite(r) && !strings.HasSuffix(r.URL.Path, "/lock") }}
	cutOff, other := archivetest.OpenInMemory(t, p.through(f.serve).open(time.Minute)), archivetest.OpenInMemory(t, p.open(time.Minute))
	for i, data := range archivetest.Records(20) {
		f.arm(int64(i+1), forever)
		first := cutOff.Try(archive.Policy{}, data)[0]
		if s, err := verdicts(t, other); err != nil || s.Incomplete() {
			t.Fatalf("after write %d: %+v, %v", i, s, err)
		}
		f.arm(0, 0)
		if again := cutOff.Try(archive.Policy{}, data)[0]; again.Status == archive.Rejected || first.Status == archive.Ingested && again.Status != archive.Duplicate {
			t.Fatalf("after write %d: %+v", i, again)
		}
		if first.Status == archive.Ingested {
			if s, err := verdicts(t, other); i < 10 || err != nil || s.Counts[store.OK] != i+1 || downloaded(t, other.Config.Store).ValidateOCFL() != i+1 {
				t.Errorf("after %d writes: %+v, %v", i, s, err)
			}
			return
		}
	}
	t.Error("no ingest got to its end")
}

func TestHeavyASilentWriterLosesItsLock(t *testing.T) {
	p := newPlace(t, false)
	f := &failing{fault: hangUp, counts: func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, "/lock") }}
	const lease = 2 * time.Second
	silent, next := p.through(f.serve).open(lease), p.open(lease)
	defer locked(t, silent)()
	testenv.Check(t, silent.Append("log", 0, []byte("1\n")))
	f.arm(0, forever)
	defer locked(t, next)()
	testenv.Check(t, next.Append("log", 2, []byte("2\n")))
	f.arm(0, 0)
	if err := silent.Append("log", 4, []byte("3\n")); !errors.Is(err, s3.ErrLapsed) || silent.Truncate("log", 2) == nil || string(readAll(t, next, "log")) != "1\n2\n" {
		t.Errorf("it went on writing (%v)", err)
	}
}

func TestHeavyAnEngineWithoutConditionsIsNotWritten(t *testing.T) {
	p := newPlace(t, false)
	s := siteOf(t, p.through(func(w http.ResponseWriter, r *http.Request, engine http.Handler) {
		answer := httptest.NewRecorder()
		if engine.ServeHTTP(answer, r); answer.Code == http.StatusPreconditionFailed {
			w.Header().Set("ETag", `"1"`)
			return
		}
		maps.Copy(w.Header(), answer.Header())
		w.WriteHeader(answer.Code)
		_, _ = answer.Body.WriteTo(w)
	}).location())
	if _, said := s.run(3, s.command("archivectl", "init")); !strings.Contains(said, "ignores If-Match") || filesIn(t, p.open(time.Minute), ".") != nil {
		t.Error(said)
	}
}

func TestHeavyObjectLockKeepsWhatIsStored(t *testing.T) {
	p := newPlace(t, true)
	p = p.through(p.enforceConditions())
	p.options = "&retain-days=2&retain-mode=compliance"
	s := p.newStore(t)
	s.ingest((&fixture.NEO2{}).Bytes())
	s.ctl(0, "audit")
	for _, name := range filesIn(t, p.open(time.Minute), "objects") {
		key := prefix + "/" + name
		head, err := p.engine.client.HeadObject(t.Context(), &awss3.HeadObjectInput{Bucket: &p.bucket, Key: &key})
		testenv.Check(t, err)
		if _, err := p.engine.client.DeleteObject(t.Context(), &awss3.DeleteObjectInput{Bucket: &p.bucket, Key: &key, VersionId: head.VersionId}); !strings.Contains(fmt.Sprint(err), "AccessDenied") {
			t.Errorf("deleting %s: %v", name, err)
		}
	}
}

func TestHeavyABucketThatIsNamedWrongly(t *testing.T) {
	p := newPlace(t, false)
	p.newStore(t)
	for want, c := range map[string]struct {
		status        int
		old, new, env string
	}{
		"needs an endpoint":          {2, "endpoint=" + p.endpoint, "", "AWS_ENDPOINT_URL="},
		"set TEST_ACCESS_KEY_ID":     {2, "", "", "TEST_SECRET_ACCESS_KEY="},
		`"retain" is not an option`:  {2, "?", "?retain=1&", "A=1"},
		"give retain-days":           {2, "?", "?retain-days=0&", "A=1"},
		"keys in the environment":    {2, "s3://", "s3://key:secret@", "A=1"},
		"there is no bucket":         {3, p.bucket, "none", "A=1"},
		"SignatureDoesNotMatch":      {3, "", "", "TEST_SECRET_ACCESS_KEY=wrong"},
		"is not a store: it has no ": {3, prefix, "other", "A=1"},
	} {
		s := siteOf(t, strings.Replace(p.location(), c.old, c.new, 1))
		cmd := s.command("archivectl", "audit")
		cmd.Env = append(cmd.Env, c.env)
		if _, said := s.run(c.status, cmd); !strings.Contains(said, want) || strings.Contains(said, ":secret") {
			t.Errorf("%q is not in %s", want, said)
		}
	}
}

func TestHeavyAReplicationThatWasCutOffIsCompleted(t *testing.T) {
	s, p := newSite(t), newPlace(t, false)
	s.ingest((&fixture.NEO2{}).Bytes())
	s.ctl(3, "replicate", p.through(func(w http.ResponseWriter, r *http.Request, engine http.Handler) {
		if isWrite(r) && strings.HasSuffix(r.URL.Path, "/admission.json") {
			engine = http.NotFoundHandler()
		}
		engine.ServeHTTP(w, r)
	}).location())
	s.ctl(0, "replicate", p.location())
	if got := statuses(siteOf(t, p.location()).ctl(0, "audit")); got != "ok" || downloaded(t, p.open(time.Minute)).ValidateOCFL() != 1 {
		t.Errorf("the replica's audit says %s", got)
	}
}
