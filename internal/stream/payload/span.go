package payload

import (
	"bytes"
	"io"

	"archivefs/internal/record"
	"archivefs/internal/stream/inflate"
)

const (
	// grain is what a span's input is rounded out to. A store verifies chunks of this size, sixteen of them together.
	grain = 256 << 10
	// spanBytes is the most input that a span gathers. Wherever it begins, that is within sixteen grains.
	spanBytes = 15 * grain
	// spanRoom holds a span's input and its output, unless a deflate stream has very long blocks.
	spanRoom = 3 * deflateSpacing
	// overhang is the input past a point that the bytes before it may need: the rest of a Base64 group, or of a byte.
	overhang = 256
)

// span is what lies between two points. It is decoded in memory and in one go, which is faster than a stream.
type span struct{ from, to point }

func (s span) size() int64 { return s.to.Out - s.from.Out }

// lastPoint returns the number of the last. Plain content has no table, and can start anywhere.
func (s source) lastPoint() int {
	if s.content.At.Coding == record.Plain {
		return int((s.content.Size - 1) / spanBytes)
	}
	return pointCount(s.content.At)
}

// point returns the nth point, or after the last the end.
func (s source) point(n int) (point, error) {
	at := s.content.At
	if n > s.lastPoint() {
		return point{In: at.End(), Out: s.content.Size}, nil
	} else if at.Coding == record.Plain {
		return point{In: at.Offset + int64(n)*spanBytes, Out: int64(n) * spanBytes}, nil
	}
	p, err := pointAt(s.derived, at, n)
	p.Out = min(p.Out, s.content.Size) // the group of Base64 that it lies in may be the last, and padded
	return p, err
}

// pointFrom returns the number of the first point that is not before a decoded offset, which is above zero.
func (s source) pointFrom(offset int64) (int, error) {
	if s.content.At.Coding == record.Plain {
		return int((offset-1)/spanBytes) + 1, nil
	}
	_, n, err := pointBefore(s.derived, s.content.At, offset-1)
	return n + 1, err
}

// spanAt returns the span that begins at the nth point, and the number of the point at which it ends.
func (s source) spanAt(n int) (found span, end int, err error) {
	found.from, err = s.point(n)
	for end = n; err == nil && end <= s.lastPoint(); end++ {
		var to point
		if to, err = s.point(end + 1); end > n && max(to.In+overhang-found.from.In, to.Out-found.from.Out) > spanBytes {
			break
		}
		found.to = to
	}
	return found, end, err
}

// decode returns a span's bytes, which lie in buffer, or nil if it cannot.
func (s source) decode(span span, buffer []byte) []byte {
	at := s.content.At
	lead, length := span.from.In%grain, min(span.to.In+overhang, at.End())-span.from.In
	if at.Coding == record.Plain {
		length = span.size()
	}
	rounded := (lead + length + grain - 1) / grain * grain
	const spare = inflate.MaxWindow + inflate.Slack // after each of the two
	if span.size() <= 0 || length <= 0 || rounded+span.size()+2*spare > spanRoom {
		return nil
	}
	if n, _ := s.coded.ReadAt(buffer[:rounded], span.from.In-lead); int64(n) < lead+length {
		return nil
	}
	in, out := buffer[lead:lead+length], buffer[rounded+spare:][:span.size()]
	switch at.Coding {
	case record.Plain:
		return in
	case record.Deflate:
		return s.inflate(span, in, out)
	case record.Base64, record.Base64UTF16LE, record.Base64UTF16BE:
		if decodeBare(out, in, span.from) {
			return out
		}
		if _, err := io.ReadFull(resumeBase64(preloaded{s.coded, span.from.In, in}, at, span.from), out); err == nil {
			return out
		}
	}
	return nil
}

// inflate uses the capacity of both buffers. The scan's own decoder made the seek
// table, so each span has a second opinion: on where it ends, and on its last 32 KiB.
func (s source) inflate(span span, in, out []byte) []byte {
	before, err := span.from.window(s.derived)
	if err != nil || len(before) > inflate.MaxWindow {
		return nil
	}
	out = out[:len(before)+len(out)]
	end, ok := inflate.Blocks(out[:len(out)+inflate.Slack], copy(out, before), in[:len(in)+inflate.Slack], int(span.from.Skip))
	if ok && span.to.WindowLength > 0 {
		after, err := span.to.window(s.derived)
		ok = err == nil && bytes.HasSuffix(out, after) && int64(end) == 8*(span.to.In-span.from.In)+int64(span.to.Skip)
	}
	if !ok {
		return nil
	}
	return out[len(before):]
}

// preloaded is a file of which some bytes are at hand.
type preloaded struct {
	io.ReaderAt
	offset int64
	data   []byte
}

func (f preloaded) ReadAt(p []byte, offset int64) (int, error) {
	n := 0
	if at := offset - f.offset; at >= 0 && at < int64(len(f.data)) {
		if n = copy(p, f.data[at:]); n == len(p) {
			return n, nil
		}
	}
	rest, err := f.ReaderAt.ReadAt(p[n:], offset+int64(n))
	return n + rest, err
}
