package lifecycle

import (
	"bytes"
	_ "embed"
	"html/template"
	"slices"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/webpage"
)

// SignatureSuffix follows a certificate's name in that of its signature.
const SignatureSuffix = ".p7s"

//go:embed certificate.html
var certificateSource string

var certificatePage = webpage.Template(certificateSource, template.FuncMap{"shortName": pki.ShortName})

// Certificate is a page that says what was destroyed. It is begun before anything is, so that a wrong name stops the work in time.
type Certificate struct {
	page, signature *disk.Output
	signer          *pki.Signer
}

// NewCertificate begins one, which must be discarded. signer may be nil.
func NewCertificate(name string, signer *pki.Signer) (*Certificate, error) {
	page, err := disk.NewOutput(name, false)
	if err != nil {
		return nil, err
	}
	c := &Certificate{page: page, signer: signer}
	if signer != nil {
		if c.signature, err = disk.NewOutput(name+SignatureSuffix, false); err != nil {
			page.Discard()
			return nil, err
		}
	}
	return c, nil
}

// Discard removes what is unfinished.
func (c *Certificate) Discard() {
	c.page.Discard()
	if c.signature != nil {
		c.signature.Discard()
	}
}

type certificateData struct {
	StoreID, Signer string
	Issued          time.Time
	Head            store.Head
	Removals        []*archive.Removal
}

// Write certifies those of the removals whose bytes are gone. The signature is CMS SignedData with the page inside it.
func (c *Certificate) Write(a *archive.Archive, removals []*archive.Removal) error {
	data := certificateData{StoreID: a.ID(), Issued: a.Now()}
	data.Removals = slices.DeleteFunc(slices.Clone(removals), func(r *archive.Removal) bool { return r.Err != nil })
	var err error
	if data.Head, err = a.Head(); err != nil {
		return err
	}
	if c.signer != nil {
		data.Signer = pki.Name(c.signer.Certificate.RawSubject)
	}
	var page bytes.Buffer
	if err := certificatePage().Execute(&page, data); err != nil {
		return err
	}
	if err := commit(c.page, page.Bytes()); err != nil || c.signer == nil {
		return err
	}
	signature, err := c.signer.SignCMS(page.Bytes(), "archivefs-disposal-1", data.Issued)
	if err != nil {
		return err
	}
	return commit(c.signature, signature)
}

func commit(out *disk.Output, data []byte) error {
	if _, err := out.Write(data); err != nil {
		return err
	}
	return out.Commit()
}
