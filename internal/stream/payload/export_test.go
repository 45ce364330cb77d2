package payload

import (
	"bytes"

	"archivefs/internal/record"
)

var AppendTrimmedLines = appendTrimmedLines

func AllBuffersAreBack() bool {
	for range mostSpans {
		buffer := spanBuffers.Borrow()
		if buffer == nil {
			return false
		}
		defer spanBuffers.Return(buffer)
	}
	return true
}

// DecodesSpan reports whether the span at the nth point can be decoded ahead.
func DecodesSpan(content record.Content, coded, derived []byte, n int) bool {
	s := source{content, bytes.NewReader(coded), bytes.NewReader(derived)}
	span, _, err := s.spanAt(n)
	return err == nil && s.decode(span, make([]byte, spanRoom)) != nil
}
