// Package draft is what the formats' writers share: a package to be made, as its maker describes it.
package draft

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/payload"
)

// Draft is a package to be made, or the changes for a revision.
type Draft struct {
	Level record.Level
	// Settings are applied in order. Each names a Field or an element.
	Settings  []schema.Setting
	Documents []Document
	// Copies and Redactions are a revision's preservation copies and redacted ones, for documents that the package already has.
	Copies, Redactions []LaterCopy
	// Lock is a NEO2's second signer.
	Signer, Lock *pki.Signer
	Now          time.Time
	// Reason and NewCustodian are a revision's.
	Reason, NewCustodian string
	// Waived has the codes of the faults in spite of which the earlier revision was taken.
	Waived []string
	// Undated has a required date that nobody gave written as unknown. Otherwise it is Now.
	Undated bool

	// Defaults is set by the writer, to the values that nobody gave.
	Defaults []string
	// Warnings are the writer's too, and say what the format could not hold as it was given.
	Warnings []lang.Phrase
}

// Document is a file to put in a package.
type Document struct {
	// Name is a legal file name, unlike those of the package's other documents of its kind.
	Name     string
	Data     io.ReaderAt
	Size     int64
	Modified time.Time
	// Copy is its preservation copy, Working its working copy (업무활용본), and Redacted its redacted copy. Any may be nil.
	Copy, Working, Redacted *Document
	// ExternalID names it in a logical package. The writer fills in an empty one.
	ExternalID string
	Settings   []schema.Setting
}

// LaterCopy is a copy, with the name that its original has in the earlier revision.
type LaterCopy struct {
	Original string
	Copy     *Document
}

// Files returns all the documents and copies that the draft adds.
func (d *Draft) Files() []*Document {
	var files []*Document
	for i := range d.Documents {
		doc := &d.Documents[i]
		files = append(files, doc, doc.Copy, doc.Working, doc.Redacted)
	}
	for _, later := range slices.Concat(d.Copies, d.Redactions) {
		files = append(files, later.Copy)
	}
	return slices.DeleteFunc(files, func(doc *Document) bool { return doc == nil })
}

// Format returns the document's extension, in lower case.
func (d *Document) Format() string { return strings.ToLower(strings.TrimPrefix(path.Ext(d.Name), ".")) }

// Reader returns the document's bytes.
func (d *Document) Reader() io.Reader { return io.NewSectionReader(d.Data, 0, d.Size) }

// CopyTo writes the document's bytes, all of them or an error.
func (d *Document) CopyTo(w io.Writer) error {
	n, err := payload.Copy(w, d.Reader())
	if err == nil && n != d.Size {
		err = lang.Errorf("%s became shorter while it was read", d.Name)
	}
	return err
}

// Digest writes the document to w, and returns its SHA-256.
func (d *Document) Digest(w io.Writer) ([]byte, error) {
	sum := sha256.New()
	err := d.CopyTo(io.MultiWriter(w, sum))
	return sum.Sum(nil), err
}

// Kind returns the standards' word for the nth document, from 0: the body, or an attachment.
func Kind(n int) string {
	if n == 0 {
		return "본문"
	}
	return "붙임"
}

// Fault is an error in what the user has asked for, as against a failure to do it.
type Fault struct{ error }

// Unwrap returns the cause.
func (f Fault) Unwrap() error { return f.error }

// ErrNoTitle is the Fault of a package with no title.
var ErrNoTitle = advice.Wrap(Faultf("it has no title"), advice.GiveTitle)

// Faultf returns a Fault. Its format must be a literal, with an entry in the catalogue.
func Faultf(format string, args ...any) error { return Fault{lang.Errorf(format, args...)} }

// IsFault reports whether err is one.
func IsFault(err error) bool { return errors.As(err, new(Fault)) }

// Apply makes settings below the first of the nodes that can have each. A field goes where the places say.
func Apply(settings []schema.Setting, places Places, nodes ...schema.Node) error {
	for _, s := range settings {
		paths := []string{s.Name}
		if field, ok := FieldOf(s); ok && places != nil {
			if paths = places[field]; field == Keyword {
				s.List = true
			}
			if paths == nil {
				return Faultf("%s: this kind of package has no place for it", s.Where)
			}
		}
		for _, s.Name = range paths {
			if err := schema.Apply(s, nodes...); err != nil {
				return Fault{err}
			}
		}
	}
	return nil
}

// Producer is what a signer's certificate says of who makes the package.
type Producer struct{ Agency, AgencyCode, Person string }

// Producer reads the signer's certificate.
func (d *Draft) Producer() Producer {
	subject := d.Signer.Certificate.Subject
	agency := cmp.Or(subject.Organization...)
	if strings.EqualFold(agency, "Government of Korea") { // GPKI has the agency in the unit
		agency = cmp.Or(subject.OrganizationalUnit...)
	}
	agency = record.OneLine(cmp.Or(agency, subject.CommonName, schema.Unknown))
	return Producer{agency, record.OneLine(cmp.Or(subject.SerialNumber, strings.Join(strings.Fields(agency), "-"))), record.OneLine(cmp.Or(subject.CommonName, agency))}
}

// NewID returns an identifier for a package that was given none.
func NewID() string { return rand.Text()[:12] }

// Event returns what a revision's management history says of it: the type and the description.
func (d *Draft) Event() (kind, description string) {
	if d.NewCustodian != "" {
		return "이관", cmp.Or(d.Reason, d.NewCustodian+"(으)로 이관") + d.WaiverNote()
	}
	return "수정", cmp.Or(d.Reason, "수정") + d.WaiverNote()
}

// WaiverNote returns what an event's description must add about the earlier revision, or "".
func (d *Draft) WaiverNote() string {
	if d.Waived == nil {
		return ""
	}
	return " (이전 판의 검증 예외: " + strings.Join(slices.Compact(slices.Sorted(slices.Values(d.Waived))), ", ") + ")"
}

// Typed returns the name of the level in the standards' ObjectType.
func (d *Draft) Typed() string {
	if d.Level == record.LevelFile {
		return "기록물철"
	}
	return "기록물건"
}
