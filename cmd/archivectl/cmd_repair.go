package main

import (
	"slices"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

func (g *global) repairCommand() *cobra.Command {
	var (
		opts         fixity.RepairOptions
		from, accept []string
	)
	cmd := &cobra.Command{
		Use:   "repair [--from SOURCE] [ID...]",
		Short: "Restore what is damaged or missing from parity, a replica or a backup",
		Long: `Read the store, and restore what is damaged or missing: objects, the log, trust and the store's own files.
The store's parity is always a source. SOURCE is a replica or any copy of the store; it is only read, and may be damaged in other places.
What is replaced is kept in the store's quarantine folder.

Exit status 1 means that something could not be restored. That was left untouched.`,
		Example: `  archivectl repair --from /mnt/replica
  archivectl repair --known --from /mnt/replica --from /mnt/backup
  archivectl repair --accept log-broken`,
		PreRunE: func(_ *cobra.Command, ids []string) error {
			opts.AcceptBreaks, g.damaged = len(accept) > 0, true
			if opts.AcceptBreaks && (!slices.Equal(accept, []string{string(record.LogBroken)}) || len(ids) > 0) {
				return cli.Usagef("--accept takes only %s, and no ID", record.LogBroken)
			}
			return nil
		},
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, ids []string) error {
			if len(from) == 0 && !opts.AcceptBreaks && !a.HasParity() {
				return cli.Usagef("the store has no parity: give a replica or backup with --from SOURCE")
			}
			for _, dir := range from {
				source, err := cli.OpenSource(a, dir)
				if err != nil {
					return err
				}
				opts.Sources = append(opts.Sources, source)
			}
			var done func()
			opts.IDs = ids
			opts.Pace, done = g.readProgress(lang.Text("repairing"), a, ids)
			summary, err := fixity.Repair(cmd.Context(), a, opts, func(v fixity.Verdict) { g.printVerdict(v, store.Head{}) })
			done()
			return g.conclude(&summary, err)
		}),
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&from, "from", nil, "the store `SOURCE` to take sound bytes from; may be repeated")
	flags.BoolVar(&opts.Known, "known", false, "read only the objects that were last found damaged or missing")
	flags.StringSliceVar(&accept, "accept", nil, "with the `CODE` log-broken, give up the events that no source has")
	g.addQuietFlag(cmd)
	return cmd
}
