package transport

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/exchange"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

const tusVersion = "1.0.0"

// ErrRefused is wrapped by errors for what the receiver will not take, however often it is sent.
var ErrRefused = lang.Errorf("the receiver refused it")

// Client sends batches to one receiver.
type Client struct {
	url  string
	http *http.Client
	// Retries is how often in a row a file is tried again without any of it having arrived.
	Retries int
	// Progress is told of bytes as they go, and Warn of each failure that is tried again.
	Progress func(int64)
	Warn     func(error)
}

// NewClient returns a client that shows its identity, and trusts only the given roots.
func NewClient(url string, identity *pki.Signer, roots []*x509.Certificate) *Client {
	config := &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: x509.NewCertPool(), Certificates: []tls.Certificate{certificateOf(identity)}}
	for _, root := range roots {
		config.RootCAs.AddCert(root)
	}
	dial := func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := (&net.Dialer{Timeout: stallTime}).DialContext(ctx, network, address)
		return watchful{conn}, err
	}
	return &Client{url: strings.TrimSuffix(url, "/"), http: &http.Client{
		Transport:     &http.Transport{TLSClientConfig: config, DialContext: dial, ResponseHeaderTimeout: 30 * stallTime}, // it hashes a file before it answers
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// watchful gives up a connection that takes nothing more.
type watchful struct{ net.Conn }

func (c watchful) Write(p []byte) (int, error) {
	_ = c.SetWriteDeadline(time.Now().Add(stallTime))
	return c.Conn.Write(p)
}

// Sent describes a file that the receiver has.
type Sent struct {
	File
	// Resumed is how much of it the receiver had when the last attempt began.
	Resumed int64 `json:"resumed"`
}

// FilesOf returns the paths of a batch's files by their names: its packages, its lists, and last its end file.
func FilesOf(b *exchange.Batch) (names, paths []string, err error) {
	listed := map[string]bool{}
	if err := b.EachPackageName(func(name string) { listed[record.FoldName(name)] = true }); err != nil {
		return nil, nil, err
	}
	if folder := b.PackageDir(); len(listed) > 0 && disk.Exists(folder) {
		err = disk.Walk(disk.Dir(folder), ".", func(name string, entry fs.DirEntry) error {
			if top, _, _ := strings.Cut(name, "/"); entry.Type().IsRegular() && listed[record.FoldName(top)] {
				names, paths = append(names, exchange.PackageFolder+"/"+record.DecodeName(name)), append(paths, filepath.Join(folder, name))
			}
			return nil
		})
	}
	for _, name := range b.Files() {
		names, paths = append(names, name), append(paths, filepath.Join(b.Dir, name))
	}
	return names, paths, err
}

// Send sends what the receiver lacks of a batch, and reports each file once the receiver has checked it.
func (c *Client) Send(ctx context.Context, b *exchange.Batch, report func(Sent)) error {
	names, paths, err := FilesOf(b)
	for i := 0; err == nil && i < len(names); i++ {
		var sent Sent
		if sent, err = c.sendFile(ctx, File{Batch: b.Name.String(), Name: names[i]}, paths[i]); err != nil {
			return fmt.Errorf("%s: %w", names[i], err)
		}
		report(sent)
	}
	return err
}

func (c *Client) sendFile(ctx context.Context, f File, path string) (sent Sent, err error) {
	info, err := os.Stat(path)
	if err == nil {
		f.Size = info.Size()
		f.SHA256, err = disk.Digest(path)
	}
	if err != nil {
		return sent, err
	}
	for failures, furthest := 0, int64(0); ; failures++ {
		offset, err := c.attempt(ctx, f, path)
		if offset > furthest {
			failures, furthest = 0, offset
		}
		var alert *net.OpError
		if err == nil || errors.Is(err, ErrRefused) || errors.As(err, new(*tls.CertificateVerificationError)) || failures >= c.Retries || ctx.Err() != nil {
			return Sent{f, offset}, err
		} else if errors.As(err, &alert) && alert.Op == "remote error" {
			return sent, lang.Errorf("%w: it does not accept this certificate (%w)", ErrRefused, alert.Err)
		}
		c.Warn(lang.Errorf("%s: %w; trying again", f.Name, err))
		select {
		case <-ctx.Done():
		case <-time.After(250 * time.Millisecond << min(failures, 7)):
		}
	}
}

// attempt asks how much has arrived, and sends the rest. It returns the offset that it began at.
func (c *Client) attempt(ctx context.Context, f File, path string) (offset int64, err error) {
	upload := filesPath + f.id()
	response, err := c.do(ctx, http.MethodHead, upload, nil, 0)
	if errors.Is(err, ErrRefused) {
		encode := func(value string) string { return base64.StdEncoding.EncodeToString([]byte(value)) }
		response, err = c.do(ctx, http.MethodPost, filesPath, nil, 0, "Upload-Length", strconv.FormatInt(f.Size, 10),
			"Upload-Metadata", "batch "+encode(f.Batch)+",name "+encode(f.Name)+",sha256 "+encode(f.SHA256))
	}
	if err != nil {
		return 0, err
	}
	if offset, _ = strconv.ParseInt(response.Get("Upload-Offset"), 10, 64); offset >= f.Size {
		return offset, nil
	}
	source, err := os.Open(path)
	if err != nil {
		return offset, err
	}
	defer source.Close()
	body := io.TeeReader(io.NewSectionReader(source, offset, f.Size-offset), progress(c.Progress))
	response, err = c.do(ctx, http.MethodPatch, upload, body, f.Size-offset, "Upload-Offset", strconv.FormatInt(offset, 10), "Content-Type", "application/offset+octet-stream")
	if err == nil && response.Get("Upload-Offset") != strconv.FormatInt(f.Size, 10) {
		err = io.ErrShortWrite
	}
	return offset, err
}

type progress func(int64)

func (p progress) Write(data []byte) (int, error) {
	p(int64(len(data)))
	return len(data), nil
}

// do makes a request, with headers given as names and values in turn, and returns those of its answer.
func (c *Client) do(ctx context.Context, method, path string, body io.Reader, size int64, headers ...string) (http.Header, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, body)
	if err != nil {
		return nil, err
	}
	request.ContentLength = size
	request.Header.Set("Tus-Resumable", tusVersion)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	return response.Header, failure(response)
}

func failure(response *http.Response) error {
	if response.StatusCode < http.StatusMultipleChoices {
		return nil
	}
	said, _ := io.ReadAll(io.LimitReader(response.Body, 1<<10))
	reason := cmp.Or(strings.TrimSpace(strings.TrimPrefix(string(said), "ERR_REFUSED:")), response.Status)
	if wasInterrupted(reason) {
		return errors.New(reason)
	}
	if code := response.StatusCode; code >= http.StatusInternalServerError || code == http.StatusConflict || code == http.StatusLocked || code == statusChecksumMismatch {
		return errors.New(reason)
	}
	return fmt.Errorf("%w: %s", ErrRefused, reason)
}

// wasInterrupted holds for the two errors to which tusd gives the status 400, though the upload can go on.
func wasInterrupted(reason string) bool {
	code, _, _ := strings.Cut(reason, ":")
	return code == "ERR_UPLOAD_INTERRUPTED" || code == "ERR_UNEXPECTED_EOF"
}

// Status visits the receiver's history and unfinished uploads, for the client's own agency.
func (c *Client) Status(ctx context.Context, visit func(Entry)) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.url+statusPath, nil)
	if err != nil {
		return err
	}
	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	if err := failure(response); err != nil {
		return err
	}
	return eachEntry(response.Body, visit)
}
