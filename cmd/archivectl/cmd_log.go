package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/history"
	"archivefs/internal/record"
)

func (g *global) logCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "log [ID]",
		Short:   "Print the events of the store, or of one package, oldest first",
		Example: "  archivectl log 1234567_S1_F-2012-001_R-0001\n  archivectl log --json | jq 'select(.outcome == \"damaged\")'",
		Args:    cobra.MaximumNArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			// The log is evidence, and reads the same for everyone: in English, and in UTC.
			g.reader = func() reader { return reader{} }
			var brought, revisions []history.Revision
			if len(args) == 1 {
				id, err := a.KnownID(args[0])
				if err != nil {
					return err
				}
				args[0] = id
				p, err := a.Package(id)
				if err == nil { // one that was disposed of has only its events
					revisions = g.historyOf(a, p)
				}
			}
			for e, err := range a.Events(args...) {
				if err = cmp.Or(err, cmd.Context().Err()); err != nil {
					return err
				}
				brought, revisions = history.BroughtBy(e, revisions)
				emit(&g.output, eventLine{e, brought})
				if e.Origin != "" {
					e.Detail = strings.TrimSpace(cmp.Or(e.Detail, string(e.Depth)) + " (in the store " + e.Origin + ")")
				}
				g.printf("%6d  %s  %-17s  %-9s  %s  %s", e.Seq, record.FormatUTC(e.Time), e.Type, e.Outcome, cmp.Or(e.ID, "(store)"), cmp.Or(e.Detail, string(e.Depth)))
				g.printFindings(e.Findings)
				g.printHistory(brought)
			}
			return nil
		}),
	}
}
