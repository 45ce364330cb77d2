package xmlscan

import (
	"errors"
	"fmt"

	"archivefs/internal/record"
)

// The limits on one document. Payload text counts towards none of them.
const (
	MaxDepth         = 2048
	MaxMetadataBytes = 64 << 20
	MaxNodes         = 1_000_000
	MaxAttributes    = 1000
)

// Error is a fault in a document, as opposed to a failure to read it.
type Error struct {
	Code   record.Code // Malformed or Limit
	Offset int64
	Reason string
	// badEncoding is set when the bytes are not text in the encoding tried.
	badEncoding bool
}

func (e *Error) Error() string { return fmt.Sprintf("at byte %d, %s", e.Offset, e.Reason) }

func syntaxErrorf(offset int64, format string, args ...any) *Error {
	return &Error{Code: record.Malformed, Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

func limitErrorf(offset int64, format string, args ...any) *Error {
	return &Error{Code: record.Limit, Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

// CodeOf returns the finding code for an error from Parse.
func CodeOf(err error) record.Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return record.Malformed
}
