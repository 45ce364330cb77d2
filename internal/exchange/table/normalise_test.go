package table_test

import (
	"testing"

	"archivefs/internal/exchange/table"
)

func TestNormaliseRestoresSpacesAndZeros(t *testing.T) {
	for _, c := range []struct {
		field       table.Field
		given, want string
	}{
		{table.Field{Name: table.Title, Width: 500}, "\u200b예산\u00a0편성\u202f지침\u3000안", "예산 편성 지침\u3000안"},
		{table.Field{Name: table.RecordNumber, Width: 13}, "123456000001", "0123456000001"},
		{table.Field{Name: table.RecordNumber, Width: 13}, "1000001", "0000001000001"},
		{table.Field{Name: table.RecordNumber, Width: 13}, "15", "15"},
		{table.Field{Name: table.RecordNumber, Width: 13}, "B23456000001", "B23456000001"},
		{table.Field{Name: table.Size, Width: 8, Type: table.Number}, "33,573.0", "00033573"},
		{table.Field{Name: table.Size, Width: 8, Type: table.Number}, "33.000", "33.000"},
		{table.Field{Name: "인수인계처리과코드", Width: 7}, "123456", "0123456"},
		{table.Field{Name: "시행일자", Width: 8, Type: table.Time}, "2008-12-18T00:00:00+10:00", "20081218"},
	} {
		got := c.field.Normalise(c.given)
		if got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.field.Name, c.given, got, c.want)
		}
	}
}
