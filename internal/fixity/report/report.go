// Package report writes an audit's outcome for people: an HTML page, or a spreadsheet.
package report

import (
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// Report gathers an audit's verdicts.
type Report interface {
	Add(fixity.Verdict)
	// Finish writes the rest. incomplete is why the audit did not reach its end, or nil.
	Finish(summary *fixity.Summary, incomplete error) error
}

// ErrFormat is returned for a name that tells no format.
var ErrFormat = lang.Errorf("a report's name must end in .html or .csv")

// New begins the report that a file's name asks for. It must be called before the audit, with that audit's options.
func New(name string, w io.Writer, a *archive.Archive, opts fixity.Options) (Report, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".html", ".htm":
		return newPage(w, a, opts), nil
	case ".csv":
		rows := sheet.NewWriter(w, "id", "revision", "title", "status", "depth", "checked", "previous check", "codes", "findings")
		rows.Keep = sheet.KeepLineBreaks // each finding has a line of its cell
		return table{rows}, nil
	}
	return nil, ErrFormat
}

type table struct{ *sheet.Writer }

func (t table) Add(v fixity.Verdict) {
	// Excel cuts a longer cell, and spills the rest into the next row.
	const maxCell = 30_000
	var codes, messages []string
	for _, f := range v.Findings {
		codes, messages = append(codes, string(f.Code)), append(messages, f.Text())
	}
	id, revision, text := v.ID, strconv.Itoa(v.Revision), []rune(strings.Join(messages, "\n"))
	if v.Object == "" {
		if id, revision = "(store)", ""; len(v.Findings) == 0 {
			return
		}
	}
	t.Row(id, revision, v.Title, string(v.Status), string(v.Depth), stamp(v.Time), stamp(v.Previous),
		strings.Join(codes, " "), string(text[:min(len(text), maxCell)]))
}

func (t table) Finish(_ *fixity.Summary, incomplete error) error {
	if incomplete != nil {
		t.Row("(audit)", "", "", "unchecked", "", "", "", "", "The audit did not finish: "+incomplete.Error())
	}
	return t.Flush()
}

func stamp(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return record.FormatUTC(t)
}
