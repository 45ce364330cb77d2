// Package clamdtest gives tests a virus scanner on a socket of their own: a mock, or the real clamd.
package clamdtest

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"archivefs/internal/test/testenv"
)

// Marked is the harmless text that both scanners take for a virus, and Signature their name for it.
const (
	Marked    = "This harmless text stands for a virus in the tests of archivefs.\n"
	Signature = "Archivefs.Test.Marked"
)

// Version is what the mock says of itself.
const Version = "ClamAV 1.4.3/27800/Mon Oct 20 09:26:01 2025"

// Replies that are no text.
const (
	// HangUp closes the connection.
	HangUp = "(hang up)"
	// Stall keeps it open until the test ends.
	Stall = "(stall)"
)

// Mock speaks as much of clamd's protocol as the client uses.
type Mock struct {
	Socket string

	answer    func(document []byte) string
	probed    string // the reply to the client's test of its settings
	mu        sync.Mutex
	documents []string
}

// Usual finds Marked, and nothing else.
func Usual(document []byte) string {
	if bytes.Contains(document, []byte(Marked)) {
		return "stream: " + Signature + " FOUND"
	}
	return "stream: OK"
}

// socketPath returns one in a new folder. That of t.TempDir may be too long for a socket.
func socketPath(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "clamd") //nolint:usetesting // see above
	testenv.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return filepath.Join(dir, "socket")
}

// Listen serves each connection to a new socket until the test ends, and returns the socket's path.
func Listen(t testing.TB, serve func(net.Conn)) string {
	t.Helper()
	socket := socketPath(t)
	listener, err := net.Listen("unix", socket)
	testenv.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				serve(conn)
				_ = conn.Close()
			}()
		}
	}()
	return socket
}

// NewMock starts one that is set to report what it cannot scan. answer gives its reply for each document.
func NewMock(t testing.TB, answer func(document []byte) string) *Mock {
	t.Helper()
	return start(t, &Mock{answer: answer, probed: "stream: Heuristics.Limits.Exceeded.MaxRecursion FOUND"})
}

// NewDefaultMock starts one with clamd's default settings, under which it answers OK for what it cannot scan.
func NewDefaultMock(t testing.TB) *Mock {
	t.Helper()
	return start(t, &Mock{answer: Usual, probed: "stream: OK"})
}

func start(t testing.TB, m *Mock) *Mock {
	t.Helper()
	m.Socket = Listen(t, func(conn net.Conn) {
		switch reply := m.reply(bufio.NewReader(conn)); reply {
		case HangUp:
		case Stall:
			<-t.Context().Done()
		default:
			_, _ = io.WriteString(conn, reply+"\x00")
		}
	})
	return m
}

// Documents returns those that it has been sent whole, sorted.
func (m *Mock) Documents() []string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Sorted(slices.Values(m.documents))
}

func (m *Mock) reply(r *bufio.Reader) string {
	command, _ := r.ReadString(0)
	if command == "zVERSION\x00" {
		return Version
	}
	if command != "zINSTREAM\x00" {
		return "UNKNOWN COMMAND"
	}
	document, err := readStream(r)
	if err != nil {
		return HangUp
	}
	if bytes.Contains(document, []byte("archivefs asks whether clamd")) {
		return m.probed
	}
	m.mu.Lock()
	m.documents = append(m.documents, string(document))
	m.mu.Unlock()
	return m.answer(document)
}

func readStream(r io.Reader) ([]byte, error) {
	var document bytes.Buffer
	for {
		var length uint32
		if err := binary.Read(r, binary.BigEndian, &length); err != nil || length == 0 {
			return document.Bytes(), err
		}
		if _, err := io.CopyN(&document, r, int64(length)); err != nil {
			return nil, err
		}
	}
}
