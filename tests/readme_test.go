package tests

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// A stranger has the store, a POSIX shell and only the tools that its README.txt names.
func TestDocumentsComeOutWithoutThePrograms(t *testing.T) {
	s, tools := newSite(t), t.TempDir()
	readme := string(testenv.ReadFile(t, filepath.Join(s.store, "README.txt")))
	named := regexp.MustCompile(`(?s)POSIX shell with (.*?)\.`).FindStringSubmatch(readme)[1]
	for _, tool := range strings.Fields(strings.NewReplacer(",", " ", " and ", " ").Replace(named)) {
		testenv.Check(t, os.Symlink(testenv.Command(t, tool).Path, filepath.Join(tools, tool)))
	}
	// follow runs the commands of a section, which are indented. Each list there has two spaces within a line.
	sections := regexp.MustCompile(`(?m)^(FINDING A PACKAGE|(NEO2|NEO3|AIP) .*\(.*\))$`).Split(readme, -1)
	follow := func(section int, dir, file string, fill *strings.Replacer) string {
		lines := slices.DeleteFunc(strings.Split(sections[section], "\n"), func(line string) bool {
			return !strings.HasPrefix(line, "  ") || strings.Contains(strings.TrimSpace(line), "  ")
		})
		cmd := testenv.Command(t, "dash", "-euc", fill.Replace(strings.Join(lines, "\n")))
		cmd.Dir, cmd.Env = dir, []string{"PATH=" + tools, "PACKAGE=" + file, "LC_ALL=C.UTF-8"}
		out, _ := s.run(0, cmd)
		return string(out)
	}

	documents := []fixture.Document{{Name: "본 문.hwp", Data: fixture.Random(1, 70_001)}, {Name: "붙임.xlsx", Data: fixture.Random(2, 300)}}
	for _, c := range []struct {
		title   string
		section int
		data    []byte
	}{
		{"하나", 2, (&fixture.NEO2{Title: "하나", Documents: documents, Layout: fixture.Lines(64, "&#13;\n\t")}).Bytes()},
		{"두울", 2, (&fixture.NEO2{ID: "R-2", Title: "두울", Documents: documents[1:], Revises: &fixture.NEO2{ID: "R-2", Documents: documents[:1]}}).Bytes()},
		{"세엣", 3, fixture.NEO3{ID: "R-3", Title: "세엣", Documents: documents}.Members().Zip()},
		{"네엣", 4, fixture.AIP{Title: "네엣", Documents: documents}.Bytes()},
	} {
		s.ingest(c.data)
		found := follow(1, s.store, "", strings.NewReplacer("WORD", c.title, "FILE", "store.json"))
		content := regexp.MustCompile(`(?m)^(.*)/admission.json$`).FindStringSubmatch(found)[1]
		file := regexp.MustCompile(`(?m)^` + content + `/package/.*$`).FindString(found)
		out := t.TempDir()
		said := follow(c.section, out, filepath.Join(s.store, file), strings.NewReplacer())
		digests := slices.Collect(maps.Values(testenv.ReadTree(t, out)))
		for _, d := range documents {
			if !slices.Contains(digests, testenv.DigestOf(d.Data)) || !strings.Contains(said, d.Name) {
				t.Errorf("%s: %s did not come out, or was not named:\n%s", c.title, d.Name, said)
			}
		}
	}
}
