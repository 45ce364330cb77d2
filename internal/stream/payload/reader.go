package payload

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"archivefs/internal/record"
)

const (
	pageSize = 128 << 10
	// cachedPages absorbs the kernel's read-ahead, whose requests can arrive out of order.
	cachedPages = 16
)

// Open returns the decoded bytes of content. coded is the part that content lies in. The reader is safe for
// concurrent use. Read in sequence, it has other cores work ahead, and they may go on for a moment after the last read.
func Open(content record.Content, coded, derived io.ReaderAt) io.ReaderAt {
	direct := OpenDirect(content, coded, derived)
	if content.Size <= spanBytes || content.At.Coding == record.Deflate64 { // it has no decoder for spans
		return direct
	}
	return &ahead{source: source{content, coded, derived}, direct: direct}
}

// OpenDirect is Open with no work ahead.
func OpenDirect(content record.Content, coded, derived io.ReaderAt) io.ReaderAt {
	if content.At.Coding == record.Plain {
		return io.NewSectionReader(coded, content.At.Offset, content.Size)
	}
	return &reader{source: source{content, coded, derived}}
}

// source is what is decoded.
type source struct {
	content        record.Content
	coded, derived io.ReaderAt
}

// reader serves offsets from a decoding stream, which it restarts at a seek point when that is nearer.
type reader struct {
	source

	mu     sync.Mutex
	stream io.Reader
	pos    int64 // of stream, in decoded bytes
	pages  [cachedPages]page
}

type page struct {
	start int64
	data  []byte // empty when the slot holds nothing
}

func (r *reader) ReadAt(p []byte, offset int64) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	done := 0
	for done < len(p) {
		at := offset + int64(done)
		if at >= r.content.Size {
			return done, io.EOF
		}
		data, err := r.page(at - at%pageSize)
		if err != nil {
			r.stream = nil
			if errors.Is(err, io.EOF) {
				err = io.ErrUnexpectedEOF
			}
			return done, err
		}
		done += copy(p[done:], data[at%pageSize:])
	}
	return done, nil
}

func (r *reader) slot(start int64) *page { return &r.pages[start/pageSize%cachedPages] }

func (r *reader) page(start int64) ([]byte, error) {
	if slot := r.slot(start); slot.start == start && len(slot.data) > 0 {
		return slot.data, nil
	}
	if err := r.approach(start); err != nil {
		return nil, err
	}
	for r.pos <= start {
		slot, size := r.slot(r.pos), int(min(pageSize, r.content.Size-r.pos))
		slot.start, slot.data = r.pos, slices.Grow(slot.data[:0], size)
		if _, err := io.ReadFull(r.stream, slot.data[:size]); err != nil {
			return nil, err
		}
		slot.data = slot.data[:size]
		r.pos += int64(size)
	}
	if text, isBase64 := r.stream.(*base64Stream); isBase64 && r.pos == r.content.Size {
		text.release()
		r.stream = nil
	}
	return r.slot(start).data, nil
}

// approach leaves the stream at a page boundary at or before start, as near as is cheap.
func (r *reader) approach(start int64) error {
	// A request that has overtaken others must not make the stream skip the pages that they will ask for.
	if r.stream != nil && r.pos <= start && start-r.pos < cachedPages*pageSize/2 {
		return nil
	}
	at := r.content.At
	p, _, err := pointBefore(r.derived, at, start)
	if err != nil || r.stream != nil && r.pos < start && r.pos >= p.Out {
		return err
	}
	switch at.Coding {
	case record.Base64, record.Base64UTF16LE, record.Base64UTF16BE:
		r.stream = resumeBase64(r.coded, at, p)
	case record.Deflate:
		if r.stream, err = resumeDeflate(r.coded, r.derived, at, p); err != nil {
			return err
		}
	case record.Deflate64:
		r.stream, err = resumeDeflate64(r.coded, r.derived, at, p)
		if err != nil {
			return err
		}
	default:
		return fmt.Errorf("unknown coding %q", at.Coding)
	}
	r.pos = (p.Out + pageSize - 1) / pageSize * pageSize
	_, err = io.CopyN(io.Discard, r.stream, r.pos-p.Out)
	return err
}
