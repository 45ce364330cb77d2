package pack

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"os"
	"path/filepath"
	"slices"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Value is one thing that a package would say or hold.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// DryRun returns what Pack would, with the values that it would sign. The package is made in a temporary folder with
// a throwaway key, verified and removed, so it meets every check. The maker need not have a signer.
func (m *Maker) DryRun(ctx context.Context, name record.Format, r Request) (Result, error) {
	failed := Result{Path: r.Out, Defaults: []string{}, Warnings: []Warning{}}
	if disk.Exists(r.Out) && (!m.Replace || m.Folder) {
		return failed, disk.ErrOutputExists(r.Out)
	}
	trial := *m
	var err error
	if trial.Signer, err = standIn(m.Signer, m.Now()); err != nil {
		return failed, err
	}
	if m.Lock != nil {
		trial.Lock = trial.Signer
	}
	if !m.locksWithSigningKey() {
		if trial.Lock, err = standIn(m.Lock, m.Now()); err != nil {
			return failed, err
		}
	}
	dir, err := os.MkdirTemp("", "archivefs-dry-run-")
	if err != nil {
		return failed, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	r.Out = filepath.Join(dir, "package")
	trial.listValues = true
	result, err := trial.Pack(ctx, name, r)
	result.Path = failed.Path
	return result, err
}

// standIn returns a signer with a new key and the names of another, from which a package takes its defaults.
func standIn(signer *pki.Signer, now time.Time) (*pki.Signer, error) {
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: schema.Unknown}, NotBefore: now.Add(-time.Hour), NotAfter: now.AddDate(0, 0, 1), KeyUsage: x509.KeyUsageDigitalSignature,
	}
	if signer != nil {
		template.Subject, template.EmailAddresses = signer.Certificate.Subject, signer.Certificate.EmailAddresses
		template.NotBefore, template.NotAfter = signer.Certificate.NotBefore, signer.Certificate.NotAfter
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	certificate, err := x509.ParseCertificate(der)
	return &pki.Signer{Key: key, Certificate: certificate}, err
}

// valuesOf lists a draft's settings and files.
func valuesOf(d *draft.Draft) []Value {
	var values []Value
	for _, s := range d.Settings {
		field, ok := draft.FieldOf(s)
		if ok {
			s.Name = string(field)
			// A later setting, such as a flag's, replaces an earlier one.
			values = slices.DeleteFunc(values, func(earlier Value) bool { return earlier.Name == s.Name })
		}
		values = append(values, flatten("", s)...)
	}
	for _, doc := range d.Documents {
		values = append(values, Value{"document", doc.Name})
		for _, s := range doc.Settings {
			values = append(values, flatten("document/", s)...)
		}
		if doc.Copy != nil {
			values = append(values, Value{"copy", doc.Copy.Name})
		}
		if doc.Working != nil {
			values = append(values, Value{"working-copy", doc.Working.Name})
		}
		if doc.Redacted != nil {
			values = append(values, Value{"redacted", doc.Redacted.Name})
		}
	}
	return values
}

func flatten(parent string, s schema.Setting) (values []Value) {
	for _, item := range s.Items {
		if item.Children == nil {
			values = append(values, Value{parent + s.Name, item.Text})
		}
		for _, child := range item.Children {
			values = append(values, flatten(parent+s.Name+"/", child)...)
		}
	}
	return values
}
