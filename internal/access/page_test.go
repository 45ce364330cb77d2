package access_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/fsview"
	"archivefs/internal/handout"
	"archivefs/internal/lifecycle"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func placeHold(t *testing.T, e *archivetest.Env, id string) {
	t.Helper()
	decision := store.Decision{Action: store.Hold, Warrant: store.NewWarrant("HoldAuthor", "HoldReason", e.Now())}
	_, err := lifecycle.Decide(e.Archive, []lifecycle.Request{{ID: id, Decision: decision}})
	testenv.Check(t, err)
}

// tellsOfHold matches whatever on a page would give a hold away.
var tellsOfHold = regexp.MustCompile(`(?i)폐기 금지|hold`)

func TestOnlyThoseWhoReadWhatIsClosedLearnOfAHold(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Revises: &fixture.NEO2{}}).Bytes())
	placeHold(t, e, archivetest.RecordID)
	folder := "packages/" + archivetest.RecordID
	for _, v := range []visitor{owner, sharingOwner, groupMember, outsider, otherUser, public, publicOwner} {
		got := v.visit(t, e)
		for _, name := range []string{folder, folder + "/revisions/1", folder + "/revisions/2"} {
			page := got.texts[mountPath(name+"/summary.html")]
			// Everyone who shares a mount reads the same page of an open record.
			if !strings.Contains(page, "<b>공개</b>") || tellsOfHold.MatchString(page) != (v == owner) {
				t.Errorf("%s, %s:\n%s", v.name, name, page)
			}
		}
	}
	for _, request := range []handout.Request{{}, {Public: true}} {
		selection, err := handout.Select(e.Archive, archivetest.RecordID, request)
		testenv.Check(t, err)
		dir, err := fsview.OfSelection(e.Archive, selection)
		testenv.Check(t, err)
		page, err := dir.Lookup("summary.html")
		testenv.Check(t, err)
		if tellsOfHold.MatchString(readFile(page.(fsview.File))) == request.Public {
			t.Errorf("the hand-out for %+v is wrong about the hold", request)
		}
	}
}

func TestAClosedRevisionOfAnOpenRecordSaysSoAndThePublicGetsNoAdvice(t *testing.T) {
	e, k := reopened(t)
	for _, v := range []visitor{owner, otherUser, public} {
		got := v.visit(t, e)
		for _, c := range []struct {
			pattern, text string
			to            []visitor
		}{
			{"/revisions/1/summary.html$", "일반에 공개되지 않음", []visitor{owner}},
			{"/revisions/2/summary.html$", "일반에 공개되지 않음", nil},
			{"/revisions/2/summary.html$", "저장된 파일이 훼손되었습니다", []visitor{owner, otherUser, public}},
			{"/revisions/2/summary.html$", "archivectl", []visitor{owner}},
		} {
			shown := got.has(inFolder(k, c.pattern), c.text)
			if shown != slices.Contains(c.to, v) {
				t.Errorf("%s, %s: %q is shown: %v", v.name, c.pattern, c.text, shown)
			}
		}
	}
}
