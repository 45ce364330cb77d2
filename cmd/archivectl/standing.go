package main

import (
	"cmp"

	"archivefs/internal/index"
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
	row := func(label, value string, source standing.Source) {
		if value != "" {
			g.printf("%-11s %s (from %s)", label+":", value, source)
		}
	}
	row("retention", s.Retention, s.Sources.Retention)
	for _, date := range [][2]string{{"kept until", cmp.Or(string(line.RetentionEnd), line.Problem)}, {"review", string(line.NextReview)}, {"transfer", string(line.TransferDue)}} {
		if date[1] != "" {
			g.printf("%-11s %s", date[0]+":", date[1])
		}
	}
	if s.Hold != nil {
		row("on hold", s.Hold.Reason, s.Sources.Hold)
	}
	if s.Approval != nil {
		g.printf("%-11s its destruction, by %s", "approved:", s.Approval.By)
	}
	row("disclosure", s.Disclosure, s.Sources.Disclosure)
	row("ground", s.Ground, s.Sources.Disclosure)
	row("withheld", s.RestrictedPart, s.Sources.Disclosure)
	row("security", s.Security, s.Sources.Security)
	row("viewing", s.ViewingScope, s.Sources.ViewingScope)
	if line.Open {
		g.printf("%-11s yes", "open:")
	} else {
		g.printf("%-11s no", "open:")
	}
	for _, doubt := range s.Doubts {
		g.printf("    %s", doubt)
	}
	g.printFindings(s.Findings)
}

func (g *global) printDecisions(s *standingLine) {
	if len(s.Decisions) > 0 {
		g.printf("")
		g.printf("decisions:")
	}
	for _, d := range s.Decisions {
		g.printf("    %s  %s", record.FormatUTC(d.Made), d.String())
	}
	g.printDisposals(s.Disposals)
}
