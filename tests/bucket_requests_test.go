package tests

import (
	"errors"
	"io"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	awss3 "github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/fsview"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

// requestLog keeps the requests that pass a proxy, but for those of the lock, whose renewals go by the clock.
type requestLog struct {
	mu   sync.Mutex
	seen []string
}

func (l *requestLog) serve(w http.ResponseWriter, r *http.Request, engine http.Handler) {
	if !strings.HasSuffix(r.URL.Path, "/staging/lock") {
		l.mu.Lock()
		l.seen = append(l.seen, r.Method+" "+r.URL.Path+" "+r.URL.Query().Get("prefix"))
		l.mu.Unlock()
	}
	engine.ServeHTTP(w, r)
}

// during returns the requests that work makes, and how many of them append to the log.
func (l *requestLog) during(work func()) (requests []string, appends int) {
	l.mu.Lock()
	l.seen = nil
	l.mu.Unlock()
	work()
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, request := range l.seen {
		if strings.HasPrefix(request, http.MethodPut) && strings.Contains(request, "/log/") {
			appends++
		}
	}
	return l.seen, appends
}

func readOriginal(t *testing.T, view *fsview.View, id string) {
	t.Helper()
	var node fsview.Node = view.Root()
	for _, name := range []string{"packages", id, "originals", "본문.txt"} {
		var err error
		node, err = node.(fsview.Dir).Lookup(name)
		testenv.Check(t, err)
	}
	handle, err := node.(fsview.File).Open()
	testenv.Check(t, err)
	defer handle.Close()
	data, err := io.ReadAll(io.NewSectionReader(handle, 0, node.Attr().Size))
	if err != nil || len(data) != 100 {
		t.Fatalf("%d bytes, %v", len(data), err)
	}
}

func TestHeavyRequestsForEachPackage(t *testing.T) {
	const packages, perAppend, perCommand = 40, 16, 30
	p := minio.newPlace(t, false)
	p.newStore(t)
	var log requestLog
	e := archivetest.OpenInMemory(t, p.through(log.serve).open(time.Minute))
	e.IDs()
	expect := func(what string, perPackage int, work func()) {
		t.Helper()
		requests, appends := log.during(work)
		t.Logf("%s of %d packages: %d requests, with %d appends", what, packages, len(requests), appends)
		if len(requests) > perPackage*packages+perAppend*appends+perCommand {
			t.Errorf("%s takes more than %d for each:\n%s", what, perPackage, strings.Join(requests, "\n"))
		}
	}
	expect("ingest", 12, func() { e.Admit(archivetest.Records(packages)...) })
	expect("audit", 10, func() {
		summary, err := verdicts(t, e)
		if err != nil || summary.Counts[store.OK] != packages {
			t.Errorf("%+v, %v", summary, err)
		}
	})

	ids := e.IDs()
	view := fsview.New(e.Lagging(time.Hour), access.Owner)
	readOriginal(t, view, ids[0])
	requests, _ := log.during(func() {
		_, err := e.Totals() // the one look at the log that the lag allows
		testenv.Check(t, err)
		readOriginal(t, view, ids[1])
	})
	t.Logf("a first read: %d requests", len(requests))
	if len(requests) > 4 {
		t.Errorf("a first read takes:\n%s", strings.Join(requests, "\n"))
	}
}

func TestHeavyOnlyALaggingReaderMissesNews(t *testing.T) {
	p := minio.newPlace(t, false)
	p.newStore(t)
	other, e := archivetest.OpenInMemory(t, p.open(time.Minute)), archivetest.OpenInMemory(t, p.open(time.Minute))
	lagging, records := e.Lagging(time.Hour), archivetest.Records(4)
	knows := func(a *archive.Archive, id string) bool {
		t.Helper()
		_, err := a.Package(id)
		if !errors.Is(err, archive.ErrUnknownID) {
			testenv.Check(t, err)
		}
		return err == nil
	}
	settle := func() { e.IDs() }

	settle()
	id := other.Admit(records[0])[0].ID
	if knows(lagging, id) || !knows(e.Archive, id) {
		t.Error("the lagging reader asked, or the other did not")
	}
	settle()
	id = other.Admit(records[1])[0].ID
	if !knows(e.Lagging(time.Nanosecond), id) {
		t.Error("a lag that had passed hid the news")
	}
	settle()
	id = other.Admit(records[2])[0].ID
	testenv.Check(t, e.CheckWritable())
	if !knows(lagging, id) {
		t.Error("what was logged before its own turn with the lock is not seen")
	}

	s := e.Store()
	var end store.Cursor
	follow := func() (lines int) {
		for line, err := range s.Log().Follow(end, time.Hour) {
			testenv.Check(t, err)
			end = line.Cursor
			lines++
		}
		return lines
	}
	follow()
	follow()
	other.Admit(records[3])
	testenv.Check(t, s.Update(func(*store.Tx) error {
		if follow() == 0 {
			t.Error("a writer does not see the newest log")
		}
		return nil
	}))
}

func TestHeavyOneListingFindsObjectsAndStrays(t *testing.T) {
	p := minio.newPlace(t, false)
	p.newStore(t)
	e := archivetest.OpenInMemory(t, p.open(time.Minute))
	held, err := e.Package(e.Admit(archivetest.Records(1)...)[0].ID)
	testenv.Check(t, err)
	dir := store.ObjectDir(held.Latest().Key)
	for _, name := range []string{"objects/a", "objects/zz/a", "objects/zz/b/c", "objects/extensions/a", "objects/lost+found/a", "objects/00/", dir + "x", dir + "/v1/a"} {
		p.putVersion(name, awss3.PutObjectInput{})
	}
	var objects, strays []string
	collect := func(names *[]string) func(string) error {
		return func(name string) error {
			*names = append(*names, name)
			return nil
		}
	}
	_, err = e.Store().WalkObjects(collect(&objects), collect(&strays))
	testenv.Check(t, err)
	want := []string{"objects/a", "objects/zz", "objects/extensions/a", dir + "x"}
	slices.Sort(want)
	slices.Sort(strays)
	if !slices.Equal(objects, []string{dir}) || !slices.Equal(strays, want) {
		t.Errorf("objects %q, strays %q", objects, strays)
	}
	condition := e.CheckObject(held.Latest(), nil, nil)
	if !condition.Whole() || !slices.Equal(condition.Strays, []string{path.Join(dir, "v1/a")}) {
		t.Errorf("%+v", condition)
	}
}
