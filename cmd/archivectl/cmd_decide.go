package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/store"
)

type decideFlags struct {
	*global
	lifecycle.Wording
	list            string
	destroy, putOff bool
	signing         revisingFlags
}

type decidedLine struct {
	ID string `json:"id"`
	// Status is decided, held or released.
	Status   lang.Word      `json:"status"`
	Decision store.Decision `json:"decision"`
	// Signed is the number of the revision that was made.
	Signed   int           `json:"signed,omitempty"`
	Warnings []lang.Phrase `json:"warnings"`
}

func addWarrantFlags(cmd *cobra.Command, by, reason *string) {
	cmd.Flags().StringVar(reason, "reason", "", "say why, as `TEXT` for the log")
	cmd.Flags().StringVar(by, "by", "", "the `NAME` of who has decided")
}

func (g *global) decideCommand() *cobra.Command {
	f := &decideFlags{global: g}
	cmd := &cobra.Command{
		Use:   "decide (ID... | --batch LIST) --reason TEXT --by NAME",
		Short: "Reclassify records, set their retention, defer them, or approve their destruction",
		Long: `Reclassify records, set their retention, defer them, or approve their destruction. All the decisions are checked before
any is logged. On a file (철), retention, deferral and destruction cover its records. Nothing is destroyed until 'dispose --yes'.
With --key, each decision is also written into a signed revision, which is ingested.

The first decision upgrades the store to format 2, which release 0.1.0 cannot open.`,
		Example: `  archivectl decide ID --disclosure '비공개(5호)' --reason "심의 중" --by 기록관
  archivectl decide --batch worksheet.xlsx --reason "2027년 평가심의회" --by 평가심의회`,
		RunE: g.withArchive(f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.Disclosure, "disclosure", "", "the `VALUE` 공개, or 부분공개 or 비공개 with grounds, as in 비공개(5호)")
	flags.StringVar(&f.Security, "security", "", "the `LEVEL` 일반, 대외비, 3급비밀, 2급비밀 or 1급비밀")
	flags.StringVar(&f.ViewingScope, "viewing-scope", "", "the `SCOPE` 전체열람, 목록열람 or 열람불가")
	flags.StringVar(&f.Retention, "retention", "", "a new `PERIOD`, such as 10년 or 영구; for an AIP, also a last day")
	flags.BoolVar(&f.destroy, "destroy", false, "approve destruction")
	flags.BoolVar(&f.putOff, "defer", false, "put off the appraisal (보류)")
	addWarrantFlags(cmd, &f.By, &f.Reason)
	flags.StringVar(&f.list, "batch", "", "take the decisions from the CSV or xlsx `LIST`; the flags stand for its empty cells")
	f.signing.add(cmd)
	return cmd
}

func (f *decideFlags) requests(ids []string) ([]lifecycle.Request, error) {
	switch {
	case f.destroy && f.putOff:
		return nil, cli.Usagef("give --destroy or --defer, not both")
	case f.destroy:
		f.Action = store.Destroy
	case f.putOff:
		f.Action = store.Defer
	}
	switch {
	case (len(ids) == 0) == (f.list == ""):
		return nil, cli.Usagef("give either ids or --batch LIST")
	case f.list != "":
		return f.readList()
	case f.IsEmpty():
		return nil, cli.Usagef("give --disclosure, --security, --viewing-scope, --retention, --destroy or --defer")
	}
	return requestsFor(ids, f.Wording)
}

func (f *decideFlags) readList() ([]lifecycle.Request, error) {
	worksheet, err := lifecycle.ReadWorksheet(f.list, f.Wording)
	if err != nil {
		return nil, err
	}
	if worksheet.Ignored != nil {
		f.warnf("these columns mean nothing here, and were ignored: %s", strings.Join(worksheet.Ignored, ", "))
	}
	if worksheet.Undecided == 1 {
		f.warnf("1 row has no decision")
	} else if worksheet.Undecided > 1 {
		f.warnf("%d rows have no decision", worksheet.Undecided)
	}
	return worksheet.Requests, nil
}

func requestsFor(ids []string, wording lifecycle.Wording) ([]lifecycle.Request, error) {
	decision, err := wording.Decision()
	var requests []lifecycle.Request
	for _, id := range ids {
		requests = append(requests, lifecycle.Request{ID: id, Decision: decision})
	}
	return requests, err
}

func (f *decideFlags) run(cmd *cobra.Command, a *archive.Archive, ids []string) error {
	requests, err := f.requests(ids)
	if err != nil {
		return f.reportDecided(nil, err)
	}
	if !f.signing.given() {
		return f.reportDecided(lifecycle.Decide(a, requests))
	}
	intake, err := a.NewIntake(archive.Options{})
	if err != nil {
		return err
	}
	defer intake.Close()
	reviser, err := f.signing.reviser(cmd.Context(), a, intake)
	if err != nil {
		return err
	}
	return f.reportDecided(reviser.Decide(cmd.Context(), requests))
}

// reportDecided prints the decisions, or else each reason for which none was made.
func (g *global) reportDecided(decided []lifecycle.Decided, err error) error {
	refusal, refused := errors.AsType[*lifecycle.Refusal](err)
	if refused {
		for _, fault := range refusal.Faults {
			g.warnOf(fault)
		}
		g.warnf("nothing was decided")
		return cli.Bad
	}
	for _, d := range decided {
		line := decidedLine{ID: d.ID, Status: lang.Word("decided"), Decision: d.Decision, Signed: d.Signed, Warnings: append([]lang.Phrase{}, d.Warnings...)}
		switch d.Action {
		case store.Hold:
			line.Status = lang.Word("held")
		case store.Release:
			line.Status = lang.Word("released")
		}
		emit(&g.output, line)
		g.printf("%-9s %s  %s", line.Status, d.ID, d.Changes())
		if d.Signed > 0 {
			g.printf("    signed as revision %d", d.Signed)
		}
		for _, warning := range d.Warnings {
			g.warnf("%s: %s", d.ID, warning)
		}
	}
	return err
}

func (g *global) holdCommand() *cobra.Command {
	wording := lifecycle.Wording{Action: store.Hold}
	var release bool
	cmd := &cobra.Command{
		Use:   "hold [--release] ID... --reason TEXT --by NAME",
		Short: "Forbid the destruction and withdrawal of records, or allow them again",
		Long: `Forbid the destruction and withdrawal of records, or allow them again. A hold on a file (철) covers its records.
After a release, an earlier approval of destruction no longer stands.`,
		Example: `  archivectl hold ID --reason "소송 계류" --by 법무담당관`,
		Args:    cobra.MinimumNArgs(1),
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, ids []string) error {
			if release {
				wording.Action = store.Release
			}
			requests, err := requestsFor(ids, wording)
			if err != nil {
				return err
			}
			return g.reportDecided(lifecycle.Decide(a, requests))
		}),
	}
	cmd.Flags().BoolVar(&release, "release", false, "end the hold")
	addWarrantFlags(cmd, &wording.By, &wording.Reason)
	return cmd
}
