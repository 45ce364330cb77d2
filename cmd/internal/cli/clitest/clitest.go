// Package clitest has the test that both programs make of their help.
package clitest

import (
	"testing"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/lang"
)

// CheckHelpIsInTheCatalogue fails for a text of the help that has no entry, and for an entry of the program's file that no help has.
func CheckHelpIsInTheCatalogue(t *testing.T, root *cobra.Command) {
	t.Helper()
	root.SetOut(t.Output())
	// A run adds the flags and verbs that every program has.
	status := cli.Main(root, []string{"--version"})
	if status != cli.OK {
		t.Fatal(status)
	}
	used := map[string]bool{}
	cli.VisitHelp(root, func(text *string) {
		_, found := lang.Lookup(*text)
		if !found && !used[*text] {
			t.Errorf("no entry for %q, at %s", *text, root.Name())
		}
		used[*text] = true
	})
	entries, err := lang.Entries()
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if entry.File == "help-"+root.Name()+".yaml" && !used[entry.English] {
			t.Errorf("nothing uses the entry %q of %s", entry.English, entry.File)
		}
	}
}
