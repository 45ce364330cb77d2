package s3

import (
	"errors"
	"io/fs"
	"math"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"archivefs/internal/lang"
)

// entry is a key, or a prefix that keys share.
type entry struct {
	name, etag string
	size       int64
	modified   time.Time
	folder     bool
}

func (e entry) Name() string       { return path.Base(e.name) }
func (e entry) Size() int64        { return e.size }
func (e entry) ModTime() time.Time { return e.modified }
func (e entry) IsDir() bool        { return e.folder }
func (e entry) Sys() any           { return nil }

// ETag implements disk.Tagged.
func (e entry) ETag() string { return e.etag }

func (e entry) Mode() fs.FileMode {
	if e.folder {
		return fs.ModeDir | 0o555
	}
	return 0o444
}

var errNotS3 = lang.Errorf("the answer is not that of an S3 engine")

// list returns what begins with a prefix, as far as the next slash. Its folders may be empty.
func (f *FS) list(prefix string) ([]entry, error) {
	return f.listUntil(&s3.ListObjectsV2Input{Prefix: &prefix, Delimiter: aws.String("/")}, math.MaxInt)
}

// holdsFile reports whether there is a file anywhere below a prefix. That a prefix is listed does not say so:
// it may have only folder markers, and MinIO and SeaweedFS go on listing one whose last key was deleted.
func (f *FS) holdsFile(prefix string) (bool, error) {
	// Asked for one key, MinIO gives the folder's marker and says that there are no more.
	const pageSize = 8
	entries, err := f.listUntil(&s3.ListObjectsV2Input{Prefix: &prefix, MaxKeys: aws.Int32(pageSize)}, 1)
	return len(entries) > 0, err
}

// withoutEmptyFolders costs a request for each folder.
func (f *FS) withoutEmptyFolders(entries []entry) ([]entry, error) {
	keep := make([]bool, len(entries))
	err := each(len(entries), func(i int) (err error) {
		keep[i] = true
		if entries[i].folder {
			keep[i], err = f.holdsFile(entries[i].name + "/")
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var kept []entry
	for i, e := range entries {
		if keep[i] {
			kept = append(kept, e)
		}
	}
	return kept, nil
}

// WalkFiles implements disk.Flat for a folder in the bucket. It keeps one page of the listing at a time.
func (f *FS) WalkFiles(dir string, visit func(name string, info fs.FileInfo) error) error {
	prefix := strings.TrimPrefix(f.key(dir)+"/", "/")
	in := &s3.ListObjectsV2Input{Prefix: &prefix}
	for {
		entries, err := f.listUntil(in, 1)
		if err != nil {
			return f.failure(dir, err)
		}
		for _, e := range entries {
			if err := visit(dir+"/"+strings.TrimPrefix(e.name, prefix), e); err != nil {
				return err
			}
		}
		if in.ContinuationToken == nil {
			return nil
		}
	}
}

// listUntil follows a listing's pages until it has enough entries, or all.
// It leaves in ready for the next page, or with no continuation token after the last.
func (f *FS) listUntil(in *s3.ListObjectsV2Input, enough int) (entries []entry, err error) {
	in.Bucket = &f.config.Bucket
	// Without the encoding, XML could not carry every name.
	in.EncodingType = types.EncodingTypeUrl
	for {
		ctx, done := request()
		page, err := f.client.ListObjectsV2(ctx, in)
		if done(); err != nil {
			return nil, err
		} else if aws.ToString(page.Name) != f.config.Bucket {
			return nil, errNotS3 // some other page would read as an empty list
		}
		add := func(key *string, e entry) {
			if e.name = aws.ToString(key); page.EncodingType == types.EncodingTypeUrl {
				var failure error
				e.name, failure = url.QueryUnescape(e.name)
				err = errors.Join(err, failure)
			}
			// Consoles mark a folder with an empty key that ends in a slash.
			if e.folder || !strings.HasSuffix(e.name, "/") {
				e.name = strings.TrimSuffix(e.name, "/")
				entries = append(entries, e)
			}
		}
		for _, o := range page.Contents {
			add(o.Key, entry{etag: aws.ToString(o.ETag), size: aws.ToInt64(o.Size), modified: aws.ToTime(o.LastModified)})
		}
		for _, p := range page.CommonPrefixes {
			add(p.Prefix, entry{folder: true})
		}
		if err != nil || !aws.ToBool(page.IsTruncated) {
			in.ContinuationToken = nil
			return entries, err
		} else if next := aws.ToString(page.NextContinuationToken); next == "" || next == aws.ToString(in.ContinuationToken) {
			return nil, errors.New("a listing was cut short with no way to go on")
		}
		in.ContinuationToken = page.NextContinuationToken
		if len(entries) >= enough {
			return entries, nil
		}
	}
}

// find looks for a name in a listing. Only that can say that it is absent: a 404 may be a proxy's, or the bucket's.
func (f *FS) find(name string) (entry, error) {
	entries, err := f.list(f.key(name))
	if err != nil {
		return entry{}, f.failure(name, err)
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.name != f.key(name) })
	entries, err = f.withoutEmptyFolders(entries)
	if err != nil {
		return entry{}, f.failure(name, err)
	}
	if len(entries) == 0 {
		return entry{}, f.absent(name)
	}
	return entries[0], nil
}

func (f *FS) stat(name string) (entry, error) {
	if name == "." {
		return entry{folder: true}, nil
	}
	ctx, done := request()
	defer done()
	head, err := f.client.HeadObject(ctx, &s3.HeadObjectInput{Bucket: &f.config.Bucket, Key: new(f.key(name))})
	// A refused HEAD has no body to say why, and a listing has. SeaweedFS may describe a folder as an empty file.
	if code := codeOf(err); code == "NotFound" || code == "Forbidden" || err == nil && (head.ETag == nil || aws.ToInt64(head.ContentLength) == 0) {
		return f.find(name)
	} else if err != nil {
		return entry{}, f.failure(name, err)
	}
	return entry{name: name, etag: *head.ETag, size: *head.ContentLength, modified: aws.ToTime(head.LastModified)}, nil
}

// Stat implements disk.FS. A folder exists while there is a file below it.
func (f *FS) Stat(name string) (fs.FileInfo, error) {
	if isLocal(name) {
		return f.spool.Stat(name)
	}
	e, err := f.stat(name)
	if err != nil {
		return nil, err
	}
	return e, nil
}

// ReadDir implements disk.FS.
func (f *FS) ReadDir(name string) ([]fs.DirEntry, error) {
	if isLocal(name + "/") {
		return f.spool.ReadDir(name)
	}
	entries, err := f.list(strings.TrimPrefix(f.key(name)+"/", "/"))
	if err == nil {
		entries, err = f.withoutEmptyFolders(entries)
	}
	if err != nil {
		return nil, f.failure(name, err)
	} else if len(entries) == 0 && name != "." {
		return nil, f.absent(name)
	}
	listed := make([]fs.DirEntry, len(entries))
	for i, e := range entries {
		listed[i] = fs.FileInfoToDirEntry(e)
	}
	slices.SortStableFunc(listed, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return listed, nil
}
