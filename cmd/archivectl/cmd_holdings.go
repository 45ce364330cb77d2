package main

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/content"
	"archivefs/internal/disk"
	"archivefs/internal/holdings"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/stream/sheet"
)

type holdingsFlags struct {
	listing
	by, out             string
	html, force, atRisk bool
}

func (g *global) holdingsCommand() *cobra.Command {
	f := &holdingsFlags{listing: listing{global: g}}
	cmd := &cobra.Command{
		Use:   "holdings",
		Short: "Sum packages, documents and bytes, and show what is at risk",
		Long: fmt.Sprintf(`Sum the packages, their original documents and those documents' bytes, by one key or two.

At risk is an original in a proprietary format, with no preservation copy, of a record that is kept
for %d years or more, or for an unknown period. Formats are known once 'archivectl analyze' has run.`, holdings.LongYears),
		Example: `  archivectl holdings --by document-format
  archivectl holdings --by agency,year --csv > holdings.csv
  archivectl holdings --by year,retention --html --out holdings.html
  archivectl holdings --at-risk --retention 영구`,
		Args: cobra.NoArgs,
		RunE: g.withArchive(f.run),
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.by, "by", string(holdings.DocumentFormat), "group by `KEY[,KEY]`: year, agency, format, document-format, retention, disclosure or ingest-year")
	flags.BoolVar(&f.atRisk, "at-risk", false, "list instead each document that is at risk")
	flags.BoolVar(&f.html, "html", false, "write a page with charts")
	flags.StringVar(&f.out, "out", "", "write the page to `FILE`, not to standard output")
	flags.BoolVar(&f.force, "force", false, "replace a file that is there")
	return cmd
}

func (f *holdingsFlags) checkOutput(flags *pflag.FlagSet, a *archive.Archive) error {
	switch {
	case f.html && (f.csv || f.json):
		return cli.Usagef("give only one of --html, --csv and --json")
	case f.atRisk && (f.html || flags.Changed("by")):
		return cli.Usagef("--at-risk lists documents, and takes neither --by nor --html")
	case f.out != "" && !f.html:
		return cli.Usagef("--out is for the page: give --html too")
	}
	return a.Outside(f.out)
}

func (f *holdingsFlags) run(cmd *cobra.Command, a *archive.Archive, _ []string) error {
	by, err := holdings.ParseKeys(f.by)
	if err != nil {
		return cli.Usagef("--by: %w%s", err, nearestKey(f.by))
	}
	if err := f.checkOutput(cmd.Flags(), a); err != nil {
		return err
	}
	packages, err := f.selected(cmd.Context(), a, a.Packages())
	if err != nil {
		return err
	}
	cache := analysis.Open(a)
	defer cache.Close()
	if f.atRisk {
		return f.listAtRisk(packages, cache)
	}
	groupings := [][]holdings.Key{by}
	if f.html {
		groupings = holdings.PageGroupings(by)
	}
	sums, err := holdings.Count(packages, cache, groupings...)
	if err != nil {
		return err
	}
	defer f.warnOfNotAnalysed(sums.Total.NotAnalysed)
	if f.html {
		return f.writePage(sums, holdings.Caption{Time: a.Now(), Selection: filtersGiven(cmd)})
	}
	f.printSums(sums)
	return nil
}

// nearestKey offers a key for the first word that is none.
func nearestKey(by string) lang.Phrase {
	var keys []string
	for _, key := range holdings.Keys() {
		keys = append(keys, string(key))
	}
	for word := range strings.SplitSeq(by, ",") {
		nearest := browse.NearestValue(word, keys)
		if nearest != "" && nearest != strings.TrimSpace(word) {
			return lang.Phrasef(".%s", didYouMean([]string{nearest}))
		}
	}
	return lang.Phrase{}
}

func (f *holdingsFlags) warnOfNotAnalysed(count int) {
	if count > 0 {
		err := lang.Errorf("not analysed yet, so of unknown format and not counted as at risk: %d of the documents", count)
		f.warnOf(advice.Wrap(err, advice.AnalyzeForHoldings))
	}
}

// filtersGiven spells the filters that were set, so that a page of a part is not taken for one of the whole.
func filtersGiven(cmd *cobra.Command) string {
	var given []string
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		switch {
		case !flag.Changed, slices.Contains([]string{"by", "html", "out", "force"}, flag.Name):
		case flag.Value.String() == "true":
			given = append(given, flag.Name)
		default:
			given = append(given, flag.Name+" "+flag.Value.String())
		}
	})
	return strings.Join(given, ", ")
}

func (f *holdingsFlags) writePage(sums *holdings.Holdings, caption holdings.Caption) error {
	write := func(w io.Writer) error { return sums.WritePage(w, caption) }
	if f.out == "" {
		return write(f.stdout)
	}
	return disk.WriteOutput(f.out, f.force, write)
}

// rowWriter returns what adds a row to the CSV or to the table, and what ends that.
func (f *holdingsFlags) rowWriter(headings ...lang.Word) (add func(cells ...string), end func()) {
	var names []string
	var columns []column
	for _, heading := range headings {
		names = append(names, string(heading))
		columns = append(columns, column{heading: lang.Verbatim(strings.ToUpper(f.say(heading))), mayWrap: heading == "document" || heading == "agency-name"})
	}
	if f.csv {
		rows := sheet.NewWriter(f.stdout, names...)
		return rows.Row, func() { f.write(rows.Flush) }
	}
	rows := f.table(columns...)
	return rows.add, rows.flush
}

// holdingsLine has only the keys that were asked for.
type holdingsLine struct {
	Year           string `json:"year,omitempty"`
	Agency         string `json:"agency,omitempty"`
	AgencyName     string `json:"agencyName,omitempty"`
	Format         string `json:"format,omitempty"`
	DocumentFormat string `json:"documentFormat,omitempty"`
	Retention      string `json:"retention,omitempty"`
	Disclosure     string `json:"disclosure,omitempty"`
	IngestYear     string `json:"ingestYear,omitempty"`
	holdings.Counts
}

func newHoldingsLine(sums *holdings.Holdings, by []holdings.Key, row holdings.Row) holdingsLine {
	line := holdingsLine{Counts: row.Counts}
	for i, key := range by {
		value := row.Values[i]
		switch key {
		case holdings.Year:
			line.Year = value
		case holdings.Agency:
			line.Agency, line.AgencyName = value, sums.AgencyName(value)
		case holdings.Format:
			line.Format = value
		case holdings.DocumentFormat:
			line.DocumentFormat = value
		case holdings.Retention:
			line.Retention = value
		case holdings.Disclosure:
			line.Disclosure = value
		case holdings.IngestYear:
			line.IngestYear = value
		}
	}
	return line
}

func (f *holdingsFlags) printSums(sums *holdings.Holdings) {
	table := sums.Tables[0]
	var keys []lang.Word
	for _, key := range table.By {
		keys = append(keys, lang.Word(key))
	}
	heading := slices.Concat(keys, []lang.Word{lang.Word("packages"), lang.Word("documents"), lang.Word("bytes"), lang.Word("at-risk"), lang.Word("not-analysed")})
	agency := slices.Index(table.By, holdings.Agency)
	if agency >= 0 {
		heading = append(heading, lang.Word("agency-name"))
	}
	add, end := f.rowWriter(heading...)
	defer end()
	for _, row := range table.Rows() {
		emit(&f.output, newHoldingsLine(sums, table.By, row))
		cells := slices.Concat(row.Values[:len(keys)], countCells(row.Counts))
		if agency >= 0 {
			cells = append(cells, sums.AgencyName(row.Values[agency]))
		}
		add(cells...)
	}
	// In a spreadsheet a total would be summed again.
	if !f.csv {
		total := holdings.Values{f.say(lang.Text("total"))}
		add(slices.Concat(total[:len(keys)], countCells(sums.Total))...)
	}
}

func countCells(c holdings.Counts) []string {
	return []string{strconv.Itoa(c.Packages), strconv.Itoa(c.Documents), strconv.FormatInt(c.Bytes, 10), strconv.Itoa(c.AtRisk), strconv.Itoa(c.NotAnalysed)}
}

type atRiskLine struct {
	ID             string         `json:"id"`
	DocumentFormat content.Format `json:"documentFormat"`
	Retention      string         `json:"retention"`
	Bytes          int64          `json:"bytes"`
	Document       string         `json:"document"`
}

func (f *holdingsFlags) listAtRisk(packages iter.Seq2[*index.Package, error], analyses holdings.Analyses) error {
	notAnalysed := 0
	defer func() { f.warnOfNotAnalysed(notAnalysed) }()
	add, end := f.rowWriter(lang.Word("id"), lang.Word("document-format"), lang.Word("retention"), lang.Word("bytes"), lang.Word("document"))
	defer end()
	for p, err := range packages {
		if err != nil {
			return err
		}
		documents, lacking, err := holdings.DocumentsOf(p, analyses)
		if err != nil {
			return err
		}
		notAnalysed += lacking
		for _, d := range holdings.AtRisk(p, documents) {
			emit(&f.output, atRiskLine{p.ID, d.Format, p.Card.Retention, d.Size, d.Path})
			add(p.ID, string(d.Format), p.Card.Retention, strconv.FormatInt(d.Size, 10), d.Path)
		}
	}
	return nil
}
