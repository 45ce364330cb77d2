package fixity

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/time/rate"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

const (
	// quietTime is how long after a read the scanner stays out of the way, and patience
	// the longest that it waits for a chunk: a mount that is never idle is still scanned.
	quietTime = 200 * time.Millisecond
	patience  = time.Second
	// repairPause is how long reads do not try again a repair that has failed.
	repairPause = 5 * time.Second
)

// Scrubber looks after a mounted store: it scans, records the damage that reads meet, and repairs.
type Scrubber struct {
	Archive *archive.Archive
	// Every is how old an object's last full check may grow.
	Every time.Duration
	// Rate limits the scanner, in bytes a second. Zero is no limit.
	Rate int64
	// Replicas returns the stores to repair from. It is nil when there are none.
	Replicas func() []archive.Source
	// Report is given each verdict, from any goroutine. A repair's follows that of the damage.
	Report func(Verdict)

	lastRead atomic.Int64 // Unix nanoseconds
	limiter  *rate.Limiter
	// troubled has when the scanner last found each object other than ok.
	troubled map[string]time.Time

	mu sync.Mutex // held while damage is dealt with
	// failed has when each object's repair last failed.
	failed map[string]time.Time
}

// NoteRead tells the scanner that someone is reading.
func (s *Scrubber) NoteRead() { s.lastRead.Store(time.Now().UnixNano()) }

// pace returns the scanner's: behind readers, and within its rate.
func (s *Scrubber) pace(ctx context.Context) store.Pace {
	if s.limiter == nil && s.Rate > 0 {
		s.limiter = rate.NewLimiter(rate.Limit(s.Rate), store.ChunkSize)
	}
	return func(n int) error {
		for start := time.Now(); ctx.Err() == nil && time.Since(start) < patience && time.Since(time.Unix(0, s.lastRead.Load())) < quietTime; {
			time.Sleep(quietTime / 4)
		}
		if s.limiter == nil {
			return nil
		}
		return s.limiter.WaitN(ctx, n)
	}
}

// Recover deals with a read of o that has met damage: it records that at once and repairs
// it if there is parity or a replica. It returns the outcome of the last time that it tried read again.
func (s *Scrubber) Recover(ctx context.Context, o index.Object, read func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	// Another reader may have had it repaired meanwhile.
	err := read()
	damage, damaged := errors.AsType[*store.Damage](err)
	now, _ := s.Archive.Lookup(o.Key)
	badSector := errors.Is(err, syscall.EIO)
	if !damaged && !badSector || now == nil || now.Inventory != o.Inventory {
		return err
	}
	run := newAudit(ctx, s.Archive, Options{Quick: true}, func(v Verdict, _ store.Head) { s.Report(v) })
	v := newVerdict(s.Archive, now, store.Read)
	v.Status, v.Findings = store.Unchecked, []record.Finding{unreadableFinding(err)}
	if damaged {
		object, _ := s.Archive.Object(now)
		v.Status, v.Findings = store.Damaged, []record.Finding{damageFinding(damage, object, advice.RepairObject)}
	}
	if !s.Archive.Has(o.Key) {
		v = run.check(*now)
	}
	if v.Status.Bad() && !now.Fixity.Outcome.Bad() {
		run.record([]Verdict{v})
		s.warn(run.Unrecorded)
	}
	if time.Since(s.failed[o.Key]) > repairPause && s.repair(ctx, *now, v) {
		return read()
	}
	return err
}

func (s *Scrubber) canRepair() bool { return s.Replicas != nil || s.Archive.HasParity() }

// repair restores an object or, for a verdict on them, the store's own files. s.mu must be held.
func (s *Scrubber) repair(ctx context.Context, o index.Object, v Verdict) bool {
	if !s.canRepair() {
		return false
	}
	var sources []archive.Source
	if s.Replicas != nil {
		sources = s.Replicas()
	}
	var err error
	if v.Object == "" {
		v, err = repairMetadata(s.Archive, RepairOptions{Sources: sources})
	} else {
		r := repairer{newAudit(ctx, s.Archive, Options{}, func(Verdict, store.Head) {}), sources}
		v, err = r.repair(o, v)
	}
	if err != nil {
		s.warn(lang.Errorf("repairing: %w", err))
	} else {
		s.Report(v)
	}
	if s.failed == nil {
		s.failed = map[string]time.Time{}
	}
	if delete(s.failed, o.Key); err != nil || v.Status != store.OK && v.Status != Repaired {
		s.failed[o.Key] = time.Now()
	}
	return s.failed[o.Key].IsZero()
}

func (s *Scrubber) warn(err error) {
	if err != nil && !errors.Is(err, context.Canceled) {
		s.Archive.Warn(err)
	}
}
