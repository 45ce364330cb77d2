package handout_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/fsview"
	"archivefs/internal/handout"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func newArchive(t *testing.T) *archivetest.Env {
	t.Helper()
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Documents: []fixture.Document{
		{Name: "본문.hwp", Data: []byte("1")},
		{Name: "붙임.pdf", Data: []byte("2"), Copy: &fixture.Document{Name: "붙임.pdf", Data: []byte("3")}},
	}}).Bytes())
	return e
}

func extract(e *archivetest.Env, r handout.Request) string {
	e.T.Helper()
	s, err := handout.Select(e.Archive, archivetest.RecordID, r)
	testenv.Check(e.T, err)
	dir := e.T.TempDir()
	testenv.Check(e.T, (&fsview.Extraction{}).HandOut(e.T.Context(), e.Archive, s, dir))
	return dir
}

func TestChosenDocumentsAreLoggedWithTheirDigests(t *testing.T) {
	e := newArchive(t)
	extract(e, handout.Request{Requester: "홍길동", Purpose: "소송", Documents: []string{norm.NFD.String("본문.hwp"), "preservation/붙임.pdf", "./originals/본문.hwp"}})
	var last *store.Event
	for event, err := range e.Events(archivetest.RecordID) {
		testenv.Check(t, err)
		last = event
	}
	want := []store.DisseminatedFile{
		{Path: "originals/본문.hwp", Size: 1, SHA256: record.Sum([]byte("1"))},
		{Path: "preservation/붙임.pdf", Size: 1, SHA256: record.Sum([]byte("3"))},
	}
	d := last.Dissemination
	if d == nil || d.Requester != "홍길동" || d.Purpose != "소송" || d.Form != store.FormFolder || !slices.Equal(d.Files, want) {
		t.Errorf("%+v", d)
	}
}

func TestRequestsThatAreFaults(t *testing.T) {
	e := newArchive(t)
	for want, r := range map[string]handout.Request{
		"more than one document; the choices are originals/붙임.pdf, preservation/붙임.pdf": {Documents: []string{"붙임.pdf"}},
		"no document; the choices are originals/본문.hwp, originals/붙임.pdf":               {Documents: []string{"본문.hwp", "metadata.xml"}},
		`"" names no document`: {Documents: []string{""}},
		"at most 1000 bytes":   {Purpose: strings.Repeat("x", 1001)},
	} {
		_, err := handout.Select(e.Archive, archivetest.RecordID, r)
		if !draft.IsFault(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("for %q: %v", want, err)
		}
	}
}

func TestAStoreThatCannotBeWrittenStillExtracts(t *testing.T) {
	e := archivetest.Open(t, disk.ReadOnly(newArchive(t).Config.Store))
	dir := extract(e, handout.Request{})
	if string(testenv.ReadFile(t, dir+"/originals/본문.hwp")) != "1" || !strings.Contains(e.Warnings(), "is not logged") {
		t.Errorf("the warnings are %s", e.Warnings())
	}
}
