package webpage_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/fixity/report"
	"archivefs/internal/fsview"
	"archivefs/internal/handout"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/browser"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// The pages of holdings and of the catalogue are checked in the same way, beside their own tests.

var (
	longID    = "R-" + strings.Repeat("0123456789", 8)
	longTitle = "<script>document.title='run'</script> " + strings.Repeat("띄어쓰기없이아주긴제목", 6)
)

func idOf(recordID string) string { return "9990001_S9_F-2015-7_" + recordID }

// site is a store with ordinary records, of which some have expired, and a closed one with long names, a waiver and a hold.
type site struct {
	*archivetest.Env
	awkwardID string
}

func newSite(t *testing.T) site {
	t.Helper()
	s := site{Env: archivetest.New(t)}
	s.Admit((&fixture.NEO2{Title: "청사 보수 계획(변경)", Documents: []fixture.Document{{Name: "보수 계획.txt", Data: []byte("본문")}}, Revises: &fixture.NEO2{Title: "청사 보수 계획"}}).Bytes())
	var ordinary [][]byte
	for i := range 24 {
		edit := fixture.Replace(">30년<", ">1년<")
		if i%3 == 2 {
			edit = strings.NewReplacer(">9990001<", ">9990002<", ">견본기관<", ">견본시 상수도사업소<").Replace
		}
		ordinary = append(ordinary, (&fixture.NEO2{ID: fmt.Sprint("N-", i), Title: fmt.Sprintf("민원 처리 현황 (제%d호)", i+1), Edit: edit}).Bytes())
	}
	s.Admit(ordinary[:16]...)
	s.Pass(40 * 24 * time.Hour)
	s.Admit(ordinary[16:]...)
	awkward := &fixture.NEO2{
		ID: longID, Title: longTitle, Edit: fixture.Replace(">공개<", ">비공개(5호)<"),
		Documents: []fixture.Document{{Name: strings.Repeat("long", 25) + ".txt", Data: fixture.Random(1, 2000)}},
		Signer:    fixture.NewRoot("낯선 인증기관").Issue("낯선 서명자", fixture.ECKey(), nil),
	}
	result := s.Try(archive.Policy{Accept: []record.Code{record.UntrustedSigner}}, awkward.Bytes())[0]
	if record.Refuses(result.Findings) {
		t.Fatalf("got %+v", result)
	}
	s.awkwardID = result.ID
	s.decide(store.Hold, s.awkwardID)
	s.Pass(3 * 24 * time.Hour)
	return s
}

func (s site) decide(action store.Action, id string) {
	s.T.Helper()
	decision := store.Decision{Action: action, Warrant: store.NewWarrant("기록물평가심의회", "정기 평가", s.Now())}
	_, err := lifecycle.Decide(s.Archive, []lifecycle.Request{{ID: id, Decision: decision}})
	testenv.Check(s.T, err)
}

func (s site) summary(id string) string {
	s.T.Helper()
	selection, err := handout.Select(s.Archive, id, handout.Request{})
	testenv.Check(s.T, err)
	dir, err := fsview.OfSelection(s.Archive, selection)
	testenv.Check(s.T, err)
	node, err := dir.Lookup("summary.html")
	testenv.Check(s.T, err)
	file, err := node.(fsview.File).Open()
	testenv.Check(s.T, err)
	defer file.Close()
	page, err := io.ReadAll(io.NewSectionReader(file, 0, node.Attr().Size))
	testenv.Check(s.T, err)
	return testenv.WriteFile(s.T, filepath.Join(s.T.TempDir(), "summary.html"), page)
}

func (s site) report(opts fixity.Options) string {
	s.T.Helper()
	var page bytes.Buffer
	r, err := report.New("audit.html", &page, s.Archive, opts)
	testenv.Check(s.T, err)
	summary, err := fixity.Audit(s.T.Context(), s.Archive, opts, func(v fixity.Verdict, _ store.Head) { r.Add(v) })
	testenv.Check(s.T, r.Finish(&summary, err))
	return testenv.WriteFile(s.T, filepath.Join(s.T.TempDir(), "audit.html"), page.Bytes())
}

func (s site) certificate(ids ...string) string {
	s.T.Helper()
	for _, id := range ids {
		s.decide(store.Destroy, id)
	}
	name := filepath.Join(s.T.TempDir(), "certificate.html")
	certificate, err := lifecycle.NewCertificate(name, &pki.Signer{Certificate: fixture.Signer().Certificate, Key: fixture.Signer().Key})
	testenv.Check(s.T, err)
	defer certificate.Discard()
	plan, err := lifecycle.Destroy(s.Archive, ids)
	testenv.Check(s.T, err)
	testenv.Check(s.T, certificate.Write(s.Archive, plan.All()))
	return name
}

func TestHeavyPagesOnAPhoneAndOnPaper(t *testing.T) {
	s, tab := newSite(t), browser.New(t)
	check := func(name, file string, printed ...string) {
		t.Helper()
		tab.Open(file)
		if tab.Is(`document.title == "run" || document.scripts.length`) {
			t.Errorf("%s: a record's text was taken for markup", name)
		}
		text := strings.Join(strings.Fields(tab.CheckPrint(name)), "")
		for _, want := range printed {
			if !strings.Contains(text, strings.ReplaceAll(want, " ", "")) {
				t.Errorf("%s is printed without %q", name, want)
			}
		}
		if strings.Count(text, "KST") != 1 {
			t.Errorf("%s names its time zone %d times", name, strings.Count(text, "KST"))
		}
		tab.Eval(`document.querySelectorAll("details").forEach(details => details.open = true)`, nil)
		tab.Check(name)
	}
	check("report-sound", s.report(fixity.Options{}), "모두 정상입니다", "민원 처리 현황 (제24호)")
	check("summary-sound", s.summary(archivetest.RecordID), "청사 보수 계획(변경)", "현재 공개구분")

	s.Pass(9 * 24 * time.Hour)
	s.report(fixity.Options{IDs: []string{idOf("N-0"), idOf("N-1"), idOf("N-3")}})
	testenv.FlipBit(t, s.Path(s.Latest(s.awkwardID).PartFile(1)), 100, 0)
	testenv.Check(t, os.Remove(s.Path(s.Latest(idOf("N-4")).PartFile(1))))
	check("report-damaged", s.report(fixity.Options{Due: 24 * time.Hour}), "훼손 또는 유실이 발견되었습니다", s.awkwardID)
	check("summary-damaged", s.summary(s.awkwardID), "저장된 파일이 훼손되었습니다", "폐기 금지", "예외 승인")
	check("certificate", s.certificate(idOf("N-0"), idOf("N-1"), idOf("N-3"), idOf("N-6")), "기록물 4건", "제7호")
}
