package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

// printed returns what a verb that must succeed writes for people.
func (s *site) printed(args ...string) string {
	s.t.Helper()
	out, _ := s.run(0, s.command("archivectl", args...))
	return string(out)
}

func TestAPaperRecordIsListedFoundDescribedAndForwarded(t *testing.T) {
	s, batch, replies := newSite(t), testenv.Shared(t, "cases/transfers/paper-record"), t.TempDir()
	s.ctl(0, "trust", "add", testenv.Shared(t, "cases/root.pem"))
	s.ctl(0, "exchange", "receive", batch, "--reply", replies, "--location", "제3서고 12-4-2")
	for _, verb := range []string{"ls --format listed", "search 접수대장", "ead", "ead --public --html"} {
		if !strings.Contains(s.printed(strings.Fields(verb)...), "종이 접수대장") {
			t.Errorf("%s lacks it", verb)
		}
	}
	s.ctl(0, "audit")
	s.mount()
	for _, folder := range []string{"by-agency/예시기관/2012년도 예산/종이 접수대장", "by-year/2012/종이 접수대장"} {
		for _, name := range []string{"summary.html", "metadata.xml"} {
			if !says(filepath.Join(s.mnt, folder, name), "제3서고 12-4-2") {
				t.Errorf("%s/%s lacks the shelf", folder, name)
			}
		}
		testenv.Run(t, "", "xmllint", "--noout", filepath.Join(s.mnt, folder, "metadata.xml"))
	}
	out := filepath.Join(t.TempDir(), "batch")
	s.ctl(0, "exchange", "prepare", "--out", out, "--time", "20130201093000")
	testenv.Run(t, batch, "sh", "-ec", `for f in *.txt neo/*; do cmp "$f" "$0/$f"; done`, out)
	if own := s.printed("exchange", "receive", replies); own != "" {
		t.Errorf("it reads its own replies: %s", own)
	}
}

func TestTheAgencyLearnsWhatBecameOfItsTransfer(t *testing.T) {
	agency, receiver, batch, replies := newSite(t), newSite(t), filepath.Join(t.TempDir(), "batch"), t.TempDir()
	agency.ctl(0, "trust", "add", testenv.Shared(t, "samples/root.pem"))
	agency.ctl(0, "ingest", testenv.Shared(t, "samples/transfer/neo"))
	agency.ctl(0, "exchange", "prepare", "--out", batch)
	receiver.ctl(1, "exchange", "receive", batch, "--reply", replies)
	file := agency.ctl(0, "ls")[0].ID
	agency.ctl(1, "exchange", "receive", replies)
	receiver.ctl(0, "trust", "add", testenv.Shared(t, "samples/root.pem"))
	receiver.ctl(0, "exchange", "receive", batch, "--reply", replies)
	agency.ctl(0, "exchange", "receive", replies)
	if log := agency.printed("log", file); !strings.Contains(log, "returned in 1234567_TRANS_RESULT") || !strings.Contains(log, "accepted in 1234567_TRANS_RESULT") {
		t.Errorf("the log of %s is %s", file, log)
	}
}

func TestPrepareFillsRowsFromThePackage(t *testing.T) {
	s, dir := newSite(t), t.TempDir()
	s.ctl(0, "keygen", dir+"/keys", "--agency-code", "1234567")
	s.ctl(0, "trust", "add", dir+"/keys/root.pem")
	pack := func(name string, args ...string) {
		signing := []string{"pack", "--format", "neo2", "--key", dir + "/keys/signer.key", "--cert", dir + "/keys/signer.pem", "--section-code", "1234568", "--out", dir + "/" + name}
		s.ctl(0, append(signing, args...)...)
		s.ctl(0, "ingest", dir+"/"+name)
	}
	lists := testenv.Shared(t, "cases/lists")
	pack("record", "--meta", lists+"/fully-described.yaml", "--registration-number", "1234568000023", "--set", "SpecialRecordType=특수규격기록물", "--copy", lists+"/a.txt="+lists+"/a.pdf")
	pack("file", "--level", "file", "--title", "청사철", "--series", "S1", "--id", "F1", "--year", "1998", "--retention", "영구", "--function-code", "AA000120")
	s.ctl(0, "exchange", "prepare", "--out", dir+"/batch")
	s.ctl(0, "exchange", "check", dir+"/batch")
	got := string(testenv.Run(t, dir+"/batch", "sh", "-c", `cat *.txt | iconv -f cp949 -t utf-8 | tr '\0' '|'`))
	for _, want := range []string{
		"03|1234568|AA000120|1998|F1|001|청사철||",
		"03|1234568|199806040000|1234568000023|00|03-1234568-AA000120-1998-F1-001|청사 신축 도면|지하 배치도||||06|||08|",
		"|2|000002|000120|", "|NNNNY|행정12410-000099|", "|청사 보안|", "|3|NYNNNNNN|1-5, 8, 10|20200101000000|",
		"|00|04|000001||홍길동|a.txt|a.pdf|", "|000120|10\r\n", "|00|01|000001||홍길동|b.txt||", "|00|05|00001|R9|준공 보고", "|홍길동|시설과|1234568|",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("the lists lack %q:\n%s", want, got)
		}
	}
}
