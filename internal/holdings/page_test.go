package holdings_test

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/content"
	"archivefs/internal/holdings"
	"archivefs/internal/test/browser"
	"archivefs/internal/test/testenv"
)

const markup = `<script>alert(1)</script>`

func pageOf(t *testing.T, s *sample, by ...holdings.Key) []byte {
	t.Helper()
	sums, err := holdings.Count(s.all(), s, holdings.PageGroupings(by)...)
	testenv.Check(t, err)
	var page bytes.Buffer
	testenv.Check(t, sums.WritePage(&page, holdings.Caption{Time: time.Date(2026, 3, 2, 0, 30, 0, 0, time.UTC), Selection: "year 2010-2015"}))
	return page.Bytes()
}

func withOddAgency() *sample {
	s := mixed()
	for i := range 1500 {
		format := []content.Format{content.HWP5, content.HWP5, content.HWPX, content.PDF, "xls", content.HWP5, "jpeg"}[i%7]
		s.add(2010+i*i%11%6, []string{"영구", "5년", "30년"}[i%3], original("a", format, 9<<20))
	}
	odd := s.add(2012, "영구", original("a.hwp", content.HWP5, 1))
	odd.Card.AgencyCode, odd.Card.Agency = "7654321", markup+strings.Repeat("아주긴기관이름", 4)
	return s
}

func TestThePageHasTheSumsAndKeepsTextAsText(t *testing.T) {
	page := string(pageOf(t, withOddAgency(), holdings.Agency, holdings.Year))
	for _, want := range []string{"2026-03-02 09:30 · year 2010-2015", "<dd>1,505</dd>", "생산기관·생산연도별", "문서 포맷별", "archivectl analyze", "&lt;script&gt;", `<rect width="100.0%"`} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if regexp.MustCompile(`<script|src=|href=|ZgotmplZ`).MatchString(page) {
		t.Errorf("the page is not plain and self-contained:\n%s", page)
	}
	empty := string(pageOf(t, &sample{}, holdings.Year))
	if strings.Contains(empty, "<table") || strings.Contains(empty, "analyze") {
		t.Errorf("the page of an empty store is:\n%s", empty)
	}
}

func TestHeavyThePageInABrowser(t *testing.T) {
	dir := t.TempDir()
	tab := browser.New(t)
	tab.Open(testenv.WriteFile(t, filepath.Join(dir, "holdings.html"), pageOf(t, withOddAgency(), holdings.Year, holdings.Agency)))
	tab.Check("holdings")
	if !slices.ContainsFunc(tab.Texts("tbody th"), func(text string) bool { return strings.HasPrefix(text, markup) }) {
		t.Error("an agency's name is not shown as it is")
	}
	if !strings.Contains(tab.CheckPrint("holdings"), "Not analysed") {
		t.Error("what is not analysed is not printed")
	}
}
