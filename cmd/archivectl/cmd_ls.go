package main

import (
	"slices"
	"time"

	"github.com/spf13/cobra"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// packageLine is a line of ls, and the start of show.
type packageLine struct {
	ID     string        `json:"id"`
	Format record.Format `json:"format"`
	Title  string        `json:"title"`
	// Revision is the number of the latest.
	Revision int           `json:"revision"`
	Size     int64         `json:"size"`
	Ingested time.Time     `json:"ingested"`
	Status   store.Outcome `json:"status"`
	// Checked is the oldest of the stored revisions' last checks.
	Checked    time.Time     `json:"checked"`
	Waived     []record.Code `json:"waived,omitempty"`
	Level      record.Level  `json:"level"`
	Agency     string        `json:"agency"`
	File       string        `json:"file"`
	Date       string        `json:"date"`
	Disclosure string        `json:"disclosure"`
	Retention  string        `json:"retention"`
	Open       bool          `json:"open"`
	lifecycle.Dates
	Held bool `json:"held"`
}

func newPackageLine(p *index.Package) packageLine {
	latest := p.Latest()
	line := packageLine{
		ID: p.ID, Format: latest.Format, Title: latest.Title, Revision: latest.Revision(),
		Ingested: latest.Admitted, Status: p.Outcome(), Checked: latest.Fixity.Checked,
		Level: p.Card.Level, Agency: p.Card.Agency, File: p.Card.FileID, Date: p.Card.Date(), Disclosure: p.Card.Disclosure, Retention: p.Card.Retention, Open: access.IsOpen(p),
		Dates: lifecycle.DatesOf(p), Held: p.Standing.Hold != nil,
	}
	for _, o := range p.Objects {
		line.Size, line.Waived = line.Size+o.Size, append(line.Waived, o.Waived...)
		if o.Fixity.Checked.Before(line.Checked) {
			line.Checked = o.Fixity.Checked
		}
	}
	slices.Sort(line.Waived)
	line.Waived = slices.Compact(line.Waived)
	return line
}

func (l *packageLine) state() lang.Phrase {
	if len(l.Waived) == 0 {
		return lang.Phrasef("%s", lang.Word(l.Status))
	}
	return lang.Phrasef("%s (waived: %s)", lang.Word(l.Status), joinCodes(l.Waived))
}

func (g *global) lsCommand() *cobra.Command {
	l := &listing{global: g}
	var disposed bool
	cmd := &cobra.Command{
		Use:     "ls",
		Short:   "List the packages, in order of id",
		Example: "  archivectl ls --agency 1234567 --year 2012\n  archivectl ls --state damaged --csv > damaged.csv",
		Args:    cobra.NoArgs,
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, _ []string) error {
			if disposed {
				return l.printDisposed(a)
			}
			return l.print(cmd.Context(), a, a.Packages())
		}),
	}
	l.addFlags(cmd)
	cmd.Flags().BoolVar(&disposed, "disposed", false, "list instead what has been destroyed or withdrawn")
	return cmd
}
