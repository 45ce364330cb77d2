package exchange

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/exchange/table"
	"archivefs/internal/stream/sheet"
)

// DraftFolder has, among the replies, those that wait for an archivist's decision.
const DraftFolder = "drafts"

// NoteName heads a column that helps a decision and is no part of the reply.
const NoteName = "참고"

// Shown returns a row's values for people, each code with its meaning after a colon.
func Shown(row *table.Row) []string {
	cells := make([]string, len(row.Values))
	for i, value := range row.Values {
		cells[i] = value
		meaning := row.Field(i).Meaning(value)
		if meaning != "" {
			cells[i] += ":" + meaning
		}
	}
	return cells
}

// Headings returns the names of the fields of a table's rows that have a number of them.
func Headings(t *table.Table, count int) (names []string) {
	for i := range max(count, len(t.Fields)) {
		names = append(names, t.FieldAt(i, count).Name)
	}
	return names
}

// writeDraft writes a reply as CSV, with a row for each of the request's and the decisions left empty. One that is there may have been edited, and stays.
func writeDraft(name string, s *survey, reply *table.Table) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	err := disk.WriteOutput(name, false, func(w io.Writer) error {
		rows, file := sheet.NewWriter(w, append(Headings(reply, 0), NoteName)...), int32(0)
		err := s.eachRow(s.Kind.Tables[0], func(request *table.Row, _ []table.Fault) error {
			file++
			row := reply.NewRow()
			row.CopyFrom(request)
			row.SetMeaning("수집구분", "생산현황보고철")
			row.Set("오류내용", s.returned[file])
			note := request.Get("기능분류명") + " " + request.Meaning("기록관보존기간코드") + " " + request.Get("기록관책정사유")
			if reply.Index(table.FileTitle) < 0 {
				note += request.Get(table.FileTitle)
			}
			rows.Row(append(Shown(row), strings.TrimSpace(note))...)
			return nil
		})
		return errors.Join(err, rows.Flush())
	})
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}
