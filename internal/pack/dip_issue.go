package pack

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/advice"
	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/handout"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/store"
)

// IssuedDIP describes a DIP that has been written.
type IssuedDIP struct {
	Files int `json:"files"`
	// Encryption is none, certificate or password.
	Encryption lang.Word `json:"encryption"`
}

func (d IssuedDIP) String() string {
	return fmt.Sprintf("a DIP of %s; encryption: %s", lang.Count(d.Files, "file"), d.Encryption)
}

// IssueDIP writes a DIP of the selected documents, or of a whole package's originals, and logs that.
func IssueDIP(ctx context.Context, a *archive.Archive, s *handout.Selection, issue aip.Issue, out string, replace bool) (IssuedDIP, error) {
	from, err := a.OpenStored(s.Package.Latest())
	if err != nil {
		return IssuedDIP{}, err
	}
	issue.ID = s.Package.ID
	d := &issuing{Issue: issue, archive: a, selection: s, from: from}
	defer d.close()
	if err := d.addDocuments(ctx); err != nil {
		return IssuedDIP{}, err
	}
	if err := disk.WriteOutput(out, replace, func(w io.Writer) error { return aip.WriteDIP(w, d.Issue) }); err != nil {
		return IssuedDIP{}, err
	}
	issued := IssuedDIP{Files: len(d.Documents), Encryption: lang.Word("none")}
	switch issue.Encryption {
	case aip.ForCertificate:
		issued.Encryption = lang.Word("certificate")
	case aip.ForPassword:
		issued.Encryption = lang.Word("password")
	}
	a.RecordDissemination(s.Handout(store.FormDIP, issued.String(), d.files))
	return issued, nil
}

// issuing is the making of one DIP.
type issuing struct {
	aip.Issue
	archive   *archive.Archive
	selection *handout.Selection
	from      *archive.Opened
	// vouching is the revision whose word counts for what a copy is of. It is read once a copy needs it.
	vouching   *record.Revision
	files      []store.DisseminatedFile
	decrypters []*envelope.Reader
}

func (d *issuing) close() {
	for _, r := range d.decrypters {
		r.Close()
	}
	d.from.Close()
}

func (d *issuing) addDocuments(ctx context.Context) error {
	entries := d.selection.Documents
	if d.selection.IsWhole() {
		missing, incomplete := d.from.Latest().Unresolved()
		if incomplete {
			return advice.Wrap(draft.Faultf("the store lacks the document %s of this logical package", missing.ID), advice.ResolveDocuments)
		}
		entries = d.from.Latest().Originals()
	}
	for _, entry := range entries {
		if err := d.addDocument(ctx, entry); err != nil {
			return err
		}
	}
	return nil
}

func (d *issuing) addDocument(ctx context.Context, entry record.Entry) error {
	doc, digest, err := d.plainText(ctx, entry)
	if err != nil {
		return err
	}
	issued := aip.IssuedDocument{Document: doc}
	switch {
	case entry.Redacted:
		issued.Stated = aip.Copy{SHA256: digest, Redacted: true}
	case entry.Folder != record.Originals:
		original, err := d.originalOf(ctx, entry)
		if err != nil {
			return err
		}
		issued.Stated = aip.Copy{SHA256: digest, UnchangedFrom: original}
	}
	d.Documents = append(d.Documents, issued)
	d.files = append(d.files, store.DisseminatedFile{Path: path.Join(string(entry.Folder), doc.Name), Size: doc.Size, SHA256: digest})
	return nil
}

// plainText returns a document and its digest. One that the package has encrypted is for the centre's own
// certificate, so the signer's key opens it. Its plain text is never put on disk.
func (d *issuing) plainText(ctx context.Context, entry record.Entry) (*draft.Document, string, error) {
	stored := &draft.Document{Name: entry.Name, Size: entry.Size, Data: watched{d.from.Open(entry.Content), ctx, nil}}
	if !entry.Encrypted {
		return stored, entry.SHA256, nil
	}
	key := envelope.WithKey(d.Signer.Key, d.Signer.Certificate)
	size, sum := &counter{}, sha256.New()
	if err := envelope.Decrypt(io.MultiWriter(size, sum), stored.Reader(), key); err != nil {
		return nil, "", lang.Errorf("%s cannot be decrypted with the signing key: %w", entry.Name, err)
	}
	decrypter := envelope.NewReader(stored.Reader, key)
	d.decrypters = append(d.decrypters, decrypter)
	plain := &draft.Document{Name: strings.TrimSuffix(entry.Name, record.EncryptedSuffix), Size: size.n, Data: decrypter}
	return plain, hex.EncodeToString(sum.Sum(nil)), nil
}

// originalOf returns what a converted copy may be certified as unchanged from.
func (d *issuing) originalOf(ctx context.Context, converted record.Entry) (aip.Original, error) {
	if d.vouching == nil {
		if err := d.readVouching(); err != nil {
			return aip.Original{}, err
		}
	}
	original, stated := statedOriginal(d.vouching, converted)
	if stated {
		original, stated = findSame(d.from.Latest(), original)
	}
	if !stated {
		reason := lang.Phrasef("no authorised revision shows which original %s was converted from, so it cannot be certified as unchanged", converted.Path())
		return aip.Original{}, advice.Wrap(lang.Errorf("%s: %w: %s", d.ID, access.ErrRefused, reason), advice.ChooseOriginal)
	}
	doc, digest, err := d.plainText(ctx, original)
	if err != nil {
		return aip.Original{}, err
	}
	return aip.Original{Name: doc.Name, SHA256: digest}, nil
}

func (d *issuing) readVouching() error {
	n, holder, err := access.VouchingRevision(d.selection.Package)
	if err != nil {
		return err
	}
	opened, err := d.archive.OpenStored(holder)
	if err != nil {
		return err
	}
	defer opened.Close()
	d.vouching = opened.Revision(n)
	if slices.ContainsFunc(d.vouching.Entries, func(e record.Entry) bool { return e.CopyOf != "" }) {
		return nil
	}
	// An admission of release 0.1.0 does not say what a copy is of.
	pkg, err := opened.ReadAfresh()
	if err != nil {
		return err
	}
	d.vouching = pkg.Revision(n)
	return nil
}

// statedOriginal returns the original that a revision gives for a converted copy.
func statedOriginal(r *record.Revision, converted record.Entry) (record.Entry, bool) {
	stated, found := findSame(r, converted)
	if !found || stated.Redacted {
		return record.Entry{}, false
	}
	for _, original := range r.Originals() {
		if original.Name == stated.CopyOf {
			return original, true
		}
	}
	return record.Entry{}, false
}

// findSame returns a revision's entry that has the path and the content of another revision's.
func findSame(r *record.Revision, other record.Entry) (record.Entry, bool) {
	for _, e := range r.Entries {
		if e.SHA256 == other.SHA256 && e.Path() == other.Path() {
			return e, true
		}
	}
	return record.Entry{}, false
}
