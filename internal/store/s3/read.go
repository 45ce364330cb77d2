package s3

import (
	"errors"
	"fmt"
	"io"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/disk"
)

var errPastEnd = errors.New("the range is past the end")

// get gives read the answer to a GET, and asks again if that fails: the client retries a request, but not its body.
func (f *FS) get(name string, span *string, read func(*s3.GetObjectOutput) error) error {
	for attempt := 1; ; attempt++ {
		answered, err := f.getOnce(name, span, read)
		code := codeOf(err)
		switch {
		case err == nil:
			return nil
		case code == "InvalidRange":
			return errPastEnd
		case code == "NoSuchKey" || code == "NotFound":
			if e, findErr := f.find(name); findErr != nil {
				return findErr
			} else if e.folder {
				return f.absent(name)
			}
		case !answered || attempt == attempts:
			return f.diagnose(name, span, read, err)
		}
		if attempt == attempts {
			return f.failure(name, err)
		}
	}
}

// getOnce reports whether the engine began to send the file.
func (f *FS) getOnce(name string, span *string, read func(*s3.GetObjectOutput) error, options ...func(*s3.Options)) (answered bool, err error) {
	ctx, done := request()
	defer done()
	out, err := f.client.GetObject(ctx, &s3.GetObjectInput{Bucket: &f.config.Bucket, Key: new(f.key(name)), Range: span}, options...)
	if err != nil {
		return false, err
	}
	defer func() { _ = out.Body.Close() }() // it has been read, or is given up
	if out.ETag == nil {
		return true, errNotS3
	}
	out.Body = watchedBody{out.Body}
	return true, read(out)
}

// readAll returns a small file and its ETag. Both are empty for one that is absent.
func (f *FS) readAll(name string) (data []byte, etag string, err error) {
	err = f.get(name, nil, func(out *s3.GetObjectOutput) (err error) {
		etag = *out.ETag
		data, err = io.ReadAll(out.Body)
		return err
	})
	if disk.IsAbsent(err) {
		return nil, "", nil
	}
	return data, etag, err
}

// ReadAt implements disk.FS. It says io.EOF only on the engine's word for the file's size.
func (f *FS) ReadAt(name string, p []byte, offset int64) (int, error) {
	if isLocal(name) {
		return f.spool.ReadAt(name, p, offset)
	} else if len(p) == 0 {
		return 0, nil
	}
	var n int
	end := offset + int64(len(p))
	err := f.get(name, new(fmt.Sprintf("bytes=%d-%d", offset, end-1)), func(out *s3.GetObjectOutput) (err error) {
		if out.ContentRange == nil && out.ContentLength != nil && *out.ContentLength == 0 {
			return nil // some engines answer so for an empty file
		}
		var first, last, size int64
		if _, err := fmt.Sscanf(aws.ToString(out.ContentRange), "bytes %d-%d/%d", &first, &last, &size); err != nil || first != offset || last+1 != min(end, size) || last < first {
			return errors.New("the answer is not the range that was asked for")
		}
		n, err = io.ReadFull(out.Body, p[:last+1-first])
		return err
	})
	switch {
	case errors.Is(err, errPastEnd):
		return 0, io.EOF
	case err != nil:
		return 0, err
	case n < len(p):
		return n, io.EOF
	}
	return n, nil
}

// ReadFresh implements disk.FS. Nothing from the bucket is cached.
func (f *FS) ReadFresh(name string, p []byte, offset int64) (int, error) {
	if isLocal(name) {
		return f.spool.ReadFresh(name, p, offset)
	}
	return f.ReadAt(name, p, offset)
}
