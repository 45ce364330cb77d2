package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// standInConverters puts scripts on PATH. Any text becomes a PDF/A that says "minutes", except one that says "crash".
func standInConverters(s *site) (pdf string) {
	pdf = s.file("made.pdf", fixture.PageClaimingPDFA("minutes", 1, "B"))
	dir := filepath.Dir(pdf)
	for name, script := range map[string]string{
		"soffice":   `for input; do :; done; ! grep -q crash "$input" && cp "${0%/*}/made.pdf" "$input.pdf"`,
		"pdftotext": "echo minutes",
	} {
		path := testenv.WriteFile(s.t, filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"))
		testenv.Check(s.t, os.Chmod(path, 0o755))
	}
	s.t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	return pdf
}

func TestPreserve(t *testing.T) {
	s := newSite(t)
	pdf := standInConverters(s)
	keys := filepath.Join(t.TempDir(), "keys")
	s.ctl(0, "keygen", keys)
	s.ctl(0, "trust", "add", filepath.Join(keys, "root.pem"))
	ingest := func(data []byte) string { return s.ctl(0, "ingest", s.file("package", data))[0].ID }
	saying := func(text string) []fixture.Document { return []fixture.Document{{Name: "a.txt", Data: []byte(text)}} }
	crashing := ingest((&fixture.NEO2{ID: "A", Documents: saying("crash")}).Bytes())
	lossy := ingest((&fixture.NEO2{ID: "B", Documents: saying("minutes, and more")}).Bytes())
	good := ingest((&fixture.NEO2{ID: "C", Documents: saying("minutes")}).Bytes())
	aip := ingest(fixture.AIP{Documents: saying("minutes")}.Bytes())
	want := func(status int, statuses string, args ...string) {
		t.Helper()
		var got []string
		for _, l := range s.ctl(status, append([]string{"preserve", "--key", filepath.Join(keys, "signer.key"), "--cert", filepath.Join(keys, "signer.pem")}, args...)...) {
			got = append(got, l.Status)
		}
		if strings.Join(got, " ") != statuses {
			t.Errorf("%q: got %q, want %q", args, got, statuses)
		}
	}
	want(2, "")
	want(2, "", good, "--format", "neo2")
	want(2, "", "--all", "--copy", "a.txt="+pdf)
	want(2, "", good, "--copy", "b.txt="+pdf)
	want(2, "", good, "--max-loss", "NaN")
	want(0, "planned planned planned skipped", "--all", "--dry-run")
	want(3, "failed refused preserved", "--format", "neo2")
	want(1, "refused refused unchanged", "unknown", lossy, good)
	want(0, "skipped", "--format", "aip")
	want(1, "skipped", aip)
	want(1, "refused", crashing, "--copy", "a.txt="+pdf)
	want(0, "preserved", lossy, "--copy", "a.txt="+pdf, "--max-loss", "50")
	s.ctl(0, "audit")
	out := filepath.Join(t.TempDir(), "out")
	s.ctl(0, "extract", good, out)
	if !says(filepath.Join(out, "preservation", "a.pdf"), "(minutes)") {
		t.Error("the record has no copy")
	}
}
