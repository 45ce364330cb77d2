package main

import (
	"strconv"
	"time"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/store"
	"archivefs/internal/stream/sheet"
)

// disposedLine is what ls and show say of an id that has had a disposal.
type disposedLine struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Status is that of the last disposal: destroyed or withdrawn.
	Status   store.DisposalKind `json:"status"`
	Disposed time.Time          `json:"disposed"`
	// Stored is set if the store has a revision under the id all the same.
	Stored    bool             `json:"stored"`
	Disposals []store.Disposal `json:"disposals"`
}

func newDisposedLine(d archive.Disposed) disposedLine {
	last := d.Last()
	return disposedLine{ID: d.ID, Title: last.Title, Status: last.Kind, Disposed: last.Made, Stored: !d.Gone, Disposals: d.Disposals}
}

func (l *listing) printDisposed(a *archive.Archive) error {
	if l.Filter != (browse.Filter{}) || l.year != "" || l.public {
		return cli.Usagef("--disposed takes no other filter, since the catalogue no longer describes those records")
	}
	if err := l.check(); err != nil {
		return err
	}
	var add func(...string)
	language := lang.English
	if l.csv {
		rows := sheet.NewWriter(l.stdout, "id", "status", "revision", "date", "by", "reason", "title")
		defer l.write(rows.Flush)
		add = rows.Row
	} else {
		language = l.reader().language
		rows := l.table(wholeColumn("ID"), wholeColumn("STATUS"), wholeColumn("REV"), wholeColumn("DATE"), wrappedColumn("BY"), wrappedColumn("REASON"), wrappedColumn("TITLE"))
		defer rows.flush()
		add = rows.add
	}
	for d, err := range a.AllDisposed() {
		if err != nil {
			return err
		}
		emit(&l.output, newDisposedLine(d))
		for _, disposal := range d.Disposals {
			revision := language.Text("all")
			if disposal.Remaining > 0 {
				revision = strconv.Itoa(disposal.Objects[0].Revision)
			}
			add(d.ID, lang.Word(disposal.Kind).In(language), revision, string(lifecycle.DayOf(disposal.Made)), disposal.By, disposal.Reason, disposal.Title)
		}
	}
	return nil
}

func (g *global) showDisposed(d archive.Disposed) {
	line := newDisposedLine(d)
	emit(&g.output, line)
	g.printf("%-11s %s", field("id"), line.ID)
	g.printf("%-11s %s", field("title"), line.Title)
	g.printf("%-11s %s", field("state"), lang.Word(line.Status))
	g.printDisposals(line.Disposals)
}

func (g *global) printDisposals(disposals []store.Disposal) {
	for _, d := range disposals {
		g.printf("")
		g.printf("%s  %s", d.Made, &d)
		if !d.Approved.IsZero() {
			g.printf("    approved %s; retention ended with %s", d.Approved, d.Expired)
		}
		for _, o := range d.Objects {
			g.printf("    revision %d had the digest %s", o.Revision, o.Digest)
		}
	}
}
