package payload

import (
	"io"

	"archivefs/internal/record"
	"archivefs/internal/stream/inflate"
)

// deflate64Spacing is twice that of deflate, as its window is.
const deflate64Spacing = 2 * deflateSpacing

// ScanDeflate64 is ScanDeflate for a stream of Deflate64.
func ScanDeflate64(w io.Writer, coded io.ReaderAt, at record.Location, limit int64, derived *record.Derived) (int64, record.Span, error) {
	var (
		table []byte
		last  int64
	)
	stream := inflate.NewReader64(buffered(coded, at.Offset, at.End()), 0, nil)
	stream.AtBoundary = func(b inflate.Boundary) {
		if b.Out-last < deflate64Spacing {
			return
		}
		last = b.Out
		window := derived.Append(deflate(b.Window))
		table = appendPoint(table, point{
			In: at.Offset + b.Bit/8, Out: b.Out, Skip: uint16(b.Bit % 8),
			Window: window.Offset, WindowLength: uint32(window.Length),
		})
	}
	size, err := Copy(w, io.LimitReader(stream, limit+1))
	return size, seekTable(derived, table), err
}

func resumeDeflate64(coded, derived io.ReaderAt, at record.Location, p point) (io.Reader, error) {
	window, err := p.window(derived)
	if err != nil {
		return nil, err
	}
	return inflate.NewReader64(buffered(coded, p.In, at.End()), uint(p.Skip), window), nil
}
