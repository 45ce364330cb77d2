package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/history"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

type showLine struct {
	packageLine
	// Summary is the description as it is signed, and Standing what holds now.
	Summary   record.Summary     `json:"summary"`
	Standing  standingLine       `json:"standing"`
	Revisions []revisionLine     `json:"revisions"`
	Objects   []objectLine       `json:"objects"`
	History   []history.Revision `json:"history,omitempty"`
	// Documents are those of the current revision, once they have been analysed.
	Documents []content.Document `json:"documents,omitempty"`
}

type revisionLine struct {
	Revision   int                `json:"revision"`
	Title      string             `json:"title"`
	Object     string             `json:"object"`
	Files      []fileLine         `json:"files"`
	Signatures []record.Signature `json:"signatures"`
	External   []record.External  `json:"external,omitempty"`
}

type fileLine struct {
	Path   string `json:"path"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

type objectLine struct {
	Object   string        `json:"object"`
	Path     string        `json:"path"`
	Name     string        `json:"name"`
	Revision int           `json:"revision"`
	Ingested time.Time     `json:"ingested"`
	Status   store.Outcome `json:"status"`
	Checked  time.Time     `json:"checked"`
	// Findings are those of the last check, then those of the ingest, with its waivers.
	Findings []record.Finding `json:"findings"`
}

func (g *global) showCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "show ID",
		Short:   "Describe a package: its revisions, files, signers, waivers and last check",
		Example: "  archivectl show 1234567_S1_F-2012-001_R-0001",
		Args:    cobra.ExactArgs(1),
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, args []string) error {
			p, err := a.Package(args[0])
			gone, disposed := errors.AsType[*archive.DisposedError](err)
			if disposed {
				g.showDisposed(gone.Disposed)
				return nil
			}
			if err != nil {
				return err
			}
			line, err := describe(a, p)
			line.History = g.historyOf(a, p)
			line.Documents = g.analysedOf(a, p)
			emit(&g.output, line)
			g.printShow(&line)
			return err
		}),
	}
}

// analysedOf does without the documents' formats if the cache cannot be read.
func (g *global) analysedOf(a *archive.Archive, p *index.Package) []content.Document {
	documents, _, err := analysis.Open(a).Documents(p)
	if err != nil {
		g.warnOf(err)
	}
	return documents
}

// describe says as much as it can. Its error is for an object whose admission could not be read.
func describe(a *archive.Archive, p *index.Package) (line showLine, failure error) {
	line = showLine{packageLine: newPackageLine(p), Standing: newStandingLine(p), Revisions: []revisionLine{}}
	opened := map[string]*record.Package{}
	for _, o := range p.Objects {
		held := objectLine{
			Object: o.Key, Path: store.ObjectDir(o.Key), Revision: o.Revision(), Ingested: o.Admitted,
			Status: o.Fixity.Outcome, Checked: o.Fixity.Checked, Findings: append([]record.Finding{}, o.Fixity.Findings...),
		}
		object, err := a.Object(&o)
		if err == nil {
			held.Name, held.Findings = object.Name, append(held.Findings, object.Findings...)
			opened[o.Key], err = a.Contents(&o)
		}
		failure = cmp.Or(failure, err)
		line.Objects = append(line.Objects, held)
	}
	for n := 1; n <= p.Revisions(); n++ {
		o := p.Holder(n)
		if o == nil || opened[o.Key] == nil {
			continue
		}
		revision := opened[o.Key].Revision(n)
		shown := revisionLine{
			Revision: n, Title: revision.Summary.Title, Object: o.Key, Files: []fileLine{},
			Signatures: append([]record.Signature{}, revision.Signatures...), External: revision.External,
		}
		for _, e := range revision.Entries {
			shown.Files = append(shown.Files, fileLine{e.Path(), e.Size, e.SHA256})
		}
		if line.Revisions = append(line.Revisions, shown); n == line.Revision {
			line.Summary, line.Title = o.Redated(n, revision.Summary), revision.Summary.Title
		}
	}
	return line, failure
}

func (g *global) printShow(line *showLine) {
	s := &line.Summary
	pair := func(first, second string) lang.Phrase { return lang.Verbatim(strings.TrimSpace(first + " " + second)) }
	g.printField(field("id"), lang.Verbatim(line.ID))
	g.printField(field("title"), lang.Verbatim(line.Title))
	g.printField(field("format"), pair(string(line.Format), g.say(lang.Word(s.Level))))
	g.printField(field("state"), line.state())
	g.printField(field("agency"), pair(s.Agency, s.AgencyCode))
	g.printField(field("file"), pair(s.FileTitle, s.FileID))
	g.printField(field("created"), g.spellDate(s.Dates().Created))
	g.printField(field("keywords"), lang.Verbatim(strings.Join(s.Keywords, ", ")))
	g.printField(field("medium"), lang.Verbatim(s.Medium))
	g.printField(field("location"), lang.Verbatim(s.Location))
	g.printStanding(line)
	for _, sub := range s.SubFiles {
		g.printf("%-11s %s %s", field("sub-file"), sub.Title, sub.ID)
	}
	for _, r := range line.Revisions {
		g.printf("")
		g.printf("revision %d: %s", r.Revision, r.Title)
		g.printSignatures(r.Signatures)
		for _, f := range r.Files {
			g.printf("    %9s  %s", humanize.IBytes(uint64(f.Size)), f.Path)
			at := slices.IndexFunc(line.Documents, func(d content.Document) bool { return d.Path == f.Path })
			if at >= 0 && r.Revision == line.Revision {
				g.printf("    %9s  %s; text: %s", "", line.Documents[at].Identity, lang.Word(line.Documents[at].Text))
			}
		}
		for _, e := range r.External {
			g.printf("     external  %s", e)
		}
	}
	g.printHistorySection(line.History)
	for _, o := range line.Objects {
		g.printf("")
		g.printf("received as revision %d: %s", o.Revision, o.Name)
		g.printf("    in %s", o.Path)
		g.printf("    ingested %s; %s at the last check, %s", o.Ingested, lang.Word(o.Status), o.Checked)
		g.printFindings(o.Findings)
	}
	g.printDecisions(&line.Standing)
}

// printField leaves out a field that has no value.
func (o *output) printField(label, value lang.Phrase) {
	if !value.IsZero() {
		o.printf("%-11s %s", label, value)
	}
}
