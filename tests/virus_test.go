package tests

import (
	"crypto/x509"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/test/clamdtest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (s *site) recordSaying(id, text string) string {
	return s.file(id+".neo", (&fixture.NEO2{ID: id, Documents: []fixture.Document{{Name: "본문.txt", Data: []byte(text)}}}).Bytes())
}

// wantVirusChecks compares the outcomes of those in the log.
func (s *site) wantVirusChecks(want ...string) {
	s.t.Helper()
	var got []string
	for _, event := range s.ctl(0, "log") {
		if event.Type == "virus check" {
			got = append(got, event.Outcome)
		}
	}
	if !slices.Equal(got, want) {
		s.t.Errorf("the virus checks ended in %v, want %v", got, want)
	}
}

func TestHeavyIngestWithClamd(t *testing.T) {
	s, socket := newSite(t), clamdtest.Start(t, clamdtest.Alerts, "StreamMaxLength 1M")
	clean, infected := s.recordSaying("clean", "예산"), s.recordSaying("infected", clamdtest.Marked)
	large := s.recordSaying("large", strings.Repeat("예산 ", 500_000)+clamdtest.Marked)
	if got := statuses(s.ctl(1, "ingest", "--clamd", socket, clean, infected, large)); got != "ingested rejected rejected" {
		t.Errorf("they are %s", got)
	}
	s.wantText(1, clamdtest.Signature, "ingest", "--clamd", socket, infected)
	s.wantText(1, "StreamMaxLength", "ingest", "--clamd", socket, large)
	s.ctl(0, "ingest", "--clamd", socket, "--accept", "virus,unscanned", infected, large)
	s.wantVirusChecks("success", "failure", "unchecked")
	s.wantText(0, "1 of 1 documents scanned by ClamAV ", "log")
	s.wantText(0, `"format":1`, "status", "--json")
	s.ctl(0, "audit")
}

func TestHeavyClamdThatSkipsInSilenceVouchesForNothing(t *testing.T) {
	s, socket := newSite(t), clamdtest.Start(t, "MaxFileSize 1M")
	large := s.recordSaying("large", strings.Repeat("예산 ", 500_000)+clamdtest.Marked)
	s.ctl(1, "ingest", "--clamd", socket, s.recordSaying("infected", clamdtest.Marked))
	s.ctl(1, "ingest", "--clamd", socket, "--strict", large)
	s.wantText(0, "AlertExceedsMax yes", "ingest", "--clamd", socket, large)
	s.wantVirusChecks("unchecked")
}

func TestHeavyAnalyzeWithClamd(t *testing.T) {
	s, socket := newSite(t), clamdtest.Start(t, clamdtest.Alerts)
	held := s.ctl(0, "ingest", s.recordSaying("clean", "예산"), s.recordSaying("infected", clamdtest.Marked))
	s.ctl(0, "analyze")
	s.wantText(1, clamdtest.Signature, "analyze", "--clamd", socket)
	s.ctl(0, "analyze", "--clamd", socket, held[0].ID)
	s.ctl(1, "analyze", "--clamd", socket, "absent")
	s.ctl(3, "analyze", "--clamd", socket+"-absent")
	s.wantVirusChecks("success", "failure", "success")
	s.ctl(0, "status")
	s.ctl(0, "reindex")
	s.ctl(0, "status")
	s.ctl(0, "audit")
}

func TestEncryptedPackageIsNotLoggedAsClean(t *testing.T) {
	s, mock := newSite(t), clamdtest.NewMock(t, clamdtest.Usual)
	signer := fixture.Root().Issue("견본기관 기록관", fixture.RSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
	key, sealed := s.file("key.pem", append(signer.KeyPEM(), signer.PEM()...)), filepath.Join(t.TempDir(), "sealed.aip")
	s.ctl(0, "pack", "--format", "aip", "--key", key, "--encrypt-for", s.file("for.pem", signer.PEM()),
		"--title", "예산", "--id", "A1", "--out", sealed, s.file("본문.txt", []byte(clamdtest.Marked)))
	s.wantText(1, "it is encrypted", "ingest", "--clamd", mock.Socket, sealed)
	s.ctl(0, "ingest", sealed)
	s.wantText(0, "it is encrypted", "analyze", "--clamd", mock.Socket)
	s.wantVirusChecks("unchecked")
}

func TestNothingIsAdmittedWithoutTheScanner(t *testing.T) {
	s := newSite(t)
	clean := s.recordSaying("clean", "예산")
	silent := clamdtest.Listen(t, func(net.Conn) { <-t.Context().Done() })
	failing := clamdtest.NewMock(t, func([]byte) string { return clamdtest.HangUp })
	s.ctl(2, "ingest", "--clamd", "", clean)
	s.ctl(3, "ingest", "--clamd", filepath.Join(t.TempDir(), "absent"), clean)
	s.ctl(3, "ingest", "--clamd", silent, "--clamd-timeout", "50ms", clean)
	s.ctl(3, "ingest", "--clamd", failing.Socket, clean)
	if held := s.ctl(0, "ls"); held != nil {
		t.Errorf("the store has %v", held)
	}
}

func TestTransferIsScanned(t *testing.T) {
	s, batch, replies := newSite(t), testenv.Shared(t, "samples/transfer"), t.TempDir()
	s.ctl(0, "trust", "add", testenv.Shared(t, "samples/root.pem"))
	receive := func(status int, reply string) {
		t.Helper()
		mock := clamdtest.NewMock(t, func([]byte) string { return reply })
		s.ctl(status, "exchange", "receive", batch, "--reply", replies, "--clamd", mock.Socket)
	}
	receive(3, clamdtest.HangUp)
	if written := glob(replies + "/*.txt"); len(written) > 0 {
		t.Errorf("without the scanner it wrote %v", written)
	}
	receive(1, "stream: Test FOUND")
	result := testenv.Run(t, replies, "sh", "-c", "iconv -f cp949 -t utf-8 *RESULT*.txt")
	if held := s.ctl(0, "ls"); held != nil || !strings.Contains(string(result), "바이러스가 발견되었습니다") {
		t.Errorf("the store has %v, and the reply is %q", held, result)
	}
	receive(0, "stream: OK")
	s.wantVirusChecks(slices.Repeat([]string{"success"}, len(s.ctl(0, "ls")))...)
}
