package sheet

import (
	"errors"
	"io"

	"github.com/xuri/excelize/v2"
)

// FormColumn is a column for a person to fill in.
type FormColumn struct {
	Heading string
	// Help is shown beside a cell that is selected.
	Help string
	// Choices are offered in a menu. Other values may still be typed.
	Choices []string
}

// WriteForm writes an xlsx with a row of headings. Its cells are text, so that a spreadsheet
// drops no leading zero and turns no year or month into a day.
func WriteForm(w io.Writer, name string, columns []FormColumn) error {
	const textFormat, width = 49, 18
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	text, textErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	bold, boldErr := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	end := Column(len(columns) - 1)
	err := errors.Join(textErr, boldErr,
		book.SetSheetName(book.GetSheetName(0), name),
		book.SetColWidth(name, "A", end, width),
		book.SetColStyle(name, "A:"+end, text),
		book.SetCellStyle(name, "A1", end+"1", bold),
		book.SetPanes(name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
	)
	for i, column := range columns {
		err = errors.Join(err, addFormColumn(book, name, Column(i), column))
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}

func addFormColumn(book *excelize.File, sheet, letters string, column FormColumn) error {
	hint := excelize.NewDataValidation(true)
	hint.SetSqref(letters + "2:" + letters + "1048576")
	hint.SetInput(column.Heading, column.Help)
	if column.Choices != nil {
		if err := hint.SetDropList(column.Choices); err != nil {
			return err
		}
	}
	return errors.Join(book.SetCellStr(sheet, letters+"1", column.Heading), book.AddDataValidation(sheet, hint))
}
