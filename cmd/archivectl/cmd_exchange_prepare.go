package main

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	lists "archivefs/internal/exchange/table"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

type prepareFlags struct {
	*global
	exchange.Preparing
	kind string
}

func (g *global) exchangePrepareCommand() *cobra.Command {
	f := &prepareFlags{global: g}
	cmd := &cobra.Command{
		Use:   "prepare [ID...] --out DIR",
		Short: "Build a transfer, a report of production or a request for approval from the store",
		Long: `Build a batch in a new folder, of the whole file (철) of each ID, or else of every file of --agency or of the store.
What a transfer brought leaves with the rows that it came with, updated by its standing.`,
		Example: `  archivectl exchange prepare --agency 1234567 --out batch
  archivectl exchange prepare --kind PROD --year 2025 --out report
  archivectl exchange prepare --kind TRANS_PLAN_REQ --year 2015 --request 정기이관 --out request`,
		RunE: g.withArchive(f.run),
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Dir, "out", "", "write the batch in the new folder `DIR`")
	flags.StringVar(&f.kind, "kind", lists.Transfer.Name, "the `KIND`: TRANS (이관), PROD (생산현황) or TRANS_PLAN_REQ (이관승인요청)")
	flags.StringVar(&f.Agency, "agency", "", "take only this `AGENCY`'s files: its code, or part of its name")
	flags.IntVar(&f.Year, "year", 0, "take only the files that were begun in this `YEAR`")
	flags.StringVar(&f.Name.Agency, "agency-code", "", "send as the agency with this `CODE` (default the files' own)")
	flags.StringVar(&f.Name.Stamp, "time", "", "the batch's `YYYYMMDDhhmmss` (default now)")
	flags.BoolVar(&f.UTF8, "utf8", false, "write UTF-8, not CP949")
	flags.StringVar(&f.Request.Type, "request", "", "ask for this `TYPE`: 이관 (the default), 정기이관, 조기이관, 연기 or 미보유")
	flags.StringVar(&f.Request.Reason, "reason", "", "the request's reason, as `TEXT`")
	flags.StringVar(&f.Request.Year, "until", "", "the `YEAR` to which a request puts the transfer off")
	return cmd
}

func (f *prepareFlags) chooseKind() error {
	switch {
	case record.IsOneOf(f.kind, lists.Transfer.Name, "이관"):
		f.Kind = lists.Transfer
	case record.IsOneOf(f.kind, lists.Production.Name, "생산현황"):
		f.Kind = lists.Production
	case record.IsOneOf(f.kind, lists.PlanRequest.Name, "이관승인요청"):
		f.Kind = lists.PlanRequest
	default:
		return notOneOf("kind", f.kind, lists.Transfer.Name, lists.Production.Name, lists.PlanRequest.Name)
	}
	if f.Kind != lists.PlanRequest && f.Request != (exchange.Request{}) {
		return cli.Usagef("--request, --reason and --until go with --kind TRANS_PLAN_REQ")
	}
	return nil
}

func (f *prepareFlags) run(cmd *cobra.Command, a *archive.Archive, ids []string) error {
	if f.Dir == "" {
		return cli.Usagef("give a new folder with --out")
	}
	if err := cmp.Or(f.chooseKind(), a.Outside(f.Dir)); err != nil {
		return err
	}
	f.IDs = ids
	f.Name.Stamp = cmp.Or(f.Name.Stamp, exchange.Stamp(time.Now()))
	o, err := exchange.Prepare(cmd.Context(), a, f.Preparing)
	if err != nil {
		return err
	}
	emit(&f.output, o)
	if f.Kind == lists.Transfer {
		f.printf("Prepared %s in %s: %s, with %s.", o.Batch, f.Dir, lang.Count(o.Accepted, "file (철)"), contentsOf(o))
	} else {
		f.printf("Prepared %s in %s: %s.", o.Batch, f.Dir, lang.Count(o.Accepted, "file (철)"))
	}
	return nil
}
