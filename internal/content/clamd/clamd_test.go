package clamd

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/test/clamdtest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func connect(t *testing.T, socket string) *Client {
	t.Helper()
	c, err := Connect(t.Context(), socket, DefaultTimeout)
	testenv.Check(t, err)
	t.Cleanup(c.Close)
	return c
}

func scan(ctx context.Context, c *Client, data []byte) (record.ScanResult, error) {
	return c.Scan(ctx, bytes.NewReader(data), int64(len(data)))
}

func wantResult(t *testing.T, c *Client, data []byte, state record.ScanState, detail string) {
	t.Helper()
	got, err := scan(t.Context(), c, data)
	if err != nil || got.State != state || !strings.Contains(got.Detail, detail) {
		t.Errorf("%.40q: got %+v and %v, want state %d with %q", data, got, err, state, detail)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %v, and should say %q", err, text)
	}
}

// echo makes each document the mock's reply.
func echo(document []byte) string { return string(document) }

func TestReplies(t *testing.T) {
	c := connect(t, clamdtest.NewMock(t, echo).Socket)
	wantResult(t, c, []byte("stream: OK"), record.Clean, "")
	wantResult(t, c, []byte("stream: Doc.Dropper.OK-1 FOUND"), record.Infected, "Doc.Dropper.OK-1")
	wantResult(t, c, []byte("stream: Heuristics.OLE2.ContainsMacros FOUND"), record.Infected, "Macros")
	wantResult(t, c, []byte("stream: Heuristics.Limits.Exceeded.MaxScanTime FOUND"), record.NotScanned, "MaxScanTime")
	wantResult(t, c, []byte("stream: Heuristics.Encrypted.PDF FOUND"), record.NotScanned, "encrypted")
	wantResult(t, c, []byte("INSTREAM size limit exceeded. ERROR"), record.NotScanned, "StreamMaxLength")
	for _, reply := range []string{"", "OK", "stream: OK?", "stream: Can't allocate memory ERROR", clamdtest.HangUp, strings.Repeat("x", 2*maxReply)} {
		got, err := scan(t.Context(), c, []byte(reply))
		if err == nil || got.State == record.Clean {
			t.Errorf("%.40q gives %+v and %v", reply, got, err)
		}
	}
	got, err := c.Describe(t.Context())
	if want := (record.Scanner{Engine: "ClamAV 1.4.3", Signatures: "27800 of Mon Oct 20 09:26:01 2025"}); got != want || err != nil {
		t.Errorf("it is described as %+v, with %v", got, err)
	}
}

func TestDocumentsArriveWhole(t *testing.T) {
	for _, size := range []int{0, 1, chunkSize - 1, chunkSize, chunkSize + 1, 3 * chunkSize} {
		mock, data := clamdtest.NewMock(t, clamdtest.Usual), fixture.Random(1, size)
		wantResult(t, connect(t, mock.Socket), data, record.Clean, "")
		if !slices.Equal(mock.Documents(), []string{string(data)}) {
			t.Errorf("one of %d bytes did not", size)
		}
	}
}

func TestDocumentThatIsNotSentWholeIsNotClean(t *testing.T) {
	mock := clamdtest.NewMock(t, clamdtest.Usual)
	c := connect(t, mock.Socket)
	_, err := c.Scan(t.Context(), bytes.NewReader(make([]byte, chunkSize)), chunkSize+1)
	wantError(t, err, "reading the document")
	got, err := c.Scan(t.Context(), bytes.NewReader(nil), 2<<30)
	if got.State != record.NotScanned || err != nil || len(mock.Documents()) > 0 {
		t.Errorf("one of 2 GiB gives %+v and %v", got, err)
	}
	c.socket = clamdtest.Listen(t, func(conn net.Conn) { _, _ = io.WriteString(conn, "stream: OK\x00") })
	_, err = scan(t.Context(), c, make([]byte, 8<<20))
	wantError(t, err, "gave no answer")
}

func hwpWithPassword() []byte {
	const password = 2
	return fixture.HWP5Streams(password, fixture.HWP5Section("예산")).Compound()
}

func TestEncryptedDocumentIsNotCleanWhateverClamdSays(t *testing.T) {
	c := connect(t, clamdtest.NewMock(t, clamdtest.Usual).Socket)
	wantResult(t, c, hwpWithPassword(), record.NotScanned, "encrypted")
}

func TestWhatIsNoScannerIsRefused(t *testing.T) {
	_, err := Connect(t.Context(), filepath.Join(t.TempDir(), "absent"), DefaultTimeout)
	wantError(t, err, "cannot be reached")
	other := clamdtest.Listen(t, func(conn net.Conn) { _, _ = io.WriteString(conn, "COMMAND UNAVAILABLE\x00") })
	_, err = Connect(t.Context(), other, DefaultTimeout)
	wantError(t, err, "COMMAND UNAVAILABLE")
}

func TestStallEndsAllScanning(t *testing.T) {
	// The small one waits for a reply, and the large one for room to write.
	for _, size := range []int{10, 8 << 20} {
		mock := clamdtest.NewMock(t, clamdtest.Usual)
		c := connect(t, mock.Socket)
		c.socket, c.timeout = clamdtest.Listen(t, func(net.Conn) { <-t.Context().Done() }), 20*time.Millisecond
		_, err := scan(t.Context(), c, make([]byte, size))
		wantError(t, err, "was silent")
		c.socket, c.timeout = mock.Socket, DefaultTimeout
		_, err = scan(t.Context(), c, nil)
		wantError(t, err, "was silent")
	}
}

func TestInterruptionEndsAScan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	mock := clamdtest.NewMock(t, func([]byte) string {
		cancel()
		return clamdtest.Stall
	})
	if _, err := scan(ctx, connect(t, mock.Socket), []byte("text")); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestHeavyClamd(t *testing.T) {
	c := connect(t, clamdtest.Start(t, clamdtest.Alerts, "StreamMaxLength 2M", "MaxFileSize 1M"))
	marked := []byte(clamdtest.Marked)
	zipped, err := zipOf(marked, 0)
	testenv.Check(t, err)
	encrypted, err := encryptedZIP()
	testenv.Check(t, err)
	wantResult(t, c, nil, record.Clean, "")
	wantResult(t, c, fixture.Random(1, 500_000), record.Clean, "")
	wantResult(t, c, marked, record.Infected, clamdtest.Signature)
	wantResult(t, c, zipped, record.Infected, clamdtest.Signature)
	wantResult(t, c, append(fixture.Random(1, 500_000), marked...), record.Infected, clamdtest.Signature)
	wantResult(t, c, append(fixture.Random(1, 1_500_000), marked...), record.NotScanned, "MaxFileSize")
	wantResult(t, c, append(fixture.Random(1, 9_000_000), marked...), record.NotScanned, "StreamMaxLength")
	wantResult(t, c, encrypted, record.NotScanned, "encrypted")
	wantResult(t, c, hwpWithPassword(), record.NotScanned, "encrypted")
}

func TestHeavyProbeFindsTheSettingsThatClamdLacks(t *testing.T) {
	for settings, lacking := range map[string]string{
		"":                                      "without AlertExceedsMax and AlertEncrypted,",
		"AlertExceedsMax yes":                   "without AlertEncrypted,",
		"AlertEncrypted yes":                    "without AlertExceedsMax,",
		clamdtest.Alerts:                        "",
		clamdtest.Alerts + "\nMaxRecursion 100": "",
		clamdtest.Alerts + "\nScanArchive no":   "without AlertExceedsMax and AlertEncrypted,",
	} {
		socket := clamdtest.Start(t, settings)
		for range 2 { // clamd remembers what it has found clean
			got, err := connect(t, socket).Describe(t.Context())
			if err != nil || !strings.HasPrefix(got.Caveat, lacking) || (got.Caveat == "") != (lacking == "") {
				t.Errorf("with %q it is %+v, with %v", settings, got, err)
			}
		}
	}
}
