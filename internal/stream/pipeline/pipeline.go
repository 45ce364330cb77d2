// Package pipeline does work in parallel and hands over the results in order, in batches.
package pipeline

import (
	"context"
	"iter"
	"time"
)

const (
	// maxBatch also bounds how far the workers run ahead.
	maxBatch = 256
	// GatherTime is how long a finished result waits for others, so that one commit serves many.
	GatherTime = 50 * time.Millisecond
)

// Run applies work to each input on up to the given number of goroutines, and gives all results to
// deliver, on the caller's goroutine. After ctx ends or deliver fails it starts no more work, still
// delivers the results of what was started, and returns the first error.
func Run[In, Out any](ctx context.Context, workers int, inputs iter.Seq[In], work func(In) Out, deliver func([]Out) error) error {
	return RunGathering(ctx, GatherTime, workers, inputs, work, deliver)
}

// RunGathering is Run with another time for which a finished result waits for others.
func RunGathering[In, Out any](ctx context.Context, gather time.Duration, workers int, inputs iter.Seq[In], work func(In) Out, deliver func([]Out) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	promises := make(chan chan Out, maxBatch)
	go func() {
		defer close(promises)
		slots := make(chan struct{}, workers)
		for input := range inputs {
			if slots <- struct{}{}; ctx.Err() != nil {
				return
			}
			promise := make(chan Out, 1)
			promises <- promise
			go func() {
				promise <- work(input)
				<-slots
			}()
		}
	}()
	var (
		batch    []Out
		deadline <-chan time.Time
	)
	flush := func() {
		if len(batch) > 0 {
			if err := deliver(batch); err != nil {
				stop(err)
			}
		}
		batch, deadline = nil, nil
	}
	for next, waiting := promises, (chan Out)(nil); ; {
		select {
		case promise, more := <-next:
			if !more {
				flush()
				return context.Cause(ctx)
			}
			next, waiting = nil, promise
		case result := <-waiting:
			next, waiting = promises, nil
			if batch = append(batch, result); len(batch) == maxBatch {
				flush()
			} else if deadline == nil {
				deadline = time.After(gather)
			}
		case <-deadline:
			flush()
		}
	}
}
