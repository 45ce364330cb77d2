package transport

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	tus "github.com/tus/tusd/v2/pkg/handler"
	"golang.org/x/sync/singleflight"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// statusChecksumMismatch is tus's own.
const statusChecksumMismatch = 460

// inbox is the receiver's folder. A file appears in it only whole and with its digest checked.
type inbox struct {
	dir      string
	maxBatch int64
	report   func(Entry)

	mu sync.Mutex
	// sizes has what each batch has been promised, in bytes.
	sizes map[string]int64
	// finishing has the uploads that are being checked.
	finishing singleflight.Group
}

func (in *inbox) uploads() string { return filepath.Join(in.dir, stateFolder, "uploads") }

func (in *inbox) receipt(id string) string { return filepath.Join(in.dir, stateFolder, "receipts", id) }

func historyFile(dir string) string { return filepath.Join(dir, stateFolder, "history.jsonl") }

func (in *inbox) path(f File) string {
	return filepath.Join(in.dir, f.Batch, filepath.FromSlash(f.Name))
}

func entryOf(info tus.FileInfo) Entry {
	meta := info.MetaData
	return Entry{File: File{meta["batch"], meta["name"], info.Size, meta["sha256"]}, Sender: meta["sender"]}
}

func (in *inbox) note(e Entry, state lang.Word) error {
	e.Time, e.State = time.Now().UTC().Truncate(time.Millisecond), state
	in.report(e)
	f, err := os.OpenFile(historyFile(in.dir), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	return cmp.Or(json.NewEncoder(f).Encode(e), f.Close())
}

func (in *inbox) refuse(e Entry, status int, format string, args ...any) error {
	e.Detail = fmt.Sprintf(format, args...)
	return cmp.Or(in.note(e, lang.Word("refused")), error(tus.NewError("ERR_REFUSED", e.Detail, status)))
}

// isEnded reports whether a batch has its end file, after which nothing in it changes.
func (in *inbox) isEnded(batch string) bool {
	entries, _ := os.ReadDir(filepath.Join(in.dir, batch))
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return strings.EqualFold(filepath.Ext(e.Name()), ".inf") })
}

// admit decides whether an upload may begin, and names it.
func (in *inbox) admit(info tus.FileInfo, from sender) (changes tus.FileInfoChanges, err error) {
	e := entryOf(info)
	name, _, ok := e.batchOf()
	if e.Sender = from.name; !ok || info.SizeIsDeferred {
		e.File = File{Batch: from.agency + "_"}
		return changes, in.refuse(e, http.StatusBadRequest, "%.200q is not a file that the batch %.100q can have, or its size or digest is missing", info.MetaData["name"], info.MetaData["batch"])
	} else if name.Agency != from.agency {
		e.Batch = from.agency + "_"
		return changes, in.refuse(e, http.StatusForbidden, "the certificate may send only for the agency %s, not for %s", from.agency, name.Agency)
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	total, err := in.promised(e.Batch)
	free, freeErr := disk.Free(in.dir)
	switch err = cmp.Or(err, freeErr); {
	case err != nil:
		return changes, err
	case in.isEnded(e.Batch):
		return changes, in.refuse(e, http.StatusForbidden, "the batch has ended, and cannot be changed; send it under a new time stamp")
	case disk.Exists(filepath.Join(in.uploads(), e.id()+".info")):
		return changes, tus.NewError("ERR_EXISTS", "the upload has begun: resume it", http.StatusConflict)
	case total+e.Size > in.maxBatch:
		return changes, in.refuse(e, http.StatusRequestEntityTooLarge, "the batch would pass the limit of %d bytes", in.maxBatch)
	case uint64(e.Size) > uint64(free):
		return changes, in.refuse(e, http.StatusInsufficientStorage, "the receiver's disk is too full")
	}
	in.sizes[e.Batch] = total + e.Size
	return tus.FileInfoChanges{ID: e.id(), MetaData: tus.MetaData{"batch": e.Batch, "name": e.Name, "sha256": e.SHA256, "sender": e.Sender}}, nil
}

// promised returns the size of a batch's files and unfinished uploads. It looks at the disk once for each batch, and again at the limit.
func (in *inbox) promised(batch string) (total int64, err error) {
	if in.sizes == nil {
		in.sizes = map[string]int64{}
	}
	if total, known := in.sizes[batch]; known && total < in.maxBatch/2 {
		return total, nil
	}
	err = pending(in.dir, func(e Entry) {
		if e.Batch == batch {
			total += e.Size
		}
	})
	return total + archive.Size([]string{filepath.Join(in.dir, batch)}), err
}

func readUpload(dir, id string) (e Entry, err error) {
	data, err := os.ReadFile(filepath.Join(dir, id+".info"))
	var info tus.FileInfo
	if err != nil || json.Unmarshal(data, &info) != nil {
		return e, cmp.Or(err, fs.ErrNotExist)
	}
	stat, err := os.Stat(filepath.Join(dir, id))
	if e = entryOf(info); err == nil {
		e.State, e.Time, e.Offset = lang.Word("receiving"), stat.ModTime().UTC().Truncate(time.Millisecond), stat.Size()
	}
	return e, err
}

// finish checks an upload, if it is whole, and moves it into its batch.
func (in *inbox) finish(id string) error {
	_, err, _ := in.finishing.Do(id, func() (any, error) { return nil, in.move(id) })
	return err
}

func (in *inbox) move(id string) error {
	upload := filepath.Join(in.uploads(), id)
	e, err := readUpload(in.uploads(), id)
	if errors.Is(err, fs.ErrNotExist) {
		os.Remove(upload + ".info") // a crash may have left it
		return nil
	} else if err != nil || e.Offset < e.Size {
		return err
	}
	digest, err := disk.Digest(upload)
	if err != nil {
		return err
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	defer os.Remove(upload + ".info")
	defer os.Remove(upload)
	if digest != e.SHA256 {
		return in.refuse(e, statusChecksumMismatch, "its bytes do not have the digest that was announced")
	} else if in.isEnded(e.Batch) {
		return in.refuse(e, http.StatusForbidden, "the batch has ended, and cannot be changed")
	}
	target := in.path(e.File)
	if err := errors.Join(os.MkdirAll(filepath.Dir(target), 0o777), os.MkdirAll(filepath.Dir(in.receipt(id)), 0o777), disk.SyncPath(upload)); err != nil {
		return err
	} else if err := os.Rename(upload, target); err != nil {
		return err
	}
	for dir := filepath.Dir(target); err == nil && disk.Contains(in.dir, dir); dir = filepath.Dir(dir) {
		err = disk.SyncPath(dir)
	}
	info, statErr := os.Stat(target)
	if err = cmp.Or(err, statErr); err != nil {
		return err
	}
	data, _ := json.Marshal(receipt{e.File, info.ModTime()})
	return cmp.Or(os.WriteFile(in.receipt(id), data, 0o666), in.note(e, lang.Word("received")))
}

// receipt says which file an upload became.
type receipt struct {
	File
	Modified time.Time `json:"modified"`
}

// arrived returns the file that an upload became, if it is still there as it was.
func (in *inbox) arrived(id string) (File, bool) {
	var r receipt
	data, _ := os.ReadFile(in.receipt(id))
	if json.Unmarshal(data, &r) != nil {
		return File{}, false
	}
	info, err := os.Stat(in.path(r.File))
	return r.File, err == nil && info.Size() == r.Size && info.ModTime().Equal(r.Modified)
}

func pending(dir string, visit func(Entry)) error {
	uploads := (&inbox{dir: dir}).uploads()
	entries, err := os.ReadDir(uploads)
	for _, entry := range entries {
		if e, err := readUpload(uploads, entry.Name()); err == nil {
			visit(e)
		}
	}
	return err
}

// Status visits an inbox's history, and then its unfinished uploads.
func Status(dir string, visit func(Entry)) error {
	f, err := os.Open(historyFile(dir))
	if err == nil {
		defer f.Close()
		err = eachEntry(f, visit)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return pending(dir, visit)
}

func eachEntry(r io.Reader, visit func(Entry)) error {
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		var e Entry
		if json.Unmarshal(bytes.TrimSpace(lines.Bytes()), &e) == nil { // a crash may have torn one
			visit(e)
		}
	}
	return lines.Err()
}
