package clamd

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/lang"
)

const (
	chunkSize = 64 << 10
	// lengthSize is that of the big-endian number before each chunk of a stream. A length of 0 ends the stream.
	lengthSize = 4
	maxReply   = 1024
)

// ask sends a command on a connection of its own, and then the document if there is one. It returns the reply.
func (c *Client) ask(ctx context.Context, command string, document *io.SectionReader) (string, error) {
	if c.stalled.Load() {
		return "", c.failure(ctx, os.ErrDeadlineExceeded)
	}
	dialer := net.Dialer{Timeout: c.timeout}
	conn, err := dialer.DialContext(ctx, "unix", c.socket)
	if err != nil {
		return "", cmp.Or(ctx.Err(), advice.Wrap(lang.Errorf("the virus scanner cannot be reached: %w", err), advice.StartScanner))
	}
	defer func() { _ = conn.Close() }()
	stop := context.AfterFunc(ctx, func() { _ = conn.Close() })
	defer stop()

	r := &request{conn: conn, timeout: c.timeout}
	r.write([]byte("z" + command + "\x00"))
	if document != nil {
		if err := r.writeStream(document); err != nil {
			return "", err
		}
	}
	reply, err := r.reply()
	if err != nil {
		return "", c.failure(ctx, err)
	}
	return reply, nil
}

// failure describes a request that broke off.
func (c *Client) failure(ctx context.Context, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, os.ErrDeadlineExceeded):
		c.stalled.Store(true)
		return advice.Wrap(lang.Errorf("the virus scanner at %s was silent for %v", c.socket, c.timeout), advice.WaitForScanner)
	}
	return lang.Errorf("the virus scanner at %s gave no answer: %w", c.socket, err)
}

// request is one command and its reply.
type request struct {
	conn    net.Conn
	timeout time.Duration
	// writeErr is kept for later, since clamd hangs up on a stream that is too long, and has said so first.
	writeErr error
}

func (r *request) write(data []byte) {
	if r.writeErr == nil {
		r.writeErr = r.conn.SetWriteDeadline(time.Now().Add(r.timeout))
	}
	if r.writeErr == nil {
		_, r.writeErr = r.conn.Write(data)
	}
}

// writeStream sends a document. Its error is the document's; the stream is then left without its end, and gets no verdict.
func (r *request) writeStream(document *io.SectionReader) error {
	buffer := make([]byte, lengthSize+min(chunkSize, document.Size()))
	for left := document.Size(); left > 0 && r.writeErr == nil; left -= chunkSize {
		length := min(chunkSize, left)
		chunk := buffer[:lengthSize+length]
		binary.BigEndian.PutUint32(chunk, uint32(length))
		if _, err := io.ReadFull(document, chunk[lengthSize:]); err != nil {
			return lang.Errorf("reading the document: %w", err)
		}
		r.write(chunk)
	}
	r.write(make([]byte, lengthSize))
	return nil
}

func (r *request) reply() (string, error) {
	if errors.Is(r.writeErr, os.ErrDeadlineExceeded) {
		return "", r.writeErr
	}
	if err := r.conn.SetReadDeadline(time.Now().Add(r.timeout)); err != nil {
		return "", err
	}
	line, err := bufio.NewReader(io.LimitReader(r.conn, maxReply)).ReadString(0)
	if err != nil {
		return "", err
	}
	reply := strings.ToValidUTF8(strings.TrimRight(line, "\x00\n"), "?")
	if reply == cleanReply && r.writeErr != nil {
		return "", r.writeErr // it has not seen the whole document
	}
	return reply, nil
}
