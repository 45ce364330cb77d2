package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/lang"
)

func (g *global) ingestCommand() *cobra.Command {
	b := &batch{global: g}
	var scanning scanningFlags
	cmd := &cobra.Command{
		Use:   "ingest PATH...",
		Short: "Verify packages and admit them to the store",
		Long: `Verify packages and admit them to the store. A PATH is a package file, a NEO3 folder, a bag, or a tree of them.
A package is on disk for good before its line is printed. One with an error is refused and
leaves the store as it was; the rest of the batch goes on.`,
		Example: `  archivectl ingest incoming/
  archivectl ingest --accept untrusted-signer,certificate-invalid old.veo
  archivectl ingest --clamd /run/clamav/clamd.ctl incoming/
  archivectl ingest --resolve documents.csv logical-package/`,
		Args: cobra.MinimumNArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, paths []string) error {
			return b.run(lang.Text("ingesting"), paths, func(opts archive.Options, report func(archive.Result)) (err error) {
				if opts.Scanner, err = scanning.connect(cmd); err != nil {
					return err
				}
				defer scanning.close()
				return a.Ingest(cmd.Context(), paths, opts, report)
			})
		}),
	}
	b.addFlags(cmd)
	scanning.add(cmd)
	g.addQuietFlag(cmd)
	return cmd
}
