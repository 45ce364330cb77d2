package pack

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
)

// job is the making of one package.
type job struct {
	*Maker
	Result
	draft *draft.Draft
	// inherited are the findings of the package that this one follows.
	inherited []record.Finding
	// paths has each document's file, and temporary those that were made for this job.
	paths     map[*draft.Document]string
	temporary []string
}

// writeFunc writes a NEO3 to the sink, and any other format to w.
type writeFunc func(w io.Writer, sink neo3.Sink, d *draft.Draft) error

// output is a file or a folder that is not finished.
type output interface {
	Name() string
	Commit() error
	Discard()
}

func (m *Maker) run(ctx context.Context, format record.Format, r Request, from *archive.Opened, write writeFunc) (Result, error) {
	j := &job{Maker: m, Result: Result{Path: r.Out, Defaults: []string{}, Warnings: []string{}}, paths: map[*draft.Document]string{}, draft: &draft.Draft{
		Level: r.Level, Settings: r.Settings, Signer: m.Signer, Lock: m.Lock, Now: m.Now().Truncate(time.Second), Reason: r.Reason, NewCustodian: r.NewCustodian,
	}}
	defer j.removeTemporary()
	if err := m.check(format, &r); err != nil {
		return j.Result, err
	}
	if from != nil {
		j.inherited = from.Findings
		for _, f := range from.Findings {
			if f.Waived {
				j.warnf("the earlier revision is taken in spite of [%s] %s", f.Code, f.Message)
				j.draft.Waived = append(j.draft.Waived, string(f.Code))
			}
		}
	} else if len(r.Documents) == 0 && r.Level != record.LevelFile {
		j.warnf("the record has no documents")
	}
	if format == record.NEO2 && m.Lock == nil {
		j.warnf("it is locked with the signing key; the standard wants the system's own, which --lock-key and --lock-cert give")
	}
	var (
		out  output
		file *disk.Output
		dir  *disk.OutputDir
		err  error
	)
	if m.Folder {
		dir, err = disk.NewOutputDir(r.Out)
		out = dir
	} else {
		file, err = disk.NewOutput(r.Out, m.Replace)
		out = file
	}
	if err != nil {
		return j.Result, err
	}
	defer out.Discard()
	if err = j.addDocuments(ctx, r.Documents); err == nil && m.Folder {
		err = write(nil, dir, j.draft)
	} else if err == nil {
		err = j.writeFile(file, format, write)
	}
	if err == nil {
		err = j.readBack(ctx, out.Name())
	}
	if err == nil {
		err = out.Commit()
	}
	return j.Result, err
}

func (j *job) warnf(format string, args ...any) {
	j.Warnings = append(j.Warnings, fmt.Sprintf(format, args...))
}

var errLogicalCopies = draft.Faultf("a logical package cannot hold the copies that --preserve makes: give ready-made ones with --copy")

// check refuses what cannot be made, before any work is done.
func (m *Maker) check(format record.Format, r *Request) error {
	switch {
	case (m.Folder || m.Logical) && format != record.NEO3:
		return draft.Faultf("only a NEO3 can be a folder or logical")
	case m.EncryptFor != nil && format != record.AIP:
		return draft.Faultf("only an AIP can have encrypted documents")
	case m.Lock != nil && format != record.NEO2:
		return draft.Faultf("only a NEO2 has a lock signature")
	case m.Logical && m.Preserve != nil:
		return errLogicalCopies
	}
	for _, s := range r.Settings {
		if err := draft.CheckCode(s); err != nil {
			return err
		}
	}
	if err := xmlscan.CheckText(r.Reason + r.NewCustodian); err != nil {
		return draft.Faultf("--reason or --transfer-to: %w", err)
	}
	return nil
}

func (j *job) writeFile(file *disk.Output, format record.Format, write writeFunc) error {
	if format != record.NEO3 {
		buffered := bufio.NewWriterSize(file, 256<<10)
		return cmp.Or(write(buffered, nil, j.draft), buffered.Flush())
	}
	zip, err := neo3.NewZIP(file, j.draft.Now)
	if err != nil {
		return err
	}
	return cmp.Or(write(nil, zip, j.draft), zip.Close())
}

// readBack verifies what was written. Whom to trust is the receiver's business; anything else that the earlier package did not have is a failure.
func (j *job) readBack(ctx context.Context, path string) error {
	made, err := archive.OpenPath(ctx, path, &pki.Trust{}, archive.Options{})
	if err != nil {
		return err
	}
	defer made.Close()
	for _, f := range made.Findings {
		inherited := slices.ContainsFunc(j.inherited, func(old record.Finding) bool { return old.Code == f.Code })
		if !inherited && f.Code != record.UntrustedSigner && f.Code != record.ExternalContent && f.Code != record.WeakAlgorithm {
			f.Soften()
			return draft.Faultf("the package would not verify, and was not written: [%s] %s", f.Code, f.Message)
		}
	}
	j.ID, j.Format, j.Title, j.Revision = made.ID, made.Format, made.Latest().Summary.Title, len(made.Lineage)
	j.Defaults = append(j.Defaults, j.draft.Defaults...)
	for i := range j.draft.Documents {
		for doc := &j.draft.Documents[i]; doc != nil && len(made.Latest().External) > 0; doc = doc.Copy {
			j.External = append(j.External, External{doc.ExternalID, disk.Resolve(j.paths[doc])})
		}
	}
	return nil
}
