package main

import (
	"context"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// disposingFlags are what dispose and withdraw share.
type disposingFlags struct {
	*global
	yes         bool
	certificate string
	sign        signFlags
}

type disposalLine struct {
	ID string `json:"id"`
	// Status is destroyed or withdrawn; planned, without --yes; unfinished, if bytes remain; or kept.
	Status   lang.Word       `json:"status"`
	Title    string          `json:"title"`
	Disposal *store.Disposal `json:"disposal,omitempty"`
	Error    lang.Phrase     `json:"error,omitzero"`
}

func (f *disposingFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.yes, "yes", false, "do it; without this it only lists what would go")
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "write a page of what has gone to `FILE`; with --key, its signature to FILE.p7s")
	f.sign.add(cmd)
}

func (g *global) disposeCommand() *cobra.Command {
	f := &disposingFlags{global: g}
	cmd := &cobra.Command{
		Use:   "dispose [ID...] [--yes]",
		Short: "Destroy the records that have an approval, have expired and are not on hold",
		Long: `Destroy the records that have an approval, have expired and are not on hold. A file (철) goes only with all its records.
This cannot be undone. It also finishes any disposal that was cut short. Replicas need 'replicate --dispose'.

Exit status 1 means that a record which was named may not be destroyed.`,
		Example: "  archivectl dispose\n  archivectl dispose --yes --certificate 폐기확인서.html --key archive.p12",
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, ids []string) error {
			return f.run(cmd.Context(), a, len(ids) > 0, func() (*lifecycle.Plan, error) {
				if f.yes {
					return lifecycle.Destroy(a, ids)
				}
				return lifecycle.PlanDestruction(a, ids)
			})
		}),
	}
	f.add(cmd)
	return cmd
}

func (g *global) withdrawCommand() *cobra.Command {
	f := &disposingFlags{global: g}
	var w lifecycle.Withdrawal
	cmd := &cobra.Command{
		Use:   "withdraw ID [--revision N] --reason TEXT --by NAME [--yes]",
		Short: "Take out a package or its latest revision, whatever its retention",
		Long: `Take out a package or its latest revision, whatever its retention. It is for a mistake, and for a sender's copy
once its transfer is accepted. This cannot be undone. Replicas need 'replicate --dispose'.`,
		Example: `  archivectl withdraw ID --reason "잘못 입수" --by 기록관 --yes`,
		Args:    cobra.ExactArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			w.ID = args[0]
			if w.Revision < 1 && cmd.Flags().Changed("revision") {
				return cli.Usagef("--revision: revisions count from 1")
			}
			return f.run(cmd.Context(), a, true, func() (*lifecycle.Plan, error) {
				if f.yes {
					return lifecycle.Withdraw(a, w)
				}
				return lifecycle.PlanWithdrawal(a, w)
			})
		}),
	}
	cmd.Flags().IntVar(&w.Revision, "revision", 0, "take out only revision `N`, the latest, so that the one before is current again")
	addWarrantFlags(cmd, &w.By, &w.Reason)
	f.add(cmd)
	return cmd
}

// beginCertificate returns nil if none is to be written.
func (f *disposingFlags) beginCertificate(ctx context.Context, a *archive.Archive) (*lifecycle.Certificate, error) {
	var signer *pki.Signer
	err := a.Outside(f.certificate)
	switch {
	case err != nil:
		return nil, err
	case f.certificate == "" && f.sign.key != "":
		return nil, cli.Usagef("--key signs the certificate: give --certificate FILE")
	case f.sign.key+f.sign.cert+f.sign.tsa != "":
		signer, err = f.sign.signer(ctx)
	}
	if err != nil || f.certificate == "" || !f.yes {
		return nil, err
	}
	return lifecycle.NewCertificate(f.certificate, signer)
}

func (f *disposingFlags) run(ctx context.Context, a *archive.Archive, named bool, work func() (*lifecycle.Plan, error)) error {
	certificate, err := f.beginCertificate(ctx, a)
	if err != nil {
		return err
	}
	if certificate != nil {
		defer certificate.Discard()
	}
	plan, err := work()
	if err != nil && plan != nil && f.yes {
		return advice.Wrap(lang.Errorf("the disposal is logged, but its bytes may remain: %w", err), advice.FinishDisposal)
	} else if err != nil {
		return err
	}
	status := f.print(plan, named)
	removals := plan.All()
	switch {
	case len(removals) == 0:
		f.notef("nothing is to be destroyed")
	case !f.yes:
		f.notef("nothing was changed: give --yes to do this")
	case certificate != nil:
		if err := certificate.Write(a, removals); err != nil {
			return lang.Errorf("the disposal is done, but not its certificate; give the same ids again for that: %w", err)
		}
		f.notef("wrote %s", f.certificate)
	}
	return status.Err()
}

func (f *disposingFlags) print(plan *lifecycle.Plan, named bool) (status cli.Status) {
	done := len(plan.Removals) + len(plan.Unfinished)
	for i, r := range plan.All() {
		line := disposalLine{ID: r.ID, Status: lang.Word(r.Kind), Title: r.Title, Disposal: &r.Disposal}
		if r.Err != nil {
			line.Status, line.Error, status = lang.Word("unfinished"), explained(advice.Wrap(r.Err, advice.FinishDisposal)), cli.Failed
		} else if !f.yes && i < done {
			line.Status = lang.Word("planned")
		}
		f.printDisposal(line)
		if r.Remaining > 0 {
			f.printf("    revision %d goes, and %d is current again", r.Objects[0].Revision, r.Remaining)
		}
	}
	for _, kept := range plan.Kept {
		f.printDisposal(disposalLine{ID: kept.ID, Status: lang.Word("kept"), Title: kept.Title, Error: explained(kept.Why)})
		if named {
			status = max(status, cli.Bad)
		}
	}
	return status
}

func (o *output) printDisposal(line disposalLine) {
	emit(o, line)
	o.printf("%-9s %s  %s", line.Status, line.ID, line.Title)
	if !line.Error.IsZero() {
		o.printf("    %s", line.Error)
	}
}
