package s3

import (
	"bytes"
	"context"
	"crypto/md5"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"hash"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"golang.org/x/sync/errgroup"

	"archivefs/internal/disk"
)

const (
	// partSize is the least size of a part, and the most that is sent in one request. maxParts is the limit of S3.
	partSize, maxParts = 16 << 20, 10_000
	// unused stands for the ETag of a name that must not be taken.
	unused = ""
)

func section(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func digest(sum hash.Hash, r io.Reader) (string, error) {
	_, err := io.Copy(sum, r)
	return base64.StdEncoding.EncodeToString(sum.Sum(nil)), err
}

func rewound(body *io.SectionReader) *io.SectionReader { return io.NewSectionReader(body.Outer()) }

// conditions returns If-Match and If-None-Match. Ceph matches an ETag only without its quotes.
func conditions(etag string) (match, noneMatch *string) {
	if etag == unused {
		return nil, new("*")
	}
	return new(strings.Trim(etag, `"`)), nil
}

// retention leaves out the files that are rewritten as they grow, since every version of them would be kept.
func (f *FS) retention(name string) (types.ObjectLockMode, *time.Time) {
	if top, _, _ := strings.Cut(name, "/"); f.config.Retain == 0 || top == stagingDir || top == "log" || top == "mirrors" {
		return "", nil
	}
	return f.config.RetainMode, new(time.Now().Add(f.config.Retain).Truncate(time.Second))
}

// write is put for the holder of the lock.
func (f *FS) write(name string, body *io.SectionReader, etag string) error {
	if err := f.holding(); err != nil {
		return err
	}
	_, err := f.put(name, body, etag)
	return err
}

// put writes a file on the condition that it has the given ETag, and returns the new one.
func (f *FS) put(name string, body *io.SectionReader, etag string) (string, error) {
	written, err := f.send(name, body, etag)
	if !failedCondition(err) {
		return written, f.failure(name, err)
	}
	// A try whose answer was lost makes the next one fail its condition.
	var theirs string
	ours, err := digest(sha256.New(), rewound(body))
	if err == nil {
		err = f.get(name, nil, func(out *s3.GetObjectOutput) (err error) {
			written = *out.ETag
			theirs, err = digest(sha256.New(), out.Body)
			return err
		})
	}
	if disk.IsAbsent(err) || err == nil && ours != theirs {
		err = f.changed(name)
	}
	return written, err
}

func failedCondition(err error) bool {
	code := codeOf(err)
	return code == "PreconditionFailed" || code == "NoSuchKey" || code == "NoSuchUpload" || errors.Is(err, disk.ErrChanged)
}

func (f *FS) send(name string, body *io.SectionReader, etag string) (string, error) {
	if body.Size() <= partSize {
		ctx, done := request()
		defer done()
		return f.putWhole(ctx, name, body, etag)
	}
	for attempt := 1; ; attempt++ {
		written, err := f.putInParts(name, body, etag)
		if !isConflict(err) || attempt == attempts {
			return written, err
		}
	}
}

// isConflict holds for a 409. An upload in parts that meets one cannot be completed, and must be begun again.
func isConflict(err error) bool {
	response := responseOf(err)
	return codeOf(err) == "ConditionalRequestConflict" || response != nil && response.StatusCode == http.StatusConflict
}

// exceptConflicts does not try a request again after a conflict.
type exceptConflicts struct{ aws.Retryer }

func (r exceptConflicts) IsErrorRetryable(err error) bool {
	return !isConflict(err) && r.Retryer.IsErrorRetryable(err)
}

func (f *FS) changed(name string) error { return fmt.Errorf("%s: %w", f.Path(name), disk.ErrChanged) }

func (f *FS) putWhole(ctx context.Context, name string, body *io.SectionReader, etag string) (string, error) {
	sum, err := digest(md5.New(), rewound(body))
	if err != nil {
		return "", err
	}
	in := &s3.PutObjectInput{Bucket: &f.config.Bucket, Key: new(f.key(name)), Body: rewound(body), ContentLength: new(body.Size()), ContentMD5: &sum}
	in.IfMatch, in.IfNoneMatch = conditions(etag)
	in.ObjectLockMode, in.ObjectLockRetainUntilDate = f.retention(name)
	out, err := f.client.PutObject(ctx, in)
	if err != nil {
		return "", err
	} else if out.ETag == nil {
		return "", errNotS3
	}
	return *out.ETag, nil
}

func (f *FS) putInParts(name string, body *io.SectionReader, etag string) (written string, err error) {
	begin := &s3.CreateMultipartUploadInput{Bucket: &f.config.Bucket, Key: new(f.key(name))}
	begin.ObjectLockMode, begin.ObjectLockRetainUntilDate = f.retention(name)
	ctx, done := request()
	upload, err := f.client.CreateMultipartUpload(ctx, begin)
	if done(); err != nil {
		return "", err
	}
	defer func() {
		if err != nil {
			ctx, done := request()
			defer done()
			// If this fails too, the bucket's lifecycle rule clears the parts away.
			_, _ = f.client.AbortMultipartUpload(ctx, &s3.AbortMultipartUploadInput{Bucket: begin.Bucket, Key: begin.Key, UploadId: upload.UploadId})
		}
	}()
	parts, err := f.putParts(s3.UploadPartInput{Bucket: begin.Bucket, Key: begin.Key, UploadId: upload.UploadId}, body)
	if err != nil {
		return "", err
	}
	// Not every engine heeds the conditions below.
	if now, err := f.stat(name); err != nil && !disk.IsAbsent(err) {
		return "", err
	} else if now.etag != etag {
		return "", disk.ErrChanged
	} else if err := f.holding(); err != nil {
		return "", err
	}
	end := &s3.CompleteMultipartUploadInput{Bucket: begin.Bucket, Key: begin.Key, UploadId: upload.UploadId, MultipartUpload: &types.CompletedMultipartUpload{Parts: parts}}
	end.IfMatch, end.IfNoneMatch = conditions(etag)
	ctx, done = request()
	defer done()
	out, err := f.client.CompleteMultipartUpload(ctx, end, func(o *s3.Options) { o.Retryer = exceptConflicts{o.Retryer} })
	if err != nil {
		return "", err
	} else if out.ETag == nil {
		return "", errNotS3
	}
	return *out.ETag, nil
}

func (f *FS) putParts(upload s3.UploadPartInput, body *io.SectionReader) ([]types.CompletedPart, error) {
	size := max(partSize, body.Size()/maxParts+1)
	parts := make([]types.CompletedPart, (body.Size()+size-1)/size)
	return parts, each(len(parts), func(i int) error {
		offset := int64(i) * size
		in, part := upload, io.NewSectionReader(body, offset, min(size, body.Size()-offset))
		sum, err := digest(md5.New(), rewound(part))
		if err != nil {
			return err
		}
		in.PartNumber, in.Body, in.ContentLength, in.ContentMD5 = aws.Int32(int32(i+1)), part, new(part.Size()), &sum
		ctx, done := request()
		defer done()
		out, err := f.client.UploadPart(ctx, &in)
		if err == nil {
			parts[i] = types.CompletedPart{PartNumber: in.PartNumber, ETag: out.ETag}
		}
		return err
	})
}

// each does work for the numbers below n, several at once, and starts no more after a failure.
func each(n int, work func(i int) error) error {
	group, ctx := errgroup.WithContext(context.Background())
	group.SetLimit(parallel)
	for i := 0; i < n && ctx.Err() == nil; i++ {
		group.Go(func() error { return work(i) })
	}
	return group.Wait()
}
