package settings_test

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/format/settings"
	"archivefs/internal/test/testenv"
)

func read(t *testing.T, text string) ([]schema.Setting, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	return settings.Read(testenv.WriteFile(t, "meta", []byte(text)))
}

func TestYAMLAndJSONGiveTheSameSettingsWithTheirLines(t *testing.T) {
	want := []schema.Setting{
		schema.NewSetting("title", "지침/😀", "meta, line 2"),
		{Name: "keyword", Where: "meta, line 3", List: true, Items: []schema.Item{{Text: "1.50"}, {Text: "true"}}},
		{Name: "Agent", Where: "meta, line 4", Items: []schema.Item{{Children: []schema.Setting{schema.NewSetting("Name", "007", "meta, line 5")}}}},
		{Name: "cleared", Where: "meta, line 7", List: true},
	}
	for _, text := range []string{
		"# YAML\ntitle: 지침/😀\nkeyword: [1.50, true]\nAgent:\n  Name: 007\nblank: null\ncleared: []\n",
		"{\n\t\"title\": \"지침\\/\\ud83d\\ude00\",\n\"keyword\": [1.50, true],\n\"Agent\": {\n\"Name\": \"007\"},\n\"blank\": null,\n\"cleared\": []}",
	} {
		got, err := read(t, text)
		testenv.Check(t, err)
		diff := cmp.Diff(want, got)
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
		if err != nil || !cmp.Equal(got, []schema.Setting{schema.NewSetting("a", "가", "meta, line 1")}) {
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
	_, err := settings.Read("absent.yaml")
	if !draft.IsFault(err) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
