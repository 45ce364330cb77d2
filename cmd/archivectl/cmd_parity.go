package main

import (
	"cmp"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
)

func (g *global) parityCommand() *cobra.Command {
	var percent int
	cmd := &cobra.Command{
		Use:   "parity [--percent N]",
		Short: "Keep parity in the store, so that it can mend itself with no replica",
		Long: `Keep Reed-Solomon parity in the store, and write what is lacking. From then on ingest keeps it up, and 'repair' and the
mount mend from it. It guards against lost sectors, and not against a lost disk: keep a replica or a backup too.

It upgrades the store to format 2, which release 0.1.0 cannot open. Exit status 1 means that a package is damaged.`,
		Example: "  archivectl parity\n  archivectl parity --percent 10",
		Args:    cobra.NoArgs,
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, _ []string) error {
			if !cmd.Flags().Changed("percent") {
				current, err := a.ParityPercent()
				if err != nil {
					return err
				}
				percent = cmp.Or(current, archive.DefaultParity)
			}
			pace, done := g.readProgress(lang.Text("making parity"), a, nil)
			summary, err := fixity.MakeParity(cmd.Context(), a, percent, pace, g.warnOf)
			done()
			if err != nil {
				return err
			}
			return g.printParity(summary).Err()
		}),
	}
	cmd.Flags().IntVar(&percent, "percent", 0, "make it `N` percent of each package, up to 50; 0 removes it (default the store's own, or 5)")
	return cmd
}

func (g *global) printParity(s fixity.ParitySummary) cli.Status {
	emit(&g.output, s)
	if s.Percent == 0 {
		g.printf("Parity is off.")
	} else {
		g.printf("Parity is %d%%: %d made (%s), %d present, %d damaged, %d failed", s.Percent, s.Made, humanize.IBytes(uint64(s.Bytes)), s.Present, s.Damaged, s.Failed)
	}
	switch {
	case s.Damaged > 0:
		return cli.Bad
	case s.Failed > 0:
		return cli.Failed
	}
	return cli.OK
}
