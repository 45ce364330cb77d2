package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/stream/sheet"
)

var errNoWord = cli.Usagef("give a word to search for; 'archivectl ls' lists everything")

type searchFlags struct {
	listing
	text  bool
	limit int
}

func (g *global) searchCommand() *cobra.Command {
	f := &searchFlags{listing: listing{global: g}}
	cmd := &cobra.Command{
		Use:   "search WORD...",
		Short: "Find the packages, or with --text the documents, that have every word",
		Long: `Find the packages whose latest revision has every word in its title, keywords, agency, people,
identifiers or document names. A word matches inside others, whatever the spacing, normal form or case.

With --text, find the documents that have every word in their text, best first. That covers what 'archivectl analyze' or a mount has read.`,
		Example: "  archivectl search 예산 지침\n  archivectl search 예산 --year 2010-2015 --csv > found.csv\n  archivectl search --text 청사 보수 --limit 10",
		Args:    cobra.MinimumNArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, words []string) error {
			if f.limit < 0 || f.limit > 0 && !f.text {
				return cli.Usagef("--limit takes a number of documents, and goes with --text")
			}
			if f.text {
				return f.searchText(cmd.Context(), a, strings.Join(words, " "))
			}
			return f.searchCatalogue(cmd.Context(), a, strings.Join(words, " "))
		}),
	}
	f.addFlags(cmd)
	cmd.Flags().BoolVar(&f.text, "text", false, "search the documents' text")
	cmd.Flags().IntVar(&f.limit, "limit", 0, "with --text, print only the best `N`")
	return cmd
}

func (f *searchFlags) searchCatalogue(ctx context.Context, a *archive.Archive, query string) error {
	if browse.Words(query) == nil {
		return errNoWord
	}
	err := f.print(ctx, a, browse.Search(a, access.PublicIf(f.public), query))
	if err == nil && f.printed == 0 {
		f.warnf("no package has those words in its description; 'archivectl search --text' looks inside the documents")
	}
	return err
}

// hitLine is a line of search --text.
type hitLine struct {
	ID       string `json:"id"`
	Document string `json:"document"`
	Snippet  string `json:"snippet"`
	Title    string `json:"title"`
	Open     bool   `json:"open"`
}

func (f *searchFlags) searchText(ctx context.Context, a *archive.Archive, words string) error {
	matches, err := f.matcher(a)
	if err != nil {
		return err
	}
	query := analysis.Query{Words: fulltext.Words(words), Audience: f.Audience, Filter: matches}
	if len(query.Words) == 0 {
		return errNoWord
	}
	if err := a.SweepTexts(); err != nil {
		return err
	}
	if err := f.printHits(ctx, analysis.Open(a), query); err != nil {
		return err
	}
	if f.printed == 0 {
		f.warnf("no analysed document has all those words")
		if err := f.warnOfUnknownValues(a); err != nil {
			return err
		}
	}
	return f.warnOfBacklog(a)
}

func (f *searchFlags) printHits(ctx context.Context, cache *analysis.Cache, query analysis.Query) error {
	var add func(...string)
	if f.csv {
		rows := sheet.NewWriter(f.stdout, "id", "document", "snippet")
		defer f.write(rows.Flush)
		add = func(cells ...string) { rows.Row(cells[:3]...) }
	} else {
		rows := f.table(wholeColumn("ID"), wrappedColumn("DOCUMENT"), wrappedColumn("SNIPPET"), disclosureColumn, retentionColumn)
		defer rows.flush()
		add = rows.add
	}
	for hit, err := range cache.Search(query) {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		snippet, err := cache.Snippet(hit, query.Words)
		if err != nil {
			return err
		}
		emit(&f.output, hitLine{hit.Package.ID, hit.Path, snippet, hit.Package.Card.Title, access.IsOpen(hit.Package)})
		add(hit.Package.ID, hit.Path, snippet, hit.Package.Card.Disclosure, f.spellRetention(hit.Package.Card.Retention))
		f.printed++
		if f.printed == f.limit {
			break
		}
	}
	return nil
}
