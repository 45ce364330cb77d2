package payload_test

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// watched fails the reads that touch one offset, while that is set, and counts what streams take, which read in small pieces.
type watched struct {
	io.ReaderAt
	spoiled, streamed atomic.Int64
}

var errSpoiled = errors.New("spoiled")

func (w *watched) ReadAt(p []byte, offset int64) (int, error) {
	if at := w.spoiled.Load(); at > 0 && offset <= at && at < offset+int64(len(p)) {
		return 0, errSpoiled
	}
	if len(p) < 256<<10 {
		w.streamed.Add(int64(len(p)))
	}
	return w.ReaderAt.ReadAt(p, offset)
}

// document is one of several spans.
type document struct {
	record.Content
	want, coded, derived []byte
}

func (d *document) open() (io.ReaderAt, *watched) {
	source := &watched{ReaderAt: bytes.NewReader(d.coded)}
	return payload.Open(d.Content, source, bytes.NewReader(d.derived)), source
}

// read goes to the end in pairs of which the second comes first, as the kernel's often do. It returns how far the bytes were right.
func (d *document) read(r io.ReaderAt, from int) (int, error) {
	const step = 100_000
	for piece := make([]byte, step); from < len(d.want); from += 2 * step {
		for _, at := range []int{from + step, from} {
			want := d.want[min(at, len(d.want)):min(at+step, len(d.want))]
			if n, err := r.ReadAt(piece, int64(at)); err != nil && (len(want) == step || !errors.Is(err, io.EOF)) {
				return from, err
			} else if !bytes.Equal(piece[:n], want) {
				return from, errors.New("wrong bytes")
			}
		}
	}
	return from, nil
}

var prose = sync.OnceValue(func() []byte {
	var text bytes.Buffer
	for i := 0; text.Len() < 26<<20; i++ {
		fmt.Fprintf(&text, "%x%s", fixture.Random(uint64(i), 100), strings.Repeat("가", 100+i%7))
	}
	return text.Bytes()[:26<<20+2] // the last group of Base64 is padded
})

func inBase64(t *testing.T, enc xmlscan.Encoding, layout func(string) string) *document {
	t.Helper()
	text := layout(base64.StdEncoding.EncodeToString(prose()))
	if enc == xmlscan.UTF16BE {
		text, _ = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	}
	content, derived, err := scan(text, enc)
	testenv.Check(t, err)
	return &document{content, prose(), []byte(text), derived}
}

func inDeflate(t *testing.T) *document {
	t.Helper()
	coded, derived := bytes.NewBufferString("header"), &bytes.Buffer{}
	w, _ := flate.NewWriter(coded, flate.BestSpeed)
	_, err := w.Write(prose())
	testenv.Check(t, errors.Join(err, w.Close()))
	content := record.Content{At: record.Location{Span: record.Span{Offset: 6, Length: int64(coded.Len() - 6)}, Coding: record.Deflate}}
	content.Size, content.At.Seek, err = payload.ScanDeflate(io.Discard, bytes.NewReader(coded.Bytes()), content.At, 1<<30, record.NewDerived(derived))
	testenv.Check(t, err)
	return &document{content, prose(), coded.Bytes(), derived.Bytes()}
}

// awaitBuffers waits until every reader has given back what it had borrowed.
func awaitBuffers(t *testing.T) {
	t.Helper()
	for start := time.Now(); !payload.AllBuffersAreBack(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("buffers are still lent")
		}
	}
}

func TestSpansDecodedAhead(t *testing.T) {
	size := int64(len(prose()))
	plain := &document{want: prose(), coded: append([]byte("header"), prose()...)}
	plain.Content = record.Content{Size: size, At: record.Location{Span: record.Span{Offset: 6, Length: size}}}
	for name, d := range map[string]*document{
		"plain":    plain,
		"deflated": inDeflate(t),
		"lines":    inBase64(t, xmlscan.UTF8, fixture.Lines(76, "\n")),
		"CDATA":    inBase64(t, xmlscan.UTF8, func(text string) string { return "<![CDATA[" + fixture.Lines(73, "\r\n\t")(text) + "]]>" }),
		"&#13;":    inBase64(t, xmlscan.UTF8, fixture.Lines(762, "&#13;\n<!-- QUJD -->")),
		"UTF-16":   inBase64(t, xmlscan.UTF16BE, fixture.Lines(76, "\n")),
	} {
		t.Run(name, func(t *testing.T) {
			awaitBuffers(t)
			r, source := d.open()
			if at, err := d.read(r, 0); err != nil {
				t.Fatalf("at %d: %v", at, err)
			}
			if streamed := source.streamed.Load(); streamed > int64(len(d.coded))/2 {
				t.Errorf("%d of %d bytes were decoded without spans", streamed, len(d.coded))
			}

			r, source = d.open()
			source.spoiled.Store(int64(len(d.coded)) * 3 / 4)
			at, err := d.read(r, 0)
			if !errors.Is(err, errSpoiled) || at < len(d.want)*72/100 || at > len(d.want)*76/100 {
				t.Fatalf("with damage, the read ended at %d of %d: %v", at, len(d.want), err)
			}
			source.spoiled.Store(0)
			if at, err = d.read(r, at); err != nil {
				t.Errorf("once mended, at %d: %v", at, err)
			}
		})
	}
}

func TestMoreReadersThanBuffers(t *testing.T) {
	d := inDeflate(t)
	var readers sync.WaitGroup
	for i := range 6 {
		readers.Go(func() {
			r, _ := d.open()
			if at, err := d.read(r, i*1_234_567); err != nil {
				t.Errorf("at %d: %v", at, err)
			}
			// It starts again, and is then dropped with spans in hand.
			if _, err := io.CopyN(io.Discard, io.NewSectionReader(r, 0, d.Size), 2<<20); err != nil {
				t.Error(err)
			}
		})
	}
	readers.Wait()
	awaitBuffers(t)
}

func TestASpanMustEndAsTheSeekTableSays(t *testing.T) {
	const row = 32
	d := inDeflate(t)
	if !payload.DecodesSpan(d.Content, d.coded, d.derived, 1) {
		t.Fatal("the second span is refused")
	}
	table := d.At.Seek.Offset
	for name, spoil := range map[string]func(next, later []byte){
		"at another bit":      func(next, _ []byte) { next[29] ^= 1 },
		"with another window": func(next, later []byte) { copy(next[16:28], later[16:28]) },
	} {
		derived := bytes.Clone(d.derived)
		if spoil(derived[table+row:], derived[table+2*row:]); payload.DecodesSpan(d.Content, d.coded, derived, 1) {
			t.Errorf("it may end %s", name)
		}
	}
}
