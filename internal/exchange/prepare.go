package exchange

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/disk"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Preparing says what a transfer is to have, and where it goes.
type Preparing struct {
	// IDs bring in the whole file of each. With none, it is every file of the Agency.
	IDs    []string
	Agency string
	// Name's agency, if empty, is that of the files.
	Name table.FileName
	Dir  string
}

// Prepare builds a transfer, in a new folder, from the latest revisions of stored packages.
func Prepare(ctx context.Context, a *archive.Archive, opts Preparing) (o Outcome, err error) {
	files, agency, err := choose(a, opts)
	if err != nil {
		return o, err
	}
	opts.Name.Agency, opts.Name.Token = cmp.Or(opts.Name.Agency, agency), table.Transfer.Name
	if _, ok := table.ParseName(opts.Name.String()); !ok {
		err := draft.Faultf("a batch needs one agency code of 7 letters or digits, and a time as YYYYMMDDhhmmss; it would be named %s", opts.Name)
		return o, advice.Wrap(err, advice.GiveAgencyCode)
	}
	dir, err := disk.NewOutputDir(opts.Dir)
	if err != nil {
		return o, err
	}
	defer dir.Discard()
	out, err := newOutgoing(dir.Name(), table.Transfer, opts.Name, false)
	if err != nil {
		return o, err
	}
	defer out.discard()
	p := &preparer{ctx: ctx, archive: a, out: out, dir: dir}
	for _, t := range []*table.Table{table.TransMST, table.TransDTL, table.TransDFILE} {
		if _, err := out.list(t); err != nil {
			return o, err
		}
	}
	for _, file := range files {
		if err := p.addFile(file); err != nil {
			return o, err
		}
	}
	o = Outcome{Batch: out.Name.String(), Kind: table.Transfer.Name, Status: Valid, Accepted: len(files), Packages: p.packages}
	if err := commit(out); err != nil {
		return o, err
	}
	out.discard()
	return o, dir.Commit()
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
			if !agency.Is(opts.Agency) || len(wanted) > 0 && !slices.ContainsFunc(file.Members, func(m *browse.Member) bool { return wanted[m.ID] }) {
				continue
			} else if own := slices.DeleteFunc(slices.Clone(file.Members), func(m *browse.Member) bool { return !m.IsFile }); len(own) != 1 {
				err := draft.Faultf("a transfer is of whole files (철), and that of %s has %d packages of its own", file.Members[0].ID, len(own))
				return nil, "", advice.Wrap(err, advice.PackFile)
			}
			files, codes = append(files, file), append(codes, agency.Code)
		}
	}
	if files == nil {
		return nil, "", fmt.Errorf("%w in any file of that agency", archive.ErrUnknownID)
	} else if codes = slices.Compact(codes); len(codes) == 1 {
		code = codes[0]
	}
	return files, code, nil
}

type preparer struct {
	ctx      context.Context
	archive  *archive.Archive
	out      *outgoing
	dir      *disk.OutputDir
	packages int
}

// serial returns digits that depend only on an id, so that a record has one key in every batch.
func serial(id string, digits int) string {
	sum := fnv.New64a()
	sum.Write([]byte(id))
	text := fmt.Sprintf("%020d", sum.Sum64())
	return text[len(text)-digits:]
}

func (p *preparer) addFile(file *browse.File) error {
	var ids []string
	for _, m := range file.Members {
		if ids = append(ids, m.ID); m.IsFile {
			ids[0], ids[len(ids)-1] = m.ID, ids[0]
		}
	}
	slices.Sort(ids[1:])
	var own *table.Row
	for pkg, err := range p.archive.Load(ids) {
		if err != nil {
			return err
		}
		card, row, prefix := &pkg.Card, table.TransDTL.NewRow(), "DET"
		at := record.AsStated(cmp.Or(card.Created, pkg.Latest().Admitted.UTC()))
		if own == nil {
			row, prefix = table.TransMST.NewRow(), "DOC"
			own = row
		}
		p.packages++
		name := fmt.Sprintf("%s%s%04d%010d.neo", prefix, p.out.Name.Agency, at.Year(), p.packages)
		fileID := cmp.Or(file.ID, "0")
		if table.Width(fileID) > 35 {
			fileID = serial(fileID, 20)
		}
		for _, pair := range [][2]string{
			{table.System, "03"}, {table.Section, p.out.Name.Agency}, {table.Task, cmp.Or(file.Series, "0")}, {table.StartYear, at.Format("2006")}, {table.FileSerial, fileID}, {table.Volume, "1"},
			{table.Registered, at.Format("200601021504")}, {table.RecordNumber, serial(pkg.ID, 13)}, {table.PartNumber, "0"}, {table.Electronic, "1"}, {table.PackageName, name},
			{table.FileTitle, cmp.Or(card.Title, pkg.ID)}, {table.Title, cmp.Or(card.Title, pkg.ID)}, {"시작일시", record.Date{Time: card.Created}.Day()}, {"생산기술", card.Description}, {"1차색인", strings.Join(card.Keywords, ",")},
			{table.Size, strconv.FormatInt(card.Bytes, 10)}, {table.Count, strconv.Itoa(card.Originals)},
		} {
			row.Set(pair[0], pair[1])
		}
		row.Set(table.FileRef, own.FileKey())
		for _, pair := range [][2]string{{table.Retention, card.Retention}, {table.Disclosure, card.Disclosure}, {table.Security, card.Security}, {table.Viewing, card.ViewingScope}} {
			row.SetMeaning(pair[0], pair[1])
		}
		// What an earlier list has closed must stay closed, also where it has no code here.
		if !access.IsOpen(pkg) && len(pkg.Listings()) > 0 && rightsIn(row, row).IsOpen() {
			row.SetMeaning(table.Viewing, "열람불가")
		}
		p.out.lists[row.Table].Write(row)
		if err := p.addPackage(pkg, row, path.Join(PackageFolder, name)); err != nil {
			return fmt.Errorf("%s: %w", pkg.ID, err)
		}
	}
	return nil
}

// addPackage copies a package as it was received, and lists a record's documents.
func (p *preparer) addPackage(pkg *index.Package, of *table.Row, name string) error {
	opened, err := p.archive.OpenStored(pkg.Latest())
	if err != nil {
		return err
	}
	defer opened.Close()
	if len(opened.Latest().External) > 0 {
		return draft.Faultf("it is a logical package, whose documents a transfer cannot carry")
	}
	n := 0
	for _, e := range opened.Latest().Entries {
		if e.Folder == record.Originals && of.Table == table.TransDTL {
			row := table.TransDFILE.NewRow()
			row.CopyFrom(of)
			row.SetMeaning("문서유형코드", draft.Kind(n))
			row.Set("문서유형별순번", strconv.Itoa(max(1, n)))
			row.Set(table.DocumentName, e.Name)
			row.Set(table.DocumentSize, strconv.FormatInt(e.Size, 10))
			row.SetMeaning("문서포맷", strings.TrimPrefix(filepath.Ext(e.Name), "."))
			p.out.lists[table.TransDFILE].Write(row)
			n++
		}
	}
	for _, f := range opened.Files {
		target, doc := name, draft.Document{Name: f.Name, Data: f.Data, Size: f.Size}
		if opened.Folder {
			target = path.Join(name, f.Name)
		}
		if err := cmp.Or(p.ctx.Err(), p.dir.Add(target, f.Size, doc.CopyTo)); err != nil {
			return err
		}
	}
	return nil
}
