package archive

import (
	"crypto/x509"
	"encoding/json"
	"io"
	"path"
	"slices"
	"strings"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// maxClaimsSize bounds, in bytes of JSON, what the log and the index keep of a package's revisions.
const maxClaimsSize = 400 << 10

// boundClaims drops claims that are too large to keep. The record is then not open.
func boundClaims(pkg *record.Package, report *record.Report) {
	encoded, _ := json.Marshal(pkg.Claims)
	if len(encoded) > maxClaimsSize {
		pkg.Claims = record.Claims{}
		report.Errorf(record.Limit, "revisions", "their rights and signers pass the limit of %d KiB", maxClaimsSize>>10)
	}
}

// describer reads the claims of objects that release 0.1.0 admitted. Only the index calls it, one object at a time.
type describer struct {
	store *store.Store
	// trust has the certificates among items.
	trust *pki.Trust
	items []index.TrustItem
}

func (d *describer) claims(o *index.Object, items []index.TrustItem) (record.Claims, error) {
	object, err := d.store.OpenObject(o.Key, o.ObjectSummary)
	if err != nil {
		return record.Claims{}, err
	}
	pkg := &object.Package
	if pkg.Statements != nil {
		return pkg.Claims, nil
	}
	if len(pkg.Revisions) == 0 {
		return record.Claims{Statements: make([]record.Statement, len(pkg.Lineage))}, nil
	}
	d.loadTrust(items)
	opened, err := openObject(object, o)
	if err != nil {
		return record.Claims{}, err
	}
	defer opened.Close()
	pkg = opened.Package
	if len(pkg.Revisions) < len(pkg.Lineage) || len(pkg.Latest().External) > 0 {
		return d.readAgain(opened)
	}
	for i := range pkg.Revisions {
		if err := d.complete(opened, &pkg.Revisions[i]); err != nil {
			return record.Claims{}, err
		}
	}
	pkg.StateRevisions()
	boundClaims(pkg, &record.Report{})
	return pkg.Claims, nil
}

func (d *describer) loadTrust(items []index.TrustItem) {
	if d.trust != nil && slices.Equal(items, d.items) {
		return
	}
	var certificates []pki.Item
	for _, item := range items {
		if item.CRL {
			continue
		}
		// Without one that is damaged, a signer is known by its own key and subject alone.
		data, _ := d.store.ReadTrust(item.TrustChange)
		parsed, _ := pki.ParseItems(data)
		certificates = append(certificates, parsed...)
	}
	d.trust, d.items = pki.NewTrust(certificates...), items
}

// readAgain is for a package whose admission does not describe all its revisions or documents.
func (d *describer) readAgain(opened *Opened) (record.Claims, error) {
	src := opened.Source
	src.Admitted = nil
	pkg, _, err := Read(src, d.trust)
	if err != nil {
		return record.Claims{}, err
	}
	certificates, err := certificatesOf(opened, opened.Latest())
	if err != nil {
		return record.Claims{}, err
	}
	if pkg.Statements != nil && slices.ContainsFunc(certificates.signers, pki.OnlyForTLSOrTimeStamps) {
		pkg.Statements[len(pkg.Statements)-1].Signers = nil
	}
	return pkg.Claims, nil
}

// complete gives a revision the rights that this release reads in its metadata, and its signers' keys. It reads no document.
func (d *describer) complete(opened *Opened, revision *record.Revision) error {
	reader, canRead := all.ReaderOf[format.RightsReader](opened.Format)
	metadata, ok := revision.Metadata()
	if canRead && ok {
		root, err := opened.Parse(metadata)
		if err != nil {
			return err
		}
		revision.Summary.Rights = reader.Rights(root)
		dates, hasDates := reader.(format.DateReader)
		if hasDates {
			revision.Summary.TakeDates(dates.Dates(root))
		}
	}
	certificates, err := certificatesOf(opened, revision)
	for i := range revision.Signatures {
		s := &revision.Signatures[i]
		signer := certificates.signerOf(s)
		s.Keys = d.trust.Keys(signer, certificates.all)
		if signer != nil {
			s.Signer, s.Issuer = pki.Name(signer.RawSubject), pki.Name(signer.RawIssuer)
		}
		if signer != nil && pki.OnlyForTLSOrTimeStamps(signer) {
			s.Rule = "" // it proves no signer
		}
	}
	return err
}

// evidence is the certificates in a revision's signatures/ folder. signers are those under which a signature verified.
type evidence struct{ all, signers []*x509.Certificate }

func (e evidence) signerOf(s *record.Signature) *x509.Certificate {
	for _, c := range e.signers {
		if slices.Contains(pki.Spellings(c.RawSubject), s.Signer) && slices.Contains(pki.Spellings(c.RawIssuer), s.Issuer) {
			return c
		}
	}
	return nil
}

func certificatesOf(opened *Opened, revision *record.Revision) (evidence, error) {
	var certificates evidence
	for _, e := range revision.Entries {
		if e.Folder != record.Signatures || path.Ext(e.Name) != ".cer" {
			continue
		}
		data, err := io.ReadAll(io.NewSectionReader(opened.Open(e.Content), 0, e.Size))
		if err != nil {
			return certificates, err
		}
		items, _ := pki.ParseItems(data)
		found := pki.NewTrust(items...).Certificates()
		certificates.all = append(certificates.all, found...)
		if !strings.Contains(e.Name, "-chain-") {
			certificates.signers = append(certificates.signers, found...)
		}
	}
	return certificates, nil
}
