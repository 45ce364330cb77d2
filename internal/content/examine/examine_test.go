//go:build unix

package examine

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/content"
	"archivefs/internal/test/testenv"
)

// long takes several blocks, and a noticeable time to read.
var long = []byte("<a>" + strings.Repeat("<p>예산 편성 지침</p>\n", 250_000) + "</a>")

func examine(t *testing.T, e *Examiner, data []byte) content.Text {
	t.Helper()
	result, err := e.Examine(t.Context(), "가.xml", bytes.NewReader(data), int64(len(data)))
	testenv.Check(t, err)
	return result.Text
}

func TestADocumentPastALimitDoesNotStopTheNext(t *testing.T) {
	for want, e := range map[string]*Examiner{"longer than": {TimeLimit: 20 * time.Millisecond}, "more than 1 MiB": {MemoryLimit: 1 << 20}} {
		defer e.Close()
		got := examine(t, e, long)
		if got.State != content.OverLimit || !strings.Contains(got.Detail, want) || got.Body != "" {
			t.Errorf("%s: %s, %s", want, got.State, got.Detail)
		}
		e.TimeLimit, e.MemoryLimit = 0, 0
		if got := examine(t, e, long); strings.Count(got.Body, "예산 편성 지침") != 250_000 {
			t.Errorf("after that, %s with %d bytes: %s", got.State, len(got.Body), got.Detail)
		}
	}
}

func TestAProcessThatWasKilledIsNoFaultOfTheNextDocument(t *testing.T) {
	var e Examiner
	defer e.Close()
	examine(t, &e, []byte("<a>하나</a>"))
	testenv.Check(t, e.worker.cmd.Process.Kill())
	if got := examine(t, &e, []byte("<a>둘</a>")); strings.TrimSpace(got.Body) != "둘" {
		t.Errorf("got %+v", got)
	}
}

// hooked calls a function before any read past the first block.
type hooked struct {
	io.ReaderAt
	hook func() error
}

func (h hooked) ReadAt(p []byte, offset int64) (int, error) {
	if offset > 0 {
		if err := h.hook(); err != nil {
			return 0, err
		}
	}
	return h.ReaderAt.ReadAt(p, offset)
}

func TestOnlyAReadersOwnCrashIsBlamedOnTheDocument(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var e Examiner
	defer e.Close()
	for _, c := range []struct {
		hook  func() error
		err   error
		state content.TextState
	}{
		{func() error { return syscall.EIO }, syscall.EIO, ""},
		// The runtime ends with the same status for this signal as for a panic.
		{func() error { return e.worker.cmd.Process.Signal(syscall.SIGQUIT) }, nil, content.Damaged},
		{func() error { return e.worker.cmd.Process.Kill() }, errEnded, ""},
		{func() error { cancel(); return nil }, context.Canceled, ""},
	} {
		result, err := e.Examine(ctx, "가.xml", hooked{bytes.NewReader(long), c.hook}, int64(len(long)))
		if !errors.Is(err, c.err) || result.Text.State != c.state {
			t.Errorf("got %v and %q, not %v and %q", err, result.Text.State, c.err, c.state)
		}
	}
}
