//go:build unix

package pdfa

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// standIns is a folder on PATH with shell scripts in place of the outside programs.
type standIns struct {
	t   *testing.T
	dir string
}

// converts notes its input, arguments and variables, and gives a PDF that claims level A.
const converts = `{ cat "$input"; printf '\n%s' "$@"; echo; env; } > "$here/seen"; cp "$here/made" "$input.pdf"`

// newStandIns has a script for soffice, and a pdftotext that finds the same text in any PDF.
func newStandIns(t *testing.T, office, text string) standIns {
	t.Helper()
	s := standIns{t, t.TempDir()}
	s.script("soffice", office)
	s.script("pdftotext", `cat "$here/text"`)
	s.script("fc-list", "echo /fonts/korean.ttf:")
	s.file("text", []byte(text))
	s.file("made", fixture.PageClaimingPDFA("a", 1, "A"))
	t.Setenv("PATH", s.dir+":"+os.Getenv("PATH"))
	return s
}

func (s standIns) file(name string, data []byte) string {
	return testenv.WriteFile(s.t, filepath.Join(s.dir, name), data)
}

func (s standIns) script(name, body string) {
	path := s.file(name, []byte("#!/bin/sh\nhere=${0%/*}\nfor input; do :; done\n"+body+"\n"))
	testenv.Check(s.t, os.Chmod(path, 0o755))
}

func newConverter(t *testing.T, limit time.Duration) *Converter {
	t.Helper()
	c, err := New(limit)
	testenv.Check(t, err)
	t.Cleanup(c.Close)
	return c
}

func document[T string | []byte](name string, data T) Document {
	return Document{Name: name, Data: bytes.NewReader([]byte(data)), Size: int64(len(data))}
}

func wantNoCopy(t *testing.T, err error, cause Cause, text string) {
	t.Helper()
	if !HasCause(err, cause) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %#v, %v; want cause %d with %q", err, err, cause, text)
	}
}

func TestConvert(t *testing.T) {
	s := newStandIns(t, converts, "기록 관리")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "hush")
	c := newConverter(t, time.Hour)
	// The name says HWP, and the content is text in CP949.
	made, err := c.Convert(t.Context(), document("--original.hwp", "\xb1\xe2\xb7\xcf \xb0\xfc\xb8\xae"))
	testenv.Check(t, err)
	if !bytes.Equal(testenv.ReadFile(t, made.Path), fixture.PageClaimingPDFA("a", 1, "B")) || *made.Text != (Comparison{Characters: 4}) {
		t.Errorf("want a claim of level B, and 4 characters: %+v", made.Text)
	}
	seen := string(testenv.ReadFile(t, filepath.Join(s.dir, "seen")))
	if !strings.HasPrefix(seen, "기록 관리\n--headless\n") || !strings.Contains(seen, "\n--infilter=Text (encoded):UTF8\n") {
		t.Errorf("LibreOffice was given:\n%s", seen)
	}
	if strings.Contains(seen, "original") || strings.Contains(seen, "hush") {
		t.Errorf("the original's name or a secret reached LibreOffice:\n%s", seen)
	}
	c.Close()
	if disk.Exists(c.dir) {
		t.Error("Close has left its folder")
	}
}

func TestACopyThatLacksTextIsRefused(t *testing.T) {
	s := newStandIns(t, converts, "")
	c := newConverter(t, time.Hour)
	original := document("a.txt", strings.Repeat("a", 995)+"bcdefg")
	s.file("text", []byte(strings.Repeat("a", 995)+"b"))
	_, err := c.Convert(t.Context(), original)
	testenv.Check(t, err)
	s.file("text", []byte(strings.Repeat("a", 2000)))
	_, err = c.Convert(t.Context(), original)
	wantNoCopy(t, err, Refused, `lacks 6 of the original's 1001 characters, such as "bcdefg"`)
	c.MaxLoss = 1
	_, err = c.Convert(t.Context(), original)
	testenv.Check(t, err)
}

func TestTheMeasure(t *testing.T) {
	for _, c := range []struct {
		original, copied string
		want             Comparison
	}{
		{"예산 1,200원", "원\n예 산\f1200", Comparison{7, 0}},
		{"office Ａ", "OFFICE a", Comparison{7, 0}},
		{"office", "oﬃce", Comparison{6, 0}},
		{"가가가", "가가", Comparison{3, 1}},
		{"예산 1200", "□□ 1200", Comparison{6, 2}},
		{"", "1", Comparison{}},
	} {
		got, _ := compareText(c.original, c.copied, isLetterOrDigit)
		if got != c.want {
			t.Errorf("%q as %q: got %+v, want %+v", c.original, c.copied, got, c.want)
		}
	}
}

func TestReadyMadeCopies(t *testing.T) {
	s := newStandIns(t, converts, "minutes")
	c := newConverter(t, time.Hour)
	ready := s.file("ready.pdf", fixture.PageClaimingPDFA("minutes", 2, "B"))
	given, err := c.Check(t.Context(), document("a.txt", "Minutes"), ready)
	if err != nil || given.Path != ready || *given.Text != (Comparison{Characters: 7}) {
		t.Errorf("got %+v, %v", given, err)
	}
	given, err = c.Check(t.Context(), document("a.bin", fixture.Random(1, 1000)), ready)
	if err != nil || given.Path != ready || given.Text != nil {
		t.Errorf("for an original with no text to read: got %+v, %v", given, err)
	}
	_, err = c.Check(t.Context(), document("a.txt", "Another record"), ready)
	wantNoCopy(t, err, Refused, "lacks")
	_, err = c.Check(t.Context(), document("a.txt", "Minutes"), s.file("plain.pdf", fixture.PageClaimingPDFA("minutes", 0, "")))
	wantNoCopy(t, err, Refused, "does not claim to be PDF/A")
	_, err = c.Check(t.Context(), document("a.txt", "Minutes"), filepath.Join(s.dir, "absent"))
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file: got %v", err)
	}
}

func TestDocumentsThatNeedNoCopy(t *testing.T) {
	newStandIns(t, converts, "a")
	c := newConverter(t, time.Hour)
	wantNoCopy(t, c.Plan(t.Context(), document("a.pdf", fixture.PageClaimingPDFA("a", 1, "B"))), Unneeded, "it is PDF/A-1 already")
	wantNoCopy(t, c.Plan(t.Context(), document("a.docx", "\x89PNG\r\n\x1a\n")), Unneeded, "no converter for its format, png")
}

func TestAConverterThatFails(t *testing.T) {
	for _, f := range []struct {
		name, script string
		limit        time.Duration
		cause        Cause
		text         string
	}{
		{"no output", "echo noise; echo 'Error: not loaded' >&2", time.Hour, Failed, `said "Error: not loaded"`},
		{"a crash", converts + "; exit 9", time.Hour, Failed, "exit status 9"},
		{"a plain PDF", `echo %PDF-1.7 > "$input.pdf"`, time.Hour, Refused, "could not make it conform"},
		{"a hang", "sleep 900 & wait", 100 * time.Millisecond, Failed, "did not finish in 100ms"},
	} {
		t.Run(f.name, func(t *testing.T) {
			newStandIns(t, f.script, "a")
			c := newConverter(t, f.limit)
			_, err := c.Convert(t.Context(), document("a.txt", "a"))
			wantNoCopy(t, err, f.cause, f.text)
			left, _ := filepath.Glob(filepath.Join(c.dir, "*", inputName+"*"))
			if left != nil {
				t.Errorf("it has left %q", left)
			}
		})
	}
}

func TestAnInterruptIsNotBlamedOnTheDocument(t *testing.T) {
	newStandIns(t, converts, "a")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := newConverter(t, time.Hour).Convert(ctx, document("a.txt", "a"))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestWithoutThePrograms(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	err := newConverter(t, time.Hour).Plan(t.Context(), document("a.txt", "기록"))
	wantNoCopy(t, err, Failed, "not installed: LibreOffice Writer, pdftotext, a Korean font")
	if CheckAnyInstalled() == nil {
		t.Error("CheckAnyInstalled finds something")
	}
}
