package table_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/korean"

	"archivefs/internal/exchange/table"
	"archivefs/internal/test/testenv"
)

func named(name string) *table.Table {
	t, _ := table.Named(name)
	return t
}

func read(t testing.TB, of *table.Table, data string) (rows [][]string, faults []string) {
	t.Helper()
	r, err := table.NewReader(of, strings.NewReader(data))
	testenv.Check(t, err)
	for row, found := range r.Rows(&err) {
		rows = append(rows, row.Values)
		for _, f := range found {
			faults = append(faults, fmt.Sprintf("%d %s %s", f.Line, f.Field, f.Code))
		}
	}
	testenv.Check(t, err)
	return rows, faults
}

// The standard prints its tables in this order. Only the head of TRANS_MST is missing from its text.
func TestWidthsAreTheStandards(t *testing.T) {
	var printed, ours []int
	for _, m := range regexp.MustCompile(`\tChar\t(\d+)`).FindAllSubmatch(testenv.ReadFile(t, testenv.Shared(t, "specs/interchange-2008.txt")), -1) {
		width, _ := strconv.Atoi(string(m[1]))
		printed = append(printed, width)
	}
	order := strings.Fields(`PROD_MST PROD_TAKE PROD_DTL PROD_DFILE TRANS_PLAN_REQ TRANS_MST TRANS_TAKE TRANS_DTL TRANS_MPROD TRANS_DPROD TRANS_MREF TRANS_DREF TRANS_DFILE
		UNITBS_REQ SUP_MNG SUP_MP SUP_EQP SUP_PSYS SUP_ITMM SUP_SLNK PROD_ACCEPT PROD_RESULT TRANS_PLAN TRANS_PLAN_RESULT TRANS_ACCEPT TRANS_RESULT UNITBS_ACCEPT UNITBS_RESULT SUP_ACCEPT`)
	for _, name := range order {
		for i, f := range named(name).Fields[named(name).Gap:] {
			if ours = append(ours, f.Width); named(name).Index(f.Name) != i+named(name).Gap {
				t.Errorf("%s has %s twice", name, f.Name)
			}
		}
	}
	if !slices.Equal(printed, ours) || len(order) != len(table.Names()) {
		t.Errorf("printed %v\nours    %v", printed, ours)
	}
}

func sampleRow(of *table.Table, random *rand.Rand) []string {
	values := make([]string, len(of.Fields))
	for i, f := range of.Fields {
		switch {
		case f.Name == table.PackageName:
			values[i] = "DOC1.neo"
		case !f.Required && random.IntN(4) == 0:
		case f.Codes != nil:
			values[i] = f.Codes[random.IntN(len(f.Codes))].Value
		case f.Type == table.Time:
			values[i] = "20120305101112"[:f.Width]
		case f.Type == table.Flags:
			values[i] = strings.Repeat("N", f.Width)
		case f.Type == table.Number || f.Width < 10:
			values[i] = strings.Repeat("1", f.Width)
		case f.Width >= 80:
			values[i] = []string{"똠방 치", "첫 줄\n둘째 줄", "가\n\n02\n나"}[random.IntN(3)]
		default:
			values[i] = "기록"
		}
	}
	if of.Gap > 0 {
		values = slices.Insert(values, of.Gap, []string{"1", "더\n긴 글"}[:random.IntN(3)]...)
	}
	return values
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	for seed, name := range table.Names() {
		of, random := named(name), rand.New(rand.NewPCG(uint64(seed), 6))
		want := [][]string{sampleRow(of, random), sampleRow(of, random), sampleRow(of, random)}
		for form := range 128 {
			has := func(bit int) bool { return form>>bit&1 == 1 }
			text := map[bool]string{true: "\ufeff"}[has(0) && !has(1)]
			for _, row := range want {
				text += strings.Join(row, map[bool]string{false: "\x00", true: "  \x00"}[has(2)]) + map[bool]string{true: "\x00"}[has(3)] + map[bool]string{false: "\n", true: "\n\n"}[has(4)]
			}
			if has(5) {
				text = strings.TrimRight(text, "\n")
			}
			if has(6) {
				text = strings.ReplaceAll(text, "\n", "\r\n")
			}
			if has(1) {
				text, _ = korean.EUCKR.NewEncoder().String(text)
			}
			if got, faults := read(t, of, text); faults != nil || !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%s, form %07b: %q\ngives %q, %v", name, form, text, got, faults)
			}
		}
	}
}

func TestFaultsNameLineAndField(t *testing.T) {
	for text, want := range map[string]string{
		"2007|1234567|a|b|c|d|e\n2007|1234567|a\n2007|1234567|a|b|c|d|e":        "2 성명 field-count",
		"2007|1234567|a|b|c|d|e|\n\n2007|1234567|a|b|c|d|\n":                    "3 이메일 field-count",
		"07|1234567|가나다라마바사아자차카||||\n2007||가나다라마바사아자차||||":                      "1 보고년도 form, 1 성명 width, 2 보고기관코드 required",
		"2007|1234567|가|나|다|d|e\n2007|1234567|가||||\n2007|1234567|\xb0\xa1||||": "3 성명 encoding",
		strings.Repeat("2007|", 60_000):                                         "1  limit",
	} {
		if _, faults := read(t, named("SUP_MP"), strings.ReplaceAll(text, "|", "\x00")); strings.Join(faults, ", ") != want {
			t.Errorf("%.80q gives %v, want %s", text, faults, want)
		}
	}
}

func TestValuesAreCutOnACharacterBoundary(t *testing.T) {
	var out bytes.Buffer
	row, w := table.TransRESULT.NewRow(), table.NewWriter(&out)
	row.Set("오류내용", "a😀\n"+strings.Repeat("가", 50))
	w.Write(row)
	testenv.Check(t, w.Flush())
	if want := strings.Repeat("\x00", 10) + "a? " + strings.Repeat("\xb0\xa1", 38) + "\r\n"; out.String() != want {
		t.Errorf("%q", out.String())
	}
}

func FuzzReader(f *testing.F) {
	f.Add("02\x001234567\x00a\x002012\x001\x00001\x00가\n나" + strings.Repeat("\x00", 15) + "a.neo\r\n")
	f.Fuzz(func(t *testing.T, data string) {
		for _, of := range []*table.Table{table.TransMST, named("SUP_MP")} {
			rows, faults := read(t, of, data)
			if faults == nil && slices.ContainsFunc(rows, func(row []string) bool { return len(row) < len(of.Fields) }) {
				t.Errorf("%q", rows)
			}
		}
	})
}
