package ead

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/test/browser"
	"archivefs/internal/test/testenv"
)

const awkwardTitle = "</script><!--<script>document.title='run'</script><img src=x> \"&amp;\\ \u2028\ufffd../똠방각하"

// smallHoldings has one record whose text is markup, one with a decomposed title, and one on paper.
var smallHoldings = holdings{agencies: 2, files: 3, records: 12, edit: func(u *unit) {
	switch u.facts[ID][0] {
	case "9990001_S1_F-1_R-2":
		u.facts[Access] = []string{"부분공개"}
		u.facts[Scope] = []string{"다음 해의 예산을 요구할 때에 따를 기준과 일정을 각 부서에 알린 문서이다."}
	case "9990001_S1_F-1_R-3":
		u.links = nil
		u.facts[Extent] = []string{"12쪽"}
		u.facts[Location] = []string{"제2서고 14-3"}
	case "9990001_S1_F-5_R-50":
		u.facts[Title] = []string{awkwardTitle}
		u.facts[Scope] = []string{awkwardTitle + strings.Repeat("x", 200)}
	case "9990001_S1_F-6_R-70":
		u.facts[Title] = []string{norm.NFD.String("수해 복구 Plan")}
	}
}}

// forms returns the top of the catalogue in each form.
func (h holdings) forms(t *testing.T) map[string]string {
	t.Helper()
	return map[string]string{"page": testenv.WriteFile(t, filepath.Join(t.TempDir(), "aid.html"), h.page(t)), "folder": h.folder(t)}
}

// searchFor uses the search box, and returns the titles that it shows.
func searchFor(tab *browser.Tab, words string) []string {
	tab.Submit("#words", words)
	tab.Await(`document.getElementById("status").textContent.startsWith("검색")`)
	return tab.Texts("#hits a")
}

func wantTexts(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHeavyCatalogueSearch(t *testing.T) {
	tab := browser.New(t)
	for form, top := range smallHoldings.forms(t) {
		tab.Open(top)
		tab.Check(form)
		wantTexts(t, searchFor(tab, "해복구 PLAN"), norm.NFD.String("수해 복구 Plan"))
		wantTexts(t, searchFor(tab, "기준과일정"), "예산 편성 지침 알림 (제2호)")
		wantTexts(t, searchFor(tab, "f-1_r12"), "민원 처리 현황 (제12호)")
		wantTexts(t, searchFor(tab, "2권 도로"), "도로 점용 허가 (제18호)")
		wantTexts(t, searchFor(tab, "시설계약")) // these are two keywords
		wantTexts(t, searchFor(tab, ".*"))
		wantTexts(t, tab.Texts("#status"), "검색 결과가 없습니다.")

		searchFor(tab, "기안문")
		wantTexts(t, tab.Texts("#status"), "검색 결과 71건")
		tab.Check(form + "-hits")
		tab.Click("#more")
		if shown := tab.Texts("#hits a, #more"); len(shown) != 71 {
			t.Errorf("%s: %d hits are shown", form, len(shown))
		}

		wantTexts(t, searchFor(tab, "방각"), awkwardTitle)
		tab.Follow("#hits a")
		wantTexts(t, tab.Texts("tr:target th a"), awkwardTitle)
		if tab.Is(`document.title == "run" || document.images.length`) {
			t.Errorf("%s: a record's text was taken for markup", form)
		}
		tab.Check(form + "-awkward")

		searchFor(tab, "서무 1권")
		tab.Follow("#hits a")
		if rows := tab.Texts("tbody th"); len(rows) < 12 || !strings.Contains(rows[0], "(제1호)") {
			t.Errorf("%s: the file shows %q", form, rows)
		}
		tab.Check(form + "-file")
	}
}

func TestHeavyCataloguePolicyRefusesOtherScripts(t *testing.T) {
	tab := browser.New(t)
	for form, top := range smallHoldings.forms(t) {
		edited := strings.Replace(string(testenv.ReadFile(t, top)), "<main>", `<main><script>document.title = "run"</script>`, 1)
		tab.Open(testenv.WriteFile(t, top, []byte(edited)))
		if tab.Is(`document.title == "run"`) || len(tab.Problems()) != 1 {
			t.Errorf("%s: the script was not refused", form)
		}
	}
}

func TestHeavyCatalogueWithoutScriptsAndOnPaper(t *testing.T) {
	tab := browser.New(t)
	tab.DisableScripts()
	forms := smallHoldings.forms(t)
	tab.Open(forms["page"])
	text := tab.CheckPrint("page")
	if strings.Count(text, "기안문.hwp") != 71 {
		t.Errorf("not every record is printed: %s", text)
	}
	wantTexts(t, tab.Texts("#search"))
	tab.Click("summary")
	wantTexts(t, tab.Texts("tbody tr:first-child th a"), "청사 보수 공사 계획 (제1호)")

	summary := filepath.Join(forms["folder"], "../../packages/9990001_S1_F-1_R-1/summary.html")
	testenv.WriteFile(t, summary, []byte("<h1>in the mount</h1>"))
	tab.Open(forms["folder"])
	for _, name := range []string{"folder", "folder-agency", "folder-file"} { // and then the record's own page
		tab.CheckPrint(name)
		tab.Follow("tbody th a")
	}
	wantTexts(t, tab.Texts("h1"), "in the mount")
}

func TestHeavyCatalogueOfManyPages(t *testing.T) {
	tab := browser.New(t)
	wordy := func(u *unit) {
		if u.level == "item" {
			u.facts[Scope] = slices.Repeat([]string{strings.Repeat("내용 ", 250)}, 5)
		}
	}
	forms := holdings{agencies: 1, files: 2, records: 70, edit: wordy}.forms(t)
	for _, top := range forms {
		tab.Open(top)
		wantTexts(t, searchFor(tab, "제140호"), "위원회 회의록 (제140호)")
		tab.Follow("#hits a")
		wantTexts(t, tab.Texts("tr:target .number"), "70")
	}
	tab.Open(forms["folder"])
	tab.Follow("tbody th a")
	tab.Check("agency")
	tab.Follow("tbody .pages a:nth-child(2)")
	tab.Check("second-page")
	tab.Follow("a[rel=prev]")
	tab.Check("first-page")

	// Search data that is lost must not read as "nothing found".
	chunk := filepath.Join(forms["folder"], "../search/1.js")
	testenv.Check(t, os.Truncate(chunk, 100))
	searchFor(tab, "제140호")
	wantTexts(t, tab.Texts("#status"), "검색 자료를 읽지 못했습니다: search/1.js")
}

// BenchmarkCatalogue writes a folder of 100,000 records, and times the first and second search in Chromium.
func BenchmarkCatalogue(b *testing.B) {
	var heap uint64
	h := holdings{agencies: 5, files: 1000, records: 20, edit: func(u *unit) {
		if u.level == "series" {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			heap = max(heap, stats.HeapAlloc)
		}
	}}
	var index string
	for b.Loop() {
		index = h.folder(b)
	}
	b.ReportMetric(float64(heap)/(1<<20), "live-heap-MiB")
	b.ReportMetric(folderMiB(b, filepath.Dir(index)), "folder-MiB")
	b.ReportMetric(folderMiB(b, filepath.Join(index, "../search")), "search-data-MiB")
	tab := browser.New(b)
	tab.Open(index)
	for _, search := range []struct{ unit, words string }{{"first-search-s", "제99999호"}, {"next-search-s", "제77777호"}} {
		start := time.Now()
		if hits := searchFor(tab, search.words); len(hits) != 1 {
			b.Fatalf("%s: %q", search.words, hits)
		}
		b.ReportMetric(time.Since(start).Seconds(), search.unit)
	}
}

func folderMiB(b *testing.B, dir string) float64 {
	b.Helper()
	var size int64
	testenv.Check(b, filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			size += info.Size()
		}
		return err
	}))
	return float64(size) / (1 << 20)
}
