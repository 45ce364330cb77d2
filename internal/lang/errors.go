package lang

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall"
)

// phraseError is an error whose text has an entry in the catalogue.
type phraseError struct {
	phrase  Phrase
	english string
	// causes wraps the arguments of %w.
	causes error
}

// Errorf is fmt.Errorf for an error that people commonly meet. Its format must be a literal, with an entry in the catalogue.
func Errorf(format string, args ...any) error {
	phrase := Phrase{format, args}
	return &phraseError{phrase, phrase.String(), fmt.Errorf(format, args...)}
}

func (e *phraseError) Error() string { return e.english }

func (e *phraseError) Unwrap() error { return e.causes }

func (e *phraseError) In(l Language) string {
	if l == English {
		return e.Error()
	}
	return e.phrase.In(l)
}

// Error returns an error's text. Of a chain of errors, the links that have an entry are translated and the rest stay English.
func (l Language) Error(err error) string {
	if l == English {
		return err.Error()
	}
	//nolint:errorlint // Each link of the chain is looked at by itself.
	switch link := err.(type) {
	case Translatable:
		return link.In(l)
	case *fs.PathError:
		cause := l.Error(link.Err)
		if cause == link.Err.Error() {
			return err.Error()
		}
		return link.Path + ": " + cause
	case interface{ Unwrap() []error }:
		return l.translateCauses(err, link.Unwrap()...)
	case interface{ Unwrap() error }:
		return l.translateCauses(err, link.Unwrap())
	}
	return l.systemError(err)
}

func (l Language) translateCauses(err error, causes ...error) string {
	text := err.Error()
	for _, cause := range causes {
		if cause == nil {
			continue
		}
		// A cause ends its error's text, and a path before it might have the same words.
		english := cause.Error()
		at := strings.LastIndex(text, english)
		if at >= 0 {
			text = text[:at] + l.Error(cause) + text[at+len(english):]
		}
	}
	return text
}

var systemErrors = []struct {
	err  error
	text Text
}{
	{fs.ErrNotExist, Text("no such file or directory")},
	{fs.ErrPermission, Text("permission denied")},
	{syscall.ENOTEMPTY, Text("directory not empty")},
	{fs.ErrExist, Text("file exists")},
	{syscall.ENOSPC, Text("no space left on device")},
	{syscall.EDQUOT, Text("disk quota exceeded")},
	{syscall.EROFS, Text("read-only file system")},
	{syscall.EIO, Text("input/output error")},
	{syscall.ENOTDIR, Text("not a directory")},
	{syscall.EISDIR, Text("is a directory")},
	{syscall.ENAMETOOLONG, Text("file name too long")},
	{syscall.ECONNREFUSED, Text("connection refused")},
	{syscall.EADDRINUSE, Text("address already in use")},
	{io.ErrUnexpectedEOF, Text("unexpected EOF")},
	{context.DeadlineExceeded, Text("context deadline exceeded")},
}

// systemError translates an error of the operating system, and leaves any other as it is.
func (l Language) systemError(err error) string {
	_, isErrno := errors.AsType[syscall.Errno](err)
	for _, known := range systemErrors {
		// An error of ours may count as one of these, and say more.
		if errors.Is(err, known.err) && (isErrno || err.Error() == known.err.Error()) {
			return known.text.In(l)
		}
	}
	return err.Error()
}
