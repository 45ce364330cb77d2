package lang_test

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"archivefs/internal/lang"
	"archivefs/internal/test/testenv"
)

func entries(t *testing.T) []lang.Entry {
	t.Helper()
	all, err := lang.Entries()
	testenv.Check(t, err)
	return all
}

// The programs' own tests do the same for their help, which is in the files help-*.yaml.
func TestTheCatalogueHasWhatTheSourceSaysAndNoMore(t *testing.T) {
	keys := readSource(t)
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		_, found := lang.Lookup(key)
		if !found {
			t.Errorf("no entry for %q, at %s", key, keys[key])
		}
	}
	for _, entry := range entries(t) {
		if keys[entry.English] == "" && !strings.HasPrefix(entry.File, "help-") {
			t.Errorf("nothing uses the entry %q of %s", entry.English, entry.File)
		}
	}
}

// blanks returns the numbers of the arguments that a format takes, each with the kind of its verb.
func blanks(format string) []string {
	var found []string
	next := 1
	for _, m := range blankPattern.FindAllStringSubmatch(format, -1) {
		if m[2] == "%" {
			continue
		}
		if m[1] != "" {
			next, _ = strconv.Atoi(m[1])
		}
		found = append(found, strconv.Itoa(next)+strings.NewReplacer("q", "s", "w", "s", "v", "s").Replace(m[2]))
		next++
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// typedPattern matches what a user is told to type.
var typedPattern = regexp.MustCompile("--[a-z][a-z0-9-]*|archivectl [a-z]+'|ARCHIVEFS_[A-Z_]+|`[^`]+`")

func TestEachEntryKeepsItsBlanksAndWhatIsToBeTyped(t *testing.T) {
	seen := map[string]lang.Entry{}
	for _, entry := range entries(t) {
		earlier, repeated := seen[entry.English]
		if repeated && earlier.Korean != entry.Korean {
			t.Errorf("%q is one thing in %s and another in %s", entry.English, earlier.File, entry.File)
		}
		seen[entry.English] = entry
		if !testenv.HasKorean(entry.Korean) && entry.Korean != entry.English {
			t.Errorf("%q has no Korean: %q", entry.English, entry.Korean)
		}
		if !slices.Equal(blanks(entry.English), blanks(entry.Korean)) {
			t.Errorf("%q has the blanks %v, and %q has %v", entry.English, blanks(entry.English), entry.Korean, blanks(entry.Korean))
		}
		for _, typed := range typedPattern.FindAllString(entry.English, -1) {
			if !strings.Contains(entry.Korean, typed) {
				t.Errorf("%q lacks %s", entry.Korean, typed)
			}
		}
	}
}
