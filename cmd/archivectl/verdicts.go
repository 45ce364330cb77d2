package main

import (
	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// verdictLine is a line of audit, repair and replicate.
type verdictLine struct {
	fixity.Verdict
	// Head is the log's head hash once an audit had recorded this verdict.
	Head string `json:"head,omitempty"`
}

func (g *global) printVerdict(v fixity.Verdict, head store.Head) {
	// A script expects a line for each stored revision, so the store has one only when it is not sound.
	if v.Object == "" && v.Status == store.OK {
		g.printStoreWarnings(v.Findings)
		return
	}
	line := lang.Phrasef("%-9s %s  revision %d", lang.Word(v.Status), v.ID, v.Revision)
	if v.Object == "" {
		line = lang.Phrasef("%-9s (the store's log and own files)", lang.Word(v.Status))
	}
	switch v.Status {
	case store.OK, fixity.Copied, fixity.Present, fixity.Disposed:
		if !g.noteSound(v.Findings) {
			return
		}
	default:
		g.noteFault(line)
	}
	emit(&g.output, verdictLine{v, head.Hash})
	g.printf("%s", line)
	g.printFindings(v.Findings)
}

func (g *global) printStoreWarnings(findings []record.Finding) {
	if len(findings) == 0 || !g.noteSound(findings) {
		return
	}
	for _, f := range findings {
		g.notef("%s [%s] %s", lang.Word(f.Severity), f.Code, f)
	}
}

// readProgress shows a bar for reading the given packages, or all. The results add to it, and take it away.
func (g *global) readProgress(doing lang.Text, a *archive.Archive, ids []string) (store.Pace, func()) {
	add, done := g.progress(doing, func() (size int64) {
		for _, id := range ids {
			if p, err := a.Package(id); err == nil {
				size += newPackageLine(p).Size
			}
		}
		if len(ids) == 0 {
			totals, _ := a.Totals()
			size = totals.Bytes
		}
		return size
	})
	return func(n int) error { add(int64(n)); return nil }, done
}

func (g *global) printTotals(s *fixity.Summary, err error) {
	counts := lang.Tallies(s.Counts, store.OK, fixity.Copied, fixity.Present, fixity.Repaired, fixity.Disposed, fixity.Waiting, store.Damaged, store.Missing, store.Unchecked)
	if len(counts) > 0 {
		g.printf("%s", counts)
	} else if err == nil {
		g.printf("no stored revision was to be checked")
	}
}

// conclude prints the faults and the totals, and returns the exit status. Damage outranks any failure.
func (g *global) conclude(s *fixity.Summary, err error) error {
	g.repeatFaults()
	if !g.isSilent() {
		g.printTotals(s, err)
	}
	switch {
	case s.Bad():
		if err != nil {
			g.warnOf(err)
		}
		return cli.Bad
	case err == nil && s.Incomplete():
		return cli.Failed
	}
	return err
}
