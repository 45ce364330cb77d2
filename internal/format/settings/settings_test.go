package settings_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/format/settings"
	"archivefs/internal/lang"
	"archivefs/internal/test/testenv"
)

func read(t *testing.T, text string) ([]schema.Setting, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	given, warnings, err := settings.Read(testenv.WriteFile(t, "meta", []byte(text)))
	if warnings != nil {
		t.Errorf("%q: warnings %q", text, warnings)
	}
	return given, err
}

var inEnglish = cmp.Transformer("English", lang.Phrase.String)

func TestYAMLAndJSONGiveTheSameSettingsWithTheirLines(t *testing.T) {
	want := []schema.Setting{
		schema.NewSetting("title", "지침/😀", "meta, line 2"),
		{Name: "keyword", Where: lang.Verbatim("meta, line 3"), List: true, Items: []schema.Item{{Text: "1.50"}, {Text: "true"}}},
		{Name: "Agent", Where: lang.Verbatim("meta, line 4"), Items: []schema.Item{{Children: []schema.Setting{schema.NewSetting("Name", "007", "meta, line 5")}}}},
		{Name: "cleared", Where: lang.Verbatim("meta, line 7"), List: true},
	}
	for _, text := range []string{
		"# YAML\ntitle: 지침/😀\nkeyword: [1.50, true]\nAgent:\n  Name: 007\nblank: null\ncleared: []\n",
		"{\n\t\"title\": \"지침\\/\\ud83d\\ude00\",\n\"keyword\": [1.50, true],\n\"Agent\": {\n\"Name\": \"007\"},\n\"blank\": null,\n\"cleared\": []}",
	} {
		got, err := read(t, text)
		testenv.Check(t, err)
		diff := cmp.Diff(want, got, inEnglish)
		if diff != "" {
			t.Errorf("%s\n%s", text, diff)
		}
	}
}

func TestEncodingsOfKoreanWindows(t *testing.T) {
	for _, c := range []struct{ name, text string }{
		{"UTF-8 with a mark", "\ufeffa: 가\r\n"},
		{"CP949", "a: \xb0\xa1\r\n"},
		{"UTF-16", "\xff\xfea\x00:\x00 \x00\x00\xac"},
	} {
		got, err := read(t, c.text)
		if err != nil || !cmp.Equal(got, []schema.Setting{schema.NewSetting("a", "가", "meta, line 1")}, inEnglish) {
			t.Errorf("%s: got %+v, %v", c.name, got, err)
		}
	}
}

func TestAnUnfilledTemplateSetsNothing(t *testing.T) {
	for _, text := range []string{"", "# comment\n", "{}", "title:\nAgent:\n  Name:  # 이름\n", "title:\n---\n"} {
		got, err := read(t, text)
		if err != nil || got != nil {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"a: 1\na: 2", "line 2: a stands twice"},
		{"{\"a\": 1,\n\"a\": 2}", "line 2: a stands twice"},
		{"a: &x 1\nb: *x", "line 2: aliases"},
		{"a: [[1]]", "line 1: a list stands within a list"},
		{"a: 1\n---\nb: 2", "line 2: a second YAML document"},
		{"a: 1\n---\n---\ndisclosure: 비공개", "line 3: a second YAML document"},
		{"a: 1\n---\ndisclosure: [비공개", "a second YAML document"},
		{"a: 1\ndocuments:\n\t- path: a.hwp", "line 3: it is indented with a tab"},
		{"a:\n  b: 1\n\tc: 2", "line 3: it is indented with a tab"},
		{"a: 1\ntitle：지침\nb: 2", "line 2: its colon is the wide one"},
		{"title:지침\nb: 2", "line 1: a space must follow the colon"},
		{`{"documents": [{"path": "문서\a.hwp"}]}`, "a backslash"},
		{`{"documents": ["문서\new.hwp"]}`, "a backslash"},
		{`{"title": "문서\file"}`, "a backslash"},
		{`{"path": "C:\Users\문서"}`, "a backslash"},
		{`copy: "문서\회의.pdf"`, "a backslash"},
		{"{\"a\": \"1\"\n\"b\": 2}", "line 2: it is not valid JSON"},
		{"```yaml\na: 1\n```", "line 1: it is a Markdown fence"},
		{"- a", "it must have names with their values"},
		{"words", "it must have names with their values"},
		{"a: 1\ntitle: [안] 지침", "needs quotation marks"},
		{strings.Repeat(`{"a":`, 101) + "1" + strings.Repeat("}", 101), "nesting deeper than 100"},
		{strings.Repeat("#", 16<<20+1), "16 MiB"},
	} {
		got, err := read(t, c.text)
		if got != nil || !draft.IsFault(err) || !strings.HasPrefix(err.Error(), "meta") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q: got %v, want a fault that names the file and says %q", c.text, err, c.want)
		}
	}
}

func TestAMissingFileIsTheUsersFault(t *testing.T) {
	t.Chdir(t.TempDir())
	_, _, err := settings.Read("absent.yaml")
	if !draft.IsFault(err) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestOtherSpacesServeOutsideValues(t *testing.T) {
	const text = "title:_가\u00a0나\nAgent:\n__Name:_홍\ntext: |\n  a:\u00a0b\n  \u3000c\ndocuments:\n__-_path:_a.hwp\n"
	want, err := read(t, strings.ReplaceAll(text, "_", " "))
	testenv.Check(t, err)
	if want[0].Items[0].Text != "가\u00a0나" || want[2].Items[0].Text != "a:\u00a0b\n\u3000c\n" {
		t.Errorf("a value was changed: %+v", want)
	}
	for _, space := range []string{"\u00a0", "\u3000", "\u202f"} {
		got, err := read(t, strings.ReplaceAll(text, "_", space))
		if err != nil || !cmp.Equal(got, want, inEnglish) {
			t.Errorf("%q: got %+v, %v", space, got, err)
		}
	}
}

func TestWhatYAMLDropsFromAValueIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ text, want string }{
		{"id: 1\ntitle: 제3차 회의 #2 결과\n", `meta, line 2: "#2 결과" is read as a comment`},
		{"title: 회의 # 2\r\nid: 1", `"# 2"`},
		{"title: #2 결과\nid: 1", `"#2 결과"`},
		{"keyword:\n  - 예산 #긴급\n", `line 2: "#긴급"`},
		{"title: !urgent 회의", `"!urgent" is read as a YAML tag`},
		{"title: &A 회의", `"&A" is read as a YAML anchor`},
		{"title: 회의  # 제목\nb: \"회의 #2\" #note\nc: C#\n#d\ne: #list\n  - 1", ""},
	} {
		_, warnings, err := settings.Read(testenv.WriteFile(t, "meta", []byte(c.text)))
		if err != nil || len(warnings) != min(1, len(c.want)) || !strings.Contains(fmt.Sprint(warnings), c.want) {
			t.Errorf("%q: got %q, %v", c.text, warnings, err)
		}
	}
}
