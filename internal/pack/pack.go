// Package pack makes packages from the user's files: new ones, revisions, conversions and DIPs.
// Each is read back and verified before it is given its name.
package pack

import (
	"context"
	"crypto/x509"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Maker has what is the same for all the packages of one run.
type Maker struct {
	// Lock may be nil.
	Signer, Lock *pki.Signer
	// Folder and Logical are the forms of a package other than one file with its documents.
	Folder, Logical bool
	// EncryptFor, if set, is who alone can read the documents.
	EncryptFor *x509.Certificate
	// Preserve, if set, makes the preservation copies that are not given.
	Preserve *pdfa.Converter
	// Replace lets the output take the place of a file, though never of an input.
	Replace bool
	// Inputs are the files besides the documents that no output may replace: keys, metadata and lists.
	Inputs []string
	// ResolveMap, if set, is where the caller will write the results' External files. It is checked as an output.
	ResolveMap string
	Now        func() time.Time
	// Progress, if set, is told of the documents' bytes as they are read.
	Progress func(int64)

	// listValues has each result list its values.
	listValues bool
}

// Request is one package to make.
type Request struct {
	Level     record.Level
	Settings  []schema.Setting
	Documents []Document
	Out       string
	// Undated has a new package's date written as unknown, and not as now, if none is given. Lists and metadata files set it.
	Undated bool
	// Reason and NewCustodian are for a revision.
	Reason, NewCustodian string
	// Copies and Redactions are for a revision too. A document that is being added has its copies in its own fields.
	Copies     []PreservationCopy
	Redactions []Redaction
	// Warnings arose in reading the request, and are passed on with the result.
	Warnings []lang.Phrase
}

// Result describes a package that has been made.
type Result struct {
	Path     string        `json:"path"`
	ID       string        `json:"id"`
	Format   record.Format `json:"format"`
	Title    string        `json:"title"`
	Revision int           `json:"revision"`
	// Defaults are the required values that nobody gave, as NAME=VALUE.
	Defaults []string  `json:"defaults"`
	Warnings []Warning `json:"warnings"`
	// External has a logical package's new documents.
	External []External `json:"external,omitempty"`
	// Values is set by a dry run, to what was given as it would be signed.
	Values []Value `json:"values,omitempty"`
}

// External is a file that a logical package names.
type External struct {
	ID   string `json:"id"`
	Path string `json:"path"`
}

// Pack makes a new package.
func (m *Maker) Pack(ctx context.Context, name record.Format, r Request) (Result, error) {
	writer, err := writerOf(name)
	if err != nil {
		return Result{}, err
	}
	return m.run(ctx, writer, r, nil, func(out format.Output, d *draft.Draft) error {
		return writer.Write(out, d, format.Options{Logical: m.Logical, EncryptFor: m.EncryptFor})
	})
}

// Revise makes the revision that follows a package.
func (m *Maker) Revise(ctx context.Context, from *archive.Opened, r Request) (Result, error) {
	reviser, ok := all.Find[format.Reviser](from.Format)
	switch {
	case !ok:
		revisers := format.Titles(all.Implementing[format.Reviser]())
		return Result{}, draft.Faultf("it is of the format %s, and only %s have revisions", from.Format, formatList{revisers, format.List(revisers, "and")})
	case (m.Preserve != nil || len(r.Copies) > 0) && len(from.Latest().External) > 0:
		return Result{}, errLogicalCopies
	case m.Preserve != nil && len(r.Documents) == 0:
		return Result{}, advice.Wrap(draft.Faultf("preservation copies are made only of the documents that are added, and there are none"), advice.AddDocuments)
	case len(r.Settings)+len(r.Documents)+len(r.Copies)+len(r.Redactions) == 0 && r.Reason+r.NewCustodian == "":
		return Result{}, advice.Wrap(draft.Faultf("nothing is to change"), advice.GiveChange)
	}
	return m.run(ctx, reviser, r, from, func(out format.Output, d *draft.Draft) error {
		return reviser.Revise(out, previous(from), d)
	})
}

// Convert makes the NEO3 that follows a NEO2.
func (m *Maker) Convert(ctx context.Context, from *archive.Opened, r Request) (Result, error) {
	converter, ok := all.Find[format.Converter](record.NEO3)
	if !ok || !converter.ConvertsFrom(from.Format) || len(r.Documents)+len(r.Copies)+len(r.Redactions) > 0 {
		return Result{}, draft.Faultf("only a NEO2 is converted, and with just the documents that it has; this is of the format %s", from.Format)
	}
	return m.run(ctx, converter, r, from, func(out format.Output, d *draft.Draft) error {
		return converter.Convert(out, previous(from), d)
	})
}

func writerOf(name record.Format) (format.Writer, error) {
	writer, ok := all.Find[format.Writer](name)
	if !ok {
		return nil, draft.Faultf("packages of the format %q cannot be made", name)
	}
	return writer, nil
}

func previous(from *archive.Opened) format.Previous {
	return format.Previous{Source: from.Source, Package: from.Package, Open: from.Open}
}
