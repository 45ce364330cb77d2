package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/pack"
)

func (g *global) convertCommand() *cobra.Command {
	m, source := &making{global: g}, &batch{global: g}
	cmd := &cobra.Command{
		Use:   "convert PACKAGE|ID --key FILE --out FILE",
		Short: "Turn a NEO2 into a NEO3",
		Long: `Verify a NEO2, from a path or the store, and write it as the NEO3 that is its next revision.
Each element goes to its NEO3 counterpart, if it has one, and all are kept in ExtraMetadata.
The NEO2 itself goes in the change history, where its signatures still verify.`,
		Example: "  archivectl convert R-1.neo --trust root.pem --key signer.p12 --out R-1.neo3",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := m.request(nil)
			if err != nil {
				return err
			}
			return source.withPackage(cmd.Context(), args[0], func(from *archive.Opened) error {
				return m.run(cmd.Context(), []pack.Request{r}, func() error { return m.made(m.Convert(cmd.Context(), from, r)) })
			})
		},
	}
	m.addFlags(cmd)
	source.addTrustFlag(cmd)
	source.addPolicyFlags(cmd)
	return cmd
}
