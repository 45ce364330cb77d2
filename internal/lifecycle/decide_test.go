package lifecycle_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

func TestWordingThatDecidesNothing(t *testing.T) {
	for want, w := range map[string]lifecycle.Wording{
		"who decides":       {Disclosure: "공개", By: " ", Reason: "r"},
		"and why":           {Disclosure: "공개", By: "b"},
		"500 characters":    {Disclosure: "공개", By: "b", Reason: strings.Repeat("가", 501)},
		"grounds from 1":    {Disclosure: "비공개(9호)", By: "b", Reason: "r"},
		"security level":    {Security: "극비", By: "b", Reason: "r"},
		"viewing scope":     {ViewingScope: "일부", By: "b", Reason: "r"},
		"is not a period":   {Retention: "10", By: "b", Reason: "r"},
		"contradict":        {Retention: "10년", Action: store.Defer, By: "b", Reason: "r"},
		`the disclosure "#`: {Disclosure: "#N/A", By: "b", Reason: "r"},
	} {
		_, err := w.Decision()
		wantError(t, err, want)
	}
}

func TestADecisionClosesAndOpens(t *testing.T) {
	e, id := newEnv(t, kept("A", "10년")), idOf("A")
	for _, c := range []struct {
		lifecycle.Wording
		open    bool
		warning string
	}{
		{lifecycle.Wording{Disclosure: "비공개(5호)"}, false, ""},
		{lifecycle.Wording{Disclosure: "공개"}, true, ""},
		{lifecycle.Wording{Disclosure: "부분공개", Security: "대외비"}, false, "number of the ground"},
		{lifecycle.Wording{Disclosure: "공개"}, false, "still not open: 대외비"},
		{lifecycle.Wording{Security: "일반", ViewingScope: "열람불가"}, false, ""},
		{lifecycle.Wording{ViewingScope: "전체열람"}, true, ""},
	} {
		warnings := strings.Trim(fmt.Sprint(e.decide(c.Wording, id)[0].Warnings), "[]")
		if !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%+v warns %q", c.Wording, warnings)
		}
		if e.pkg(id).Standing.IsOpen() != c.open {
			t.Errorf("after %+v it is open: %v", c.Wording, !c.open)
		}
	}
}

func TestABatchIsCheckedWholeFirst(t *testing.T) {
	e := newEnv(t, kept("A", "1년"), kept("B", "영구"), kept("C", "1년"))
	before := e.head()
	requests := slices.Concat(
		e.requests(approval, idOf("A"), idOf("B"), idOf("absent"), idOf("C")),
		e.requests(deferral, idOf("C")),
		e.requests(lifecycle.Wording{Retention: "2030-01-01"}, idOf("B")),
	)
	_, err := lifecycle.Decide(e.Archive, requests)
	refusal, ok := errors.AsType[*lifecycle.Refusal](err)
	if !ok || len(refusal.Faults) != 4 {
		t.Fatalf("got %#v", err)
	}
	wantForbidden(t, refusal.Faults[0], "kept permanently")
	wantError(t, refusal.Faults[1], "absent")
	wantError(t, refusal.Faults[2], "given both")
	wantError(t, refusal.Faults[3], "only an AIP's")
	if e.head() != before {
		t.Error("something was logged")
	}
}

func TestAFileCoversItsRecordsExceptInDisclosure(t *testing.T) {
	other := kept("Other", "1년", "F-2015-7<", "F-2015-8<")
	e := newEnv(t, file("3년"), kept("A", "1년"), kept("B", ""), kept("C", "영구"), other)
	if got := lifecycle.DatesOf(e.pkg(idOf("B"))).RetentionEnd; got != "2018-12-31" {
		t.Errorf("a record with no period of its own ends on %q", got)
	}
	decided := e.decide(approval, fileID)
	if len(decided) != 3 || !strings.Contains(decided[2].Warnings[0].String(), idOf("C")) {
		t.Errorf("an approval gives %+v", decided)
	}
	e.decide(lifecycle.Wording{Retention: "30년", Disclosure: "비공개(1호)"}, fileID)
	for _, name := range []string{"A", "B", "C"} {
		p := e.pkg(idOf(name))
		if p.Standing.Retention.Period != "30년" || p.Standing.Approval != nil || !p.Standing.IsOpen() {
			t.Errorf("%s has %+v", name, p.Standing)
		}
	}
	if got := e.pkg("9990001_S9_F-2015-8_Other").Standing; got.Retention.Period != "1년" {
		t.Errorf("another file's record has %+v", got)
	}
}

func TestAHoldEndsAnApproval(t *testing.T) {
	id := idOf("A")
	for _, held := range []string{id, fileID} {
		e := newEnv(t, file("1년"), kept("A", "1년"))
		wantForbidden(t, e.try(release, held), "not on hold")
		e.decide(approval, id)
		e.decide(hold, held)
		wantForbidden(t, e.try(approval, id), "on hold")
		wantForbidden(t, e.withdraw(id, 0), "on hold")
		wantForbidden(t, e.destroy(id).Kept[0].Why, "on hold")
		if held == fileID {
			wantForbidden(t, e.try(release, id), "its hold is that of the file")
		}
		e.decide(release, held)
		wantForbidden(t, e.destroy(id).Kept[0].Why, "no approval")
		e.decide(approval, id)
		e.destroy()
		e.wantIDs(fileID)
	}
}

func TestKeptListsAreNoRecord(t *testing.T) {
	e := newEnv(t)
	e.Transfer(record.Rights{}, kept("A", "1년").Bytes())
	lists, _ := e.KeptLists()
	wantForbidden(t, e.try(approval, lists[0]), "no record")
	wantForbidden(t, e.destroy(lists[0]).Kept[0].Why, "no record")
	if !errors.Is(e.try(hold, "absent"), archive.ErrUnknownID) {
		t.Error("an unknown id was put on hold")
	}
}
