package access

import (
	"errors"
	"os"
	"sync"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// Operation is what a caller asked of a mount.
type Operation string

// The operations. Only an open is logged when it succeeds.
const (
	OpOpen   Operation = "open"
	OpLookup Operation = "lookup"
	OpList   Operation = "list"
	OpXattr  Operation = "xattr"
)

// Outcome tells an opening from a refusal.
type Outcome string

// The outcomes.
const (
	Opened  Outcome = "opened"
	Refused Outcome = "refused"
)

// Attempt says who asked for what, and what came of it.
type Attempt struct {
	UID       uint32    `json:"uid"`
	PID       uint32    `json:"pid"`
	ID        string    `json:"id"`
	Path      string    `json:"path"`
	Operation Operation `json:"operation"`
	Outcome   Outcome   `json:"outcome"`
}

// Log is a file with a hash-chained JSON line for each opening of a document, and for each refusal.
// Several processes may share it.
type Log struct {
	path, headPath string

	mu sync.Mutex
	// head is the newest hash that this process has seen. It stands in for a head file that cannot be used.
	head string
}

// OpenLog makes the file if it is not there, and sees that it can be read and written.
// warn is told if the head file cannot be used.
func OpenLog(path string, warn func(error)) (*Log, error) {
	l := &Log{path: path, headPath: headPathOf(path), head: noHash}
	if err := l.append(nil); err != nil {
		return nil, err
	}
	if l.isStream() {
		return l, nil
	}
	head, err := l.lockHeadFile()
	if err != nil {
		warn(lang.Errorf("the access log's chain may start anew when the log is rotated: %w", err))
	}
	head.close()
	return l, nil
}

// Record adds a line. If that fails, the document must not be opened.
func (l *Log) Record(attempt Attempt) error {
	return l.append(&logLine{User: disk.UserName(int(attempt.UID)), Attempt: attempt})
}

// append with no line only brings the head up to date.
func (l *Log) append(line *logLine) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	appendTo := l.appendToFile
	if l.isStream() {
		appendTo = l.appendToStream
	}
	if err := appendTo(line); err != nil {
		return lang.Errorf("the access log: %w", err)
	}
	return nil
}

// isStream reports whether the log is a pipe or a device, which cannot be read back.
func (l *Log) isStream() bool {
	info, err := os.Stat(l.path)
	return err == nil && !info.Mode().IsRegular()
}

func (l *Log) appendToStream(line *logLine) error {
	f, err := os.OpenFile(l.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	err = l.write(f, line, logEnd{link: link{Prev: l.head, First: l.head == noHash}})
	return errors.Join(err, f.Close())
}

// appendToFile opens the file each time, so that it can be rotated by renaming.
func (l *Log) appendToFile(line *logLine) (err error) {
	// The head file's lock orders writers of whom one has the log from before a rotation, and one from after.
	head, _ := l.lockHeadFile() // OpenLog warns of a failure
	defer head.close()
	// This lock orders those who have no head file in common.
	f, err := openLocked(l.path, os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	end, err := readEnd(f)
	if err != nil {
		return err
	}
	if end.First {
		end.Prev = head.readOr(l.head)
	}
	l.head = end.Prev
	if err := l.write(f, line, end); err != nil {
		return err
	}
	head.write(l.head)
	return nil
}

func (l *Log) write(f *os.File, line *logLine, end logEnd) error {
	if line == nil {
		return nil
	}
	line.Time = time.Now().UTC().Truncate(time.Millisecond)
	line.link = end.link
	text, hash, err := line.encode()
	if err != nil {
		return err
	}
	if end.lacksNewline {
		text = append([]byte("\n"), text...)
	}
	if _, err := f.Write(text); err != nil {
		return err
	}
	l.head = hash
	return nil
}
