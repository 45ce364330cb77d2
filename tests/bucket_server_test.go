package tests

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	v4 "github.com/aws/aws-sdk-go-v2/aws/signer/v4"
	awss3 "github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/store/s3"
	"archivefs/internal/test/testenv"
)

// engine is an S3 server on loopback. The first test that needs it starts it, and TestMain stops it.
type engine struct {
	// name is also that of its folder, and script prints its keys once it serves.
	name, script, program string
	// keys begins the names of the variables with its keys, so that no test can come by the user's.
	keys string

	once     sync.Once
	endpoint string
	client   *awss3.Client
	stop     func()
}

var (
	ceph  = &engine{name: "ceph", script: "scripts/s3-server", program: "radosgw", keys: "TEST"}
	minio = &engine{name: "minio", script: "scripts/minio-server", program: testenv.Root(".tools/minio/bin/minio"), keys: "TEST_MINIO"}
)

func stopEngines() {
	for _, e := range []*engine{ceph, minio} {
		if e.stop != nil {
			e.stop()
		}
	}
}

func (e *engine) dir() string { return bin + "/" + e.name }

func freePort(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	defer func() { _ = listener.Close() }()
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

func (e *engine) start(t testing.TB) {
	t.Helper()
	dir, port := e.dir(), freePort(t)
	server := testenv.Command(t, testenv.Root(e.script), dir, port, freePort(t))
	var said strings.Builder
	server.Stderr = &said
	input, err := server.StdinPipe()
	testenv.Check(t, err)
	output, err := server.StdoutPipe()
	testenv.Check(t, err)
	testenv.Check(t, server.Start())
	e.stop = sync.OnceFunc(func() { _, _ = input.Close(), server.Wait() })
	var keys aws.Credentials
	if _, err := fmt.Fscanln(output, &keys.AccessKeyID, &keys.SecretAccessKey); err != nil {
		e.stop()
		t.Fatalf("%s did not start: %s", e.name, &said)
	}
	//nolint:usetesting // they outlast the test
	_, _ = os.Setenv(e.keys+"_ACCESS_KEY_ID", keys.AccessKeyID), os.Setenv(e.keys+"_SECRET_ACCESS_KEY", keys.SecretAccessKey)
	e.endpoint = "http://127.0.0.1:" + port
	e.client = awss3.New(awss3.Options{
		BaseEndpoint: &e.endpoint, Region: "us-east-1", UsePathStyle: true, RequestChecksumCalculation: aws.RequestChecksumCalculationWhenRequired,
		ResponseChecksumValidation: aws.ResponseChecksumValidationWhenRequired,
		Credentials:                aws.CredentialsProviderFunc(func(context.Context) (aws.Credentials, error) { return keys, nil }),
	})
}

// place is a prefix in a new bucket.
type place struct {
	t                         testing.TB
	engine                    *engine
	bucket, endpoint, options string
}

const prefix = "기록/store"

func newPlace(t testing.TB, objectLock bool) place {
	t.Helper()
	return ceph.newPlace(t, objectLock)
}

func (e *engine) newPlace(t testing.TB, objectLock bool) place {
	t.Helper()
	testenv.Command(t, e.program)
	e.once.Do(func() { e.start(t) })
	if e.client == nil {
		t.Fatalf("%s did not start", e.name)
	}
	p := place{t: t, engine: e, bucket: strings.ToLower(rand.Text()), endpoint: e.endpoint}
	_, err := e.client.CreateBucket(t.Context(), &awss3.CreateBucketInput{Bucket: &p.bucket, ObjectLockEnabledForBucket: &objectLock})
	testenv.Check(t, err)
	return p
}

// location names it for a host with a spool of its own.
func (p place) location() string {
	return fmt.Sprintf("s3://%s/%s?endpoint=%s&region=us-east-1&keys=%s&spool=%s%s", p.bucket, prefix, p.endpoint, p.engine.keys, url.QueryEscape(p.t.TempDir()), p.options)
}

// open returns it for such a host, with the given lease time and no waits between tries.
func (p place) open(lease time.Duration) *s3.FS {
	p.t.Helper()
	config, err := s3.Parse(p.location(), os.Getenv)
	testenv.Check(p.t, err)
	config.Lease, config.Backoff = lease, time.Millisecond
	return s3.New(config)
}

// fault answers a request in the engine's place. It may pass it on.
type fault func(w http.ResponseWriter, r *http.Request, engine http.Handler)

// through returns the place as it is seen through a proxy.
func (p place) through(f fault) place {
	p.t.Helper()
	target, err := url.Parse(p.endpoint)
	testenv.Check(p.t, err)
	onward := &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(target)
		r.Out.Host = r.In.Host // it is signed
	}}
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { f(w, r, onward) }))
	p.t.Cleanup(proxy.Close)
	p.endpoint = proxy.URL
	return p
}

// enforceConditions judges If-Match and If-None-Match, which Ceph 16 ignores in a bucket with versions, and signs the request again without them.
func (p place) enforceConditions() fault {
	var mu sync.Mutex
	return func(w http.ResponseWriter, r *http.Request, onward http.Handler) {
		mu.Lock()
		defer mu.Unlock()
		if match := r.Header.Get("If-Match"); match != "" || r.Header.Get("If-None-Match") != "" {
			var etag string
			if head, err := p.engine.client.HeadObject(r.Context(), &awss3.HeadObjectInput{Bucket: &p.bucket, Key: new(strings.TrimPrefix(r.URL.Path, "/"+p.bucket+"/"))}); err == nil {
				etag = strings.Trim(*head.ETag, `"`)
			}
			if etag != match {
				w.WriteHeader(http.StatusPreconditionFailed)
				return
			}
			for _, name := range []string{"If-Match", "If-None-Match", "Authorization"} {
				r.Header.Del(name)
			}
			keys, _ := p.engine.client.Options().Credentials.Retrieve(r.Context())
			signer := v4.NewSigner(func(o *v4.SignerOptions) { o.DisableURIPathEscaping = true })
			if err := signer.SignHTTP(r.Context(), keys, r, r.Header.Get("X-Amz-Content-Sha256"), "s3", "us-east-1", time.Now()); err != nil {
				p.t.Error(err)
			}
		}
		onward.ServeHTTP(w, r)
	}
}
