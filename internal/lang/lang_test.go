package lang_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"testing"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/test/testenv"
)

func TestValuesInBothLanguages(t *testing.T) {
	moment := time.Date(2026, 12, 31, 15, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		value           lang.Translatable
		english, korean string
	}{
		{lang.Count(1, "package"), "1 package", "패키지 1개"},
		{lang.Count(12345, "package"), "12345 packages", "패키지 12,345개"},
		{lang.Count(2, "file (철)"), "2 files (철)", "기록물철 2개"},
		{lang.Tallies(map[string]int{"ok": 2, "missing": 1}, "ok", "damaged", "missing"), "2 ok, 1 missing", "정상 2건, 유실 1건"},
		{lang.Phrasef("row %d", 2015), "row 2015", "2015행"},
		{lang.Phrasef("%-6s|", lang.Word("ok")), "ok    |", "정상  |"},
		{lang.Phrasef("%s", moment), "2026-12-31T15:00:00Z", "2027-01-01 00:00:00 KST"},
		{lang.Phrasef("(%s)", lang.Phrasef("%s", moment)).WithKST(), "(2027-01-01 00:00:00 KST)", "(2027-01-01 00:00:00 KST)"},
		{lang.Age{Then: moment, Now: moment.Add(73 * time.Hour)}, "3 days ago", "3일 전"},
		{lang.Kept("no disclosure, from the decision of 100%s on 2020-01-02; it has no date"),
			"no disclosure, from the decision of 100%s on 2020-01-02; it has no date", "공개구분 없음(근거: 2020-01-02 100%s의 결정); 생산일이 없습니다"},
		{lang.Kept("revision 2 was admitted under a waiver of unsigned, so its signer is not proven"),
			"revision 2 was admitted under a waiver of unsigned, so its signer is not proven", "2판은 unsigned 예외 승인으로 입수되어 서명자가 확인되지 않았습니다"},
		{lang.Kept("the decision of custodian on 2020-01-02"), "the decision of custodian on 2020-01-02", "2020-01-02 custodian의 결정"},
		// A user's text is never looked up, nor taken for a format.
		{lang.Verbatim("none"), "none", "none"},
		{lang.Verbatim("100%s ${x}"), "100%s ${x}", "100%s ${x}"},
	} {
		english, korean := c.value.In(lang.English), c.value.In(lang.Korean)
		if english != c.english || korean != c.korean {
			t.Errorf("%q and %q, want %q and %q", english, korean, c.english, c.korean)
		}
	}
}

func TestAChainOfErrorsIsTranslatedLinkByLink(t *testing.T) {
	_, absent := os.Open("/no such file or directory")
	err := fmt.Errorf("outer: %w", lang.Errorf("%s was not analysed: %w", "R-1", absent))
	const english = "outer: R-1 was not analysed: open /no such file or directory: no such file or directory"
	const korean = "outer: R-1: 분석하지 못했습니다: /no such file or directory: 파일이나 폴더가 없습니다"
	if err.Error() != english || lang.Korean.Error(err) != korean || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%q and %q", err, lang.Korean.Error(err))
	}
}

func TestAPhraseIsEnglishInJSON(t *testing.T) {
	type line struct {
		Said   lang.Phrase
		Unsaid lang.Phrase `json:",omitzero"`
	}
	data, err := json.Marshal(line{Said: lang.Phrasef("row %d", 3)})
	testenv.Check(t, err)
	if string(data) != `{"Said":"row 3"}` {
		t.Errorf("%s", data)
	}
}
