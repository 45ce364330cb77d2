package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/lang"
)

func (g *global) verifyCommand() *cobra.Command {
	b := &batch{global: g}
	cmd := &cobra.Command{
		Use:   "verify PATH...",
		Short: "Make the checks of ingest, and store nothing",
		Long: `Make the checks of ingest, and store nothing. No store is needed.
Signers are judged by the --trust files; without any, by the store's trust and bindings if a store is named.`,
		Example: "  archivectl verify --trust root.pem record.neo",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			trust, bindings, err := g.trustFor(b.trust)
			if err != nil {
				return err
			}
			return b.run(lang.Text("verifying"), paths, func(opts archive.Options, report func(archive.Result)) error {
				opts.Bindings = bindings
				return archive.Verify(cmd.Context(), paths, trust, opts, report)
			})
		},
	}
	b.addFlags(cmd)
	b.addTrustFlag(cmd)
	return cmd
}
