package browse_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func search(t *testing.T, a *archive.Archive, query string) (records []string) {
	t.Helper()
	for p, err := range browse.Search(a, access.Owner, query) {
		testenv.Check(t, err)
		records = append(records, p.Card.RecordID)
	}
	return records
}

func TestSearch(t *testing.T) {
	e, first := archivetest.New(t), &fixture.NEO2{ID: "A", Title: "옛 제목"}
	e.Admit(first.Bytes(), (&fixture.NEO2{ID: "A", Title: "2012년도 예산편성 지침", Revises: first}).Bytes(),
		fixture.NEO3{ID: "B", Title: norm.NFD.String("예산 편성 결과"), Documents: []fixture.Document{{Name: "Budget 보고.HWP"}}}.Members().Zip())
	for query, want := range map[string]string{
		"예산": "A B", "예산편성": "A B", "편성 예산": "A B", norm.NFD.String("산편"): "A B", "침": "A", "예산 지침": "A", "ＢＵＤＧＥＴ보고.hwp": "B", "담당자": "A",
		"견본": "A B", "f-2015-7": "A B", "9990001_S9_F-2015-7_B": "B", "옛": "", "예산 없는말": "", "2012년도예산편성지침": "A", "2012년도예산편성지참": "",
	} {
		if got := strings.Join(search(t, e.Archive, query), " "); got != want {
			t.Errorf("%q finds %q, want %q", query, got, want)
		}
	}
}

func TestSearchAgreesWithAScan(t *testing.T) {
	e, random := archivetest.New(t), rand.New(rand.NewPCG(5, 5))
	word := func(n int) (text string) {
		for range n {
			text += string([]rune("가나다")[random.IntN(3)])
		}
		return text
	}
	var titles []string
	var packages [][]byte
	for i := range 90 {
		titles = append(titles, word(14))
		packages = append(packages, (&fixture.NEO2{ID: fmt.Sprintf("%03d", i), Title: titles[i]}).Bytes())
	}
	e.Admit(packages...)
	for range 200 {
		a, b := word(1+random.IntN(5)), string([]rune(titles[random.IntN(len(titles))])[random.IntN(14):])
		var want []string
		for i, title := range titles {
			if strings.Contains(title, a) && strings.Contains(title, b) {
				want = append(want, fmt.Sprintf("%03d", i))
			}
		}
		if got := search(t, e.Archive, a+" "+b); !slices.Equal(got, want) {
			t.Fatalf("%s %s finds %v, want %v", a, b, got, want)
		}
	}
}

func TestRecordsGatherUnderTheirFile(t *testing.T) {
	bare := fixture.NEO3{ID: "C", EditMetadata: fixture.Replace("<SeriesID>S9</SeriesID>", "", "<OrganizationCode>9990001</OrganizationCode>", "", "견본기관", "")}
	packages := [][]byte{(&fixture.NEO2{ID: "A"}).Bytes(), fixture.NEO3{ID: "B"}.Members().Zip(), bare.Members().Zip(), (&fixture.NEO2{File: true, Title: "철의 제목"}).Bytes()}
	files := func(packages ...[]byte) (list []string) {
		e := archivetest.New(t)
		e.Admit(packages...)
		arranged, err := browse.NewArranger(e.Archive, access.Owner).Current()
		testenv.Check(t, err)
		for _, agency := range arranged.Agencies {
			for _, file := range agency.Files {
				list = append(list, fmt.Sprint(agency.Code, "/", file.Title, "/", len(file.Members)))
			}
		}
		return list
	}
	other := (&fixture.NEO2{ID: "D", Edit: fixture.Replace("<CorporateID>9990001", "<CorporateID>777")}).Bytes()
	for want, given := range map[string][][]byte{
		"[9990001/철의 제목/4]": packages, "[9990001/철의 제목/4] ": {packages[3], packages[2], packages[1], packages[0]}, "[9990001/청사 관리/3]": packages[:3],
		"[9990001//1 /청사 관리/1 777//1]": {packages[0], packages[2], other}, // two agencies have a file of that identifier
	} {
		if got := fmt.Sprint(files(given...)); got != strings.TrimSpace(want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
