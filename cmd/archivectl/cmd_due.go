package main

import (
	"slices"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

type dueFlags struct {
	listing
	on, kind string
	unknown  bool
}

type dueLine struct {
	ID         string         `json:"id"`
	Kind       lifecycle.Kind `json:"kind"`
	Date       lifecycle.Day  `json:"date"`
	Title      string         `json:"title"`
	Retention  string         `json:"retention"`
	Disclosure string         `json:"disclosure"`
	Note       string         `json:"note,omitempty"`
}

func (g *global) dueCommand() *cobra.Command {
	f := &dueFlags{listing: listing{global: g}}
	cmd := &cobra.Command{
		Use:   "due",
		Short: "List what has expired, or is due for a review of its disclosure or for transfer",
		Long: `List what has expired, or is due for a review of its disclosure or for transfer. The dates aid the archivist's
judgement, and decide nothing. With --csv it is the committee's worksheet: fill in its empty columns, and give it to 'decide --batch'.`,
		Example: "  archivectl due\n  archivectl due --on 2028-01-01 --kind retention --agency 1234567 --csv > worksheet.csv",
		Args:    cobra.NoArgs,
		RunE:    g.withArchive(f.run),
	}
	cmd.Flags().StringVar(&f.on, "on", "", "list what is due on this `DATE` (default today, in Korea)")
	cmd.Flags().StringVar(&f.kind, "kind", "", "only this `KIND`: retention, disclosure or transfer")
	cmd.Flags().BoolVar(&f.unknown, "unknown", false, "list instead the records whose end of retention cannot be worked out")
	f.addFlags(cmd)
	return cmd
}

func (f *dueFlags) day(a *archive.Archive) (lifecycle.Day, error) {
	kinds := []lifecycle.Kind{lifecycle.Retention, lifecycle.Disclosure, lifecycle.Transfer}
	if f.kind != "" && !slices.Contains(kinds, lifecycle.Kind(f.kind)) {
		return "", notOneOf("kind", lifecycle.Kind(f.kind), kinds...)
	}
	if f.on == "" {
		return lifecycle.DayOf(a.Now()), nil
	}
	on := record.ParseTime(f.on)
	if on.IsZero() {
		return "", cli.Usagef("--on: %q is not a date such as 2028-01-01", f.on)
	}
	return lifecycle.DayOf(on), nil
}

func (f *dueFlags) run(cmd *cobra.Command, a *archive.Archive, _ []string) error {
	on, err := f.day(a)
	if err != nil {
		return err
	}
	packages, err := f.selected(cmd.Context(), a, a.Packages())
	if err != nil {
		return err
	}
	add, flush := f.printer()
	defer flush()
	unknown := 0
	for p, err := range packages {
		if err != nil {
			return err
		}
		problem := lifecycle.DatesOf(p).Problem
		switch {
		case problem == "":
		case f.unknown:
			add(p, lifecycle.Item{Kind: lifecycle.Retention})
		default:
			unknown++
			f.warnOfUnknown(unknown, p.ID, problem)
		}
		for _, item := range lifecycle.Due(p, on) {
			if !f.unknown && (f.kind == "" || item.Kind == lifecycle.Kind(f.kind)) {
				add(p, item)
			}
		}
	}
	if unknown > 0 {
		f.warnf("the end of retention is not known for %s, which 'archivectl due --unknown' lists", lang.Count(unknown, "record"))
	}
	return nil
}

func (f *dueFlags) warnOfUnknown(count int, id, problem string) {
	const named = 10
	if count <= named {
		f.warnf("%s: %s", id, lang.Kept(problem))
	}
}

func (f *dueFlags) printer() (add func(*index.Package, lifecycle.Item), flush func()) {
	if f.csv {
		rows := sheet.NewWriter(f.stdout, lifecycle.WorksheetHeadings()...)
		return func(p *index.Package, item lifecycle.Item) { rows.Row(lifecycle.WorksheetRow(p, item)...) }, func() { f.write(rows.Flush) }
	}
	rows := f.table(wholeColumn("ID"), wholeColumn("KIND"), wholeColumn("DATE"), wrappedColumn("TITLE"), disclosureColumn, retentionColumn, wrappedColumn("NOTE"))
	return func(p *index.Package, item lifecycle.Item) {
		line := dueLine{p.ID, item.Kind, item.Date, p.Card.Title, p.Card.Retention, p.Card.Disclosure, lifecycle.Note(p, item.Kind)}
		emit(&f.output, line)
		rows.add(line.ID, f.say(line.Kind), string(line.Date), line.Title, line.Disclosure, f.spellRetention(line.Retention), f.say(lang.Kept(line.Note)))
	}, rows.flush
}
