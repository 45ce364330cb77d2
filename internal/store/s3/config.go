package s3

import (
	"cmp"
	"crypto/x509"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Scheme begins the name of a store in a bucket.
const Scheme = "s3://"

const caBundleVariable = "AWS_CA_BUNDLE"

// Config says where a store is, and how to reach it. Nothing is looked for anywhere else.
type Config struct {
	Endpoint, Region, Bucket, Prefix string
	Credentials                      aws.Credentials
	// Roots, if not nil, are the authorities that may vouch for the endpoint.
	Roots *x509.CertPool
	// Spool is the folder on this machine in which packages are verified before they are uploaded.
	Spool string
	// Retain, if not zero, is how long Object Lock keeps each file that is written once.
	Retain     time.Duration
	RetainMode types.ObjectLockMode
	// Lease is how long a writer may be silent before another takes its lock.
	Lease time.Duration
	// Backoff is the longest wait before a request is tried again.
	Backoff time.Duration
}

// Parse reads s3://bucket/prefix?option=value, and the variables that it refers to.
func Parse(location string, getenv func(string) string) (Config, error) {
	// Neither error repeats the location, which may have a secret in it.
	place, query, _ := strings.Cut(strings.TrimPrefix(location, Scheme), "?")
	options, err := url.ParseQuery(query)
	c := Config{Lease: 30 * time.Second, Backoff: 2 * time.Second}
	c.Bucket, c.Prefix, _ = strings.Cut(strings.TrimRight(place, "/"), "/")
	if err != nil || c.Bucket == "" || strings.ContainsAny(c.Bucket, "@:") || c.Prefix != "" && (!fs.ValidPath(c.Prefix) || c.Prefix == ".") {
		return c, lang.Errorf("give a bucket as s3://BUCKET/PREFIX?endpoint=URL, with its keys in the environment")
	}
	take := func(name string, fallbacks ...string) string {
		defer options.Del(name)
		return cmp.Or(options.Get(name), cmp.Or(fallbacks...))
	}
	c.Endpoint = strings.TrimRight(take("endpoint", getenv("AWS_ENDPOINT_URL")), "/")
	c.Region = take("region", getenv("AWS_REGION"), "us-east-1")
	keys, days, mode := take("keys", "AWS"), take("retain-days"), take("retain-mode")
	c.Credentials = aws.Credentials{
		AccessKeyID: getenv(keys + "_ACCESS_KEY_ID"), SecretAccessKey: getenv(keys + "_SECRET_ACCESS_KEY"), SessionToken: getenv(keys + "_SESSION_TOKEN"),
	}
	if c.Spool = take("spool"); c.Spool == "" {
		c.Spool, _ = os.UserCacheDir() // without one, the store can still be read
	}
	if c.Spool != "" {
		c.Spool = filepath.Join(c.Spool, "archivefs", "spool-"+record.Sum([]byte(c.url()))[:16])
	}
	for name := range options {
		return c, lang.Errorf("%q is not an option of a bucket: they are endpoint, region, keys, spool, retain-days and retain-mode", name)
	}
	if u, err := url.Parse(c.Endpoint); err != nil || u.Scheme != "https" && u.Scheme != "http" || u.Host == "" || u.User != nil {
		return c, lang.Errorf("the bucket %s needs an endpoint: add ?endpoint=https://HOST, or set AWS_ENDPOINT_URL", c.Bucket)
	}
	if !c.Credentials.HasKeys() {
		return c, lang.Errorf("the bucket %s needs keys: set %s_ACCESS_KEY_ID and %[2]s_SECRET_ACCESS_KEY", c.Bucket, keys)
	}
	if err := c.setRoots(getenv(caBundleVariable)); err != nil {
		return c, err
	}
	return c, c.setRetention(days, mode)
}

// setRoots adds a bundle to the system's authorities, since a store and its replica may be on different engines.
func (c *Config) setRoots(bundle string) error {
	if bundle == "" || strings.HasPrefix(c.Endpoint, "http:") {
		return nil
	}
	text, err := os.ReadFile(bundle)
	if err != nil {
		return lang.Errorf("%s cannot be read: %w", caBundleVariable, err)
	}
	c.Roots, err = x509.SystemCertPool()
	if err != nil {
		c.Roots = x509.NewCertPool()
	}
	if !c.Roots.AppendCertsFromPEM(text) {
		return lang.Errorf("%s names %s, which has no certificate in PEM", caBundleVariable, bundle)
	}
	return nil
}

func (c *Config) setRetention(days, mode string) error {
	if days == "" && mode == "" {
		return nil
	}
	const maxDays = 36500 // the limit of S3
	n, err := strconv.Atoi(days)
	c.Retain, c.RetainMode = time.Duration(n)*24*time.Hour, types.ObjectLockMode(strings.ToUpper(cmp.Or(mode, "governance")))
	if err != nil || n < 1 || n > maxDays || c.RetainMode != types.ObjectLockModeGovernance && c.RetainMode != types.ObjectLockModeCompliance {
		return lang.Errorf("give retain-days from 1 to %d, and retain-mode as governance or compliance", maxDays)
	}
	return nil
}

func (c *Config) url() string {
	return strings.TrimSuffix(c.Endpoint+"/"+c.Bucket+"/"+c.Prefix, "/")
}
