package analysis

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/content/examine"
	"archivefs/internal/content/text"
	"archivefs/internal/index"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Options say what an analysis covers.
type Options struct {
	// IDs are analysed again, even if they have been. With none, it is every package that has not.
	IDs []string
	// Workers is how many documents are read at once. 0 is one for each core, up to mostWorkers.
	Workers int
	// LeavePending passes over the packages that could not be read before.
	LeavePending bool
	// Pace, if set, is called before each document. It may wait, or fail to stop the work.
	Pace func() error
}

// mostWorkers bounds the memory, since each has a process of its own.
const mostWorkers = 4

// Report is the outcome for one document, or with Err for a package that could not be read.
type Report struct {
	ID string
	content.Document
	Err error
}

// run is one analysis.
type run struct {
	*Cache
	Options
	batch *batch
	// hasTools looks once for the outside programs.
	hasTools func() bool
	// examiners are those that are not in use.
	examiners chan *examine.Examiner

	mu     sync.Mutex
	report func(Report)
}

// Analyze identifies documents and takes their text, from verified bytes. It gives report each outcome,
// one at a time. What it has done is kept if it is stopped, so another run goes on from there.
func (c *Cache) Analyze(ctx context.Context, opts Options, report func(Report)) error {
	err := c.analyze(ctx, opts, report)
	if errors.Is(err, fulltext.ErrEmptied) {
		c.archive.Warn(err)
		return c.analyze(ctx, opts, report)
	}
	return err
}

func (c *Cache) analyze(ctx context.Context, opts Options, report func(Report)) error {
	if err := c.archive.SweepTexts(); err != nil {
		return err
	}
	opts.Workers = cmp.Or(opts.Workers, min(runtime.GOMAXPROCS(0), mostWorkers))
	r := &run{Cache: c, Options: opts, report: report, batch: newBatch(c.archive), hasTools: sync.OnceValue(text.HasTools)}
	r.examiners = make(chan *examine.Examiner, opts.Workers)
	for range opts.Workers {
		examiner := &examine.Examiner{}
		defer examiner.Close()
		r.examiners <- examiner
	}
	var err error
	if opts.IDs != nil {
		err = r.named(ctx)
	} else {
		err = r.outstanding(ctx)
	}
	return errors.Join(err, r.batch.close())
}

func (r *run) named(ctx context.Context) error {
	var packages []*index.Package
	for _, id := range r.IDs {
		p, err := r.archive.Package(id)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(packages, func(other *index.Package) bool { return other.ID == p.ID }) {
			packages = append(packages, p)
		}
	}
	return r.all(ctx, packages)
}

// outstanding takes the packages that are to be tried again, and then those that have changed.
func (r *run) outstanding(ctx context.Context) error {
	progress, err := r.texts.Progress()
	if err != nil {
		return err
	}
	if err := r.retry(ctx, progress.Pending); err != nil {
		return err
	}
	for cursor := (archive.ChangeCursor{Epoch: progress.Epoch, Number: progress.Change}); ; {
		changed, next, err := r.archive.Changes(cursor)
		if err != nil || next == cursor {
			return err
		}
		// Those that are pending have just been tried, or are to be left alone.
		changed = slices.DeleteFunc(changed, func(p *index.Package) bool {
			_, tried := slices.BinarySearch(progress.Pending, p.ID)
			return tried
		})
		unfinished, err := r.unfinished(changed)
		if err == nil {
			err = r.all(ctx, unfinished)
		}
		if err == nil {
			err = r.batch.add(change{apply: func(tx fulltext.Tx) { tx.Advance(next.Epoch, next.Number) }})
		}
		if err != nil {
			return err
		}
		cursor = next
	}
}

func (r *run) retry(ctx context.Context, pending []string) error {
	if r.LeavePending {
		return nil
	}
	ids, err := r.texts.Waiting()
	if err != nil {
		return err
	}
	if ids != nil && !r.hasTools() {
		ids = nil
	}
	ids = append(ids, pending...)
	slices.Sort(ids)
	const page = 256
	for ids := range slices.Chunk(slices.Compact(ids), page) {
		var packages []*index.Package
		for p, err := range r.archive.Load(ids) {
			if err != nil {
				return err
			}
			packages = append(packages, p)
		}
		if err := r.all(ctx, packages); err != nil {
			return err
		}
	}
	return nil
}

// all analyses packages in parallel.
func (r *run) all(ctx context.Context, packages []*index.Package) error {
	group, stopped := errgroup.WithContext(ctx)
	group.SetLimit(r.Workers)
	for _, p := range packages {
		if stopped.Err() == nil && p.Latest().Format != record.Evidence {
			group.Go(func() error { return r.one(stopped, p) })
		}
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (r *run) tell(report Report) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.report(report)
}

// unreadable is the error for a package whose bytes could not be had. It does not stop the rest.
type unreadable struct{ error }

func (u unreadable) Unwrap() error { return u.error }

func (r *run) one(ctx context.Context, p *index.Package) error {
	err := r.documents(ctx, p)
	failure, isOwn := errors.AsType[unreadable](err)
	if !isOwn || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	_, damaged := errors.AsType[*store.Damage](err)
	held, lookUpErr := r.archive.Lookup(p.Latest().Key)
	if damaged && held == nil && lookUpErr == nil {
		return nil // it has just been disposed of
	}
	r.tell(Report{ID: p.ID, Err: failure.error})
	return r.batch.add(change{of: objectOf(p), apply: func(tx fulltext.Tx) { tx.Postpone(p.ID) }})
}

func (r *run) documents(ctx context.Context, p *index.Package) error {
	opened, err := r.archive.OpenStored(p.Latest())
	if err != nil {
		return unreadable{err}
	}
	defer opened.Close()
	known, err := r.texts.Known(p.ID)
	if err != nil {
		return err
	}
	examiner := <-r.examiners
	defer func() { r.examiners <- examiner }()
	o, entries := objectOf(p), opened.Latest().Documents()
	for place, entry := range entries {
		at := slices.IndexFunc(known, func(d fulltext.Document) bool { return d.Path == entry.Path() && d.SHA256 == entry.SHA256 })
		if at >= 0 && r.IDs == nil && (known[at].Text != content.NeedsTool || !r.hasTools()) {
			known[at].CopyOf = entry.CopyOf
			err = r.batch.add(change{of: o, apply: func(tx fulltext.Tx) { tx.Keep(o, place, &known[at]) }})
		} else {
			err = r.document(ctx, examiner, opened, o, place, entry)
		}
		if err != nil {
			return err
		}
	}
	return r.batch.add(change{of: o, apply: func(tx fulltext.Tx) { tx.Finish(o, len(entries)) }})
}

func (r *run) document(ctx context.Context, examiner *examine.Examiner, opened *archive.Opened, o fulltext.Object, place int, entry record.Entry) error {
	if r.Pace != nil {
		if err := r.Pace(); err != nil {
			return err
		}
	}
	result, err := examiner.Examine(ctx, entry.Name, opened.Open(entry.Content), entry.Size)
	if err != nil {
		return unreadable{err}
	}
	if entry.Encrypted {
		result.Identity.Encrypted, result.Text = true, content.Text{State: content.Encrypted}
	}
	d := &fulltext.Document{SHA256: entry.SHA256, Document: content.Document{
		Path: entry.Path(), Folder: entry.Folder, CopyOf: entry.CopyOf, Size: entry.Size,
		Identity: result.Identity, Text: result.Text.State, Detail: result.Text.Detail,
	}}
	r.tell(Report{ID: o.ID, Document: d.Document})
	return r.batch.add(change{of: o, size: len(result.Text.Body), apply: func(tx fulltext.Tx) { tx.Put(o, place, d, result.Text.Body) }})
}
