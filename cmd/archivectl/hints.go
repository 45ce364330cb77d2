package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
)

func didYouMean(choices []string) string {
	if len(choices) == 0 {
		return ""
	}
	return " Did you mean " + strings.Join(choices, " or ") + "?"
}

// withNearest adds to the error for an unknown id the ids that may have been meant.
func withNearest(a *archive.Archive, err error) error {
	id, unknown := errors.AsType[archive.UnknownID](err)
	if !unknown {
		return err
	}
	nearest := browse.Nearest(a, string(id))
	if len(nearest) == 0 {
		return err
	}
	return advice.Wrap(err, advice.FindNearID.With(strings.Join(nearest, " or ")))
}

// completeIDs has shells complete the id in each verb whose usage has one.
func (g *global) completeIDs(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		g.completeIDs(cmd)
		many := strings.Contains(cmd.Use, "ID...")
		if !many && !slices.ContainsFunc(strings.Fields(cmd.Use), func(word string) bool { return word == "ID" || word == "[ID]" }) {
			continue
		}
		cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, begun string) (ids []string, _ cobra.ShellCompDirective) {
			if len(args) > 0 && !many {
				return nil, cobra.ShellCompDirectiveDefault
			}
			const most = 200
			_ = g.withArchive(func(_ *cobra.Command, a *archive.Archive, _ []string) (err error) {
				ids, err = a.IDs(begun, most+1)
				return err
			})(cmd, args)
			if len(ids) > most {
				ids = nil // the shell would fill in what only these have in common
			}
			return ids, cobra.ShellCompDirectiveNoFileComp
		}
	}
}
