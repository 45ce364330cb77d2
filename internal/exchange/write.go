package exchange

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// Writing says how tables are to be written. What Name lacks comes from each source's own name.
type Writing struct {
	Dir           string
	Name          table.FileName
	UTF8, Replace bool
}

var rounded = table.NewWording("form", "Excel has shortened a number to %s; format the column as text, and type it again")

// Write makes the lists, and then the end files, from CSV, xlsx or JSON files. If it reports any problem it writes nothing.
func Write(sources []string, opts Writing, now time.Time, report func(Problem)) (written []string, err error) {
	var batches []*outgoing
	problems := 0
	for _, source := range sources {
		own, _ := table.ParseName(filepath.Base(source))
		t, kind := table.Named(cmp.Or(opts.Name.Token, own.Token, strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))))
		name := table.FileName{Agency: cmp.Or(opts.Name.Agency, own.Agency), Token: "X", Stamp: cmp.Or(opts.Name.Stamp, own.Stamp, Stamp(now))}
		if t == nil {
			return nil, advice.Wrap(draft.Faultf("%s: its table is not known", source), advice.GiveTable.With(strings.Join(table.Names(), ", ")))
		} else if _, ok := table.ParseName(name.String()); !ok {
			return nil, advice.Wrap(draft.Faultf("%s: the batch's agency or time is missing or wrong", source), advice.GiveAgency)
		}
		i := slices.IndexFunc(batches, func(o *outgoing) bool { return o.Name == name.With(kind.Name, "") })
		if i < 0 {
			o, err := newOutgoing(opts.Dir, kind, name, opts.Replace)
			if err != nil {
				return nil, err
			}
			defer o.discard()
			i, batches = len(batches), append(batches, o)
		}
		list, err := batches[i].list(t)
		if err != nil {
			return nil, err
		}
		rows, err := readRows(source, t)
		if list.UTF8 = opts.UTF8; err != nil {
			return nil, draft.Faultf("%w", err)
		}
		for _, row := range rows {
			faults := list.Check(row)
			if at := slices.IndexFunc(row.Values, sheet.IsShortened); at >= 0 {
				faults = []table.Fault{rounded.At(row.Line, t.FieldAt(at, len(row.Values)).Name, row.Values[at])}
			}
			for _, f := range faults {
				problems++
				report(Problem{File: source, Fault: f, table: t})
			}
			list.Write(row)
		}
	}
	if problems > 0 {
		return nil, nil
	}
	for _, o := range batches {
		for _, name := range o.Files() {
			written = append(written, o.path(name))
		}
	}
	return written, commit(batches...)
}

// Stamp returns a time as a batch's name has it.
func Stamp(t time.Time) string { return t.In(record.KST).Format("20060102150405") }
