package main

import (
	"fmt"
	"strings"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
)

// verdictLine is a line of audit, repair and replicate.
type verdictLine struct {
	fixity.Verdict
	// Head is the log's head hash once an audit had recorded this verdict.
	Head string `json:"head,omitempty"`
}

func (g *global) printVerdict(v fixity.Verdict, head store.Head) {
	subject := fmt.Sprintf("%s  revision %d", v.ID, v.Revision)
	if v.Object == "" {
		// A script expects a line for each stored revision, so the store has one only when it is not sound.
		if subject = "(the store's log and own files)"; v.Status == store.OK {
			for _, f := range v.Findings {
				g.notef("%s [%s] %s", f.Severity, f.Code, f.Text())
			}
			return
		}
	}
	emit(&g.output, verdictLine{v, head.Hash})
	g.printf("%-9s %s", v.Status, subject)
	g.printFindings(v.Findings)
}

// readProgress shows a bar for reading the given packages, or all. The results add to it, and take it away.
func (g *global) readProgress(doing string, a *archive.Archive, ids []string) (store.Pace, func()) {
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

// conclude prints the totals and returns the exit status. Damage outranks any failure.
func (g *global) conclude(s *fixity.Summary, err error) error {
	var counts []string
	for _, status := range []store.Outcome{store.OK, fixity.Copied, fixity.Present, fixity.Repaired, fixity.Disposed, fixity.Waiting, store.Damaged, store.Missing, store.Unchecked} {
		if n := s.Counts[status]; n > 0 {
			counts = append(counts, fmt.Sprint(n, " ", status))
		}
	}
	if len(counts) > 0 {
		g.printf("%s", strings.Join(counts, ", "))
	} else if err == nil {
		g.printf("no stored revision was to be checked")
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
