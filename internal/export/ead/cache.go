package ead

import (
	"encoding/json"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// describer is what is needed of an exchange.Describer.
type describer interface {
	Particulars(*index.Package) (record.Particulars, error)
	Close()
}

// detailCache reads each package's particulars once, though every level above it needs them for its sum before it is written.
type detailCache struct {
	archive   *archive.Archive
	audience  access.Audience
	describer describer
	spool     spool
	// spans is indexed by the order of arrival, and has the zero span for a package that has not been read.
	spans []record.Span
}

// cached names its object, since a revision may arrive meanwhile, and a new index may order the packages differently.
type cached struct {
	Key     string
	ID      string
	Details *details
}

func newDetailCache(a *archive.Archive, audience access.Audience) *detailCache {
	return &detailCache{archive: a, audience: audience, describer: exchange.NewDescriber(a)}
}

func (c *detailCache) close() {
	c.describer.Close()
	c.spool.close()
}

// of returns a package's details. If its object cannot be read, that is a warning, and they are what the index has.
func (c *detailCache) of(p *index.Package) (*details, error) {
	for uint64(len(c.spans)) <= p.Order {
		c.spans = append(c.spans, record.Span{})
	}
	entry, err := c.load(c.spans[p.Order])
	if err != nil {
		return nil, lang.Errorf("reading the finding aid's temporary file: %w", err)
	}
	if entry.ID == p.ID && entry.Key == p.Latest().Key {
		return entry.Details, nil
	}
	particulars, err := c.describer.Particulars(p)
	if err != nil {
		c.archive.Warn(lang.Errorf("%s is described from the index alone, since its metadata cannot be read: %w", p.ID, err))
		particulars = record.Particulars{}
	}
	entry = cached{p.Latest().Key, p.ID, detailsOf(p, &particulars, c.audience, c.archive.ID())}
	c.spans[p.Order], err = c.save(entry)
	if err != nil {
		return nil, lang.Errorf("writing the finding aid's temporary file: %w", err)
	}
	return entry.Details, nil
}

func (c *detailCache) load(span record.Span) (entry cached, err error) {
	if span.Length == 0 {
		return entry, nil
	}
	data, err := c.spool.read(span)
	if err != nil {
		return entry, err
	}
	err = json.Unmarshal(data, &entry)
	return entry, err
}

func (c *detailCache) save(entry cached) (record.Span, error) {
	data, err := json.Marshal(entry)
	if err != nil {
		return record.Span{}, err
	}
	return c.spool.add(data)
}
