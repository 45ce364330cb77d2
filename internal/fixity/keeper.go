package fixity

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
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

// Keeper looks after a mounted store: it scans, records the damage that reads meet, and repairs.
type Keeper struct {
	Archive *archive.Archive
	// Every is how old an object's last full check may grow.
	Every time.Duration
	// Rate limits the scanner, in bytes a second. Zero is no limit.
	Rate int64
	// Replicas returns the stores to repair from. It is nil when there are none.
	Replicas func() []*store.Store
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
func (k *Keeper) NoteRead() { k.lastRead.Store(time.Now().UnixNano()) }

// pace returns the scanner's: behind readers, and within its rate.
func (k *Keeper) pace(ctx context.Context) store.Pace {
	if k.limiter == nil && k.Rate > 0 {
		k.limiter = rate.NewLimiter(rate.Limit(k.Rate), store.ChunkSize)
	}
	return func(n int) error {
		for start := time.Now(); ctx.Err() == nil && time.Since(start) < patience && time.Since(time.Unix(0, k.lastRead.Load())) < quietTime; {
			time.Sleep(quietTime / 4)
		}
		if k.limiter == nil {
			return nil
		}
		return k.limiter.WaitN(ctx, n)
	}
}

// Recover deals with a read of o that has met damage: it records that at once and repairs
// it if there is a replica. It returns the outcome of the last time that it tried read again.
func (k *Keeper) Recover(ctx context.Context, o index.Object, read func() error) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	// Another reader may have had it repaired meanwhile.
	err := read()
	damage, damaged := errors.AsType[*store.Damage](err)
	now, _ := k.Archive.Lookup(o.Key)
	if !damaged || now == nil || now.Inventory != o.Inventory {
		return err
	}
	run := newAudit(ctx, k.Archive, Options{Quick: true}, func(v Verdict, _ store.Head) { k.Report(v) })
	v := newVerdict(k.Archive, now, store.Read)
	object, _ := k.Archive.Object(now)
	v.Status, v.Findings = store.Damaged, []record.Finding{damageFinding(damage, object, advice.RepairObject)}
	if !k.Archive.Store.Has(o.Key) {
		v = run.check(*now)
	}
	if !now.Fixity.Outcome.Bad() {
		run.record([]Verdict{v})
		k.warn(run.Unrecorded)
	}
	if time.Since(k.failed[o.Key]) > repairPause && k.repair(ctx, *now, v) {
		return read()
	}
	return err
}

// repair restores an object or, for a verdict on them, the store's own files. k.mu must be held.
func (k *Keeper) repair(ctx context.Context, o index.Object, v Verdict) bool {
	if k.Replicas == nil {
		return false
	}
	var err error
	if v.Object == "" {
		v, err = repairOwn(k.Archive, RepairOptions{Sources: k.Replicas()})
	} else {
		r := repairer{newAudit(ctx, k.Archive, Options{}, func(Verdict, store.Head) {}), k.Replicas()}
		v, err = r.repair(o, v)
	}
	if err != nil {
		k.warn(fmt.Errorf("repairing: %w", err))
	} else {
		k.Report(v)
	}
	if k.failed == nil {
		k.failed = map[string]time.Time{}
	}
	if delete(k.failed, o.Key); err != nil || v.Status.Bad() {
		k.failed[o.Key] = time.Now()
	}
	return k.failed[o.Key].IsZero()
}

func (k *Keeper) warn(err error) {
	if err != nil && !errors.Is(err, context.Canceled) {
		k.Archive.Warn(err)
	}
}
