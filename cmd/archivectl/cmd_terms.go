package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
)

type termLine struct {
	Term    string    `json:"term"`
	Value   int       `json:"value"`
	Default int       `json:"default"`
	Meaning lang.Text `json:"meaning"`
}

func (g *global) termsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "terms [NAME=NUMBER...]",
		Short:   "Print the terms by which dates fall due, or set them for this store",
		Example: "  archivectl terms\n  archivectl terms transfer-after=0",
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, settings []string) error {
			if len(settings) > 0 {
				if err := lifecycle.ChangeTerms(a, settings); err != nil {
					return err
				}
			}
			totals, err := a.Totals()
			if err != nil {
				return err
			}
			rows := g.table(wholeColumn("TERM"), wholeColumn("VALUE"), wrappedColumn("MEANING"))
			defer rows.flush()
			for _, t := range lifecycle.Terms {
				value := t.In(totals.Terms)
				emit(&g.output, termLine{t.Name, value, t.Default, t.Meaning})
				rows.add(t.Name, strconv.Itoa(value), g.say(t.Meaning))
			}
			return nil
		}),
	}
}
