package text

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
)

// extract also checks what holds for every result.
func extract(t *testing.T, format content.Format, data []byte) content.Text {
	t.Helper()
	got := Extract(t.Context(), format, bytes.NewReader(data), int64(len(data)))
	isClean := utf8.ValidString(got.Body) && norm.NFC.IsNormalString(got.Body) && !strings.ContainsAny(got.Body, "\x00\x1b\r\ufffd")
	switch {
	case (got.State == content.Extracted) != strings.HasSuffix(got.Body, "\n"), got.State != content.Extracted && got.Body != "":
		t.Errorf("the state is %s, and the body %.200q", got.State, got.Body)
	case !isClean || len(got.Body) > MaxText:
		t.Errorf("the body of %d bytes is not clean: %.200q", len(got.Body), got.Body)
	case got.Detail == "" && got.State != content.Extracted && got.State != content.Empty && got.State != content.Unsupported:
		t.Errorf("the state %s has no detail", got.State)
	}
	return got
}

func wantLines(t *testing.T, got content.Text, lines ...string) {
	t.Helper()
	want := strings.Join(lines, "\n") + "\n"
	if got.Body != want {
		t.Errorf("got %s (%s) %.500q, want %.500q", got.State, got.Detail, got.Body, want)
	}
}

func wantWords(t *testing.T, got content.Text, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(got.Body, word) {
			t.Errorf("%q is not in %s (%s) %.500q", word, got.State, got.Detail, got.Body)
		}
	}
}

func wantState(t *testing.T, got content.Text, state content.TextState, detail string) {
	t.Helper()
	if got.State != state || !strings.Contains(got.Detail, detail) {
		t.Errorf("got %s (%s) %.100q, want %s (%s)", got.State, got.Detail, got.Body, state, detail)
	}
}

func part(name, data string) fixture.Document {
	return fixture.Document{Name: name, Data: []byte(data)}
}

type sample struct {
	format content.Format
	data   []byte
}

// samples returns a document of each of our own readers, with one paragraph.
func samples(text string) []sample {
	return []sample{
		{content.HWP5, fixture.HWP5(text)},
		{content.HWPX, fixture.HWPX(text)},
		{content.DOCX, fixture.DOCX(text)},
		{content.XLSX, xlsx(`<c t="s"><v>0</v></c>`, "<si><t>"+text+"</t></si>").Zip()},
		{content.PPTX, pptx("<p><r><t>" + text + "</t></r></p>").Zip()},
		{content.ODT, odf("<p>" + text + "</p>").Zip()},
		{content.XML, []byte("<a>" + text + "</a>")},
		{content.HTML, []byte("<p>" + text)},
		{content.Plain, []byte(text)},
	}
}

func TestEveryFormat(t *testing.T) {
	for _, s := range samples(norm.NFD.String("예산") + "\u200b안\u00a0𠀀") {
		wantLines(t, extract(t, s.format, s.data), "예산안 𠀀")
	}
	for _, s := range samples(" ") {
		wantState(t, extract(t, s.format, s.data), content.Empty, "")
	}
	for _, s := range samples("\ue001\ue002\ue003\ue004") {
		wantState(t, extract(t, s.format, s.data), content.Damaged, "private-use")
	}
	for _, s := range samples("예산") {
		wantState(t, extract(t, s.format, fixture.Random(1, 4096)), content.Damaged, "")
	}
}

func TestUnsupported(t *testing.T) {
	for _, format := range []content.Format{content.HWP3, content.Unknown} {
		wantState(t, extract(t, format, []byte("text")), content.Unsupported, "")
		if Reads(format) {
			t.Errorf("%s is said to be read", format)
		}
	}
}

// failing cannot read one byte.
type failing struct {
	io.ReaderAt
	at int64
}

func (f failing) ReadAt(p []byte, offset int64) (int, error) {
	if offset <= f.at && f.at < offset+int64(len(p)) {
		return 0, errors.New("the disk failed")
	}
	return f.ReaderAt.ReadAt(p, offset)
}

func TestDamageGivesAllOrNothing(t *testing.T) {
	text := strings.Repeat("기록물의 보존과 활용", 20)
	for _, s := range samples(text) {
		for at := 0; at < len(s.data); at += 37 {
			got := Extract(t.Context(), s.format, failing{bytes.NewReader(s.data), int64(at)}, int64(len(s.data)))
			if got.State != content.Damaged {
				wantLines(t, got, text)
			}
			if s.format == content.HTML || s.format == content.Plain {
				continue // nothing tells where these should end
			}
			got = extract(t, s.format, s.data[:at+1])
			if got.State != content.Damaged {
				wantLines(t, got, text)
			}
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range samples("예산") {
		wantState(t, Extract(ctx, s.format, bytes.NewReader(s.data), int64(len(s.data))), content.OverLimit, "too long")
	}
}
