package fsview

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/stream/payload"
)

// Extraction writes a folder of the tree to disk.
type Extraction struct {
	// Failed is told of each file that the store could not give. The rest are still written.
	Failed func(path string, err error)
	// Renamed, if set, is told of each file or folder that is written at a path because the destination cannot hold its own name.
	Renamed func(path, name string)
	// Skip is the path, as it would be written, of a file or folder to leave out.
	Skip string
	// Key, if set, decrypts the encrypted documents, which are then written under their own names.
	Key envelope.Opener
	// Link has a stored file that appears at several paths written once, and hard-linked where the destination allows.
	Link bool
	// Files and Bytes count what was written, at each of its paths.
	Files int
	Bytes int64
	// Written has those files, by their paths below the folder that was extracted.
	Written []store.DisseminatedFile

	copies map[storedFile]writtenCopy
}

// Extract writes dir's contents into the folder dest, which is made if need be. It replaces nothing.
func (x *Extraction) Extract(ctx context.Context, dir Dir, dest string) error {
	return x.folder(ctx, dir, dest, "")
}

// folder writes the folder that is at a path below the one being extracted.
func (x *Extraction) folder(ctx context.Context, dir Dir, dest, at string) error {
	children, err := listAll(dir)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dest, 0o777); err != nil {
		return err
	}
	names, err := namesIn(dest, children)
	if err != nil {
		return err
	}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dest, name)); err == nil {
			return lang.Errorf("%s already has %s in it: give an empty or new folder (%w)", dest, name, fs.ErrExist)
		}
	}
	for i, child := range children {
		target := filepath.Join(dest, names[i])
		if target == x.Skip {
			continue
		}
		if names[i] != child.Name && x.Renamed != nil {
			x.Renamed(target, child.Name)
		}
		node, err := dir.Lookup(child.Name)
		switch node := node.(type) {
		case Dir:
			err = x.folder(ctx, node, target, path.Join(at, names[i]))
		case File:
			err = x.file(ctx, node, target, at)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func listAll(dir Dir) ([]Child, error) {
	var all []Child
	for after := uint64(0); ; after = all[len(all)-1].Position {
		page, err := dir.List(after)
		if err != nil || len(page) == 0 {
			return all, err
		}
		all = append(all, page...)
	}
}

// sourceReader keeps a failure of the store apart from one of the destination.
type sourceReader struct {
	ctx context.Context
	io.Reader
	err error
}

func (r *sourceReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = err
	}
	return n, err
}

func (x *Extraction) file(ctx context.Context, file File, target, folder string) error {
	handle, err := file.Open()
	if err != nil {
		x.Failed(target, err)
		return nil
	}
	defer handle.Close()
	entry, isEntry := file.(*entryFile)
	decrypts := isEntry && entry.encrypted && x.Key != nil
	if decrypts {
		target = strings.TrimSuffix(target, record.EncryptedSuffix)
	}
	attr, partial := file.Attr(), disk.PartialName(target)
	name := path.Join(folder, filepath.Base(target))
	if isEntry && x.link(entry, target, name) {
		return ctx.Err()
	}
	out, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(partial)
	source, sum := &sourceReader{ctx: ctx, Reader: io.NewSectionReader(handle, 0, attr.Size)}, sha256.New()
	written := sum
	if decrypts {
		written = sha256.New()
		err = envelope.Decrypt(io.MultiWriter(out, written), io.TeeReader(source, sum), x.Key)
		if envelope.IsFault(err) || errors.Is(err, pki.ErrUnsupported) {
			source.err = cmp.Or(source.err, err)
		}
		_, _ = payload.Copy(sum, source) // what follows the encrypted content; source keeps any error
	} else {
		_, err = payload.Copy(io.MultiWriter(out, sum), source)
	}
	if isEntry && err == nil && source.err == nil && hex.EncodeToString(sum.Sum(nil)) != entry.content.SHA256 {
		source.err = lang.Errorf("it no longer has the digest that was verified: the package has changed since, or this machine's memory is faulty")
	}
	size, seekErr := out.Seek(0, io.SeekCurrent)
	err = errors.Join(err, seekErr, out.Close())
	if source.err != nil {
		x.Failed(target, source.err)
		return nil
	}
	if err != nil {
		return err
	}
	timesErr := os.Chtimes(partial, attr.ModTime, attr.ModTime)
	if err := os.Rename(partial, target); err != nil {
		return err
	}
	logged := store.DisseminatedFile{Path: name, Size: size, SHA256: hex.EncodeToString(written.Sum(nil))}
	x.count(attr, logged)
	if isEntry && x.Link {
		x.remember(entry, target, logged)
	}
	return timesErr
}

func (x *Extraction) count(attr Attr, logged store.DisseminatedFile) {
	x.Files, x.Bytes = x.Files+1, x.Bytes+attr.Size
	x.Written = append(x.Written, logged)
}
