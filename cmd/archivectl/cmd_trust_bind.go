package main

import (
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/unicode/norm"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// bindFlags say what authority is given or taken away.
type bindFlags struct {
	*global
	agency    string
	custodian bool
}

func (f *bindFlags) add(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().StringVar(&f.agency, "agency", "", "over the records of the agency with this `CODE`")
	cmd.Flags().BoolVar(&f.custodian, "custodian", false, "over every record, as the archive's own signer")
	cmd.Args = cobra.MinimumNArgs(1)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		f.agency = strings.TrimSpace(norm.NFKC.String(f.agency))
		if f.custodian == (record.Squeeze(f.agency) != "") || f.custodian && cmd.Flags().Changed("agency") {
			return cli.Usagef("give either --agency CODE or --custodian")
		}
		return nil
	}
	return cmd
}

func (g *global) trustBindCommand() *cobra.Command {
	f := &bindFlags{global: g}
	return f.add(&cobra.Command{
		Use:   "bind (--agency CODE | --custodian) FILE...",
		Short: "Give a signer, or all the signers below a CA, authority over records",
		Long: `Give a signer, or all the signers below a CA, authority over records. Only they can open a record or replace
its documents. Once an agency has a binding, even a first revision in its name needs one of them.
If a FILE has a certificate together with the CAs above it, only that certificate is bound.

The first binding upgrades the store to format 2, which release 0.1.0 cannot open.`,
		Example: "  archivectl trust bind --custodian archive.pem\n  archivectl trust bind --agency 1234567 agency-ca.pem",
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, files []string) error {
			return g.each(files, func(file string) error {
				bindings, err := archive.ReadBindings(file, f.agency)
				if err != nil {
					return err
				}
				return f.change(a, bindings, lang.Word("bound"), lang.Word("present"))
			})
		}),
	})
}

func (g *global) trustUnbindCommand() *cobra.Command {
	f := &bindFlags{global: g}
	return f.add(&cobra.Command{
		Use:     "unbind (--agency CODE | --custodian) FINGERPRINT|FILE...",
		Short:   "Take that authority away, also from the revisions that are stored",
		Example: "  archivectl trust unbind --custodian archive.pem",
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, names []string) error {
			return g.each(names, func(name string) error {
				bindings, err := a.FindBindings(name, f.agency)
				if err != nil {
					return err
				}
				for i := range bindings {
					bindings[i].Removed = true
				}
				return f.change(a, bindings, lang.Word("unbound"), lang.Word("absent"))
			})
		}),
	})
}

// change applies bindings, and prints each with one status or the other.
func (f *bindFlags) change(a *archive.Archive, bindings []store.Binding, done, needless lang.Word) error {
	changed, err := a.Bind(bindings...)
	if err != nil {
		return err
	}
	for i, b := range bindings {
		status := needless
		if changed[i] {
			status = done
		}
		emit(&f.output, newBindingLine(b, status))
		f.printf("%-8s %s  %s %s", status, b.Fingerprint[:16], lang.Kept(b.Role()), b.Subject)
	}
	return nil
}

func newBindingLine(b store.Binding, status lang.Word) trustLine {
	kind := lang.Word("agency")
	if b.Agency == "" {
		kind = "custodian"
	}
	return trustLine{Fingerprint: b.Fingerprint, Kind: kind, Subject: b.Subject, Status: status, Agency: b.Agency}
}
