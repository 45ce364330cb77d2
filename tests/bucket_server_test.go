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

// engine is Ceph's gateway on loopback. The first test that needs it starts it, and TestMain stops it.
var engine struct {
	once     sync.Once
	endpoint string
	client   *awss3.Client
	stop     func()
}

func freePort(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	defer func() { _ = listener.Close() }()
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

func startEngine(t testing.TB) {
	t.Helper()
	dir, port := bin+"/ceph", freePort(t)
	server := testenv.Command(t, testenv.Root("scripts/s3-server"), dir, port, freePort(t))
	var said strings.Builder
	server.Stderr = &said
	input, err := server.StdinPipe()
	testenv.Check(t, err)
	output, err := server.StdoutPipe()
	testenv.Check(t, err)
	testenv.Check(t, server.Start())
	engine.stop = sync.OnceFunc(func() { _, _ = input.Close(), server.Wait() })
	var keys aws.Credentials
	if _, err := fmt.Fscanln(output, &keys.AccessKeyID, &keys.SecretAccessKey); err != nil {
		engine.stop()
		t.Fatalf("the gateway did not start: %s", &said)
	}
	// Under a name of their own, so that no test can come by the user's keys.
	//nolint:usetesting // they outlast the test
	_, _ = os.Setenv("TEST_ACCESS_KEY_ID", keys.AccessKeyID), os.Setenv("TEST_SECRET_ACCESS_KEY", keys.SecretAccessKey)
	engine.endpoint = "http://127.0.0.1:" + port
	engine.client = awss3.New(awss3.Options{
		BaseEndpoint: &engine.endpoint, Region: "us-east-1", UsePathStyle: true, RequestChecksumCalculation: aws.RequestChecksumCalculationWhenRequired,
		ResponseChecksumValidation: aws.ResponseChecksumValidationWhenRequired,
		Credentials:                aws.CredentialsProviderFunc(func(context.Context) (aws.Credentials, error) { return keys, nil }),
	})
}

// place is a prefix in a new bucket.
type place struct {
	t                         testing.TB
	bucket, endpoint, options string
}

const prefix = "기록/store"

func newPlace(t testing.TB, objectLock bool) place {
	t.Helper()
	testenv.Command(t, "radosgw")
	if engine.once.Do(func() { startEngine(t) }); engine.client == nil {
		t.Fatal("the gateway did not start")
	}
	p := place{t: t, bucket: strings.ToLower(rand.Text()), endpoint: engine.endpoint}
	_, err := engine.client.CreateBucket(t.Context(), &awss3.CreateBucketInput{Bucket: &p.bucket, ObjectLockEnabledForBucket: &objectLock})
	testenv.Check(t, err)
	return p
}

// location names it for a host with a spool of its own.
func (p place) location() string {
	return fmt.Sprintf("s3://%s/%s?endpoint=%s&region=us-east-1&keys=TEST&spool=%s%s", p.bucket, prefix, p.endpoint, url.QueryEscape(p.t.TempDir()), p.options)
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
			if head, err := engine.client.HeadObject(r.Context(), &awss3.HeadObjectInput{Bucket: &p.bucket, Key: new(strings.TrimPrefix(r.URL.Path, "/"+p.bucket+"/"))}); err == nil {
				etag = strings.Trim(*head.ETag, `"`)
			}
			if etag != match {
				w.WriteHeader(http.StatusPreconditionFailed)
				return
			}
			for _, name := range []string{"If-Match", "If-None-Match", "Authorization"} {
				r.Header.Del(name)
			}
			keys, _ := engine.client.Options().Credentials.Retrieve(r.Context())
			signer := v4.NewSigner(func(o *v4.SignerOptions) { o.DisableURIPathEscaping = true })
			if err := signer.SignHTTP(r.Context(), keys, r, r.Header.Get("X-Amz-Content-Sha256"), "s3", "us-east-1", time.Now()); err != nil {
				p.t.Error(err)
			}
		}
		onward.ServeHTTP(w, r)
	}
}
