package analysis_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const idPrefix = "9990001_S9_F-2015-7_"

// recordOf returns a record with a document 0.txt, 1.txt and so on for each text.
func recordOf(id string, texts ...string) *fixture.NEO2 {
	n := &fixture.NEO2{ID: id}
	for i, text := range texts {
		n.Documents = append(n.Documents, fixture.Document{Name: fmt.Sprint(i, ".txt"), Data: []byte(text)})
	}
	return n
}

func short(id, path string) string {
	return strings.TrimPrefix(id, idPrefix) + strings.TrimPrefix(strings.TrimSuffix(path, ".txt"), "originals")
}

// analyze returns, in order, the documents that were read, and the packages that could not be.
func analyze(t *testing.T, e *archivetest.Env, opts analysis.Options) string {
	t.Helper()
	var read []string
	testenv.Check(t, analysis.Open(e.Archive).Analyze(t.Context(), opts, func(r analysis.Report) { read = append(read, short(r.ID, r.Path)) }))
	slices.Sort(read)
	return strings.Join(read, " ")
}

func search(t *testing.T, e *archivetest.Env, audience access.Audience, words string) (found []string) {
	t.Helper()
	for hit, err := range analysis.Open(e.Archive).Search(analysis.Query{Words: fulltext.Words(words), Audience: audience}) {
		testenv.Check(t, err)
		found = append(found, short(hit.Package.ID, hit.Path))
	}
	return found
}

func backlog(t *testing.T, e *archivetest.Env) int {
	t.Helper()
	b, err := analysis.Open(e.Archive).Backlog(func(*index.Package) bool { return true })
	testenv.Check(t, err)
	return b.Packages
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func TestOnlyWhatIsNewIsRead(t *testing.T) {
	e, first := archivetest.New(t), recordOf("A", "예산 지침", "옛 붙임")
	e.Admit(first.Bytes(), recordOf("B", "청사 예산").Bytes(), recordOf("C").Bytes())
	want(t, "at first", backlog(t, e), 2)
	want(t, "first run", analyze(t, e, analysis.Options{}), "A/0 A/1 B/0")
	testenv.Check(t, e.RebuildIndex())
	want(t, "after a new index", backlog(t, e), 0)
	want(t, "second run", analyze(t, e, analysis.Options{}), "")
	revised := recordOf("A", "예산 지침", "새 붙임")
	revised.Revises = first
	e.Admit(revised.Bytes())
	want(t, "after a revision", backlog(t, e), 1)
	want(t, "before its analysis", fmt.Sprint(search(t, e, access.Owner, "붙임")), "[]")
	want(t, "third run", analyze(t, e, analysis.Options{}), "A/1")
	want(t, "the kept document", fmt.Sprint(search(t, e, access.Owner, "지침")), "[A/0]")
	want(t, "the replaced one", fmt.Sprint(search(t, e, access.Owner, "옛"), search(t, e, access.Owner, "새")), "[] [A/1]")
	want(t, "by name", analyze(t, e, analysis.Options{IDs: []string{idPrefix + "B"}}), "B/0")
	want(t, "after that", fmt.Sprint(search(t, e, access.Owner, "청사")), "[B/0]")
	// The last connection to close writes the log back, and has not seen this change.
	want(t, "by name again", analyze(t, e, analysis.Options{IDs: []string{idPrefix + "B"}}), "B/0")
	e.Texts().Close()
}

func TestARunThatIsStoppedIsTakenUp(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(recordOf("A", "하나").Bytes(), recordOf("B", "둘", "셋").Bytes(), recordOf("C", "넷").Bytes())
	stop, calls := errors.New("stop"), 0
	pace := func() error {
		calls++
		if calls > 2 {
			return stop
		}
		return nil
	}
	err := analysis.Open(e.Archive).Analyze(t.Context(), analysis.Options{Workers: 1, Pace: pace}, func(analysis.Report) {})
	if !errors.Is(err, stop) {
		t.Fatal(err)
	}
	want(t, "left", backlog(t, e), 2)
	want(t, "the rest", analyze(t, e, analysis.Options{}), "B/1 C/0")
	want(t, "from before the stop", fmt.Sprint(search(t, e, access.Owner, "둘")), "[B/0]")
}

func TestDamagedBytesGiveNoTextAndAreTriedAgain(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(recordOf("A", "하나").Bytes(), recordOf("B", "둘").Bytes())
	stored := e.Path(e.Latest(idPrefix + "A").PartFile(1))
	testenv.FlipBit(t, stored, 10, 0)
	var failure error
	testenv.Check(t, analysis.Open(e.Archive).Analyze(t.Context(), analysis.Options{}, func(r analysis.Report) { failure = errors.Join(failure, r.Err) }))
	_, damaged := errors.AsType[*store.Damage](failure)
	want(t, "reported", damaged, true)
	want(t, "found", fmt.Sprint(search(t, e, access.Owner, "하나"), search(t, e, access.Owner, "둘")), "[] [B/0]")
	want(t, "left", backlog(t, e), 1)
	testenv.FlipBit(t, stored, 10, 0)
	want(t, "mended", analyze(t, e, analysis.Options{}), "A/0")
	want(t, "left then", backlog(t, e), 0)
}

func TestALostOrRottenCacheIsBuiltAgain(t *testing.T) {
	for name, spoil := range map[string]func(file string){
		"deleted":     func(file string) { testenv.Check(t, os.Remove(file)) },
		"overwritten": func(file string) { testenv.Check(t, os.WriteFile(file, fixture.Random(1, 9000), 0o600)) },
		"one letter": func(file string) {
			testenv.FlipBit(t, file, int64(bytes.Index(testenv.ReadFile(t, file), []byte("Budget"))), 0)
		},
	} {
		e := archivetest.New(t)
		e.Admit(recordOf("A", "Budget").Bytes())
		analyze(t, e, analysis.Options{})
		testenv.Check(t, e.Texts().EraseDeleted())
		e.Texts().Close()
		spoil(filepath.Join(e.IndexDir(), "text.db"))
		cache := analysis.Open(e.Archive)
		for hit, err := range cache.Search(analysis.Query{Words: []string{"budget"}}) {
			testenv.Check(t, err)
			if snippet, err := cache.Snippet(hit, []string{"budget"}); !errors.Is(err, fulltext.ErrEmptied) {
				t.Errorf("%s: it gives %q, %v", name, snippet, err)
			}
		}
		want(t, name+", left", backlog(t, e), 1)
		want(t, name+", read", analyze(t, e, analysis.Options{}), "A/0")
		want(t, name+", found", fmt.Sprint(search(t, e, access.Owner, "budget")), "[A/0]")
	}
}

// hasTrace reports whether any file of the cache has a text.
func hasTrace(t *testing.T, e *archivetest.Env, text string) bool {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(e.IndexDir(), "text.db*"))
	return slices.ContainsFunc(files, func(file string) bool { return bytes.Contains(testenv.ReadFile(t, file), []byte(text)) })
}

func withdraw(t *testing.T, e *archivetest.Env, id string, remaining int) {
	t.Helper()
	p, err := e.Package(idPrefix + id)
	testenv.Check(t, err)
	removal := &archive.Removal{ID: p.ID, Disposal: archive.NewDisposal(store.Withdrawn, store.NewWarrant("담당", "잘못", e.Now()), p, remaining)}
	testenv.Check(t, e.Decide(func() ([]store.Event, error) { return []store.Event{removal.Event()}, nil }))
	testenv.Check(t, e.Delete([]*archive.Removal{removal}))
}

func TestTextGoesWithADisposal(t *testing.T) {
	e, first := archivetest.New(t), recordOf("B", "남는 글")
	revised := recordOf("B", "남는 글", "흉흉한 덧글")
	revised.Revises = first
	e.Admit(recordOf("A", "뷁쀍한 비밀").Bytes(), first.Bytes(), revised.Bytes(), recordOf("C", "다른 글").Bytes())
	analyze(t, e, analysis.Options{})
	// Another user has a cache of their own.
	config := e.Config
	config.Index = t.TempDir()
	a, err := archive.Open(config)
	testenv.Check(t, err)
	defer a.Close()
	other := &archivetest.Env{T: t, Archive: a}
	analyze(t, other, analysis.Options{})
	want(t, "before", hasTrace(t, e, "쀍"), true)
	withdraw(t, e, "A", 0)
	withdraw(t, e, "B", 1)
	want(t, "the other user finds", fmt.Sprint(search(t, other, access.Owner, "비밀"), search(t, other, access.Owner, "덧글")), "[] []")
	testenv.Check(t, other.SweepTexts())
	for _, e := range []*archivetest.Env{e, other} {
		// One letter would show in a token of the index too.
		want(t, "afterwards", hasTrace(t, e, "쀍") || hasTrace(t, e, "흉"), false)
		want(t, "read again", analyze(t, e, analysis.Options{}), "B/0")
		want(t, "what is left", len(search(t, e, access.Owner, "글")), 2)
	}
}

func TestWhatIsDisposedOfDuringItsAnalysisIsNotKept(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(recordOf("A", "뷁쀍한 비밀").Bytes(), recordOf("B", "다른 글").Bytes())
	testenv.Check(t, analysis.Open(e.Archive).Analyze(t.Context(), analysis.Options{Workers: 1}, func(r analysis.Report) {
		if r.ID == idPrefix+"A" {
			withdraw(t, e, "A", 0)
		}
	}))
	want(t, "kept", fmt.Sprint(hasTrace(t, e, "쀍"), hasTrace(t, e, "다른")), "false true")
}
