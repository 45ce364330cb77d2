package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/pack"
)

func (g *global) reviseCommand() *cobra.Command {
	m, source := &making{global: g}, &batch{global: g}
	var reason, custodian string
	cmd := &cobra.Command{
		Use:   "revise PACKAGE|ID --key FILE --out FILE [DOCUMENT...]",
		Short: "Make the next revision of " + format.AnyOf(all.Implementing[format.Reviser]()),
		Long: `Verify a package, from a path or the store, and make its next revision: with changed metadata,
added documents, redacted copies or a transfer of custody. The earlier signatures still verify in it.
Nothing is ingested.`,
		Example: `  archivectl revise R-1.neo --trust root.pem --key signer.p12 --disclosure 공개 --reason "재분류" --out R-1.2.neo
  archivectl revise 1234567_S1_F-1_R-1 --key signer.p12 --transfer-to 국가기록원 --out R-1.3.neo
  archivectl revise 1234567_S1_F-1_R-1 --key signer.p12 --redacted 지침.hwp=지침-공개용.pdf --out R-1.4.neo`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := m.request(args[1:])
			if err != nil {
				return err
			}
			r.Reason, r.NewCustodian = reason, custodian
			return source.withPackage(cmd.Context(), args[0], func(from *archive.Opened) error {
				return m.run(cmd.Context(), []pack.Request{r}, func() error { return m.made(m.Revise(cmd.Context(), from, r)) })
			})
		},
	}
	cmd.Flags().StringVar(&reason, "reason", "", "say why, as `TEXT` in the management history")
	cmd.Flags().StringVar(&custodian, "transfer-to", "", "record a transfer of custody to `AGENCY`")
	m.addFlags(cmd)
	m.addDocumentFlags(cmd)
	source.addTrustFlag(cmd)
	source.addFlags(cmd)
	return cmd
}
