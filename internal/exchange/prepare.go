package exchange

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/disk"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
)

// Preparing says what a batch is to have, and where it goes.
type Preparing struct {
	// Kind is table.Transfer, table.Production or table.PlanRequest. Nil is the first.
	Kind *table.Kind
	// IDs bring in the whole file of each. With none, it is every file of the Agency.
	IDs    []string
	Agency string
	// Year, if not 0, keeps only the files that were begun in it.
	Year int
	// Name's agency, if empty, is that of the files.
	Name table.FileName
	Dir  string
	UTF8 bool
	// Request is what a table.PlanRequest asks for each file.
	Request Request
}

// preparer writes one batch.
type preparer struct {
	*namer
	Preparing
	ctx     context.Context
	out     *outgoing
	dir     *disk.OutputDir
	outcome Outcome
}

// Prepare builds a batch, in a new folder, from the latest revisions of stored packages and the rows that brought them.
func Prepare(ctx context.Context, a *archive.Archive, opts Preparing) (Outcome, error) {
	opts.Kind = cmp.Or(opts.Kind, table.Transfer)
	files, agency, err := choose(a, opts)
	if err != nil {
		return Outcome{}, err
	}
	opts.Name.Agency, opts.Name.Token = cmp.Or(opts.Name.Agency, agency), opts.Kind.Name
	_, named := table.ParseName(opts.Name.String())
	if !named || opts.Name.Time().IsZero() {
		err := draft.Faultf("a batch needs one agency code of 7 letters or digits, and a time as YYYYMMDDhhmmss; it would be named %s", opts.Name)
		return Outcome{}, advice.Wrap(err, advice.GiveAgencyCode)
	}
	p := &preparer{namer: newNamer(newCompiler(a, opts.Name)), Preparing: opts, ctx: ctx}
	defer p.close()
	if p.dir, err = disk.NewOutputDir(opts.Dir); err != nil {
		return Outcome{}, err
	}
	defer p.dir.Discard()
	if err := p.writeLists(files); err != nil {
		return Outcome{}, err
	}
	return p.outcome, p.dir.Commit()
}

// writeLists writes every table of the kind, also one that has no rows.
func (p *preparer) writeLists(files []*browse.File) (err error) {
	if p.out, err = newOutgoing(p.dir.Name(), p.Kind, p.Name, false); err != nil {
		return err
	}
	defer p.out.discard()
	p.outcome = Outcome{Batch: p.out.Name.String(), Kind: p.Kind.Name, Status: Valid, Accepted: len(files)}
	for _, t := range p.Kind.Tables {
		list, err := p.out.list(t)
		if err != nil {
			return err
		}
		list.UTF8 = p.UTF8
	}
	add := p.transferFile
	switch p.Kind {
	case table.Production:
		add = p.reportFile
	case table.PlanRequest:
		add = p.requestFile
	}
	for _, file := range files {
		own, err := p.file(file)
		if err == nil {
			err = add(file, own)
		}
		if err = cmp.Or(err, p.ctx.Err()); err != nil {
			return err
		}
	}
	return commit(p.out)
}

var errNotCP949 = advice.Wrap(lang.Errorf("its rows have characters that CP949 lacks, and those are written as ?"), advice.WriteUTF8)

// write adds rows to their lists.
func (p *preparer) write(id string, all ...*table.Row) {
	whole := true
	for _, row := range all {
		whole = p.out.lists[row.Table].Write(row) && whole
	}
	if !whole {
		p.warn(id, errNotCP949)
	}
}

func (p *preparer) warn(id string, warning error) {
	p.outcome.Warnings++
	p.archive.Warn(fmt.Errorf("%s: %w", id, warning))
}

// choose returns the files, and their agency's code if they have just one.
func choose(a *archive.Archive, opts Preparing) (files []*browse.File, code string, err error) {
	wanted := map[string]bool{}
	for _, id := range opts.IDs {
		p, err := a.Package(id)
		if err != nil {
			return nil, "", err
		}
		wanted[p.ID] = true
	}
	arranged, err := browse.NewArranger(a, access.Owner).Current()
	if err != nil {
		return nil, "", err
	}
	var codes []string
	for _, agency := range arranged.Agencies {
		for _, file := range agency.Files {
			named := len(wanted) == 0 || slices.ContainsFunc(file.Members, func(m *browse.Member) bool { return wanted[m.ID] })
			if agency.Is(opts.Agency) && named && (opts.Year == 0 || opts.Year == yearOf(file)) {
				files, codes = append(files, file), append(codes, agency.Code)
			}
		}
	}
	if files == nil {
		return nil, "", lang.Errorf("%w in any file of that agency and year", archive.ErrUnknownID)
	}
	codes = slices.Compact(codes)
	if len(codes) == 1 {
		code = codes[0]
	}
	return files, code, checkWhole(files, opts.Kind)
}

// yearOf returns the year of a file's own package, or else of its earliest record.
func yearOf(file *browse.File) int {
	members := ownMembers(file)
	if len(members) == 0 {
		members = file.Members
	}
	return int(slices.MinFunc(members, func(a, b *browse.Member) int { return cmp.Compare(a.Year, b.Year) }).Year)
}

// checkWhole refuses to transfer a file that the store knows only by its records.
func checkWhole(files []*browse.File, kind *table.Kind) error {
	for _, file := range files {
		count := len(ownMembers(file))
		if kind == table.Transfer && count != 1 {
			return errNotWhole(file.Members[0].ID, count)
		}
	}
	return nil
}

func errNotWhole(id string, count int) error {
	return advice.Wrap(draft.Faultf("a transfer is of whole files (철), and that of %s has %d packages of its own", id, count), advice.PackFile)
}
