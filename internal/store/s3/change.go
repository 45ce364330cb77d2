package s3

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// maxKeyBytes is the limit of S3.
const maxKeyBytes = 1024

// MkdirAll implements disk.FS. A bucket has no folders to make.
func (f *FS) MkdirAll(name string) error {
	if !isLocal(name + "/") {
		return nil
	} else if f.spool == "" {
		return lang.Errorf("there is no cache directory to verify packages in: add spool=DIR to the bucket's options")
	} else if err := os.MkdirAll(f.spool.Path("."), 0o700); err != nil {
		return err
	}
	return f.spool.MkdirAll(name)
}

// Sync implements disk.FS. What the engine has acknowledged is durable, and the spool need not be.
func (*FS) Sync(...string) error { return nil }

// pending is a file that is sent when it is closed.
type pending struct {
	*os.File
	send func(*io.SectionReader) error
}

func (p pending) Close() error {
	defer p.File.Close()
	return sendFile(p.File, p.send)
}

func sendFile(file *os.File, send func(*io.SectionReader) error) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return send(io.NewSectionReader(file, 0, info.Size()))
}

// Create implements disk.FS. If the name is taken, it is Close that fails.
func (f *FS) Create(name string) (io.WriteCloser, error) {
	if isLocal(name) {
		return f.spool.Create(name)
	}
	file, err := os.CreateTemp(f.spool.Path("."), "")
	if err != nil {
		return nil, err
	}
	return pending{file, func(body *io.SectionReader) error { return f.write(name, body, unused) }}, os.Remove(file.Name())
}

// Append implements disk.FS. It writes the whole file again, and only if nobody else has.
func (f *FS) Append(name string, size int64, data []byte) error {
	if isLocal(name) {
		return f.spool.Append(name, size, data)
	}
	old, etag, err := f.readAll(name)
	if err != nil {
		return err
	} else if int64(len(old)) != size {
		return f.changed(name)
	}
	return f.write(name, section(append(old, data...)), etag)
}

// Truncate implements disk.FS. It drops only an unfinished line: an append to a bucket is
// never torn, so a whole line is one that succeeded after all, or another writer's.
func (f *FS) Truncate(name string, size int64) error {
	old, etag, err := f.readAll(name)
	if err != nil || int64(len(old)) <= size {
		return err
	} else if bytes.Contains(old[size:], []byte("\n")) {
		return f.changed(name)
	}
	return f.write(name, section(old[:size]), etag)
}

// files lists a file, or those below a folder, each by what follows the given name.
func (f *FS) files(name string) (suffixes []string, err error) {
	if info, err := f.Stat(name); err != nil || !info.IsDir() {
		return []string{""}, err
	}
	err = disk.Walk(f, name, func(file string, entry fs.DirEntry) error {
		if !entry.IsDir() {
			suffixes = append(suffixes, strings.TrimPrefix(file, name))
		}
		return nil
	})
	return suffixes, err
}

// copyFile sends a file of the spool, or of the bucket, to a name that has the given ETag.
func (f *FS) copyFile(from, to, etag string) error {
	send := func(body *io.SectionReader) error { return f.write(to, body, etag) }
	if isLocal(from) {
		file, err := os.Open(f.spool.Path(from))
		if err != nil {
			return err
		}
		defer file.Close()
		return sendFile(file, send)
	}
	// The engine's own copy takes no condition on its target, and stops at 5 GiB.
	file, err := os.CreateTemp(f.spool.Path("."), "")
	if err != nil {
		return err
	}
	defer file.Close()
	if err := errors.Join(os.Remove(file.Name()), f.get(from, nil, func(out *s3.GetObjectOutput) error {
		n, err := io.Copy(io.NewOffsetWriter(file, 0), out.Body)
		return errors.Join(err, file.Truncate(n))
	})); err != nil {
		return err
	}
	return sendFile(file, send)
}

// Link implements disk.FS, by a copy.
func (f *FS) Link(from, to string) error { return f.copyFile(from, to, unused) }

// Rename implements disk.FS. A file may replace another; the files of a folder replace nothing.
// All are copied before any is removed.
func (f *FS) Rename(from, to string) error {
	if isLocal(to) {
		return f.spool.Rename(from, to)
	}
	suffixes, err := f.files(from)
	if err != nil {
		return err
	}
	for _, suffix := range suffixes {
		if len(f.key(to+suffix)) > maxKeyBytes {
			return lang.Errorf("%s passes a bucket's limit of %d bytes for a name", f.Path(to+suffix), maxKeyBytes)
		}
	}
	var old entry
	if slices.Contains(suffixes, "") {
		if old, err = f.stat(to); err != nil && !disk.IsAbsent(err) {
			return err
		}
	}
	if err := each(len(suffixes), func(i int) error { return f.copyFile(from+suffixes[i], to+suffixes[i], old.etag) }); err != nil {
		return err
	}
	return f.RemoveAll(from)
}

// RemoveAll implements disk.FS. It goes from the last name back, so that what a crash leaves of a log is its beginning.
func (f *FS) RemoveAll(name string) error {
	if isLocal(name) {
		return f.spool.RemoveAll(name)
	}
	suffixes, err := f.files(name)
	if disk.IsAbsent(err) {
		return nil
	}
	for i := len(suffixes) - 1; err == nil && i >= 0; i-- {
		if err = f.holding(); err == nil {
			ctx, done := request()
			_, err = f.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: &f.config.Bucket, Key: new(f.key(name + suffixes[i]))})
			done()
			err = f.failure(name+suffixes[i], err)
		}
	}
	return err
}
