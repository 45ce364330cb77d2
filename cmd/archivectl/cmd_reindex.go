package main

import (
	"errors"

	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

type reindexLine struct {
	Packages uint64 `json:"packages"`
	Objects  uint64 `json:"objects"`
	Adopted  int    `json:"adopted"`
}

func (g *global) reindexCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "reindex",
		Short: "Build the index again from the store",
		Long: `Build the index again from the store, and adopt any object that has no event in the log.
The index is only a cache, and mends itself; this is seldom needed.`,
		Example: "  archivectl reindex",
		Args:    cobra.NoArgs,
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, _ []string) error {
			if err := a.RebuildIndex(); err != nil {
				return err
			}
			adoptions, err := a.AdoptAll()
			if err != nil && !errors.Is(err, store.ErrReadOnly) {
				return err
			}
			var line reindexLine
			for _, adoption := range adoptions {
				if adoption.Err != nil {
					g.warnf("%s cannot be identified: %v", adoption.Dir, adoption.Err)
				} else {
					line.Adopted++
				}
			}
			totals, err := a.Totals()
			if err == nil {
				line.Packages, line.Objects = totals.Packages, totals.Objects
				emit(&g.output, line)
				g.printf("Indexed %s in %s; %d adopted.", lang.Count(line.Packages, "package"), lang.Count(line.Objects, "stored revision"), line.Adopted)
			}
			return err
		}),
	}
}
