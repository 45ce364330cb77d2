package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/lang"
)

func didYouMean(choices []string) lang.Phrase {
	if len(choices) == 0 {
		return lang.Phrase{}
	}
	return lang.Phrasef(" Did you mean %s?", anyOf(choices))
}

// anyOf is some values, with "or" between them.
type anyOf []string

func (values anyOf) In(l lang.Language) string { return strings.Join(values, " "+l.Text("or")+" ") }

func (values anyOf) String() string { return values.In(lang.English) }

// choiceOf has commas between two or more values, and "or" before the last.
func choiceOf(values []string) anyOf {
	last := len(values) - 1
	return anyOf{strings.Join(values[:last], ", "), values[last]}
}

// notOneOf returns the error for a flag's value that is none of a fixed few, with the nearest of them.
func notOneOf[S ~string](flag string, value S, known ...S) error {
	var names []string
	for _, name := range known {
		names = append(names, string(name))
	}
	choices := choiceOf(names)
	nearest := browse.NearestValue(string(value), names)
	if nearest == "" {
		return cli.Usagef("--%s: %q is not %s", flag, value, choices)
	}
	return cli.Usagef("--%s: %q is not %s.%s", flag, value, choices, didYouMean([]string{nearest}))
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
	// The ids come after the advice, so that is part of the text, and is not to be added again.
	return advice.Wrap(lang.Errorf("%w. %s%s", err, advice.FindID, didYouMean(nearest)), advice.Remedy{})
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
