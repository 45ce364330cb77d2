package lifecycle

import (
	"context"
	"fmt"
	"os"
	"reflect"
	"slices"

	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// preservationReason is what the management history says of the revision.
const preservationReason = "문서보존포맷(PDF/A) 추가"

// Copier makes and judges preservation copies, as pdfa.Converter does.
type Copier interface {
	Plan(context.Context, pdfa.Document) error
	Convert(context.Context, pdfa.Document) (pdfa.Copy, error)
	Check(ctx context.Context, doc pdfa.Document, file string) (pdfa.Copy, error)
}

// Preserver gives stored documents their preservation copies (NEO2 4.4), as the next revision of their package.
type Preserver struct {
	// Reviser needs only its Archive in a dry run.
	*Reviser
	Copier Copier
	// DryRun converts nothing and changes nothing.
	DryRun bool
}

// CopyStatus is what became of an original.
type CopyStatus string

// The statuses. The last three are those of the causes of a pdfa.NoCopy.
const (
	CopyPresent CopyStatus = "present"
	CopyPlanned CopyStatus = "planned"
	CopyMade    CopyStatus = "made"
	CopyGiven   CopyStatus = "given"
	CopySkipped CopyStatus = "skipped"
	CopyRefused CopyStatus = "refused"
	CopyFailed  CopyStatus = "failed"
)

// PreservedDocument is the outcome for one original.
type PreservedDocument struct {
	Name   string
	Status CopyStatus
	// Copy has a path if there is a new one. Why says why there is none.
	Copy pdfa.Copy
	Why  error
}

// Preserved is the outcome for one package.
type Preserved struct {
	Documents []PreservedDocument
	// Revision is the number of the one that was made, or 0.
	Revision int
	// Findings are those of its ingest.
	Findings []record.Finding
}

// Has reports whether any document has a status.
func (p Preserved) Has(status CopyStatus) bool {
	return slices.ContainsFunc(p.Documents, func(d PreservedDocument) bool { return d.Status == status })
}

// Preserve makes the copies that a package lacks, except those that are given ready-made, and ingests those that may be kept.
// An error means that the package is as it was. It is ErrPassedOver for one that is not to be revised.
func (pr *Preserver) Preserve(ctx context.Context, id string, ready []pack.PreservationCopy) (Preserved, error) {
	p, err := pr.Archive.Package(id)
	if err != nil {
		return Preserved{}, err
	}
	from, err := pr.Archive.OpenStored(p.Latest())
	if err != nil {
		return Preserved{}, err
	}
	defer from.Close()
	documents, err := surveyCopies(from, ready)
	if err != nil {
		return Preserved{}, err
	}
	_, incomplete := from.Latest().Unresolved()
	if !incomplete && !slices.ContainsFunc(documents, PreservedDocument.lacksCopy) {
		return Preserved{Documents: documents}, nil
	}
	if err := checkPreservable(p, from); err != nil {
		return Preserved{}, err
	}
	defer removeMade(documents)
	if err := pr.copyAll(ctx, from, documents); err != nil {
		return Preserved{}, err
	}
	return pr.admitCopies(ctx, p, documents)
}

func (d PreservedDocument) lacksCopy() bool { return d.Status != CopyPresent }

// surveyCopies returns an outcome for each original, in their order: present, or else planned, with the path of a ready-made copy.
func surveyCopies(from *archive.Opened, ready []pack.PreservationCopy) ([]PreservedDocument, error) {
	originals := from.Latest().Originals()
	files := map[string]string{}
	for _, given := range ready {
		original, err := record.FindDocument(originals, given.Document)
		if err != nil {
			return nil, draft.Faultf("the original of %s: %w", given.Path, err)
		}
		if files[original.Name] != "" {
			return nil, draft.Faultf("%s is given two copies", original.Name)
		}
		files[original.Name] = given.Path
	}
	copies, err := preservationCopies(from)
	if err != nil {
		return nil, err
	}
	var documents []PreservedDocument
	for _, original := range originals {
		d := PreservedDocument{Name: original.Name, Status: CopyPlanned, Copy: pdfa.Copy{Path: files[original.Name]}}
		isItsCopy := func(e record.Entry) bool { return e.CopyOf == original.Name || len(originals) == 1 }
		if slices.ContainsFunc(copies, isItsCopy) {
			d.Status, d.Copy = CopyPresent, pdfa.Copy{}
		}
		documents = append(documents, d)
	}
	return documents, nil
}

// preservationCopies returns those of the latest revision. Release 0.1.0 did not record their originals, so what it stored is read again.
func preservationCopies(from *archive.Opened) ([]record.Entry, error) {
	copiesIn := func(r *record.Revision) []record.Entry {
		return slices.DeleteFunc(r.Documents(), func(e record.Entry) bool { return e.Folder != record.Preservation })
	}
	copies := copiesIn(from.Latest())
	unlinked := slices.ContainsFunc(copies, func(e record.Entry) bool { return e.CopyOf == "" })
	if !unlinked || len(from.Latest().Originals()) < 2 {
		return copies, nil
	}
	again, err := from.ReadAfresh()
	if err != nil || len(again.Revisions) == 0 {
		return copies, err
	}
	return copiesIn(again.Latest()), nil
}

// copyAll gives each planned document its outcome.
func (pr *Preserver) copyAll(ctx context.Context, from *archive.Opened, documents []PreservedDocument) error {
	for i, original := range from.Latest().Originals() {
		d := &documents[i]
		if !d.lacksCopy() {
			continue
		}
		err := pr.copyOne(ctx, pdfa.Document{Name: original.Name, Data: from.Open(original.Content), Size: original.Size}, d)
		switch {
		case err == nil:
			continue
		case pdfa.HasCause(err, pdfa.Unneeded):
			d.Status = CopySkipped
		case pdfa.HasCause(err, pdfa.Refused):
			d.Status = CopyRefused
		case pdfa.HasCause(err, pdfa.Failed):
			d.Status = CopyFailed
		default:
			return fmt.Errorf("%s: %w", original.Name, err)
		}
		d.Copy, d.Why = pdfa.Copy{}, err
	}
	return nil
}

func (pr *Preserver) copyOne(ctx context.Context, doc pdfa.Document, d *PreservedDocument) (err error) {
	switch {
	case d.Copy.Path != "":
		d.Copy, err = pr.Copier.Check(ctx, doc, d.Copy.Path)
		if !pr.DryRun {
			d.Status = CopyGiven
		}
	case pr.DryRun:
		err = pr.Copier.Plan(ctx, doc)
	default:
		d.Copy, err = pr.Copier.Convert(ctx, doc)
		d.Status = CopyMade
	}
	return err
}

func removeMade(documents []PreservedDocument) {
	for _, d := range documents {
		if d.Status == CopyMade {
			os.Remove(d.Copy.Path)
		}
	}
}

// admitCopies makes and ingests the revision, if there is any new copy.
func (pr *Preserver) admitCopies(ctx context.Context, p *index.Package, documents []PreservedDocument) (Preserved, error) {
	request := pack.Request{Settings: settingsFor(p, store.Decision{}), Reason: preservationReason}
	for _, d := range documents {
		if d.Status == CopyMade || d.Status == CopyGiven {
			request.Copies = append(request.Copies, pack.PreservationCopy{Document: string(record.Originals) + "/" + d.Name, Path: d.Copy.Path})
		}
	}
	if request.Copies == nil {
		return Preserved{Documents: documents}, nil
	}
	group := pr.Intake.NewGroup()
	defer group.Discard()
	err := pr.revise(ctx, group, p, request)
	if draft.IsFault(err) {
		return Preserved{}, lang.Errorf("its revision %w: %v", ErrForbidden, err)
	}
	if err != nil {
		return Preserved{}, err
	}
	admitted, err := group.CommitWith(func() ([]store.Event, error) { return nil, pr.checkUnchanged(p) })
	if err != nil {
		return Preserved{}, err
	}
	if !admitted {
		return Preserved{}, refusalOf(group.Results())
	}
	return Preserved{Documents: documents, Revision: p.Revisions() + 1, Findings: group.Results()[0].Findings}, nil
}

// checkUnchanged goes under the store's lock. Converting takes long, and the revision would lift whatever a list has restricted meanwhile.
func (r *Reviser) checkUnchanged(before *index.Package) error {
	now, err := r.Archive.Package(before.ID)
	if err != nil {
		return err
	}
	if len(now.Entries) != len(before.Entries) || !reflect.DeepEqual(now.Standing.Revisions, before.Standing.Revisions) {
		return lang.Errorf("another process has changed the record meanwhile, so it was not revised: try again")
	}
	return nil
}
