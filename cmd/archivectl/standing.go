package main

import (
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/standing"
)

// standingLine is what holds for a record now, and why.
type standingLine struct {
	record.Rights
	Sources standing.Sources `json:"sources"`
	// Doubts keep the record from being open, whatever its rights.
	Doubts []string `json:"doubts"`
	// Findings are the objections to stored revisions.
	Findings []record.Finding `json:"findings"`
}

func newStandingLine(p *index.Package) standingLine {
	s := &p.Standing
	line := standingLine{Rights: s.Rights, Sources: s.Sources, Doubts: []string{}, Findings: s.Objections()}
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
