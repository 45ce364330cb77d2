package identify

import (
	"regexp"
	"strings"
	"testing"

	"github.com/gabriel-vasile/mimetype"

	"archivefs/internal/test/testenv"
)

func TestTheTableAgreesWithPRONOM(t *testing.T) {
	type entry struct{ name, version string }
	registry := map[string]entry{}
	for line := range strings.Lines(string(testenv.ReadFile(t, testenv.Shared(t, "public/pronom/formats.tsv")))) {
		cells := strings.Split(line, "\t")
		registry[cells[0]] = entry{cells[1], cells[2]}
	}
	registered := 0
	for _, f := range table {
		registered += min(1, len(f.editions))
		for _, e := range f.editions {
			want, found := registry[e.pronom]
			if !found || e.version != want.version {
				t.Errorf("%s %q is %s, which PRONOM has as %+v", f.key, e.version, e.pronom, want)
			}
			name := f.name
			if e.name != "" {
				name = e.name
			}
			for word := range strings.FieldsSeq(strings.ToLower(name)) {
				if !strings.Contains(strings.ToLower(want.name), word) {
					t.Errorf("%s is called %q here, and %q in PRONOM", e.pronom, name, want.name)
				}
			}
		}
	}
	if registered < 40 {
		t.Errorf("only %d formats have an id", registered)
	}
}

func TestTheTableIsConsistent(t *testing.T) {
	seen := map[string]bool{}
	once := func(what string) {
		if seen[what] {
			t.Errorf("%s is there twice", what)
		}
		seen[what] = true
	}
	for _, key := range Formats() {
		f := formatOf(key)
		once(string(key))
		if !regexp.MustCompile(`^[a-z0-9-]+$`).MatchString(string(key)) || f.name == "" || f.mime == "" {
			t.Errorf("%q is incomplete", key)
		}
		for _, e := range f.editions {
			once(string(key) + " " + e.mark)
		}
		for name := range strings.FieldsSeq(f.detectedAs) {
			known := mimetype.Lookup(name)
			if known == nil || known.String() != name {
				t.Errorf("the library never reports %s", name)
			}
		}
	}
}

func TestTheManualListsEveryFormat(t *testing.T) {
	manual := string(testenv.ReadFile(t, testenv.Root("docs", "holdings.md")))
	for _, f := range table {
		want := "`" + string(f.key) + "`"
		if f.traits&proprietary != 0 {
			want = "**" + want + "**"
		}
		if !strings.Contains(manual, " "+want) {
			t.Errorf("the manual lacks %s", want)
		}
	}
}
