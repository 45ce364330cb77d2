package s3_test

import (
	"bytes"
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"

	"archivefs/internal/store/s3"
)

// fault may answer a request in the engine's place, and reports whether it has.
type fault func(w http.ResponseWriter, r *http.Request) bool

// engine is as much of S3 as the package uses: one bucket, named records, in memory.
type engine struct {
	mu      sync.Mutex
	objects map[string]object
	parts   map[int][]byte
	// history is set for a bucket with versions.
	history *history
	fault   fault
}

type object struct {
	data []byte
	// lockMode is the Object Lock mode that it was written with.
	lockMode string
}

func (o object) etag() string { return fmt.Sprintf("%x", md5.Sum(o.data)) }

// newEngine serves an empty bucket on loopback, and returns the configuration of a store in it.
func newEngine(t *testing.T) (*engine, s3.Config) {
	t.Helper()
	e := &engine{objects: map[string]object{}}
	server := httptest.NewServer(e)
	t.Cleanup(server.Close)
	return e, s3.Config{
		Endpoint: server.URL, Region: "test", Bucket: "records", Prefix: "store", Spool: t.TempDir(),
		Credentials: aws.Credentials{AccessKeyID: "test-id", SecretAccessKey: "test-secret"},
		Lease:       time.Hour, Backoff: time.Millisecond,
	}
}

func (e *engine) setFault(f fault) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.fault = f
}

func (e *engine) put(name, data string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.objects["store/"+name] = object{data: []byte(data)}
}

func (e *engine) get(name string) object {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.objects["store/"+name]
}

func (e *engine) uploading() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.parts != nil
}

// reply drops a failure to write, which only means that the client has gone.
func reply(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func refuse(w http.ResponseWriter, status int, code string) {
	w.WriteHeader(status)
	reply(w, "<Error><Code>%s</Code></Error>", code)
}

func (e *engine) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.fault == nil || !e.fault(w, r) {
		e.answer(w, r)
	}
}

func (e *engine) answer(w http.ResponseWriter, r *http.Request) {
	key := strings.TrimPrefix(r.URL.Path, "/records/")
	query := r.URL.Query()
	body, err := io.ReadAll(r.Body)
	sum := md5.Sum(body)
	switch {
	case !strings.Contains(r.Header.Get("Authorization"), "Credential=test-id/"):
		refuse(w, http.StatusForbidden, "AccessDenied")
	case err != nil || r.Method == http.MethodPut && r.Header.Get("Content-MD5") != base64.StdEncoding.EncodeToString(sum[:]):
		refuse(w, http.StatusBadRequest, "BadDigest")
	case query.Has("list-type"):
		e.list(w, query)
	case query.Has("versions"):
		e.listVersions(w, query)
	case query.Has("versionId"):
		e.answerForVersion(w, r, key)
	case r.Method == http.MethodDelete && e.history != nil:
		e.history.add(version{key: key, marker: true})
	case query.Has("uploads") || query.Has("uploadId"):
		e.upload(w, r, key, body)
	case r.Method == http.MethodPut:
		e.write(w, r, key, body)
	case r.Method == http.MethodDelete:
		delete(e.objects, key)
	default:
		e.read(w, r, key)
	}
}

func (e *engine) read(w http.ResponseWriter, r *http.Request, key string) {
	o, exists := e.objects[key]
	switch {
	case !exists:
		refuse(w, http.StatusNotFound, "NoSuchKey")
	case strings.HasPrefix(r.Header.Get("Range"), fmt.Sprintf("bytes=%d-", len(o.data))):
		refuse(w, http.StatusRequestedRangeNotSatisfiable, "InvalidRange")
	default:
		w.Header().Set("ETag", strconv.Quote(o.etag()))
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(o.data))
	}
}

// write matches an ETag only without its quotes, as Ceph does.
func (e *engine) write(w http.ResponseWriter, r *http.Request, key string, data []byte) bool {
	old, exists := e.objects[key]
	match := r.Header.Get("If-Match")
	if exists && r.Header.Get("If-None-Match") == "*" || match != "" && match != old.etag() {
		refuse(w, http.StatusPreconditionFailed, "PreconditionFailed")
		return false
	}
	e.objects[key] = object{data, r.Header.Get("X-Amz-Object-Lock-Mode")}
	w.Header().Set("ETag", strconv.Quote(e.objects[key].etag()))
	return true
}

// upload serves one multipart upload at a time.
func (e *engine) upload(w http.ResponseWriter, r *http.Request, key string, body []byte) {
	switch {
	case r.URL.Query().Has("uploads"):
		e.parts = map[int][]byte{}
		reply(w, "<InitiateMultipartUploadResult><UploadId>1</UploadId></InitiateMultipartUploadResult>")
	case r.Method == http.MethodDelete:
		e.parts = nil
	case r.Method == http.MethodPut:
		number, err := strconv.Atoi(r.URL.Query().Get("partNumber"))
		if err != nil {
			refuse(w, http.StatusBadRequest, "InvalidArgument")
			return
		}
		e.parts[number] = body
		w.Header().Set("ETag", `"part"`)
	default:
		var whole []byte
		for i := range bytes.Count(body, []byte("<Part>")) {
			whole = append(whole, e.parts[i+1]...)
		}
		if e.write(w, r, key, whole) {
			e.parts = nil
			reply(w, "<CompleteMultipartUploadResult><ETag>%s</ETag></CompleteMultipartUploadResult>", w.Header().Get("ETag"))
		}
	}
}

// list gives one name a page, so that every listing needs continuation.
func (e *engine) list(w http.ResponseWriter, query url.Values) {
	prefix := query.Get("prefix")
	var names []string
	for _, key := range slices.Sorted(maps.Keys(e.objects)) {
		rest, below := strings.CutPrefix(key, prefix)
		name := key
		if query.Has("delimiter") {
			name = prefix + strings.SplitAfter(rest, "/")[0]
		}
		if below && fmt.Sprintf("%x", name) > query.Get("continuation-token") {
			names = append(names, name)
		}
	}
	names = slices.Compact(names)
	reply(w, "<ListBucketResult><Name>records</Name><EncodingType>url</EncodingType><IsTruncated>%t</IsTruncated>", len(names) > 1)
	if len(names) > 0 {
		name := names[0]
		reply(w, "<NextContinuationToken>%x</NextContinuationToken>", name)
		if query.Has("delimiter") && strings.HasSuffix(name, "/") && name != prefix {
			reply(w, "<CommonPrefixes><Prefix>%s</Prefix></CommonPrefixes>", url.QueryEscape(name))
		} else {
			reply(w, "<Contents><Key>%s</Key><Size>%d</Size></Contents>", url.QueryEscape(name), len(e.objects[name].data))
		}
	}
	reply(w, "</ListBucketResult>")
}
