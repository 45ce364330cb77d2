package main

import (
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/history"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// eventLine is an event of the log, with the revisions that it brought in.
type eventLine struct {
	*store.Event
	History []history.Revision `json:"history,omitempty"`
}

// historyOf only warns of what it cannot read, since a damaged package must still be described.
func (g *global) historyOf(a *archive.Archive, p *index.Package) []history.Revision {
	revisions, err := history.Of(a, p, history.Options{})
	if err != nil {
		g.warnOf(err)
	}
	return revisions
}

// printHistorySection prints a package's history under a heading, if it has one.
func (o *output) printHistorySection(revisions []history.Revision) {
	if len(revisions) > 0 {
		o.printf("")
		o.printf("history:")
		o.printHistory(revisions)
	}
}

func (o *output) printHistory(revisions []history.Revision) {
	for _, r := range revisions {
		note := ""
		if !r.Carried {
			note = " (only in the change history)"
		}
		o.printf("    revision %d%s: %s", r.Number, note, r.Title)
		for _, reason := range r.Reasons {
			o.printf("        reason: %s", reasonText(reason))
		}
		for _, c := range r.Changes {
			o.printf("        %s", changeText(c))
		}
		if r.Truncated {
			o.printf("        and more")
		}
		if r.Incomplete {
			o.printf("        not fully compared with revision %d: metadata is too large or cannot be read", r.Number-1)
		}
	}
}

func reasonText(r history.Reason) string {
	text := r.Description
	if r.Type != "" {
		text = "[" + r.Type + "] " + text
	}
	if r.Agent != "" {
		text += ", by " + r.Agent
	}
	if !r.Time.IsZero() {
		text += ", at " + record.FormatUTC(r.Time)
	}
	return text
}

func changeText(c history.Change) string {
	name := strings.TrimSpace(c.Korean + " " + c.English)
	switch {
	case c.From == "":
		return "added " + name + ": " + c.To
	case c.To == "":
		return "removed " + name + ": " + c.From
	}
	return "changed " + name + ": " + c.From + " → " + c.To
}
