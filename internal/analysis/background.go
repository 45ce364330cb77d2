package analysis

import (
	"context"
	"sync/atomic"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/lang"
)

const (
	// pollTime is how often the store is looked at, and restTime how long a mount must be unused before the work goes on.
	pollTime, restTime = 5 * time.Second, 2 * time.Second
	// retryTime is how long a package that could not be read is left alone.
	retryTime = time.Hour
)

// Background keeps the cache up to date while a store is mounted.
type Background struct {
	Archive *archive.Archive
	// OnlySweeps has it analyse nothing. It still erases the text of what has been disposed of.
	OnlySweeps bool

	// used is when the mount was last used, in nanoseconds of Unix time.
	used atomic.Int64
}

// NoteUse has the work stand back for a moment.
func (b *Background) NoteUse() { b.used.Store(time.Now().UnixNano()) }

// Run works until ctx ends. It begins only when no package has arrived for a while, so that it does not slow an ingest.
func (b *Background) Run(ctx context.Context) {
	var (
		seen, done archive.ChangeCursor
		retried    time.Time
		warned     string
	)
	for sleep(ctx, pollTime) == nil {
		// A store in a bucket is not asked for the sake of a cache that is not there.
		if b.OnlySweeps && !b.Archive.Texts().Exists() {
			continue
		}
		totals, err := b.Archive.Totals()
		now := archive.ChangeCursor{Epoch: totals.Epoch, Number: totals.Changes}
		retry := time.Since(retried) > retryTime
		switch {
		case err != nil:
		case b.OnlySweeps || now != seen:
			err = b.Archive.SweepTexts()
		case retry || now != done || b.wasEmptied():
			err = b.round(ctx, retry)
			done = now
			if retry {
				retried = time.Now()
			}
		}
		seen = now
		if err != nil && ctx.Err() == nil && err.Error() != warned {
			warned = err.Error()
			b.Archive.Warn(lang.Errorf("analysing documents: %w", err))
		}
	}
}

func (b *Background) wasEmptied() bool {
	progress, _ := b.Archive.Texts().Progress() // a round reports what is wrong
	return progress.Epoch == ""
}

func (b *Background) round(ctx context.Context, retry bool) error {
	pace := func() error {
		for time.Since(time.Unix(0, b.used.Load())).Abs() < restTime {
			if err := sleep(ctx, restTime); err != nil {
				return err
			}
		}
		return nil
	}
	return Open(b.Archive).Analyze(ctx, Options{Workers: 1, LeavePending: !retry, Pace: pace}, func(r Report) {
		if r.Err != nil {
			b.Archive.Warn(lang.Errorf("%s was not analysed: %w", r.ID, r.Err))
		}
	})
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
