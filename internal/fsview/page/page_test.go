package page_test

import (
	"strings"
	"testing"
	"time"

	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"

	"archivefs/internal/fsview/page"
	"archivefs/internal/history"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

func revision(t *testing.T, number int, metadata string) page.Revision {
	t.Helper()
	document := etree.NewDocument()
	testenv.Check(t, document.ReadFromString("<NEO><Record><RecordMetadata>"+metadata+"</RecordMetadata></Record></NEO>"))
	return page.Revision{
		Number: number, Format: record.NEO2, Metadata: document.Root(),
		Labels: func(string) string { return "이름표" },
	}
}

func wantIn(t *testing.T, html []byte, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(string(html), text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

func TestAPackagesTextIsNeverMarkup(t *testing.T) {
	mark := func(name string) string { return "<q>" + name + "&" }
	own := revision(t, 2, "<Note>&lt;q>metadata&amp;</Note>")
	own.Entries = []record.Entry{{Folder: record.Originals, Name: mark("document")}}
	own.Signatures = []record.Signature{{Rule: "raw", Signer: mark("signer"), Issuer: mark("issuer")}}
	p := page.Page{
		ID: mark("id"), Summary: record.Summary{Title: mark("title"), Keywords: []string{mark("keyword")}},
		Rights: record.Rights{Disclosure: mark("disclosure")}, Hold: &store.Decision{Warrant: store.Warrant{Reason: mark("hold")}},
		Own: own, History: []history.Revision{{
			Reasons: []history.Reason{{Type: mark("type"), Description: mark("reason"), Agent: mark("agent")}},
			Changes: []history.Change{{From: mark("earlier"), To: mark("later")}},
		}},
		Findings: []record.Finding{{Message: mark("finding")}}, Waivers: []record.Finding{{Message: mark("waiver")}},
		Events: []page.Event{{Detail: mark("event")}}, Listings: []store.Listing{{Row: mark("row")}},
	}
	html := p.Render()
	if strings.Contains(string(html), "<q>") {
		t.Errorf("markup got through:\n%s", html)
	}
	for name := range strings.FieldsSeq("id title disclosure hold keyword metadata type reason agent earlier later document signer issuer finding waiver event row") {
		wantIn(t, html, "&lt;q&gt;"+name+"&amp;")
	}
	wantIn(t, html, "default-src 'none'")
}

func TestLinksAreRelativeAndEscaped(t *testing.T) {
	own := revision(t, 1, "")
	own.Entries = []record.Entry{{Folder: record.Originals, Name: "가 #1?%.txt"}, {Folder: record.Signatures, Name: "signer.cer"}}
	p := page.Page{Own: own, Listings: []store.Listing{{Evidence: "list#1"}}}
	wantIn(t, p.Render(), `href="originals/%EA%B0%80%20%231%3F%25.txt"`, `href="revisions/1/summary.html"`, `href="../../packages/list%231/package/"`)
	if strings.Contains(string(p.Render()), "signer.cer") {
		t.Error("a certificate is listed as a document")
	}
	p.InRevisions = true
	wantIn(t, p.Render(), `href="../1/summary.html"`, `href="../../../../packages/list%231/package/"`)
}

func TestAPageNeedsNoRevisionAndShowsKoreanTime(t *testing.T) {
	p := page.Page{
		ID: "R-1", Verdict: store.Missing, Checked: time.Date(2020, 1, 1, 16, 30, 0, 0, time.UTC),
		Summary: record.Summary{Agency: "견본부", AgencyCode: "999"},
	}
	wantIn(t, p.Render(), "<h1>R-1</h1>", "유실", "2020-01-02 01:30", "한국 표준시(KST)", "견본부 (999)", "서명 없음", "</html>")
}

func TestASignatureIsVouchedForOnlyAsFarAsItWasChecked(t *testing.T) {
	for _, c := range []struct {
		name, rule         string
		verdict            store.Outcome
		waivers            []record.Finding
		unchanged, trusted bool
	}{
		{"sound", "raw", store.OK, nil, true, true},
		{"damaged", "raw", store.Damaged, nil, false, true},
		{"unverified", "", store.OK, nil, false, false},
		{"untrusted", "raw", store.OK, []record.Finding{{Code: record.UntrustedSigner, Where: "signature 1"}}, true, false},
		{"altered content", "raw", store.OK, []record.Finding{{Code: record.DigestMismatch, Where: "a.txt"}}, false, true},
	} {
		own := revision(t, 1, "")
		own.Signatures = []record.Signature{{Where: "signature 1", Rule: c.rule}}
		p := page.Page{Verdict: c.verdict, Waivers: c.waivers, Own: own}
		html := string(p.Render())
		unchanged := strings.Contains(html, "unchanged since signing")
		trusted := strings.Contains(html, "certified by a trusted authority")
		if unchanged != c.unchanged || trusted != c.trusted {
			t.Errorf("%s: unchanged %t, trusted %t; want %t, %t", c.name, unchanged, trusted, c.unchanged, c.trusted)
		}
	}
}

func TestOnlyACarriedRevisionIsLinked(t *testing.T) {
	p := page.Page{History: []history.Revision{{Number: 1}, {Number: 2, Carried: true, Truncated: true, Incomplete: true}}}
	html := p.Render()
	wantIn(t, html, `href="revisions/2/summary.html"`, "only in the change history", "and more", "not fully compared")
	if strings.Contains(string(html), "revisions/1/") {
		t.Error("the page links to a revision that has no folder")
	}
}

func TestHistoryIsInOrderOfTime(t *testing.T) {
	r := revision(t, 1, "<ManagementHistoryCon><EventDateTime>2021-01-01T00:00:00Z</EventDateTime><Why>b</Why></ManagementHistoryCon>"+
		"<UseHistoryCon><UseDateTime>2020-05-05T00:00:00+09:00</UseDateTime><Who>a</Who></UseHistoryCon>")
	var got []string
	for _, h := range r.History() {
		for _, v := range h.Values {
			got = append(got, h.When+", "+h.Label.English+", "+v.Text)
		}
	}
	diff := cmp.Diff([]string{"2020-05-05, Use History, a", "2021-01-01 09:00, Management History, b"}, got)
	if diff != "" {
		t.Error(diff)
	}
}

func TestATimeIsKoreanAndADateKeepsItsDay(t *testing.T) {
	for stated, want := range map[string]string{
		"2008-12-18T00:00:00+10:00": "2008-12-18",
		"2008-12-18T12:30:00+10:00": "2008-12-18 11:30",
		"2008-12-18T01:00:00+10:00": "2008-12-18 00:00",
		"2008-12-31T23:00:00-05:00": "2009-01-01 13:00",
		"2014-12-31T15:00:00Z":      "2015-01-01",
		"2012-03-05":                "2012-03-05",
		"2012년 3월":                  "2012-03",
		"2012":                      "2012",
	} {
		var p page.Page
		p.Summary.TakeDates(record.ParseDates(stated, ""))
		wantIn(t, p.Render(), `Date created</span></th><td class="text">`+want+"</td>")
	}
}

func TestRetentionIsGivenInKorean(t *testing.T) {
	var p page.Page
	p.Summary.Retention = "2044-12-31T15:00:00Z"
	wantIn(t, p.Render(), `Retention</span></th><td class="text">2045-01-01</td>`)

	p.Summary.Retention = ""
	p.Dates.Problem = "it has no retention period"
	wantIn(t, p.Render(), "산정할 수 없음 (보존기간이 없습니다)")
}

func TestBadges(t *testing.T) {
	for _, c := range []struct {
		page page.Page
		want string
	}{
		{page.Page{Rights: record.Rights{Disclosure: "공개", Security: "일반", ViewingScope: "전체열람"}}, "good 공개"},
		{page.Page{Rights: record.Rights{Disclosure: "비공개", Ground: "5호"}, Closed: true}, "warn 비공개(5호)"},
		{page.Page{Rights: record.Rights{Disclosure: "부분공개", Security: "대외비", ViewingScope: "열람불가"}, Closed: true}, "warn 부분공개, warn 대외비, warn 열람불가"},
		{page.Page{Rights: record.Rights{Disclosure: "공개"}, Closed: true}, "warn 공개, warn 이 판은 일반에 공개되지 않음"},
		{page.Page{Closed: true}, "warn 기재 없음"},
	} {
		var got []string
		for _, b := range c.page.Badges() {
			text := b.Text
			if text == "" {
				text = b.Label.Korean
			}
			got = append(got, b.Class+" "+text)
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestWhatMattersMostComesFirst(t *testing.T) {
	const name = "CN=견본 기록관,O=견본시,C=KR"
	own := revision(t, 1, "")
	own.Signatures = []record.Signature{{Rule: "raw", Signer: name}}
	p := page.Page{
		Summary: record.Summary{Title: "제목"}, Own: own, Rights: record.Rights{Disclosure: "비공개"}, Hold: &store.Decision{}, Verdict: store.Missing,
		Findings: []record.Finding{{Code: record.Missing, Message: "a file is missing."}},
		Waivers:  []record.Finding{{Code: record.Schema, Message: "an element is absent.", Waived: true}},
	}
	rest := string(p.Render())
	for _, text := range []string{
		"<h1>제목", "비공개", "폐기 금지", "유실되었습니다", "복구하거나", "a file is missing", "예외 승인: 메타데이터가 규격에", "an element is absent",
		"<h2>", "<b>견본 기록관 (견본시)</b>", name,
	} {
		var found bool
		_, rest, found = strings.Cut(rest, text)
		if !found {
			t.Fatalf("%q is absent, or out of order", text)
		}
	}
}
