//go:build unix

package pdfa_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/content/pdfa"
	"archivefs/internal/test/testenv"
)

const (
	levelA = "%PDF-1.4 <pdfaid:part>1</pdfaid:part><pdfaid:conformance>A</pdfaid:conformance>"
	levelB = "%PDF-1.4 <pdfaid:part>1</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>"
	// converts writes a PDF that has its input on the second line, and then its arguments.
	converts = `{ echo '` + levelA + `'; cat "$input"; printf '\n%s' "$@"; } > "$input.pdf"`
)

// newConverter puts a shell script on PATH as soffice. In it, $input is the file to convert.
func newConverter(t *testing.T, script string, limit time.Duration) *pdfa.Converter {
	t.Helper()
	bin := t.TempDir()
	testenv.Check(t, os.WriteFile(filepath.Join(bin, "soffice"), []byte("#!/bin/sh\nfor input; do :; done\n"+script+"\n"), 0o755))
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	c, err := pdfa.New(limit)
	testenv.Check(t, err)
	t.Cleanup(c.Close)
	return c
}

func document(t *testing.T, name, content string) string {
	t.Helper()
	return testenv.WriteFile(t, filepath.Join(t.TempDir(), name), []byte(content))
}

func wantNotConverted(t *testing.T, pdf string, err error, cause string) {
	t.Helper()
	if pdf != "" || !errors.As(err, new(pdfa.NotConverted)) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %q, %v; want NotConverted with %q", pdf, err, cause)
	}
}

func TestConvert(t *testing.T) {
	c := newConverter(t, converts, time.Hour)
	for _, d := range []struct{ name, content, input, filter string }{
		{"--original.TXT", "\xb0\xa1\xb3\xaa", "가나", "Text (encoded):UTF8"},
		{"original.doc", `{\rtf1 a}`, `{\rtf1 a}`, "Rich Text Format"},
	} {
		pdf, err := c.Convert(t.Context(), document(t, d.name, d.content))
		testenv.Check(t, err)
		got := string(testenv.ReadFile(t, pdf))
		if !strings.HasPrefix(got, levelB+"\n"+d.input+"\n") {
			t.Errorf("%s: want a claim of level B and the input %q:\n%s", d.name, d.input, got)
		}
		for _, argument := range []string{"--headless", "--infilter=" + d.filter, `pdf:writer_pdf_Export:{"SelectPdfVersion":{"type":"long","value":"1"}}`} {
			if !strings.Contains(got, "\n"+argument+"\n") {
				t.Errorf("%s: no argument %s:\n%s", d.name, argument, got)
			}
		}
		if strings.Contains(got, d.name) {
			t.Errorf("the original's name reached LibreOffice:\n%s", got)
		}
	}
}

func TestTheProfileForbidsMacrosAndLinksAndCloseRemovesIt(t *testing.T) {
	c := newConverter(t, converts, time.Hour)
	pdf, err := c.Convert(t.Context(), document(t, "a.txt", "a"))
	testenv.Check(t, err)
	_, rest, _ := strings.Cut(string(testenv.ReadFile(t, pdf)), "-env:UserInstallation=file://")
	profile, _, _ := strings.Cut(rest, "\n")
	settings := string(testenv.ReadFile(t, filepath.Join(profile, "user", "registrymodifications.xcu")))
	for _, name := range []string{"DisableMacrosExecution", "BlockUntrustedRefererLinks"} {
		if !strings.Contains(settings, name+`"><value>true<`) {
			t.Errorf("%s is not set in %s", name, settings)
		}
	}
	c.Close()
	for _, path := range []string{pdf, profile} {
		_, err := os.Stat(path)
		if !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s after Close: %v", path, err)
		}
	}
}

func TestUnsuitableDocumentsAreNotConverted(t *testing.T) {
	c := newConverter(t, converts, time.Hour)
	for _, d := range []struct{ name, content, cause string }{
		{"a.pdf", levelB, "it is PDF/A-1 already"},
		{"a.pdf", "%PDF-1.7", "it is application/pdf"},
		{"a.HWP", "a", "cannot read HWP"},
		{"a.hwpx", "a", "cannot read HWP"},
		{"a.docx", "\x89PNG\r\n\x1a\n", "it is image/png"},
	} {
		pdf, err := c.Convert(t.Context(), document(t, d.name, d.content))
		wantNotConverted(t, pdf, err, d.cause)
	}
	_, err := c.Convert(t.Context(), filepath.Join(t.TempDir(), "absent.txt"))
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file: got %v", err)
	}
}

func TestLibreOfficeFailing(t *testing.T) {
	for _, f := range []struct {
		name, script string
		limit        time.Duration
		cause        string
	}{
		{"no output", "echo noise; echo 'Error: not loaded' >&2", time.Hour, `said "Error: not loaded"`},
		{"a plain PDF", `echo %PDF-1.7 > "$input.pdf"`, time.Hour, "made no PDF/A"},
		// The child keeps the output open, so Convert returns only if it is ended too.
		{"a hang", "sleep 900 & wait", 100 * time.Millisecond, "did not finish in 100ms"},
	} {
		t.Run(f.name, func(t *testing.T) {
			pdf, err := newConverter(t, f.script, f.limit).Convert(t.Context(), document(t, "a.txt", "a"))
			wantNotConverted(t, pdf, err, f.cause)
		})
	}
}

func TestAnInterruptIsNotBlamedOnTheDocument(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := newConverter(t, converts, time.Hour).Convert(ctx, document(t, "a.txt", "a"))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestWithoutLibreOffice(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := pdfa.New(time.Hour)
	if !errors.Is(err, pdfa.ErrNoOffice) {
		t.Errorf("got %v", err)
	}
}
