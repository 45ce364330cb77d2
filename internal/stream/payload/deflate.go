package payload

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"archivefs/internal/record"
)

// deflateSpacing is the least output between two seek points. Each keeps up to 32 KiB
// of window, so this trades under 1% of a document's size for a bounded cost per seek.
const deflateSpacing = 4 << 20

// ScanDeflate inflates the stream at a location into w, and returns the size and the seek table.
// It stops once the output passes limit.
func ScanDeflate(w io.Writer, coded io.ReaderAt, at record.Location, limit int64, derived *record.Derived) (int64, record.Span, error) {
	if limit < deflateSpacing/2 {
		size, err := inflateShort(w, coded, at, limit)
		return size, record.Span{}, err
	}
	var (
		table []byte
		last  int64
	)
	note := func(cp flate.InflateCheckpoint) {
		if cp.Final || cp.UncompressedOffset-last < deflateSpacing {
			return
		}
		last = cp.UncompressedOffset
		window := derived.Append(deflate(cp.Window))
		table = appendPoint(table, point{
			In: at.Offset + cp.CompressedOffset, Out: last, Skip: uint16(cp.BitOffset),
			Window: window.Offset, WindowLength: uint32(window.Length),
		})
	}
	stream := flate.NewReaderOpts(buffered(coded, at.Offset, at.End()), flate.WithEobCallback(note))
	size, err := Copy(w, io.LimitReader(stream, limit+1))
	return size, seekTable(derived, table), err
}

// inflater is a decoder with its input buffer. Making one costs more than inflating a small file.
type inflater struct {
	input   *bufio.Reader
	decoder io.Reader
}

var inflaters = sync.Pool{New: func() any {
	input := bufio.NewReaderSize(nil, pageSize)
	return &inflater{input, flate.NewReader(input)}
}}

// inflateShort is ScanDeflate for a stream that is too short to have a seek point.
func inflateShort(w io.Writer, coded io.ReaderAt, at record.Location, limit int64) (int64, error) {
	reused := inflaters.Get().(*inflater)
	defer inflaters.Put(reused)
	reused.input.Reset(io.NewSectionReader(coded, at.Offset, at.Length))
	defer reused.input.Reset(nil)
	if err := reused.decoder.(flate.Resetter).Reset(reused.input, nil); err != nil {
		return 0, err
	}
	return Copy(w, io.LimitReader(reused.decoder, limit+1))
}

func deflate(data []byte) []byte {
	var out bytes.Buffer
	// None of these can fail: the level is valid, and a bytes.Buffer takes every write.
	w, _ := flate.NewWriter(&out, flate.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func buffered(r io.ReaderAt, from, to int64) *bufio.Reader {
	return bufio.NewReaderSize(io.NewSectionReader(r, from, to-from), int(min(to-from, pageSize)))
}

// window returns the output before a point that what follows it may refer to.
func (p point) window(derived io.ReaderAt) ([]byte, error) {
	if p.WindowLength == 0 {
		return nil, nil
	}
	window, err := io.ReadAll(flate.NewReader(buffered(derived, p.Window, p.Window+int64(p.WindowLength))))
	if err != nil {
		return nil, fmt.Errorf("reading a seek point: %w", err)
	}
	return window, nil
}

func resumeDeflate(coded, derived io.ReaderAt, at record.Location, p point) (io.Reader, error) {
	window, err := p.window(derived)
	if err != nil {
		return nil, err
	}
	cp := flate.InflateCheckpoint{CompressedOffset: p.In - at.Offset, UncompressedOffset: p.Out, BitOffset: uint8(p.Skip), Window: window}
	return flate.NewReaderOpts(buffered(coded, p.In, at.End()), flate.WithResumeFrom(cp)), nil
}
