package payload_test

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// counting counts the bytes that are read.
type counting struct {
	io.ReaderAt
	n atomic.Int64
}

func (c *counting) ReadAt(p []byte, offset int64) (int, error) {
	c.n.Add(int64(len(p)))
	return c.ReaderAt.ReadAt(p, offset)
}

func scan(text string, enc xmlscan.Encoding) (record.Content, []byte, error) {
	var derived bytes.Buffer
	content, err := payload.ScanBase64(xmlscan.NewText(strings.NewReader(text), enc, xmlscan.Mark{}, int64(len(text))), 1, record.NewDerived(&derived))
	return content, derived.Bytes(), err
}

// checkReads reads at seeded offsets, each from a fresh reader that may take in at most a given amount, and then all through one.
func checkReads(t *testing.T, want []byte, content record.Content, coded, derived []byte, most int) {
	t.Helper()
	random := rand.New(rand.NewPCG(2, uint64(len(coded))))
	shared := payload.Open(content, bytes.NewReader(coded), bytes.NewReader(derived))
	for range 12 {
		offset, source := random.IntN(len(want)), &counting{ReaderAt: bytes.NewReader(coded)}
		for _, r := range []io.ReaderAt{shared, payload.Open(content, source, bytes.NewReader(derived))} {
			got := make([]byte, min(1+random.IntN(5000), len(want)-offset))
			if _, err := r.ReadAt(got, int64(offset)); err != nil || !bytes.Equal(got, want[offset:offset+len(got)]) {
				t.Fatalf("wrong bytes at %d (%v)", offset, err)
			}
		}
		if source.n.Load() > int64(most) {
			t.Fatalf("a small read at %d took in %d of %d bytes", offset, source.n.Load(), len(coded))
		}
	}
	if all, err := io.ReadAll(io.NewSectionReader(shared, 0, content.Size+10)); err != nil || !bytes.Equal(all, want) {
		t.Fatalf("the whole differs (%v)", err)
	}
}

func TestBase64AtAnyOffset(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	ragged := func(text string) string {
		var out strings.Builder
		for len(text) > 0 {
			n := min(1+random.IntN(200), len(text))
			piece := text[:n]
			out.WriteString([]string{piece + " ", piece + "\r", "<![CDATA[" + piece + "\r\n]]>", piece + "<!-- c -->", piece + "&#xD;&#10;", piece + "\t\n"}[random.IntN(6)])
			text = text[n:]
		}
		return strings.ReplaceAll(out.String(), "+ ", "&#43;")
	}
	for name, layout := range map[string]func(string) string{
		"unbroken":  func(text string) string { return text },
		"76":        fixture.Lines(76, "\n"),
		"7":         fixture.Lines(7, "\n"),
		"CRLF":      fixture.Lines(64, "\r\n"),
		"indented":  fixture.Lines(73, "\n\t  "),
		"&#13;":     fixture.Lines(76, "&#13;\n"),
		"CDATA":     func(text string) string { return "\n<![CDATA[" + fixture.Lines(76, "\r\n")(text) + "]]>\n" },
		"ragged":    ragged,
		"long wait": func(text string) string { return text[:1001] + strings.Repeat(" ", 300<<10) + text[1001:] },
	} {
		t.Run(name, func(t *testing.T) {
			want := fixture.Random(1, 3<<20+random.IntN(3))
			text := layout(base64.StdEncoding.EncodeToString(want))
			wide, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
			for enc, text := range map[xmlscan.Encoding]string{xmlscan.UTF8: text, xmlscan.UTF16BE: wide} {
				content, derived, err := scan(text, enc)
				testenv.Check(t, err)
				if content.SHA256 != record.Sum(want) {
					t.Fatalf("%s: the scan's digest is wrong", enc)
				}
				checkReads(t, want, content, []byte(text), derived, enc.Width()<<20)
			}
		})
	}
}

// The vector decoder has its own idea of a valid character, so every byte is tried in every lane.
func TestEveryForeignByteIsRefused(t *testing.T) {
	clean := base64.StdEncoding.EncodeToString(fixture.Random(2, 150))
	for c := range 256 {
		for at := range 70 {
			text := clean[:at] + string([]byte{byte(c)}) + clean[at+1:]
			want, wantErr := base64.StdEncoding.DecodeString(text)
			content, _, err := scan(text, xmlscan.UTF8)
			if (err == nil) != (wantErr == nil) || err == nil && content.SHA256 != record.Sum(want) {
				t.Fatalf("byte %#x at %d: %v, but encoding/base64 says %v", c, at, err, wantErr)
			}
		}
	}
}

func TestBadBase64(t *testing.T) {
	for text, want := range map[string]string{
		"QUJ": "within a group", "QQ==QUJD": "padding", "Q===": "padding", "QQ=Q": "padding", "QUJD=": "padding", "QU*D": `'*'`,
	} {
		if _, _, err := scan(text, xmlscan.UTF8); !errors.Is(err, payload.ErrBase64) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestDeflateAtAnyOffset(t *testing.T) {
	// Text makes references into the window; noise makes stored blocks.
	var want []byte
	for seed := range uint64(30) {
		text := base64.StdEncoding.AppendEncode(nil, fixture.Random(seed, 9000))
		want = append(append(want, bytes.Repeat(text, 25)...), fixture.Random(seed, 500<<10)...)
	}
	var coded, derived, scanned bytes.Buffer
	coded.WriteString("header")
	w, _ := flate.NewWriter(&coded, flate.DefaultCompression)
	_, _ = w.Write(want)
	testenv.Check(t, w.Close())
	at := record.Location{Part: 1, Coding: record.Deflate, Span: record.Span{Offset: 6, Length: int64(coded.Len() - 6)}}
	size, seek, err := payload.ScanDeflate(&scanned, bytes.NewReader(coded.Bytes()), at, 1<<40, record.NewDerived(&derived))
	if at.Seek = seek; err != nil || !bytes.Equal(scanned.Bytes(), want) {
		t.Fatalf("the scan's bytes differ (%v)", err)
	}
	checkReads(t, want, record.Content{Size: size, At: at}, coded.Bytes(), derived.Bytes(), 5<<20)
	if size, _, _ := payload.ScanDeflate(io.Discard, bytes.NewReader(coded.Bytes()), at, 1000, &record.Derived{}); size != 1001 {
		t.Errorf("a scan with a limit of 1000 made %d bytes", size)
	}
}

func FuzzBase64(f *testing.F) {
	f.Add("QUJD\r\n RA==\n")
	f.Add(strings.Repeat("QUJD", 40) + "Q=")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, "<&") {
			return
		}
		want, wantErr := base64.StdEncoding.DecodeString(strings.NewReplacer(" ", "", "\t", "").Replace(text))
		content, _, err := scan(text, xmlscan.UTF8)
		if (err == nil) != (wantErr == nil) || err == nil && content.SHA256 != record.Sum(want) {
			t.Fatalf("%v, but encoding/base64 says %v", err, wantErr)
		}
	})
}

// The kernel sends its read-ahead in pairs, of which the second often arrives first.
func TestOvertakingReadsDecodeNothingTwice(t *testing.T) {
	const page = 128 << 10
	want := fixture.Random(1, 64*page)
	text := fixture.Lines(76, "\n")(base64.StdEncoding.EncodeToString(want))
	content, derived, err := scan(text, xmlscan.UTF8)
	testenv.Check(t, err)
	source, got := &counting{ReaderAt: strings.NewReader(text)}, make([]byte, len(want))
	r := payload.OpenDirect(content, source, bytes.NewReader(derived))
	for i := range 64 {
		at := (i ^ min(i/2, 1)) * page
		_, err := r.ReadAt(got[at:at+page], int64(at))
		testenv.Check(t, err)
	}
	if !bytes.Equal(got, want) || source.n.Load() != int64(len(text)) {
		t.Errorf("it took in %d bytes for a text of %d", source.n.Load(), len(text))
	}
}

// Lines are taken at the width of the one before. The standard library is the second opinion where that guess is wrong.
func TestLinesThatOnlySeemAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		text := []byte(fixture.Lines(76, "\n")(base64.StdEncoding.EncodeToString(fixture.Random(random.Uint64(), 570))))
		for range 4 {
			text[random.IntN(len(text))] = "\n\n\n \t=*"[random.IntN(7)]
		}
		want, wantErr := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(string(text)), ""))
		if content, _, err := scan(string(text), xmlscan.UTF8); (err == nil) != (wantErr == nil) || err == nil && content.SHA256 != record.Sum(want) {
			t.Fatalf("%q: %v, want %v", text, err, wantErr)
		}
	}
}

// The standard library's decoder is what runs where there is no vector code.
func TestVectorAndPortableDecodersAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for round := range 3000 {
		text := []byte(base64.StdEncoding.EncodeToString(fixture.Random(uint64(round), random.IntN(400))))
		if round%2 == 1 && len(text) > 0 {
			text[random.IntN(len(text))] = byte(random.IntN(256))
		}
		want, wantErr := base64.StdEncoding.DecodeString(string(text))
		if strings.ContainsAny(string(text), " \t<&") {
			continue // XML gives these a meaning
		}
		got, _, err := scan(string(text), xmlscan.UTF8)
		if (err == nil) != (wantErr == nil) || err == nil && got.SHA256 != record.Sum(want) {
			t.Fatalf("%q: %v, and portably %v", text, err, wantErr)
		}
	}
}

// It may leave some white space for the careful decoder to find, but may not drop or move anything else.
func TestTrimmingLinesDropsOnlyWhiteSpace(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	unspaced := func(text []byte) string {
		return strings.NewReplacer(" ", "", "\t", "", "\r", "", "\n", "").Replace(string(text))
	}
	for round := range uint64(2000) {
		text := fixture.Random(round, random.IntN(500))
		for range random.IntN(1 + len(text)) {
			text[random.IntN(len(text))] = " \t\r\n"[random.IntN(4)]
		}
		trimmed := payload.AppendTrimmedLines([]byte("QU"), text)
		if want := "QU" + unspaced(text); unspaced(trimmed) != want {
			t.Fatalf("%q gives %q", text, trimmed)
		}
	}
	for _, end := range []string{"\n", "\r\n", "\n\t  "} {
		want := base64.StdEncoding.EncodeToString(fixture.Random(1, 3000))
		text := []byte(fixture.Lines(76, end)(want))
		if string(payload.AppendTrimmedLines(nil, text)) != want {
			t.Errorf("some of %q is left", end)
		}
	}
}
