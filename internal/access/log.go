package access

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"archivefs/internal/disk"
)

// Opening says who opens what.
type Opening struct {
	UID  uint32 `json:"uid"`
	PID  uint32 `json:"pid"`
	ID   string `json:"id"`
	Path string `json:"path"`
}

// Log is a file with a JSON line for each opening of a document.
type Log struct{ path string }

type logLine struct {
	Time time.Time `json:"time"`
	User string    `json:"user"`
	Opening
}

// OpenLog makes the file if it is not there, and sees that it can be written.
func OpenLog(path string) (*Log, error) {
	l := &Log{path: path}
	return l, l.append(nil)
}

// Record adds a line. If that fails, the document must not be opened.
func (l *Log) Record(opening Opening) error {
	line, err := json.Marshal(logLine{time.Now().UTC().Truncate(time.Millisecond), disk.UserName(int(opening.UID)), opening})
	if err != nil {
		return err
	}
	return l.append(append(line, '\n'))
}

// append opens the file each time, so that it can be rotated by renaming.
func (l *Log) append(line []byte) error {
	f, err := os.OpenFile(l.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err == nil {
		_, err = f.Write(line)
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		return fmt.Errorf("the access log: %w", err)
	}
	return nil
}
