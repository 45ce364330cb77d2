package lifecycle_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/lifecycle"
	"archivefs/internal/store"
	"archivefs/internal/stream/sheet"
	"archivefs/internal/test/testenv"
)

var committee = lifecycle.Wording{By: "심의회", Reason: "정기 평가"}

func readWorksheet(t *testing.T, text string, defaults lifecycle.Wording) (*lifecycle.Worksheet, error) {
	t.Helper()
	return lifecycle.ReadWorksheet(testenv.WriteFile(t, filepath.Join(t.TempDir(), "list.csv"), []byte(text)), defaults)
}

func wantRequests(t *testing.T, w *lifecycle.Worksheet, want ...string) {
	t.Helper()
	var got []string
	for _, r := range w.Requests {
		got = append(got, r.ID+": "+r.String())
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAWorksheetAsPeopleSaveIt(t *testing.T) {
	const clean = "2027년 평가 목록,,,,,\n관리번호,심의결과,보존기간,공개 여부,사유,비고\nA, 폐기 ,,,,\nB,재책정,30 년,,증빙 가치,x\n" +
		"관리번호,심의결과,보존기간,공개 여부,사유,비고\nC,보류,,부분공개(6호),,\nD,,,,,\n,,,,,계 4건\n"
	cp949, err := korean.EUCKR.NewEncoder().String(clean)
	testenv.Check(t, err)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))
	testenv.Check(t, err)
	for _, text := range []string{clean, "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"), cp949, utf16, strings.ReplaceAll(clean, ",", ";")} {
		w, err := readWorksheet(t, text, committee)
		testenv.Check(t, err)
		wantRequests(t, w, "A: destruction approved; by 심의회: 정기 평가", "B: retention 30년; by 심의회: 증빙 가치",
			"C: disclosure 부분공개(6호), appraisal deferred; by 심의회: 정기 평가")
		if w.Undecided != 1 || !slices.Equal(w.Ignored, []string{"비고"}) {
			t.Errorf("got %+v", w)
		}
	}
}

func TestARowsOwnOutcomeTakesNoneFromTheFlags(t *testing.T) {
	defaults := committee
	defaults.Action = store.Destroy
	w, err := readWorksheet(t, "id,decision,retention\nA,,\nB,보류,\nC,,영구\n", defaults)
	testenv.Check(t, err)
	wantRequests(t, w, "A: destruction approved; by 심의회: 정기 평가", "B: appraisal deferred; by 심의회: 정기 평가", "C: retention 영구; by 심의회: 정기 평가")
}

func TestEachWrongRowIsNamed(t *testing.T) {
	_, err := readWorksheet(t, "id,decision,retention\nA,폐기,\nB,〃,\nC,재책정,\n,폐기,\nE,,#N/A\n", committee)
	refusal, ok := errors.AsType[*lifecycle.Refusal](err)
	if !ok || len(refusal.Faults) != 4 {
		t.Fatalf("got %v", err)
	}
	for i, want := range []string{`row 3: the decision "〃"`, "row 4: 재책정 needs", "row 5: it has a decision and no id", `row 6: the retention "#N/A"`} {
		wantError(t, refusal.Faults[i], want)
	}
	for text, want := range map[string]string{"title,decision\na,폐기\n": "headed id", "id,결정,심의결과\nA,폐기,보류\n": "two columns"} {
		_, err = readWorksheet(t, text, committee)
		wantError(t, err, want)
	}
}

func TestTheWorksheetAsItIsWrittenDecidesNothing(t *testing.T) {
	e := newEnv(t, kept("A", "1년", "A title", "=1+1"))
	var text strings.Builder
	rows := sheet.NewWriter(&text, lifecycle.WorksheetHeadings()...)
	p := e.pkg(idOf("A"))
	rows.Row(lifecycle.WorksheetRow(p, lifecycle.Due(p, "2030-01-01")[0])...)
	testenv.Check(t, rows.Flush())
	w, err := readWorksheet(t, text.String(), committee)
	if err != nil || w.Requests != nil || w.Ignored != nil || w.Undecided != 1 || strings.Contains(text.String(), ",=1") {
		t.Errorf("%s gives %+v, %v", &text, w, err)
	}
}
