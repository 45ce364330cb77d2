package archive

import (
	"bytes"
	"context"
	"path"
	"slices"

	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// descriptionName is that of the one file of a listed record's object.
const descriptionName = "description.xml"

// Archive returns the archive that the intake admits to.
func (t *Intake) Archive() *Archive { return t.in.Archive }

// AddListed adds a file or a record that has no package. description is its metadata.xml.
// If the store has another description of it, this one is its next revision.
func (g *Group) AddListed(ctx context.Context, summary record.Summary, description []byte) error {
	c := &candidate{Result: Result{Path: summary.ID()}}
	var err error
	if c.staged, err = g.in.workspace.Stage(); err != nil {
		return err
	}
	g.candidates = append(g.candidates, c)
	admission := &c.staged.Admission
	admission.Name = descriptionName
	file, err := c.staged.Add(store.Part{Path: path.Join(store.PackageDir, descriptionName)}, bytes.NewReader(description))
	if err != nil {
		return err
	}
	held, err := g.in.alreadyHeld(c, &meter{ctx: ctx})
	if held || err != nil {
		return err
	}
	at := record.Location{Part: file.Part, Span: record.Span{Length: file.Size}}
	metadata := record.Entry{Name: "metadata.xml", Content: record.Content{Size: file.Size, SHA256: admission.Digest(), At: at}}
	pkg := &record.Package{
		Format: record.Listed, ID: summary.ID(), Extended: true,
		Revisions: []record.Revision{{Summary: summary, Entries: []record.Entry{metadata}}},
	}
	if err := g.in.continueLineage(c, pkg); err != nil {
		return err
	}
	return g.in.seal(c, pkg, nil)
}

// continueLineage puts a description after those that the store has of the same record.
func (in *ingest) continueLineage(c *candidate, pkg *record.Package) error {
	if c.replaces != nil {
		pkg.Lineage, pkg.Statements = c.replaces.Lineage, c.replaces.Statements
		return nil
	}
	stored, err := query(in.Archive, func(cat *index.Catalogue) *index.Package { return cat.Package(pkg.ID) })
	if err != nil {
		return err
	}
	// A package under the same id is no earlier description, and shows as a conflict.
	if stored != nil && stored.Latest().Format == record.Listed {
		last := stored.Objects[len(stored.Objects)-1]
		pkg.Lineage, pkg.Statements = slices.Clone(last.Lineage), slices.Clone(last.Statements)
	}
	pkg.Lineage = append(pkg.Lineage, c.staged.Admission.Digest())
	pkg.Statements = append(pkg.Statements, record.NewStatement(&pkg.Revisions[0].Summary, nil))
	return nil
}
