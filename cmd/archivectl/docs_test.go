package main

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

var (
	commandPattern = regexp.MustCompile("(?m)(?:^ *|\\$ |[`']|&& )archivectl( [^`'|&>#\n]*)")
	verbPattern    = regexp.MustCompile(`^[a-z]+$`)
	flagPattern    = regexp.MustCompile(`--([a-z][a-z-]*)`)
)

// Whatever the docs, the help or a message tells the user to type has a real verb, and flags that it takes.
func TestEveryCommandThatIsQuotedExists(t *testing.T) {
	root, quoted := (&global{}).root(), 0
	root.InitDefaultCompletionCmd()
	testenv.Check(t, filepath.WalkDir(testenv.Root(), func(name string, entry fs.DirEntry, err error) error {
		if filepath.Base(name) == ".tools" && entry.IsDir() {
			return fs.SkipDir
		}
		if err != nil || strings.HasSuffix(name, "_test.go") || !slices.Contains([]string{".md", ".go", ".yaml"}, filepath.Ext(name)) {
			return err
		}
		for _, m := range commandPattern.FindAllStringSubmatch(strings.ReplaceAll(string(testenv.ReadFile(t, name)), "\\\n", ""), -1) {
			if strings.HasPrefix(m[1], " keeps ") {
				continue // a sentence
			}
			cmd, rest, _ := root.Find(strings.Fields(m[1]))
			if quoted++; len(rest) > 0 && cmd.HasSubCommands() && verbPattern.MatchString(rest[0]) {
				t.Errorf("%s: %q has no such verb", name, m[0])
			}
			for _, flag := range flagPattern.FindAllStringSubmatch(m[1], -1) {
				if cmd.Flag(flag[1]) == nil && !slices.Contains([]string{"help", "version", "lang"}, flag[1]) {
					t.Errorf("%s: %q has no flag %s", name, m[0], flag[0])
				}
			}
		}
		return nil
	}))
	if quoted < 50 {
		t.Errorf("only %d commands were found", quoted)
	}
}
