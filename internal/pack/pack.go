// Package pack makes packages from the user's files: new ones, revisions, conversions and DIPs.
// Each is read back and verified before it is given its name.
package pack

import (
	"context"
	"crypto/x509"
	"io"
	"time"

	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Maker has what is the same for all the packages of one run.
type Maker struct {
	// Lock may be nil.
	Signer, Lock *pki.Signer
	// Folder and Logical are the forms of a NEO3 other than a ZIP with its documents.
	Folder, Logical bool
	// EncryptFor, if set, is who alone can read an AIP's attachments.
	EncryptFor *x509.Certificate
	// Preserve, if set, makes the preservation copies that are not given.
	Preserve *pdfa.Converter
	// Replace lets the output take the place of a file.
	Replace bool
	Now     func() time.Time
	// Progress, if set, is told of the documents' bytes as they are read.
	Progress func(int64)
}

// Request is one package to make.
type Request struct {
	Level     record.Level
	Settings  []schema.Setting
	Documents []Document
	Out       string
	// Reason and NewCustodian are for a revision.
	Reason, NewCustodian string
}

// Result describes a package that has been made.
type Result struct {
	Path     string        `json:"path"`
	ID       string        `json:"id"`
	Format   record.Format `json:"format"`
	Title    string        `json:"title"`
	Revision int           `json:"revision"`
	// Defaults are the required values that nobody gave, as NAME=VALUE.
	Defaults []string `json:"defaults"`
	Warnings []string `json:"warnings"`
	// External has a logical package's new documents.
	External []External `json:"external,omitempty"`
}

// External is a file that a logical package names.
type External struct {
	ID   string `json:"id"`
	Path string `json:"path"`
}

// Pack makes a new package.
func (m *Maker) Pack(ctx context.Context, format record.Format, r Request) (Result, error) {
	return m.run(ctx, format, r, nil, func(w io.Writer, sink neo3.Sink, d *draft.Draft) error {
		switch format {
		case record.NEO2:
			return neo.Write(w, d)
		case record.AIP:
			return aip.Write(w, d, m.EncryptFor)
		}
		return neo3.Write(sink, d, m.Logical)
	})
}

// Revise makes the revision that follows a package.
func (m *Maker) Revise(ctx context.Context, from *archive.Opened, r Request) (Result, error) {
	switch {
	case from.Format != record.NEO2 && from.Format != record.NEO3:
		return Result{}, draft.Faultf("it is of the format %s, and only NEO2 and NEO3 have revisions", from.Format)
	case m.Preserve != nil && len(from.Latest().External) > 0:
		return Result{}, errLogicalCopies
	case m.Preserve != nil && len(r.Documents) == 0:
		return Result{}, draft.Faultf("--preserve makes copies only of the documents that are added, and there are none")
	case len(r.Settings)+len(r.Documents) == 0 && r.Reason+r.NewCustodian == "":
		return Result{}, draft.Faultf("nothing is to change: give metadata, documents, --transfer-to or --reason")
	}
	return m.run(ctx, from.Format, r, from, func(w io.Writer, sink neo3.Sink, d *draft.Draft) error {
		if from.Format == record.NEO2 {
			return neo.Revise(w, from.Source, from.Package, d)
		}
		return neo3.Revise(sink, from.Source, from.Package, d)
	})
}

// Convert makes the NEO3 that follows a NEO2.
func (m *Maker) Convert(ctx context.Context, from *archive.Opened, r Request) (Result, error) {
	if from.Format != record.NEO2 && from.Format != record.VERS || len(r.Documents) > 0 {
		return Result{}, draft.Faultf("only a NEO2 is converted, and with just the documents that it has; this is of the format %s", from.Format)
	}
	return m.run(ctx, record.NEO3, r, from, func(_ io.Writer, sink neo3.Sink, d *draft.Draft) error {
		return neo3.Convert(sink, from.Files[0], from.Package, from.Open, d)
	})
}
