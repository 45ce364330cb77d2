// Package clamd has documents scanned by ClamAV's daemon, through a Unix socket.
package clamd

import (
	"context"
	"io"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// DefaultTimeout is longer than the two minutes that clamd gives one scan by default.
const DefaultTimeout = 3 * time.Minute

// maxSize is the most that ClamAV scans, whatever its settings. Some releases answer OK for a larger file.
const maxSize = math.MaxInt32 - 2

// Client talks to one clamd. It is safe for concurrent use, and must be closed.
type Client struct {
	socket  string
	timeout time.Duration
	caveat  string
	// stalled is set once clamd has been silent for the timeout, so that a batch does not wait as long for each package.
	stalled   atomic.Bool
	examiners examiners
}

// Connect makes sure that clamd answers on a socket, and finds out whether it reports what it does not scan.
// timeout is how long clamd may be silent.
func Connect(ctx context.Context, socket string, timeout time.Duration) (*Client, error) {
	c := &Client{socket: socket, timeout: timeout, examiners: newExaminers()}
	if _, err := c.Describe(ctx); err != nil {
		return nil, err
	}
	var err error
	if c.caveat, err = c.probe(ctx); err != nil {
		return nil, err
	}
	return c, nil
}

// Close ends the processes that the client has started.
func (c *Client) Close() { c.examiners.close() }

// Describe asks clamd for its versions. That of the signatures changes whenever it loads new ones.
func (c *Client) Describe(ctx context.Context) (record.Scanner, error) {
	reply, err := c.ask(ctx, "VERSION", nil)
	if err != nil {
		return record.Scanner{}, err
	}
	if !strings.HasPrefix(reply, "ClamAV ") {
		return record.Scanner{}, c.unexpected(reply)
	}
	// As in "ClamAV 1.4.3/27800/Mon Oct 20 09:26:01 2025". With no official database there is only the first part.
	engine, signatures, _ := strings.Cut(reply, "/")
	return record.Scanner{Engine: engine, Signatures: strings.Replace(signatures, "/", " of ", 1), Caveat: c.caveat}, nil
}

// Scan has a document scanned. An error means that the work could not be done, and says nothing of the document.
func (c *Client) Scan(ctx context.Context, data io.ReaderAt, size int64) (record.ScanResult, error) {
	if size > maxSize {
		return notScanned("ClamAV scans no file of 2 GiB or more"), nil
	}
	result, err := c.stream(ctx, data, size)
	if err != nil || result.State != record.Clean {
		return result, err
	}
	// ClamAV answers OK for an HWP that has a password, whatever its settings.
	encrypted, err := c.examiners.isEncrypted(ctx, data, size)
	if err != nil {
		return record.ScanResult{}, err
	}
	if encrypted {
		return notScanned("it is encrypted"), nil
	}
	return result, nil
}

// stream returns clamd's own answer for a document.
func (c *Client) stream(ctx context.Context, data io.ReaderAt, size int64) (record.ScanResult, error) {
	reply, err := c.ask(ctx, "INSTREAM", io.NewSectionReader(data, 0, size))
	if err != nil {
		return record.ScanResult{}, err
	}
	verdict, isVerdict := strings.CutPrefix(reply, "stream: ")
	name, found := strings.CutSuffix(verdict, " FOUND")
	switch {
	case reply == cleanReply:
		return record.ScanResult{State: record.Clean}, nil
	case strings.HasPrefix(reply, "INSTREAM size limit exceeded"):
		return notScanned("it is larger than clamd's StreamMaxLength"), nil
	case !isVerdict || !found:
		return record.ScanResult{}, c.unexpected(reply)
	case strings.HasPrefix(name, limitAlert):
		return notScanned("it passes a limit of clamd's (" + name + ")"), nil
	case strings.HasPrefix(name, encryptionAlert):
		return notScanned("it is encrypted (" + name + ")"), nil
	}
	return record.ScanResult{State: record.Infected, Detail: name}, nil
}

const cleanReply = "stream: OK"

// clamd reports what it could not scan as if that were a virus, under names that begin so.
const (
	limitAlert      = "Heuristics.Limits.Exceeded"
	encryptionAlert = "Heuristics.Encrypted."
)

func notScanned(why string) record.ScanResult {
	return record.ScanResult{State: record.NotScanned, Detail: why}
}

func (c *Client) unexpected(reply string) error {
	return lang.Errorf("the virus scanner at %s answered %.200q", c.socket, reply)
}
