package record

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
)

// File is one received file.
type File struct {
	// Part numbers the file within its source, from 1.
	Part int
	// Name is the file's name, or its slash-separated path within a folder package.
	Name string
	Size int64
	Data io.ReaderAt
}

// Source is a received package, as a format's reader sees it.
//
// A reader turns every failed read into a finding. Its caller watches the files for
// I/O errors and discards the findings if one occurred, so "could not check" never becomes "bad".
type Source struct {
	// Folder is set for a folder package; otherwise Files has one element.
	Folder bool
	Files  []File
	// Resolve returns the local file that the user gave for a logical package's identifier.
	Resolve func(id string) (File, bool)
	// Derived takes what the reader makes: metadata.xml, signature files and seek tables.
	Derived *Derived
	// Admitted is set in an audit, to what was read at ingest. A reader then tries only
	// the recorded signing rules, and need not decode payloads again.
	Admitted *Package
}

// WantsOnlyFindings reports whether it is an audit's, which has the description already and keeps nothing that is derived.
func (s *Source) WantsOnlyFindings() bool { return s.Admitted != nil && s.Derived.w == nil }

// Derived collects the bytes that a reader makes. Its zero value discards them.
type Derived struct {
	w    io.Writer
	size int64
	err  error
}

// NewDerived returns a Derived that appends to w.
func NewDerived(w io.Writer) *Derived { return &Derived{w: w} }

// NewDerivedAfter is NewDerived for bytes that continue a derived part of some size.
func NewDerivedAfter(w io.Writer, size int64) *Derived { return &Derived{w: w, size: size} }

// Append adds data and returns where it lies. A write error is kept for Err.
func (d *Derived) Append(data []byte) Span {
	span := Span{Offset: d.size, Length: int64(len(data))}
	d.size = span.End()
	if d.w != nil && d.err == nil {
		_, d.err = d.w.Write(data)
	}
	return span
}

// Content adds data as the content of an entry.
func (d *Derived) Content(data []byte) Content {
	return Content{Size: int64(len(data)), SHA256: Sum(data), At: Location{Part: DerivedPart, Span: d.Append(data)}}
}

// Err returns the first write error.
func (d *Derived) Err() error { return d.err }

// Sum returns the SHA-256 of data in hex.
func Sum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
