package transport

import (
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/signature/keys"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/testenv"
)

const batch = "1234567_TRANS_20160201093000"

func trial(t *testing.T, issuer *pki.Signer, code, role string) *pki.Signer {
	t.Helper()
	made, err := keys.Trial{Agency: "Trial", Code: code, Hosts: []string{"127.0.0.1"}}.New(issuer, role, time.Now())
	testenv.Check(t, err)
	return made
}

func TestGuards(t *testing.T) {
	root, dir := trial(t, nil, "", "root"), t.TempDir()
	pinned := trial(t, root, "", "signer")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	server := &Server{
		Inbox: filepath.Join(dir, "inbox"), Identity: trial(t, root, "", "server"), Trust: pki.NewTrust(pki.Item{Certificate: root.Certificate}),
		Pinned: map[Fingerprint]string{Fingerprint(record.Sum(pinned.Certificate.Raw)): "7654321"}, Sessions: 1, MaxFile: 10, MaxBatch: 14, Report: func(Entry) {}, ErrorLog: log.New(io.Discard, "", 0),
	}
	var serving sync.WaitGroup
	t.Cleanup(serving.Wait)
	serving.Go(func() { _ = server.Serve(t.Context(), listener) })
	clientOf := func(id *pki.Signer) *Client {
		c := NewClient("https://"+listener.Addr().String(), id, root.Certificates())
		c.Retries, c.Progress, c.Warn = 3, func(int64) {}, func(error) {}
		return c
	}
	own := clientOf(trial(t, root, "1234567", "signer"))
	send := func(c *Client, name, text string) error {
		_, err := c.sendFile(t.Context(), File{Batch: batch, Name: name}, testenv.WriteFile(t, filepath.Join(t.TempDir(), "file"), []byte(text)))
		return err
	}
	refused := func(want string, err error) {
		t.Helper()
		if !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, name := range []string{"../x", "neo/../../x", "/x", `neo/..\x`, "neo/", "neo/.", "x.txt", "7654321_TRANS_MST_20160201093000.txt"} {
		refused("is not a file that the batch", send(own, name, "a"))
	}
	refused("only for the agency 7654321", send(clientOf(pinned), "neo/a", "a"))
	refused("names no agency code", send(clientOf(trial(t, root, "", "signer")), "neo/a", "a"))
	if send(clientOf(trial(t, trial(t, nil, "", "root"), "1234567", "signer")), "neo/a", "a") == nil {
		t.Error("a stranger is let in")
	}
	refused("maximum size", send(own, "neo/a", "12345678901"))
	wrong := File{Batch: batch, Name: "neo/a", Size: 1, SHA256: record.Sum([]byte("b"))}
	if _, err := own.attempt(t.Context(), wrong, testenv.WriteFile(t, filepath.Join(t.TempDir(), "file"), []byte("a"))); err == nil || !strings.Contains(err.Error(), "digest") {
		t.Errorf("altered bytes: %v", err)
	}
	testenv.Check(t, send(own, "neo/a", "1234567890"))
	refused("limit of 14 bytes", send(own, "neo/b", "12345"))
	testenv.Check(t, send(own, "1234567_TRANS_END_20160201093000.inf", ""))
	testenv.Check(t, send(own, "neo/a", "1234567890"))
	refused("has ended", send(own, "neo/a", "1"))
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || len(testenv.ReadTree(t, filepath.Join(server.Inbox, batch))) != 3 {
		t.Errorf("it has written %v", testenv.ReadTree(t, dir))
	}
	testenv.Check(t, clientOf(pinned).Status(t.Context(), func(e Entry) {
		if e.State != "refused" {
			t.Errorf("another agency sees %+v", e)
		}
	}))

	// One upload that stays open takes the only session.
	slow := File{Batch: "1234567_TRANS_20170101000000", Name: "neo/a", Size: 5, SHA256: wrong.SHA256}
	_, _ = own.attempt(t.Context(), slow, filepath.Join(dir, "absent"))
	body, hold := io.Pipe()
	defer func() { _ = hold.Close() }()
	go func() {
		_, _ = own.do(t.Context(), http.MethodPatch, filesPath+slow.id(), body, 0, "Upload-Offset", "0", "Content-Type", "application/offset+octet-stream")
	}()
	_, err = hold.Write([]byte("1"))
	testenv.Check(t, err)
	for upload, _ := readUpload(server.inbox.uploads(), slow.id()); upload.Offset == 0; upload, _ = readUpload(server.inbox.uploads(), slow.id()) {
		time.Sleep(time.Millisecond)
	}
	if err := own.Status(t.Context(), func(Entry) {}); err == nil || !strings.Contains(err.Error(), "sessions are in use") {
		t.Errorf("a second session: %v", err)
	}
}
