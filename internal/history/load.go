package history

import (
	"cmp"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/format"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// state is what could be read of one revision. Its format is empty if that is nothing.
type state struct {
	format  record.Format
	summary record.Summary
	carried bool
	signed  time.Time
	// metadata is nil if it is too large or cannot be read.
	metadata *etree.Element
	// entries are its own files if whole is set, and otherwise those of the revision that has it in its history.
	entries []record.Entry
	whole   bool
}

func (s *state) time() time.Time {
	if s.signed.IsZero() {
		return s.created()
	}
	return s.signed
}

func (s *state) created() time.Time {
	return record.ParseTime(xmlscan.Value(s.metadata, "ObjectMetadata/ObjectCreationDate", "PreservationDescInfo/ObjectMetadata/ObjectCreationDate"))
}

// loader reads the revisions of one package, in rising order.
type loader struct {
	archive Archive
	pkg     *index.Package
	limits  format.HistoryLimits
	trees   *Trees
	// opened and earlier are by the object's key.
	opened  map[string]*archive.Opened
	earlier map[string]*archive.EarlierRevisions
}

func newLoader(a Archive, p *index.Package, opts Options) *loader {
	return &loader{
		archive: a, pkg: p, trees: opts.Trees, limits: format.HistoryLimits{Metadata: MaxMetadata, Package: opts.MaxConverted},
		opened: map[string]*archive.Opened{}, earlier: map[string]*archive.EarlierRevisions{},
	}
}

// close leaves the opened packages alone: they may be shared, and were read only through readers of our own.
func (l *loader) close() {
	for _, earlier := range l.earlier {
		earlier.Close()
	}
}

// after returns the objects that are later than revision n, oldest first.
func (l *loader) after(n int) []index.Object {
	objects := l.pkg.Objects
	for len(objects) > 0 && objects[0].Revision() <= n {
		objects = objects[1:]
	}
	return objects
}

// isOpen judges a revision by the object that carries it, or else by the first that has it in its history.
func (l *loader) isOpen(n int) bool {
	o := l.pkg.Holder(n)
	if o == nil {
		later := l.after(n)
		if len(later) == 0 {
			return false
		}
		o = &later[0]
	}
	return !access.OfRevision(l.pkg, o, nil, n).Closed
}

func (l *loader) open(o *index.Object) (*archive.Opened, error) {
	if l.opened[o.Key] == nil {
		opened, err := l.archive.OpenStored(o)
		if err != nil {
			return nil, err
		}
		l.opened[o.Key] = opened
	}
	return l.opened[o.Key], nil
}

// load never returns nil.
func (l *loader) load(n int) (*state, error) {
	holder := l.pkg.Holder(n)
	if holder != nil {
		return l.loadCarried(holder, n)
	}
	var failure error
	for _, o := range l.after(n) {
		s, err := l.loadEarlier(&o, n)
		if s != nil {
			return s, nil
		}
		failure = cmp.Or(failure, err)
	}
	return &state{}, failure
}

func (l *loader) loadCarried(o *index.Object, n int) (*state, error) {
	opened, err := l.open(o)
	if err != nil {
		return &state{carried: true}, err
	}
	revision := opened.Revision(n)
	s := &state{format: o.Format, summary: o.Redated(n, revision.Summary), carried: true, entries: revision.Entries}
	// A logical package's entries depend on which documents were given at ingest.
	s.whole = len(revision.External) == 0
	if len(revision.Signatures) > 0 {
		s.signed = revision.Signatures[0].Time
	}
	metadata, ok := revision.Metadata()
	if ok && metadata.Size <= MaxMetadata {
		s.metadata, err = l.trees.parse(treeKey{o.Admission, n}, opened, metadata)
	}
	return s, err
}

// loadEarlier returns nil if the object's history does not yield revision n.
func (l *loader) loadEarlier(o *index.Object, n int) (*state, error) {
	opened, err := l.open(o)
	if err != nil {
		return nil, err
	}
	if l.earlier[o.Key] == nil {
		l.earlier[o.Key] = opened.OpenEarlier(l.limits)
	}
	found, err := l.earlier[o.Key].Revision(n)
	if found == nil {
		return nil, err
	}
	s := &state{format: found.Format, summary: found.Summary, metadata: found.Metadata, entries: found.Entries, whole: found.Entries != nil}
	if !s.whole {
		s.entries = opened.Latest().Entries
	}
	return s, nil
}
