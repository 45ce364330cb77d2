package s3

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"syscall"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/lang"
)

var errCutOff = lang.Errorf("the answer was cut off")

// watchedBody tells an answer that breaks off from a failure of whatever takes its bytes.
type watchedBody struct{ io.ReadCloser }

func (b watchedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if err == nil || errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded) {
		return n, err
	}
	return n, fmt.Errorf("%w: %w", errCutOff, err)
}

// mayMeanRotten holds for the ways in which an engine declines to send bytes that fail its own checksums.
// MinIO cuts off its answer, or for a small object says SlowDownRead. An outage can look like any of them.
func mayMeanRotten(err error) bool {
	switch codeOf(err) {
	case "SlowDownRead", "InternalError", "UnknownError":
		return true
	}
	return errors.Is(err, errCutOff)
}

// diagnose takes over a GET that has used up its tries. The key is a bad sector, and the error EIO as on a disk,
// only if another file can then be read and this one fails once more, so an outage that has just ended is none.
func (f *FS) diagnose(name string, span *string, read func(*s3.GetObjectOutput) error, failure error) error {
	if !mayMeanRotten(failure) || !f.servesAnother(name) {
		return f.failure(name, failure)
	}
	_, err := f.getOnce(name, span, read, func(o *s3.Options) { o.Retryer = aws.NopRetryer{} })
	if !mayMeanRotten(err) {
		return f.failure(name, err)
	}
	return lang.Errorf("%s: %w: the engine sends other files, but keeps failing on this one: %v", f.Path(name), syscall.EIO, err)
}

// servesAnother reads one of the small files at the top of the store. A listing alone would not do,
// since an engine may keep its index while it has lost the way to its data.
func (f *FS) servesAnother(name string) bool {
	entries, err := f.list(f.keyPrefix())
	if err != nil {
		return false
	}
	return slices.ContainsFunc(entries, func(e entry) bool {
		if e.folder || e.size == 0 || e.size > partSize || e.name == f.key(name) {
			return false
		}
		_, err := f.getOnce(e.Name(), nil, func(out *s3.GetObjectOutput) error {
			_, err := io.CopyN(io.Discard, out.Body, e.size)
			return err
		})
		return err == nil
	})
}
