package main

import (
	"cmp"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// standingLine is what holds for a record now, and why.
type standingLine struct {
	record.Rights
	Sources standing.Sources `json:"sources"`
	// Doubts keep the record from being open, whatever its rights.
	Doubts []string `json:"doubts"`
	// Findings are the objections to stored revisions.
	Findings  []record.Finding `json:"findings"`
	Retention string           `json:"retention,omitempty"`
	// Hold and Approval are the decisions of those kinds that stand.
	Hold      *store.Decision  `json:"hold,omitempty"`
	Approval  *store.Decision  `json:"approval,omitempty"`
	Decisions []store.Decision `json:"decisions"`
	Disposals []store.Disposal `json:"disposals"`
}

func newStandingLine(p *index.Package) standingLine {
	s := &p.Standing
	line := standingLine{Rights: s.Rights, Sources: s.Sources, Doubts: []string{}, Findings: s.Objections()}
	line.Retention, line.Hold, line.Approval = s.Retention.Period, s.Hold, s.Approval
	line.Decisions, line.Disposals = []store.Decision{}, []store.Disposal{}
	for _, e := range p.Entries {
		if e.Decision != nil {
			line.Decisions = append(line.Decisions, *e.Decision)
		}
		if e.Disposal != nil {
			line.Disposals = append(line.Disposals, *e.Disposal)
		}
	}
	if p.Latest().Format != record.Evidence {
		line.Doubts = append(line.Doubts, s.Doubts...)
	}
	return line
}

func (g *global) printStanding(line *showLine) {
	s := &line.Standing
	row := func(label lang.Phrase, value string, source standing.Source) {
		if value != "" {
			g.printField(label, lang.Phrasef("%s (from %s)", value, lang.Kept(source)))
		}
	}
	row(field("retention"), g.spellRetention(s.Retention), s.Sources.Retention)
	g.printField(field("kept until"), lang.Verbatim(cmp.Or(string(line.RetentionEnd), g.say(lang.Kept(line.Problem)))))
	g.printField(field("review"), lang.Verbatim(string(line.NextReview)))
	g.printField(field("transfer"), lang.Verbatim(string(line.TransferDue)))
	if s.Hold != nil {
		row(field("on hold"), s.Hold.Reason, s.Sources.Hold)
	}
	if s.Approval != nil {
		g.printField(field("approved"), lang.Phrasef("its destruction, by %s", s.Approval.By))
	}
	row(field("disclosure"), s.Disclosure, s.Sources.Disclosure)
	row(field("ground"), s.Ground, s.Sources.Disclosure)
	row(field("withheld"), s.RestrictedPart, s.Sources.Disclosure)
	row(field("security"), s.Security, s.Sources.Security)
	row(field("viewing"), s.ViewingScope, s.Sources.ViewingScope)
	if line.Open {
		g.printField(field("open"), lang.Phrasef("yes"))
	} else {
		g.printField(field("open"), lang.Phrasef("no"))
	}
	for _, doubt := range s.Doubts {
		g.printf("    %s", lang.Kept(doubt))
	}
	g.printFindings(s.Findings)
}

func (g *global) printDecisions(s *standingLine) {
	if len(s.Decisions) > 0 {
		g.printf("")
		g.printf("decisions:")
	}
	for _, d := range s.Decisions {
		g.printf("    %s  %s", d.Made, &d)
	}
	g.printDisposals(s.Disposals)
}
