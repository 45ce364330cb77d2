package exchange

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/exchange/table"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// rowOf makes a row of values under their names.
func rowOf(t *table.Table, line int, names, values []string) (*table.Row, error) {
	count := len(t.Fields)
	for _, name := range names {
		if n, err := strconv.Atoi(strings.TrimPrefix(name, table.ExtraName)); err == nil && t.Gap > 0 && n < 100 {
			count = max(count, len(t.Fields)+n)
		}
	}
	row, known := &table.Row{Table: t, Line: line, Values: make([]string, count)}, Headings(t, count)
	for i, name := range names[:min(len(names), len(values))] {
		at := slices.Index(known, name)
		if at < 0 {
			at = slices.IndexFunc(known, func(field string) bool { return record.IsOneOf(name, field) })
		}
		if at >= 0 {
			row.Values[at] = t.FieldAt(at, count).Normalise(values[i])
		} else if values[i] != "" && !record.IsOneOf(name, NoteName, "line") {
			return nil, lang.Errorf("row %d: %s has no field %q; it has %s", line, t.Name, name, strings.Join(known, ", "))
		}
	}
	// What a code means may depend on the row's system, which is known only now.
	for i, value := range row.Values {
		row.Values[i] = row.Field(i).Normalise(value)
	}
	return row, nil
}

func readRows(source string, t *table.Table) (rows []*table.Row, err error) {
	data, err := disk.ReadSmall(source, sheet.MaxSize)
	if err != nil {
		return nil, err
	}
	if text, _ := record.DecodeText(data); strings.IndexAny(strings.TrimSpace(text), "[{") == 0 {
		if rows, err = readJSON(text, t); err != nil {
			return nil, fmt.Errorf("%s: %w", source, err)
		}
		return rows, nil
	}
	sheets, err := sheet.Read(source)
	if err != nil {
		return nil, err
	}
	all, known := slices.Concat(sheets[:min(1, len(sheets))]...), Headings(t, 0)
	at := slices.IndexFunc(all, func(r sheet.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return record.IsOneOf(cell, known...) })
	})
	if at < 0 {
		return nil, lang.Errorf("%s: no row has the headings of %s: %s", source, t.Name, strings.Join(known, ", "))
	}
	for _, r := range all[at+1:] {
		names := append(slices.Clone(all[at].Cells), make([]string, len(r.Cells))...)
		for i := range r.Cells {
			r.Cells[i] = sheet.Unguard(r.Cells[i])
		}
		row, err := rowOf(t, r.Number, names, r.Cells)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", source, err)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// readJSON reads objects, in an array or one after another. Each has fields, or has them under "values" as show prints them.
func readJSON(text string, t *table.Table) (rows []*table.Row, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	if strings.TrimSpace(text)[0] == '[' {
		_, _ = decoder.Token()
	}
	for decoder.More() {
		var object map[string]json.RawMessage
		err := decoder.Decode(&object)
		if inner := object["values"]; err == nil && inner != nil {
			clear(object)
			err = json.Unmarshal(inner, &object)
		}
		if err != nil {
			return nil, lang.Errorf("row %d: %w", len(rows)+1, err)
		}
		var names, values []string
		for name, raw := range object {
			var value string
			if json.Unmarshal(raw, &value) != nil {
				value = string(raw) // a number
			}
			names, values = append(names, name), append(values, value)
		}
		row, err := rowOf(t, len(rows)+1, names, values)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	if _, err := decoder.Token(); strings.TrimSpace(text)[0] == '[' && errors.Is(err, io.EOF) {
		return nil, lang.Errorf("the array is cut short")
	}
	return rows, nil
}
