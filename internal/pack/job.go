package pack

import (
	"context"
	"slices"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// job is the making of one package.
type job struct {
	*Maker
	Result
	draft *draft.Draft
	// inherited are the findings of the package that this one follows.
	inherited []record.Finding
	// earlier is the revision that this one follows. It is empty for a new package.
	earlier record.Revision
	// names has those of the new files.
	names record.Layout
	// paths has each document's file, and temporary those that were made for this job.
	paths     map[*draft.Document]string
	temporary []string
}

// writeFunc writes a new package, a revision or a conversion.
type writeFunc func(format.Output, *draft.Draft) error

// output is a file or a folder that is not finished.
type output interface {
	Name() string
	Commit() error
	Discard()
}

func (m *Maker) run(ctx context.Context, writer format.Writer, r Request, from *archive.Opened, write writeFunc) (Result, error) {
	j := &job{Maker: m, Result: Result{Path: r.Out, Defaults: []string{}, Warnings: []Warning{}}, paths: map[*draft.Document]string{}, draft: &draft.Draft{
		Level: r.Level, Signer: m.Signer, Lock: m.Lock, Now: m.Now().Truncate(time.Second), Reason: r.Reason, NewCustodian: r.NewCustodian,
	}}
	defer j.removeTemporary()
	if err := m.check(writer, r); err != nil {
		return j.Result, err
	}
	for _, warning := range r.Warnings {
		j.warn(warning)
	}
	if err := j.readValues(r); err != nil {
		return j.Result, err
	}
	j.draft.Undated = r.Undated && from == nil
	if from != nil {
		j.inherited = from.Findings
		j.earlier = *from.Latest()
		j.reserveCopyNames()
		for _, f := range from.Findings {
			if f.Waived {
				j.warn(lang.Phrasef("the earlier revision is taken in spite of [%s] %s", f.Code, record.Reason(f)))
				j.draft.Waived = append(j.draft.Waived, string(f.Code))
			}
		}
	} else if len(r.Documents) == 0 && r.Level != record.LevelFile {
		j.warn(lang.Phrasef("the record has no documents"))
	}
	if writer.Features().Lock && m.locksWithSigningKey() {
		j.advisef(advice.GiveLockKey, "it is locked with the signing key; the standard wants the system's own")
	}
	err := j.produce(ctx, r, write)
	return j.Result, err
}

// readValues gives the draft the request's settings, once they are understood.
func (j *job) readValues(r Request) error {
	values, err := draft.ReadValues(r.Settings, j.draft.Now)
	j.draft.Settings, j.draft.Warnings = values.Settings, values.Warnings
	return err
}

// produce writes the package under a hidden name, verifies it, and gives it its own.
func (j *job) produce(ctx context.Context, r Request, write writeFunc) error {
	out, target, err := j.createOutput(r.Out)
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := j.addDocuments(ctx, r.Documents); err != nil {
		return err
	}
	if err := j.addLaterCopies(ctx, r.Copies); err != nil {
		return err
	}
	if err := j.addRedactions(ctx, r.Redactions); err != nil {
		return err
	}
	if err := write(target, j.draft); err != nil {
		return err
	}
	for _, warning := range j.draft.Warnings {
		j.warn(warning)
	}
	if j.listValues {
		j.Values = valuesOf(j.draft)
	}
	if err := j.readBack(ctx, out.Name(), r); err != nil {
		return err
	}
	return out.Commit()
}

// createOutput begins a file or a folder, and also returns it as a format takes it.
func (m *Maker) createOutput(name string) (output, format.Output, error) {
	if m.Folder {
		dir, err := disk.NewOutputDir(name)
		return dir, format.Output{Folder: dir}, err
	}
	file, err := disk.NewOutput(name, m.Replace)
	return file, format.Output{File: file}, err
}

// readBack verifies what was written.
func (j *job) readBack(ctx context.Context, path string, r Request) error {
	made, err := archive.OpenPath(ctx, path, &pki.Trust{}, archive.Options{})
	if err != nil {
		return err
	}
	defer made.Close()
	for _, f := range made.Findings {
		if err := j.judge(f); err != nil {
			return err
		}
	}
	if err := checkClosing(&made.Latest().Summary, r); err != nil {
		return err
	}
	j.ID, j.Format, j.Title, j.Revision = made.ID, made.Format, made.Latest().Summary.Title, len(made.Lineage)
	j.Defaults = append(j.Defaults, j.draft.Defaults...)
	if len(made.Latest().External) > 0 {
		for _, doc := range j.draft.Files() {
			j.External = append(j.External, External{doc.ExternalID, disk.Resolve(j.paths[doc])})
		}
	}
	if r.hasRedactedCopies() {
		return j.checkRedactedCopies(made.Latest())
	}
	return nil
}

// judge takes a finding on the package that was written. Whom to trust is the receiver's business, and the maker has been told
// of the lock. Most else that the earlier package did not have is a failure.
func (j *job) judge(f record.Finding) error {
	if slices.ContainsFunc(j.inherited, func(old record.Finding) bool { return old.Code == f.Code }) {
		return nil
	}
	switch f.Code {
	case record.UntrustedSigner, record.ExternalContent, record.WeakAlgorithm, record.SelfLocked:
		return nil
	case record.NoFileID:
		j.advisef(advice.GiveFileID, "the record does not name the file (철) that it is in")
		return nil
	}
	return draft.Faultf("the package would not verify, and was not written: [%s] %s", f.Code, record.Reason(f))
}
