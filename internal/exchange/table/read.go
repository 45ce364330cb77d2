package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
)

const (
	maxRow = 256 << 10
	mark   = "\ufeff"
	// padding is what may stand around a value, or make up a blank line.
	padding = " \t\r\n\x1a\u00a0\u3000"
)

// Reader reads a list, holding one row at a time.
type Reader struct {
	table *Table
	data  io.ReaderAt
	utf8  bool
	// terminated is set if the first row ends with a NUL after all its fields.
	terminated bool

	in *bufio.Reader
	// ahead is a line that has been read and not used. offset and line are where it begins.
	ahead  []byte
	offset int64
	line   int
	first  bool
}

// NewReader reads a list through once, to tell its encoding.
func NewReader(t *Table, data io.ReaderAt) (*Reader, error) {
	r := &Reader{table: t, data: data, in: bufio.NewReaderSize(nil, maxRow)}
	r.MoveTo(0, 1)
	// A few bytes of CP949 can be valid UTF-8, but not as Hangul, so each line that is not ASCII has a vote.
	votes := 0
	for {
		line, err := r.peek()
		if errors.Is(err, io.EOF) || errors.Is(err, bufio.ErrBufferFull) {
			break
		} else if err != nil {
			return nil, err
		}
		if !utf8.Valid(line) {
			votes--
		} else if bytes.ContainsFunc(line, func(r rune) bool { return r >= 0x800 }) {
			votes++
		}
		r.take()
	}
	r.utf8, r.first = votes > 0, true
	r.MoveTo(0, 1)
	return r, nil
}

// MoveTo goes to where a row begins.
func (r *Reader) MoveTo(offset int64, line int) {
	r.in.Reset(smallReads{io.NewSectionReader(r.data, offset, math.MaxInt64-offset)})
	r.ahead, r.offset, r.line = nil, offset, line
}

// smallReads keeps a MoveTo from costing a whole buffer.
type smallReads struct{ io.Reader }

func (s smallReads) Read(p []byte) (int, error) { return s.Reader.Read(p[:min(len(p), 4<<10)]) }

// peek returns the next line, with its end. It is valid until the next peek after a take.
func (r *Reader) peek() (line []byte, err error) {
	if r.ahead == nil {
		if r.ahead, err = r.in.ReadSlice('\n'); len(r.ahead) == 0 || err != nil && !errors.Is(err, io.EOF) {
			r.ahead = nil
			return nil, err
		}
	}
	return r.ahead, nil
}

func (r *Reader) take() {
	r.ahead, r.offset, r.line = nil, r.offset+int64(len(r.ahead)), r.line+1
}

// content returns a line without its end.
func content(line []byte) []byte { return bytes.TrimRight(line, "\r\n\x1a") }

func isBlank(line []byte) bool { return len(bytes.Trim(line, " \t\r\n\x1a\x00"+mark)) == 0 }

var nul = []byte{0}

// Next returns the next row with its faults, or io.EOF. A row with faults may have too few or too many values.
func (r *Reader) Next() (*Row, []Fault, error) {
	var (
		row    = &Row{Table: r.table}
		text   []byte
		breaks = 1
	)
	for {
		line, err := r.peek()
		switch {
		case errors.Is(err, bufio.ErrBufferFull) || len(text) > maxRow:
			row.Line = r.line
			r.MoveTo(math.MaxInt64, r.line) // nothing after it can be placed
			return row, []Fault{tooLong.At(row.Line, "", maxRow>>10)}, nil
		case err != nil && (text == nil || !errors.Is(err, io.EOF)):
			return nil, nil, err
		case err != nil:
			return row, r.split(row, text), nil
		case text == nil && !isBlank(line):
			row.Line, row.Offset, text = r.line, r.offset, bytes.Clone(content(bytes.TrimPrefix(line, []byte(mark))))
		case text == nil:
		case !bytes.Contains(line, nul) && isBlank(line):
			breaks++
		case !r.continues(text, content(line)):
			return row, r.split(row, text), nil
		default:
			text, breaks = append(append(text, bytes.Repeat([]byte("\n"), breaks)...), content(line)...), 1
		}
		r.take()
	}
}

// continues reports whether a line goes on with a description that has a line break in it.
func (r *Reader) continues(text, line []byte) bool {
	t, at, more := r.table, bytes.Count(text, nul), bytes.Count(line, nul)
	if t.Gap > 0 {
		ended := isPackageName(bytes.TrimRight(text, " \x00"))
		return !ended && at >= t.Gap-1 && !t.beginsRow(line) && (more > 0 || !isBlank(line))
	}
	// The last field may have a NUL after it, but no more fields can follow.
	room := len(t.Fields) - 1 - at
	return room >= 0 && t.Fields[at].isProse() && (more <= room || more == room+1 && bytes.HasSuffix(bytes.TrimRight(line, " "), nul))
}

func isPackageName(text []byte) bool {
	return bytes.EqualFold(text[max(0, len(text)-4):], []byte(".neo"))
}

// beginsRow reports whether a line has a whole key at its start, however wrong its values.
func (t *Table) beginsRow(line []byte) bool {
	parts := bytes.SplitN(line, nul, 3)
	isCode := func(i int) bool {
		text := bytes.TrimSpace(parts[i])
		return len(text) == t.Fields[i].Width && !bytes.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf })
	}
	return bytes.Count(line, nul) >= len(t.Fields)-1 || len(parts) == 3 && isCode(0) && isCode(1)
}

// agreement counts the dates and codes that are in their right places, less those that are not, if a row has these parts.
func (t *Table) agreement(parts [][]byte) (count int) {
	for i, part := range parts {
		f, value := t.FieldAt(i, len(parts)), string(bytes.TrimSpace(part))
		switch {
		case value == "" || f.Codes == nil && f.Type != Time:
		case f.check(0, value) == nil:
			count++
		default:
			count--
		}
	}
	return count
}

func (r *Reader) split(row *Row, text []byte) (faults []Fault) {
	t, parts := r.table, bytes.Split(text, nul)
	last := len(parts) - 1
	endsEmpty := last > 0 && isBlank(parts[last])
	surplus := endsEmpty && (t.Gap == 0 && last == len(t.Fields) || t.Gap > 0 && last >= len(t.Fields) && (r.terminated || isPackageName(bytes.TrimSpace(parts[last-1]))))
	if endsEmpty && !surplus && t.Gap > 0 && last >= len(t.Fields) {
		// A file with no package ends with an empty field either way, and one field too many would shift all those before it.
		surplus = t.agreement(parts[:last]) > t.agreement(parts)
	}
	if r.first {
		r.first, r.terminated = false, surplus
	}
	if surplus {
		parts = parts[:last]
	}
	row.Values = make([]string, len(parts))
	for i, part := range parts {
		value, ok := string(part), true
		if r.utf8 {
			value, ok = norm.NFC.String(value), utf8.Valid(part)
		} else if bytes.ContainsFunc(part, func(r rune) bool { return r >= utf8.RuneSelf }) {
			value, ok = record.DecodeCP949(value)
		}
		if row.Values[i] = strings.Trim(strings.ToValidUTF8(value, "?"), padding); !ok {
			faults = append(faults, notText.At(row.Line, t.FieldAt(i, len(parts)).Name, map[bool]string{false: "CP949", true: "UTF-8"}[r.utf8]))
		}
	}
	switch {
	case len(parts) < len(t.Fields) || t.Gap == 0 && len(parts) > len(t.Fields):
		return []Fault{wrongCount.At(row.Line, t.FieldAt(min(len(parts), len(t.Fields))-1, 0).Name, len(parts), len(t.Fields))}
	case r.terminated && endsEmpty && !surplus:
		return []Fault{unclearEnd.At(row.Line, t.Fields[len(t.Fields)-1].Name)}
	case faults != nil:
		return faults
	}
	return row.Check()
}

// Rows yields each row with its faults. An error ends it, and is left in *err.
func (r *Reader) Rows(err *error) iter.Seq2[*Row, []Fault] {
	return func(yield func(*Row, []Fault) bool) {
		for {
			row, faults, failure := r.Next()
			if failure != nil && !errors.Is(failure, io.EOF) {
				*err = failure
			}
			if failure != nil || !yield(row, faults) {
				return
			}
		}
	}
}
