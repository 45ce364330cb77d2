package main

import (
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/lang"
)

// analyzedLine is a line of analyze.
type analyzedLine struct {
	ID string `json:"id"`
	content.Document
}

// unreadLine is that of a package whose documents could not be read.
type unreadLine struct {
	ID    string `json:"id"`
	Error string `json:"error"`
}

// textCounts has the number of documents in each state.
type textCounts map[content.TextState]int

func (c textCounts) tallies() lang.List { return lang.Tallies(c, slices.Sorted(maps.Keys(c))...) }

// printAmiss tells of a document that has no text, or whose format is flagged.
func (o *output) printAmiss(where string, d content.Document) {
	if d.Text == content.Extracted && !d.Misnamed && d.Broken == "" {
		return
	}
	line := lang.Phrasef("%-11s %s  %s", lang.Word(d.Text), where, d.Identity)
	if d.Detail != "" && d.Detail != d.Broken {
		line = lang.Phrasef("%s; %s", line, d.Detail)
	}
	o.printf("%s", line)
}

type analyzeFlags struct {
	*global
	scanning scanningFlags
	counts   textCounts
	status   cli.Status
}

func (g *global) analyzeCommand() *cobra.Command {
	f := &analyzeFlags{global: g, counts: textCounts{}}
	cmd := &cobra.Command{
		Use:   "analyze [ID...]",
		Short: "Identify the documents' formats, and take their text",
		Long: `Identify each document that has not been analysed, and take its text for 'search --text' and the mount's text/.
A package that is named is analysed again. The results are a cache beside the index, and the work may be stopped and taken up again.

It lists the documents that gave no text, or whose names lie. Exit status 1 means that a package is damaged, or has a virus.
With --clamd, the packages are first scanned for viruses, whether or not they have been analysed, and that is logged.`,
		Example: "  archivectl analyze\n  archivectl analyze --json 1234567_S1_F-2012-001_R-0001",
		RunE:    g.withArchive(f.run),
	}
	f.scanning.add(cmd)
	return cmd
}

func (f *analyzeFlags) run(cmd *cobra.Command, a *archive.Archive, ids []string) error {
	if err := f.checkForViruses(cmd, a, ids); err != nil {
		return err
	}
	var opts analysis.Options
	if len(ids) > 0 {
		opts.IDs = ids
	}
	err := analysis.Open(a).Analyze(cmd.Context(), opts, f.report)
	if len(f.counts) > 0 {
		f.notef("documents analysed: %s", f.counts.tallies())
	} else if err == nil && f.status == cli.OK {
		f.notef("there is no document left to analyse")
	}
	if err != nil {
		return err
	}
	return f.status.Err()
}

func (f *analyzeFlags) report(r analysis.Report) {
	if r.Err != nil {
		emit(&f.output, unreadLine{r.ID, advice.Explain(r.Err)})
		f.warnOf(lang.Errorf("%s was not analysed: %w", r.ID, r.Err))
		f.status = f.status.After(r.Err)
		return
	}
	f.counts[r.Text]++
	emit(&f.output, analyzedLine{r.ID, r.Document})
	f.printAmiss(r.ID+"/"+r.Path, r.Document)
}
