package examine

import (
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"archivefs/internal/content"
)

const (
	// childVariable tells a process of this program that it is to serve, and do nothing else.
	childVariable = "ARCHIVEFS_EXAMINER"
	// blockSize is how much of a document is handed over at a time. Most are one block.
	blockSize = 1 << 20
	// patience is how many times the time limit may pass on the clock. The limit itself counts only the processor's time,
	// since a process of the lowest priority may wait long for its turn, and that is no fault of the document.
	patience = 20
)

// The exit statuses of a child that has passed a limit, and that of the Go runtime when it fails.
const (
	exitTimeUp  = 11
	exitMemory  = 12
	exitCrashed = 2
)

var (
	errEnded   = errors.New("the process that reads documents has ended")
	errTimeUp  = errors.New("the time is up")
	errMemory  = errors.New("the memory is used up")
	errCrashed = fmt.Errorf("%w by a fault of its own", errEnded)
)

// job asks for a document to be examined. Block is its first.
type job struct {
	Name   string
	Size   int64
	Limits limits
	Block  []byte
}

type limits struct {
	Time   time.Duration
	Memory uint64
}

// message is one from the child: a wish for a block, or else what it has found so far.
type message struct {
	Wants bool
	Block int64
	// Identity comes by itself, so that it is known even if the text is never finished.
	Identity *content.Identity
	Text     *content.Text
}

// worker is a child, seen from its parent. The child has no file of the store open, and gets only verified bytes.
type worker struct {
	cmd   *exec.Cmd
	input io.Closer
	to    *gob.Encoder
	from  *gob.Decoder
	block []byte
}

func startWorker() (*worker, error) {
	self, err := ownProgram()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), childVariable+"=1", "GOMAXPROCS=2", "GOMEMLIMIT=", "GOGC=")
	setApart(cmd)
	input, inputErr := cmd.StdinPipe()
	output, outputErr := cmd.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	lowerPriority(cmd.Process)
	return &worker{cmd: cmd, input: input, to: gob.NewEncoder(input), from: gob.NewDecoder(output), block: make([]byte, blockSize)}, nil
}

func (w *worker) stop() {
	if w.cmd.ProcessState == nil {
		kill(w.cmd.Process)
		_ = w.cmd.Wait() // it says that the process was killed
	}
}

// examine serves the child until it has finished. After an error the worker must be stopped.
func (w *worker) examine(ctx context.Context, j job, data io.ReaderAt) (Result, error) {
	result := Result{Identity: content.Identity{Format: content.Unknown, Name: "Unknown"}}
	limited, cancel := context.WithTimeoutCause(ctx, patience*j.Limits.Time, errTimeUp)
	defer cancel()
	defer context.AfterFunc(limited, func() { kill(w.cmd.Process) })()
	var err error
	if j.Block, err = w.read(data, j.Size, 0); err != nil {
		return result, err
	}
	for pipeErr := w.to.Encode(j); pipeErr == nil; {
		var m message
		pipeErr = w.from.Decode(&m)
		switch {
		case m.Text != nil:
			result.Text = *m.Text
			return result, nil
		case m.Identity != nil:
			result.Identity = *m.Identity
		case m.Wants:
			block, err := w.read(data, j.Size, m.Block)
			if err != nil {
				return result, err
			}
			pipeErr = w.to.Encode(block)
		}
	}
	return result, cmp.Or(context.Cause(limited), w.whyEnded())
}

// read returns the nth block of a document. It is valid until the next.
func (w *worker) read(data io.ReaderAt, size, n int64) ([]byte, error) {
	block := w.block[:max(0, min(blockSize, size-n*blockSize))]
	if len(block) == 0 {
		return nil, nil
	}
	got, err := data.ReadAt(block, n*blockSize)
	if got < len(block) {
		return nil, cmp.Or(err, io.ErrUnexpectedEOF)
	}
	return block, nil
}

// whyEnded waits for a child whose pipe has broken.
func (w *worker) whyEnded() error {
	_ = w.input.Close()
	err := w.cmd.Wait()
	kill(w.cmd.Process) // for any program that it had started
	switch w.cmd.ProcessState.ExitCode() {
	case exitTimeUp:
		return errTimeUp
	case exitMemory:
		return errMemory
	case exitCrashed:
		return errCrashed
	}
	return errors.Join(errEnded, err)
}
