// Package s3 is a disk.FS on an S3-compatible engine. docs/buckets.md says how it stays write-once.
package s3

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io/fs"
	"net/http"
	"path"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/aws/ratelimit"
	"github.com/aws/aws-sdk-go-v2/aws/retry"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

const (
	// stagingDir is the store's folder for unfinished work. What is in it stays on this machine, except the writers' lock.
	stagingDir = "staging"
	// attempts bounds the tries of one request.
	attempts = 5
	// answerTime bounds the wait for an answer to begin, and requestTime a whole request with its tries.
	answerTime, requestTime = 30 * time.Second, 10 * time.Minute
	// parallel is how many files, or parts of one, are sent at once.
	parallel = 8
)

// FS is a prefix in a bucket. Each change is durable when it returns, and needs the lock.
type FS struct {
	config Config
	client *s3.Client
	spool  disk.Dir

	// turn is held along with the lease, so that this process's writers need not poll.
	turn  sync.Mutex
	lease atomic.Pointer[lease]
	// probed is set once the engine has been seen to enforce conditions.
	probed bool
}

var (
	_ disk.FS   = (*FS)(nil)
	_ disk.Flat = (*FS)(nil)
)

// New makes no request. The client is built from c alone: the SDK's own search for
// credentials, which ends at an instance metadata address, is not even linked.
func New(c Config) *FS {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.ResponseHeaderTimeout, transport.MaxIdleConnsPerHost = answerTime, 8*parallel
	transport.TLSClientConfig = &tls.Config{RootCAs: c.Roots, MinVersion: tls.VersionTLS12}
	return &FS{config: c, spool: disk.Dir(c.Spool), client: s3.New(s3.Options{
		BaseEndpoint: &c.Endpoint, Region: c.Region, UsePathStyle: true,
		Credentials: aws.CredentialsProviderFunc(func(context.Context) (aws.Credentials, error) { return c.Credentials, nil }),
		HTTPClient:  &http.Client{Transport: transport, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }},
		// Every engine knows Content-MD5, and not all know the newer checksums.
		RequestChecksumCalculation: aws.RequestChecksumCalculationWhenRequired,
		ResponseChecksumValidation: aws.ResponseChecksumValidationWhenRequired,
		Retryer: retry.AddWithErrorCodes(retry.NewStandard(func(o *retry.StandardOptions) {
			o.MaxAttempts, o.MaxBackoff, o.RateLimiter = attempts, c.Backoff, ratelimit.None
			o.Retryables = append(o.Retryables, retry.IsErrorRetryableFunc(isGarbled))
		}), "ConditionalRequestConflict", "BadDigest"),
	})}
}

// isGarbled has a request tried again when its answer cannot be read, as when a listing is cut off.
func isGarbled(err error) aws.Ternary {
	if _, ok := errors.AsType[*smithy.DeserializationError](err); ok {
		return aws.TrueTernary
	}
	return aws.UnknownTernary
}

// Path implements disk.FS.
func (f *FS) Path(name string) string {
	if name == "." {
		return f.config.url()
	}
	return f.config.url() + "/" + name
}

// MovesWhole implements disk.FS.
func (*FS) MovesWhole() bool { return false }

func (f *FS) key(name string) string {
	return strings.TrimPrefix(path.Join("/", f.config.Prefix, name), "/")
}

func isLocal(name string) bool { return strings.HasPrefix(name, stagingDir+"/") }

func request() (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.Background(), requestTime)
}

func codeOf(err error) string {
	if api, ok := errors.AsType[smithy.APIError](err); ok {
		return api.ErrorCode()
	}
	return ""
}

// responseOf returns the answer that an error came from, or nil.
func responseOf(err error) *smithyhttp.Response {
	failure, ok := errors.AsType[*smithyhttp.ResponseError](err)
	if !ok || failure.Response == nil || failure.Response.Response == nil {
		return nil
	}
	return failure.Response
}

var expectedRegion = regexp.MustCompile(`is wrong; expecting '([^']+)'`)

// regionAskedFor returns the region that a refusal or a redirection names, if any.
func regionAskedFor(err error) string {
	response := responseOf(err)
	if response == nil || response.StatusCode != http.StatusBadRequest && response.StatusCode != http.StatusMovedPermanently {
		return ""
	}
	if match := expectedRegion.FindStringSubmatch(err.Error()); match != nil {
		return match[1]
	}
	return response.Header.Get("X-Amz-Bucket-Region")
}

// failure wraps only the cause's text. A connection that ends is an io.EOF, which callers would take for a short file.
func (f *FS) failure(name string, err error) error {
	region := regionAskedFor(err)
	_, untrusted := errors.AsType[x509.UnknownAuthorityError](err)
	switch {
	case err == nil:
		return nil
	case region != "" && region != f.config.Region:
		return lang.Errorf("%s %w: the bucket is in the region %q, not %q; give that as its region option, with that region's endpoint", f.Path(name), disk.ErrUnavailable, region, f.config.Region)
	case untrusted:
		return lang.Errorf("%s %w: its certificate is signed by an unknown authority; set %s to a PEM file with that authority's certificate", f.Path(name), disk.ErrUnavailable, caBundleVariable)
	case codeOf(err) == "AccessDenied":
		return lang.Errorf("%s %w: %w for these keys", f.Path(name), disk.ErrUnavailable, fs.ErrPermission)
	case codeOf(err) == "NoSuchBucket":
		return lang.Errorf("%s %w: there is no bucket %q; make it with the engine's own tools", f.Path(name), disk.ErrUnavailable, f.config.Bucket)
	}
	return lang.Errorf("%s %w: %v", f.Path(name), disk.ErrUnavailable, err)
}

func (f *FS) absent(name string) error {
	return &fs.PathError{Op: "open", Path: f.Path(name), Err: fs.ErrNotExist}
}
