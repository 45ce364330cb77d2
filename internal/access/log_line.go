package access

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"archivefs/internal/record"
)

const (
	hashLength = 2 * sha256.Size
	// A chained line ends with its own hash, which covers the bytes before hashOpening.
	hashOpening, hashClosing = `,"hash":"`, `"}`
	hashFieldLength          = len(hashOpening) + hashLength + len(hashClosing)
)

// noHash is what the first line of a chain follows.
var noHash = strings.Repeat("0", hashLength)

// link ties a line to what comes before it.
type link struct {
	// First marks a file's first chained line, so that a file that has lost its beginning does not pass for a rotated one.
	First bool `json:"first,omitempty"`
	// Unchained is the SHA-256 of the lines without a hash that come just before this one in its file.
	Unchained string `json:"unchained,omitempty"`
	Prev      string `json:"prev"`
}

type logLine struct {
	Time time.Time `json:"time"`
	User string    `json:"user"`
	Attempt
	link
}

func (l *logLine) encode() (text []byte, hash string, err error) {
	text, err = json.Marshal(l)
	if err != nil {
		return nil, "", err
	}
	text = bytes.TrimSuffix(text, []byte("}"))
	hash = record.Sum(text)
	return append(text, hashOpening+hash+hashClosing+"\n"...), hash, nil
}

// IsLogHash reports whether a text has the form of a line's hash.
func IsLogHash(text string) bool {
	return len(text) == hashLength && strings.Trim(text, "0123456789abcdef") == ""
}

// cutHash returns the hash that a line claims, and the bytes that it should cover.
func cutHash(line []byte) (covered []byte, hash string, chained bool) {
	line = bytes.TrimSuffix(line, []byte("\n"))
	at := max(0, len(line)-hashFieldLength)
	hash, opens := strings.CutPrefix(string(line[at:]), hashOpening)
	hash, closes := strings.CutSuffix(hash, hashClosing)
	return line[:at], hash, opens && closes && IsLogHash(hash)
}

func endsInNewline(line []byte) bool { return bytes.HasSuffix(line, []byte("\n")) }

// eachLine gives visit each line with its newline, which the last may lack.
func eachLine(r io.Reader, visit func(line []byte)) error {
	lines := bufio.NewReader(r)
	for {
		line, err := lines.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if len(line) > 0 {
			visit(line)
		}
		if err != nil {
			return nil
		}
	}
}

// logEnd is what a file's next line must follow. Where First is set, the file cannot tell Prev.
type logEnd struct {
	link
	lacksNewline bool
}

// readEnd reads only the last hash of a file that ends in a whole chained line.
func readEnd(f *os.File) (logEnd, error) {
	info, err := f.Stat()
	if err != nil {
		return logEnd{}, err
	}
	tail := make([]byte, min(info.Size(), int64(hashFieldLength+1)))
	if _, err := f.ReadAt(tail, info.Size()-int64(len(tail))); err != nil {
		return logEnd{}, err
	}
	_, hash, chained := cutHash(tail)
	if chained {
		return logEnd{link: link{Prev: hash}, lacksNewline: !endsInNewline(tail)}, nil
	}
	return scanToEnd(io.NewSectionReader(f, 0, info.Size()))
}

// scanToEnd is for a file that is empty, or ends in lines that are torn or from release 0.1.0.
func scanToEnd(r io.Reader) (logEnd, error) {
	end := logEnd{link: link{First: true}}
	unchained := sha256.New()
	empty := true
	err := eachLine(r, func(line []byte) {
		empty = false
		end.lacksNewline = !endsInNewline(line)
		_, hash, chained := cutHash(line)
		if chained {
			end.link = link{Prev: hash}
			unchained.Reset()
			return
		}
		unchained.Write(line)
	})
	if end.lacksNewline {
		unchained.Write([]byte("\n"))
	}
	if !empty {
		end.Unchained = hex.EncodeToString(unchained.Sum(nil))
	}
	return end, err
}
