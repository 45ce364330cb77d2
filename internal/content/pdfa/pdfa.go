// Package pdfa makes PDF/A-1b preservation copies through outside programs, and keeps those that have their original's text.
package pdfa

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/content"
	"archivefs/internal/content/examine"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// Document is an original.
type Document struct {
	Name string
	Data io.ReaderAt
	Size int64
}

// Copy is a preservation copy that may be kept.
type Copy struct {
	Path string
	// Text is nil if the original's text cannot be read, which only a ready-made copy is allowed.
	Text *Comparison
}

// Converter converts one document at a time.
type Converter struct {
	// MaxLoss is the percentage of an original's characters that its copy may lack.
	MaxLoss   float64
	dir       string
	timeLimit time.Duration
	examiner  examine.Examiner
}

// New returns a converter whose programs have a time limit for each document. Close removes the copies that it has made.
func New(timeLimit time.Duration) (*Converter, error) {
	dir, err := os.MkdirTemp("", "archivefs-pdfa-")
	if err != nil {
		return nil, err
	}
	dir, err = filepath.Abs(dir)
	return &Converter{MaxLoss: DefaultMaxLoss, dir: dir, timeLimit: timeLimit}, err
}

// Close removes its files.
func (c *Converter) Close() {
	c.examiner.Close()
	_ = os.RemoveAll(c.dir)
}

// Plan returns nil if Convert would try to make a copy, and runs no converter.
func (c *Converter) Plan(ctx context.Context, doc Document) error {
	_, _, err := c.choose(ctx, doc)
	return err
}

// choose reads a document, and returns the route to its copy.
func (c *Converter) choose(ctx context.Context, doc Document) (route, examine.Result, error) {
	original, err := c.examiner.Examine(ctx, doc.Name, doc.Data, doc.Size)
	if err != nil {
		return route{}, original, err
	}
	chosen, found := routeFor(original.Identity.Format)
	switch {
	case strings.HasPrefix(original.Identity.PDFA, "PDF/A-1"):
		return chosen, original, noCopyf(Unneeded, "it is PDF/A-1 already")
	case original.Identity.Encrypted:
		return chosen, original, advice.Wrap(noCopyf(Refused, "it is encrypted"), advice.GiveReadyCopy)
	case !found:
		return chosen, original, noCopyf(Unneeded, "there is no converter for its format, %s", original.Identity.Format)
	}
	if err := checkInstalled(chosen.needs(original.Text)); err != nil {
		return chosen, original, err
	}
	if original.Text.State == content.Unsupported && chosen.reference != nil {
		return chosen, original, nil
	}
	return chosen, original, checkReadable(lang.Text("its text"), original.Text)
}

// Convert makes a copy, which the caller may remove. A NoCopy says why there is none; any other error is a failure of the work.
func (c *Converter) Convert(ctx context.Context, doc Document) (Copy, error) {
	chosen, original, err := c.choose(ctx, doc)
	if err != nil {
		return Copy{}, err
	}
	dir, err := os.MkdirTemp(c.dir, "")
	if err != nil {
		return Copy{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	j := &job{dir: dir, profile: filepath.Join(c.dir, "office"), timeLimit: c.timeLimit}
	if err := j.receive(doc); err != nil {
		return Copy{}, err
	}
	if original.Text.State == content.Unsupported {
		if original.Text, err = c.referenceText(ctx, j, chosen); err != nil {
			return Copy{}, err
		}
	}
	pdf, err := chosen.convert(ctx, j)
	if err != nil {
		return Copy{}, err
	}
	compared, err := c.judge(ctx, original, pdf)
	if err != nil {
		return Copy{}, err
	}
	made := Copy{Path: dir + ".pdf", Text: compared}
	return made, os.Rename(pdf, made.Path)
}

// referenceText returns the text of a format that only its converter reads, by way of a format that we read.
func (c *Converter) referenceText(ctx context.Context, j *job, chosen route) (content.Text, error) {
	file, err := chosen.reference(ctx, j)
	if err != nil {
		return content.Text{}, err
	}
	reference, err := c.examineFile(ctx, file)
	if err != nil {
		return content.Text{}, err
	}
	return reference.Text, checkReadable(lang.Text("its text"), reference.Text)
}

// judge looks at what a converter has made.
func (c *Converter) judge(ctx context.Context, original examine.Result, pdf string) (*Comparison, error) {
	made, err := c.examineFile(ctx, pdf)
	if err != nil {
		return nil, err
	}
	if made.Identity.PDFA != "PDF/A-1b" {
		return nil, advice.Wrap(noCopyf(Refused, "its converter could not make it conform to PDF/A-1b"), advice.GiveReadyCopy)
	}
	return c.compare(original, made.Text)
}

// Check judges a ready-made copy. Its giver answers for it where the original's text cannot be read.
func (c *Converter) Check(ctx context.Context, doc Document, file string) (Copy, error) {
	given, err := c.examineFile(ctx, file)
	if err != nil {
		return Copy{}, err
	}
	if given.Identity.PDFA == "" {
		return Copy{}, noCopyf(Refused, "the copy %s does not claim to be PDF/A", file)
	}
	if err := checkReadable(lang.Text("the copy's text"), given.Text); err != nil {
		return Copy{}, err
	}
	original, err := c.examiner.Examine(ctx, doc.Name, doc.Data, doc.Size)
	if err != nil {
		return Copy{}, err
	}
	if !isReadable(original.Text) {
		return Copy{Path: file}, nil
	}
	compared, err := c.compare(original, given.Text)
	if err != nil {
		return Copy{}, err
	}
	return Copy{Path: file, Text: compared}, nil
}

func (c *Converter) examineFile(ctx context.Context, file string) (examine.Result, error) {
	info, err := os.Stat(file)
	if err != nil {
		return examine.Result{}, err
	}
	return c.examiner.Examine(ctx, filepath.Base(file), disk.File(file), info.Size())
}

// Cause is the kind of reason for which a document has no copy.
type Cause int

// The causes.
const (
	// Unneeded is a document that is its own copy, or whose format has no converter.
	Unneeded Cause = iota
	// Refused is a document that cannot be read, or a copy that is not good enough.
	Refused
	// Failed is a converter that is missing, has failed or has run out of time.
	Failed
)

// NoCopy says why a document has no copy.
type NoCopy struct {
	Cause  Cause
	Reason lang.Phrase
}

func (e *NoCopy) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e *NoCopy) In(l lang.Language) string {
	return e.Reason.In(l)
}

func noCopyf(cause Cause, format string, args ...any) error {
	return &NoCopy{Cause: cause, Reason: lang.Phrasef(format, args...)}
}

// HasCause reports whether an error is a NoCopy of that cause.
func HasCause(err error, cause Cause) bool {
	noCopy, ok := errors.AsType[*NoCopy](err)
	return ok && noCopy.Cause == cause
}
