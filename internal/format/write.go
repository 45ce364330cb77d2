package format

import (
	"bufio"
	"crypto/x509"
	"io"

	"archivefs/internal/format/draft"
	"archivefs/internal/record"
)

// Writer is a format in which new packages can be made.
type Writer interface {
	Format
	// Extension ends the name of a package's file. It begins with a dot.
	Extension() string
	Features() Features
	Template(level record.Level) Template
	// Write writes a new package. Its arguments ask for nothing that Features lacks.
	Write(out Output, d *draft.Draft, opts Options) error
}

// Reviser is a format whose packages have revisions.
type Reviser interface {
	Writer
	// Revise writes the revision that follows a package of this format.
	Revise(out Output, from Previous, d *draft.Draft) error
}

// Converter is a format into which the packages of another can be turned.
type Converter interface {
	Writer
	ConvertsFrom(name record.Format) bool
	// Convert writes a package of another format as its next revision, in this one.
	Convert(out Output, from Previous, d *draft.Draft) error
}

// Features says which of the optional forms of a package a Writer can make.
type Features struct {
	// Folder is for Output.Folder, and Logical for Options.Logical.
	Folder, Logical bool
	// Encryption is for Options.EncryptFor.
	Encryption bool
	// Lock is for the draft's lock signature.
	Lock bool
	// Redaction is for the draft's redacted copies.
	Redaction bool
	// WorkingCopy is for the draft's working copies (업무활용본).
	WorkingCopy bool
}

// Options are the choices for a new package.
type Options struct {
	// Logical has the package name its documents, and not hold them.
	Logical bool
	// EncryptFor, if set, is who alone can read the documents.
	EncryptFor *x509.Certificate
}

// Template has a line of YAML for each element that a user can set.
type Template struct {
	Package []string
	// Document is empty for a package that holds no documents.
	Document []string
	// Names has the names and Korean labels of the package's elements.
	Names []string
}

// Previous is the package, already verified, that a revision follows.
type Previous struct {
	Source  record.Source
	Package *record.Package
	// Open returns an entry's bytes.
	Open func(record.Content) io.ReaderAt
}

// Output is where a package is written. Just one of its fields is set.
type Output struct {
	File   File
	Folder Sink
}

// File is an empty file, which is written from its start.
type File interface {
	io.Writer
	io.WriterAt
}

// Sink takes a package's members, each whole before the next.
type Sink interface {
	Add(name string, size int64, write func(io.Writer) error) error
}

// Stream has write fill the output's file, through a buffer.
func (o Output) Stream(write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(o.File, 256<<10)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
