package main

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/exchange"
	lists "archivefs/internal/exchange/table"
	"archivefs/internal/lang"
	"archivefs/internal/stream/sheet"
)

// fieldName names a field of a list.
type fieldName string

type rowLine struct {
	Line     int                  `json:"line"`
	Values   map[fieldName]string `json:"values"`
	Meanings map[fieldName]string `json:"meanings"`
}

func newRowLine(row *lists.Row) rowLine {
	line := rowLine{row.Line, map[fieldName]string{}, map[fieldName]string{}}
	for i, value := range row.Values {
		f := row.Field(i)
		if line.Values[fieldName(f.Name)] = value; f.Meaning(value) != "" {
			line.Meanings[fieldName(f.Name)] = f.Meaning(value)
		}
	}
	return line
}

func (g *global) exchangeShowCommand() *cobra.Command {
	var (
		name string
		csv  bool
	)
	cmd := &cobra.Command{
		Use:     "show FILE",
		Short:   "Print a list with its column names and the meanings of its codes",
		Example: "  archivectl exchange show 1234567_TRANS_DTL_20130201093000.txt --csv > records.csv",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			t := exchange.TableOf(args[0])
			if name != "" {
				t, _ = lists.Named(name)
			}
			if t == nil {
				return cli.Usagef("give --table, one of %s", strings.Join(lists.Names(), ", "))
			} else if csv && g.json {
				return cli.Usagef("give --csv or --json, not both")
			}
			return g.showList(t, args[0], csv)
		},
	}
	cmd.Flags().StringVar(&name, "table", "", "the list's `TABLE`, if its name does not tell")
	cmd.Flags().BoolVar(&csv, "csv", false, "write CSV for Excel")
	return cmd
}

func (g *global) showList(t *lists.Table, file string, csv bool) error {
	widest, status := 0, cli.OK
	if err := exchange.EachRow(t, file, func(row *lists.Row, faults []lists.Fault) error {
		for _, f := range faults {
			if cli.LanguageOf(g.stderr) == lang.Korean {
				g.warnf("%s, line %d: %s", file, f.Line, f.Korean) // it names the field
			} else {
				g.warnf("%s, line %d, %s: %s", file, f.Line, f.Field, f.Message)
			}
			status = cli.Bad
		}
		widest = max(widest, len(row.Values))
		return nil
	}); err != nil {
		return err
	}
	headings := append([]string{"line"}, exchange.Headings(t, widest)...)
	var add func(...string)
	if csv {
		rows := sheet.NewWriter(g.stdout, headings...)
		rows.Keep = sheet.KeepLineBreaks // so that a description can be written back
		defer g.write(rows.Flush)
		add = rows.Row
	} else {
		columns := []column{wholeColumn("line")}
		for _, heading := range headings[1:] {
			columns = append(columns, column{heading: lang.Verbatim(heading)})
		}
		rows := g.table(columns...)
		defer rows.flush()
		add = rows.add
	}
	return cmp.Or(exchange.EachRow(t, file, func(row *lists.Row, _ []lists.Fault) error {
		emit(&g.output, newRowLine(row))
		cells := exchange.Shown(row)
		if t.Gap > 0 && len(cells) >= len(t.Fields) {
			cells = slices.Insert(cells, t.Gap+len(cells)-len(t.Fields), make([]string, widest-len(cells))...)
		}
		add(append([]string{strconv.Itoa(row.Line)}, cells...)...)
		return nil
	}), status.Err())
}

type writtenLine struct {
	Path string `json:"path"`
}

func (g *global) exchangeWriteCommand() *cobra.Command {
	var opts exchange.Writing
	cmd := &cobra.Command{
		Use:   "write FILE... --out DIR",
		Short: "Make lists, and their end file, from CSV, xlsx or JSON",
		Long: `Make lists, and then their end file, from CSV, xlsx or JSON with the column names that show prints.
A FILE named as its list is, such as a draft, needs no other flags. If any row is wrong, nothing is written.`,
		Example: `  archivectl exchange write outgoing/drafts/1234567_PROD_RESULT_20130201093000.csv --out outgoing
  archivectl exchange write plan.xlsx --table TRANS_PLAN --agency 1234567 --out outgoing`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, sources []string) error {
			if opts.Dir == "" {
				return cli.Usagef("give the folder to write in with --out")
			} else if err := g.outsideStore(opts.Dir); err != nil {
				return err
			}
			written, err := exchange.Write(sources, opts, time.Now(), g.printProblem)
			if err != nil || written == nil {
				return cmp.Or(err, error(cli.Bad))
			}
			for _, name := range written {
				emit(&g.output, writtenLine{name})
				g.printf("wrote %s", name)
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&opts.Dir, "out", "", "write in the folder `DIR`")
	flags.StringVar(&opts.Name.Token, "table", "", "the `TABLE`, such as TRANS_PLAN")
	flags.StringVar(&opts.Name.Agency, "agency", "", "the agency's `CODE`")
	flags.StringVar(&opts.Name.Stamp, "time", "", "the batch's `YYYYMMDDhhmmss` (default now)")
	flags.BoolVar(&opts.UTF8, "utf8", false, "write UTF-8, not CP949")
	flags.BoolVar(&opts.Replace, "force", false, "replace files that are there")
	return cmd
}
