package tests

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/history"
	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// histories returns the history of each line of a verb's JSON that has one.
func (s *site) histories(args ...string) (all [][]history.Revision) {
	s.t.Helper()
	out, _ := s.run(0, s.command("archivectl", append(args, "--json")...))
	for text := range bytes.Lines(out) {
		var l struct{ History []history.Revision }
		testenv.Check(s.t, json.Unmarshal(text, &l))
		if l.History != nil {
			all = append(all, l.History)
		}
	}
	return all
}

// outline has a line for each reason and change.
func outline(revisions []history.Revision) (lines []string) {
	for _, r := range revisions {
		for _, reason := range r.Reasons {
			lines = append(lines, fmt.Sprintf("%d %s: %s", r.Number, reason.Type, reason.Description))
		}
		for _, c := range r.Changes {
			lines = append(lines, fmt.Sprintf("%d %s: %s > %s", r.Number, c.English, c.From, c.To))
		}
	}
	return lines
}

func (s *site) wantTexts(what string, got []byte, texts ...string) {
	s.t.Helper()
	for _, text := range texts {
		if !bytes.Contains(got, []byte(text)) {
			s.t.Errorf("%s lacks %q:\n%s", what, text, got)
		}
	}
}

func TestEachRevisionsReasonAndChangesAreShown(t *testing.T) {
	documents := []fixture.Document{{Name: "본문.hwp", Data: []byte("1"), Copy: &fixture.Document{Name: "본문.pdf", Data: []byte("2")}}}
	renewed := fixture.Root().Issue("견본기관 기록관", fixture.ECKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
	for _, form := range []string{"--folder=false", "--folder"} {
		t.Run(form, func(t *testing.T) {
			each, last := newSite(t), newSite(t)
			key := each.file("key.pem", append(renewed.KeyPEM(), renewed.PEM()...))
			id := filepath.Base(each.ingest((&fixture.NEO2{Title: "첫 제목", Documents: documents}).Bytes()))
			var out string
			for _, step := range [][]string{
				{"revise", id, "--title", "둘째 제목", "--reason", "오기 정정"},
				{"convert", id, form, "--title", "셋째 제목"},
				{"revise", id, form, "--reason", "붙임 추가", each.file("붙임.txt", []byte("a"))},
				{"revise", id, form, "--transfer-to", "기록원", "--title", "끝 제목"},
			} {
				out = filepath.Join(t.TempDir(), "next")
				each.ctl(0, append(step, "--key", key, "--out", out)...)
				each.ctl(0, "ingest", out)
			}
			last.ctl(0, "ingest", out)
			want := []string{
				"2 수정: 오기 정정", "2 Title Words: 첫 제목 > 둘째 제목",
				"3 포맷변환: NEO2에서 NEO3로 변환", "3 Format: NEO2 > NEO3", "3 Title: 둘째 제목 > 셋째 제목",
				"4 수정: 붙임 추가", "4 Size: 1 > 2", "4 originals:  > 붙임.txt (ca978112)",
				"5 이관: 기록원(으)로 이관", "5 Main Title: 셋째 제목 > 끝 제목",
			}
			for s, admissions := range map[*site]int{each: 5, last: 1} {
				shown := s.histories("show", id)[0]
				diff := cmp.Diff(want, outline(shown))
				if diff != "" {
					t.Fatalf("after %d admissions: %s", admissions, diff)
				}
				logged := s.histories("log", id)
				if len(logged) != admissions || !cmp.Equal(logged[admissions-1], shown[admissions-1:]) {
					t.Errorf("after %d admissions the log has %+v", admissions, logged)
				}
				transfer := "reason: [이관] 기록원(으)로 이관, by 기록원, at " + record.FormatUTC(shown[4].Reasons[0].Time)
				for _, verb := range []string{"show", "log"} {
					text, _ := s.run(0, s.command("archivectl", verb, id))
					s.wantTexts(verb, text, transfer, "오기 정정, by ", "첫 제목 → 둘째 제목", "added 원문 originals: 붙임.txt")
				}
			}
			unpacked := filepath.Join(t.TempDir(), "unpacked")
			last.ctl(0, "unpack", out, unpacked)
			onPage := []string{">첫 제목</del>", ">셋째 제목</del>", ">붙임.txt (ca978112)</ins>", `<b>수정</b> <span class="text">오기 정정`}
			last.wantTexts("the unpacked page", testenv.ReadFile(t, filepath.Join(unpacked, "summary.html")), onPage...)
			last.mount()
			last.wantTexts("the page", testenv.ReadFile(t, filepath.Join(last.folder(id), "summary.html")), onPage...)
		})
	}
}

func TestWhatAnEarlierReleaseStoredHasAHistory(t *testing.T) {
	for _, c := range []struct{ store, id, want string }{
		{"v1", "R-1", "2 Title Words: 청사 보수 계획 > 청사 보수 계획(변경)"},
		{"v1-lax", "sound3", "2 수정: 수정\n2 External Access Control: 비공개 > 공개"},
	} {
		s := siteOf(t, filepath.Join(t.TempDir(), "store"))
		testenv.Check(t, os.CopyFS(s.store, os.DirFS(testenv.Root("testdata/stores", c.store))))
		for _, verb := range []string{"show", "log"} {
			all := s.histories(verb, "9990001_S9_F-2015-7_"+c.id)
			s.wantTexts(c.store+", "+verb, []byte(strings.Join(outline(all[len(all)-1]), "\n")), c.want)
		}
	}
}

func TestOnlyTheLogOfOnePackageOpensIt(t *testing.T) {
	s := newSite(t)
	id := filepath.Base(s.ingest((&fixture.NEO2{Revises: &fixture.NEO2{}}).Bytes()))
	testenv.Check(t, os.Rename(filepath.Join(s.store, "objects"), filepath.Join(t.TempDir(), "objects")))
	_, warnings := s.run(0, s.command("archivectl", "log"))
	if warnings != "" {
		t.Errorf("the store's log warns: %s", warnings)
	}
	_, warnings = s.run(0, s.command("archivectl", "log", id))
	s.wantTexts("the warning", []byte(warnings), "cannot read the history of "+id)
}
