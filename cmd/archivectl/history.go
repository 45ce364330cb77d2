package main

import (
	"cmp"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/history"
	"archivefs/internal/index"
	"archivefs/internal/lang"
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
		if r.Carried {
			o.printf("    revision %d: %s", r.Number, r.Title)
		} else {
			o.printf("    revision %d (only in the change history): %s", r.Number, r.Title)
		}
		for _, reason := range r.Reasons {
			o.printf("        reason: %s", reasonText(reason))
		}
		for _, c := range r.Changes {
			o.printf("        %s", changeText(c, o.reader().language))
		}
		if r.Truncated {
			o.printf("        and more")
		}
		if r.Incomplete {
			o.printf("        not fully compared with revision %d: metadata is too large or cannot be read", r.Number-1)
		}
	}
}

func reasonText(r history.Reason) lang.Phrase {
	text := lang.Verbatim(r.Description)
	if r.Type != "" {
		text = lang.Phrasef("[%s] %s", r.Type, text)
	}
	if r.Agent != "" {
		text = lang.Phrasef("%s, by %s", text, r.Agent)
	}
	if !r.Time.IsZero() {
		text = lang.Phrasef("%s, at %s", text, r.Time)
	}
	return text
}

func changeText(c history.Change, l lang.Language) string {
	name := strings.TrimSpace(c.Korean + " " + c.English)
	if l == lang.Korean {
		name = cmp.Or(c.Korean, c.English)
	}
	switch {
	case c.From == "":
		return l.Sprintf("added %s: %s", name, c.To)
	case c.To == "":
		return l.Sprintf("removed %s: %s", name, c.From)
	}
	return l.Sprintf("changed %s: %s → %s", name, c.From, c.To)
}
