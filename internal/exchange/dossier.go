package exchange

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/exchange/table"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// outbound is a stored file or record with the rows that it leaves with.
type outbound struct {
	*subject
	*rows
}

// compiler makes the rows of the store's files, each with a key that no other of the batch has. It must be closed.
type compiler struct {
	archive *archive.Archive
	lists   *keptLists
	// agency is the sender's code, which stands in for a section's.
	agency string
	now    time.Time
	// files and records have the keys that are taken.
	files, records map[key]bool
}

func newCompiler(a *archive.Archive, name table.FileName) *compiler {
	return &compiler{archive: a, lists: newKeptLists(a), agency: name.Agency, now: name.Time(), files: map[key]bool{}, records: map[key]bool{}}
}

func (c *compiler) close() { c.lists.close() }

// read returns a package as a subject, and the rows that brought it, if any did.
func (c *compiler) read(p *index.Package) (*subject, *received, error) {
	opened, err := c.archive.OpenStored(p.Latest())
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", p.ID, err)
	}
	defer opened.Close()
	s := &subject{Package: p, latest: opened.Latest()}
	particulars, readErr := opened.Particulars()
	s.particulars = particulars
	if s.isListed() {
		s.particulars.Electronic, s.particulars.Medium = record.NotElectronic, p.Card.Medium
	}
	brought, err := c.lists.rowsOf(p)
	if err = errors.Join(readErr, err); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", p.ID, err)
	}
	if brought != nil && brought.isFile() != (p.Card.Level == record.LevelFile) {
		brought = nil
	}
	return s, brought, nil
}

// ownMembers returns the members that are the file itself, and not its records.
func ownMembers(file *browse.File) []*browse.Member {
	return slices.DeleteFunc(slices.Clone(file.Members), func(m *browse.Member) bool { return !m.IsFile })
}

// file returns a file's own rows. One that the store knows only by its records is described by the first of them.
func (c *compiler) file(file *browse.File) (outbound, error) {
	own := ownMembers(file)
	first := slices.MinFunc(file.Members, func(a, b *browse.Member) int { return cmp.Compare(a.ID, b.ID) })
	if len(own) > 0 {
		first = own[0]
	}
	p, err := c.archive.Package(first.ID)
	if err != nil {
		return outbound{}, err
	}
	s, brought, err := c.read(p)
	if err != nil {
		return outbound{}, err
	}
	if len(own) == 0 {
		s, brought = s.standingIn(file), nil
	}
	o := outbound{subject: s}
	if brought == nil {
		o.rows = s.deriveFile(file, c.agency)
	} else {
		o.rows = brought.rows
		s.agreeWithPackage(o.rows)
	}
	s.updateFile(o.rows, s.hasMoved(brought), c.now)
	if c.files[keyOf(o.FileKey().Exact())] {
		o.rekey(table.FileSerial, serial(s.ID, 20))
	}
	c.files[keyOf(o.FileKey().Exact())] = true
	return o, nil
}

// standingIn returns as much of a record as holds for its whole file.
func (s *subject) standingIn(file *browse.File) *subject {
	summary := record.Summary{Title: cmp.Or(file.Title, file.ID, "철 미상"), Retention: s.Standing.Retention.Period, Kind: s.Card.Kind}
	summary.TakeDates(record.Dates{Created: record.ParseDate(fmt.Sprint(s.Card.Year()))})
	p := &index.Package{ID: s.ID, Objects: []index.Object{*s.Latest()}}
	p.Card.Summary = summary
	particulars := record.Particulars{SectionCode: s.particulars.SectionCode, FunctionCode: s.particulars.FunctionCode}
	return &subject{Package: p, latest: &record.Revision{Summary: summary}, particulars: particulars}
}

// rekey changes a field of the key, in all the rows.
func (r *rows) rekey(field, value string) {
	r.Set(field, value)
	for _, row := range r.details {
		row.Set(field, value)
	}
}

// eachRecord visits the rows of a file's records: those with a package in order of id, and then those with none.
func (c *compiler) eachRecord(file *browse.File, own outbound, visit func(outbound) error) error {
	var ids []string
	for _, m := range file.Members {
		if !m.IsFile {
			ids = append(ids, m.ID)
		}
	}
	slices.Sort(ids)
	var listed []*index.Package
	inFile := map[key]bool{}
	add := func(p *index.Package) error {
		o, err := c.record(p, own)
		if err != nil {
			return err
		}
		given := keyOf(o.RecordKey().Exact())
		if o.isListed() && inFile[given] {
			return nil // it has since come with a package
		}
		inFile[given] = true
		if c.records[given] {
			o.rekey(table.RecordNumber, serial(p.ID, 13))
		}
		c.records[keyOf(o.RecordKey().Exact())] = true
		return visit(o)
	}
	for p, err := range c.archive.Load(ids) {
		if err == nil && p.Latest().Format == record.Listed {
			listed = append(listed, p)
		} else if err == nil {
			err = add(p)
		}
		if err != nil {
			return err
		}
	}
	for _, p := range listed {
		if err := add(p); err != nil {
			return err
		}
	}
	return nil
}

func (c *compiler) record(p *index.Package, file outbound) (outbound, error) {
	s, brought, err := c.read(p)
	if err != nil {
		return outbound{}, err
	}
	o := outbound{subject: s}
	if brought == nil {
		o.rows = s.deriveRecord(c.agency)
	} else {
		o.rows = brought.rows
	}
	if brought != nil && !s.isListed() {
		s.agreeWithPackage(o.rows)
	}
	if !file.FileKey().IsSpelled(o.Get(table.FileRef)) {
		o.Keep(table.FileRef, file.FileKey().String())
	}
	ofFile := file.stated(file.Row).Tighten(rightsIn(file.Row, file.Row))
	s.updateRecord(o.rows, record.Rights{Security: ofFile.Security, ViewingScope: ofFile.ViewingScope}, s.hasMoved(brought), c.now)
	return o, nil
}
