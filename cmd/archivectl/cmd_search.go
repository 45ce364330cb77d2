package main

import (
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
)

func (g *global) searchCommand() *cobra.Command {
	l := &listing{global: g}
	cmd := &cobra.Command{
		Use:   "search WORD...",
		Short: "Find the packages that have every word",
		Long: `Find the packages whose latest revision has every word in its title, keywords, agency, people,
identifiers or document names. A word matches inside others, whatever the spacing, normal form or case.`,
		Example: "  archivectl search 예산 지침\n  archivectl search 예산 --year 2010-2015 --csv > found.csv",
		Args:    cobra.MinimumNArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, words []string) error {
			query := strings.Join(words, " ")
			if browse.Words(query) == nil {
				return cli.Usagef("give a word to search for; 'archivectl ls' lists everything")
			}
			return l.print(cmd.Context(), a, browse.Search(a, access.PublicIf(l.public), query))
		}),
	}
	l.addFlags(cmd)
	return cmd
}
