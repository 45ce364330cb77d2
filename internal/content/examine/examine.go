// Package examine identifies documents and takes their text in a process of its own. Documents are
// strangers' input, and whatever one does to a parser ends only that process.
package examine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"archivefs/internal/content"
	"archivefs/internal/lang"
)

// The limits on one document: the processor's time, and the memory of the process that reads it. Package text has those on expansion.
const (
	TimeLimit   = time.Minute
	MemoryLimit = 384 << 20
)

// Result is what a document is, and says.
type Result struct {
	Identity content.Identity
	Text     content.Text
}

// Examiner examines one document at a time, at the lowest priority. Its zero value is ready, and it must be closed.
type Examiner struct {
	// Each limit replaces the usual one, if it is set.
	TimeLimit   time.Duration
	MemoryLimit uint64
	worker      *worker
}

// Close ends its process.
func (e *Examiner) Close() {
	if e.worker != nil {
		e.worker.stop()
		e.worker = nil
	}
}

// Examine reads a document. An error means that its bytes could not be had, or the work could not be done, and says nothing of the document.
func (e *Examiner) Examine(ctx context.Context, name string, data io.ReaderAt, size int64) (Result, error) {
	result, err := e.attempt(ctx, name, data, size)
	// A process that has read other documents may have ended for their sake, or have been killed meanwhile.
	if errors.Is(err, errEnded) && result.used {
		result, err = e.attempt(ctx, name, data, size)
	}
	switch {
	case errors.Is(err, errTimeUp):
		result.Text = content.Text{State: content.OverLimit, Detail: fmt.Sprintf("it takes longer than %v to read", e.limits().Time)}
	case errors.Is(err, errMemory):
		result.Text = content.Text{State: content.OverLimit, Detail: fmt.Sprintf("it takes more than %d MiB to read", e.limits().Memory>>20)}
	case errors.Is(err, errCrashed):
		result.Text = content.Text{State: content.Damaged, Detail: "its reader crashed"}
	case err != nil:
		return Result{}, err
	}
	return result.Result, nil
}

func (e *Examiner) limits() limits {
	return limits{Time: cmp.Or(e.TimeLimit, TimeLimit), Memory: cmp.Or(e.MemoryLimit, MemoryLimit)}
}

// attempted is as much as one process found out.
type attempted struct {
	Result
	// used is set if the process had read a document before.
	used bool
}

func (e *Examiner) attempt(ctx context.Context, name string, data io.ReaderAt, size int64) (a attempted, err error) {
	a.used = e.worker != nil
	if e.worker == nil {
		if e.worker, err = startWorker(); err != nil {
			return a, lang.Errorf("starting the process that reads documents: %w", err)
		}
	}
	a.Result, err = e.worker.examine(ctx, job{Name: name, Size: size, Limits: e.limits()}, data)
	if err != nil {
		e.Close()
	}
	return a, err
}
