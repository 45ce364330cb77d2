package main

import (
	"cmp"
	"context"
	"iter"
	"regexp"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/content/identify"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/sheet"
)

// listing is what ls and search share: their filters and their three forms of output.
type listing struct {
	*global
	browse.Filter
	year        string
	csv, public bool
	// printed counts the rows.
	printed int
}

func (l *listing) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&l.Agency, "agency", "", "only this `AGENCY`: its code, or part of its name")
	flags.StringVar(&l.File, "file", "", "only this `FILE` (철): its identifier, or part of its title")
	flags.StringVar(&l.year, "year", "", "only those produced in `YEAR`, or in a range such as 2010-2015")
	flags.StringVar((*string)(&l.Format), "format", "", "only this `FORMAT`: "+format.List(readableFormats(), "or")+"; listed, for records with no package; or exchange, for kept lists")
	flags.StringVar((*string)(&l.DocumentFormat), "document-format", "", "only those with an analysed document in this `FORMAT`, such as hwp5 or pdf")
	flags.StringVar(&l.Disclosure, "disclosure", "", "only this `VALUE`: 공개, 부분공개 or 비공개")
	flags.StringVar(&l.Retention, "retention", "", "only this `PERIOD`, such as 영구 or 30년")
	flags.StringVar((*string)(&l.State), "state", "", "only those last found in this `STATE`: ok, damaged or missing")
	flags.BoolVar(&l.public, "public", false, "only records that are positively open")
	flags.BoolVar(&l.Waived, "waived", false, "only those admitted under a waiver")
	flags.BoolVar(&l.Unauthorized, "unauthorized", false, "only those with a revision whose signer has no authority")
	flags.BoolVar(&l.csv, "csv", false, "write CSV for Excel")
}

var yearRange = regexp.MustCompile(`^([1-9]\d{3})년?(?:[-~]([1-9]\d{3})년?)?$`)

func readableFormats() (names []string) {
	for _, name := range all.Readable() {
		names = append(names, string(name))
	}
	return names
}

func documentFormats() (names []string) {
	for _, name := range identify.Formats() {
		names = append(names, string(name))
	}
	return names
}

func (l *listing) check() error {
	formats := append(readableFormats(), string(record.Listed), string(record.Evidence), string(record.Unknown))
	switch m := yearRange.FindStringSubmatch(l.year); {
	case l.csv && l.json:
		return cli.Usagef("give --csv or --json, not both")
	case l.year != "" && m == nil:
		return cli.Usagef("--year: %q is not a year or a range of years", l.year)
	case l.Format != "" && !record.IsOneOf(string(l.Format), formats...):
		return notOneOf("format", string(l.Format), formats...)
	case l.DocumentFormat != "" && !record.IsOneOf(string(l.DocumentFormat), documentFormats()...):
		return notOneOf("document-format", string(l.DocumentFormat), documentFormats()...)
	case !slices.Contains([]store.Outcome{"", store.OK, store.Damaged, store.Missing}, l.State):
		return notOneOf("state", l.State, store.OK, store.Damaged, store.Missing)
	case m != nil:
		l.FromYear, _ = strconv.Atoi(m[1])
		l.ToYear, _ = strconv.Atoi(cmp.Or(m[2], m[1]))
	}
	return nil
}

// matcher checks the filters, and returns their test.
func (l *listing) matcher(a *archive.Archive) (func(*index.Package) bool, error) {
	if err := l.check(); err != nil {
		return nil, err
	}
	l.Audience = access.PublicIf(l.public)
	return l.Matcher(a)
}

// warnOfBacklog says how many of the packages that the other filters let through have not been analysed.
func (l *listing) warnOfBacklog(a *archive.Archive) error {
	others := l.Filter
	others.DocumentFormat = ""
	matches, err := others.Matcher(a)
	if err != nil {
		return err
	}
	backlog, err := analysis.Open(a).Backlog(matches)
	if backlog.Packages > 0 {
		l.warnOf(advice.Wrap(lang.Errorf("%s", backlog), advice.Analyze))
	}
	return err
}

// selected yields those of the packages that the filters let through.
func (l *listing) selected(ctx context.Context, a *archive.Archive, packages iter.Seq2[*index.Package, error]) (iter.Seq2[*index.Package, error], error) {
	matches, err := l.matcher(a)
	if err == nil && l.DocumentFormat != "" {
		err = l.warnOfBacklog(a)
	}
	return func(yield func(*index.Package, error) bool) {
		found := false
		for p, err := range packages {
			err = cmp.Or(err, ctx.Err())
			if err == nil && !matches(p) {
				continue
			}
			found = true
			if !yield(p, err) {
				return
			}
		}
		if found {
			return
		}
		if err := l.warnOfUnknownValues(a); err != nil {
			yield(nil, err)
		}
	}, err
}

// warnOfUnknownValues only offers the nearest value, and does not take it: a verb may go on to change what it selects.
func (l *listing) warnOfUnknownValues(a *archive.Archive) error {
	unknown, err := l.UnknownValues(a)
	for _, u := range unknown {
		var nearest []string
		if u.Nearest != "" {
			nearest = []string{u.Nearest}
		}
		l.warnf("--%s: no record has %q.%s", u.Filter, u.Value, didYouMean(nearest))
	}
	return err
}

func (l *listing) print(ctx context.Context, a *archive.Archive, packages iter.Seq2[*index.Package, error]) error {
	packages, err := l.selected(ctx, a, packages)
	if err != nil {
		return err
	}
	var add func(*packageLine)
	if l.csv {
		rows := sheet.NewWriter(l.stdout, "id", "title", "level", "agency", "file", "date", "disclosure", "retention", "format", "revision", "size", "status", "checked",
			"retention-end", "next-review", "held")
		defer l.write(rows.Flush)
		add = func(p *packageLine) {
			rows.Row(p.ID, p.Title, string(p.Level), p.Agency, p.File, p.Date, p.Disclosure, p.Retention, string(p.Format),
				strconv.Itoa(p.Revision), strconv.FormatInt(p.Size, 10), p.state().String(), record.FormatUTC(p.Checked),
				string(p.RetentionEnd), string(p.NextReview), strconv.FormatBool(p.Held))
		}
	} else {
		rows := l.table(wholeColumn("ID"), optionalColumn("FORMAT"), optionalColumn("REV"), wrappedColumn("STATE"), wrappedColumn("TITLE"),
			optionalColumn("AGENCY"), optionalColumn("DATE"), disclosureColumn, retentionColumn)
		defer rows.flush()
		add = func(p *packageLine) {
			emit(&l.output, p)
			rows.add(p.ID, string(p.Format), strconv.Itoa(p.Revision), l.say(p.state()), p.Title, p.Agency, p.Date, p.Disclosure, l.spellRetention(p.Retention))
		}
	}
	for p, err := range packages {
		if err != nil {
			return err
		}
		add(new(newPackageLine(p)))
		l.printed++
	}
	return nil
}
