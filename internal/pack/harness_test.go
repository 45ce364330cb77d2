package pack_test

import (
	"crypto/x509"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/schema"
	"archivefs/internal/fsview"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

var formats = []record.Format{record.NEO2, record.NEO3, record.AIP}

func writerOf(t *testing.T, name record.Format) format.Writer {
	t.Helper()
	writer, ok := all.Find[format.Writer](name)
	if !ok {
		t.Fatalf("%s cannot be written", name)
	}
	return writer
}

func validNow(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) }

var clerk = sync.OnceValue(func() *fixture.Identity { return fixture.Root().Issue("기록관", fixture.RSAKey(), validNow) })

func signerOf(id *fixture.Identity) *pki.Signer {
	return &pki.Signer{Key: id.Key, Certificate: id.Certificate, Chain: id.Chain}
}

// office makes packages in a folder of its own.
type office struct {
	pack.Maker
	t    *testing.T
	dir  string
	made int
}

func newOffice(t *testing.T) *office {
	t.Helper()
	o := &office{Maker: pack.Maker{Signer: signerOf(clerk()), Now: time.Now}, t: t, dir: t.TempDir()}
	o.file("root.pem", fixture.Root().PEM())
	return o
}

func (o *office) file(name string, data []byte) string {
	return testenv.WriteFile(o.t, filepath.Join(o.dir, name), data)
}

// request has settings given as names and values in turn, and one document.
func (o *office) request(pairs ...string) pack.Request {
	o.made++
	r := pack.Request{Out: filepath.Join(o.dir, fmt.Sprint("package-", o.made))}
	for i := 0; i < len(pairs); i += 2 {
		r.Settings = append(r.Settings, schema.NewSetting(pairs[i], pairs[i+1], pairs[i]))
	}
	r.Document(o.file(fmt.Sprintf("문서 %d.hwp", o.made), fixture.Random(uint64(o.made), 1000)))
	return r
}

func (o *office) pack(format record.Format, r pack.Request) string {
	o.t.Helper()
	_, err := o.Pack(o.t.Context(), format, r)
	testenv.Check(o.t, err)
	return r.Out
}

// open verifies a package strictly, and wants the findings given. It overlooks that the office has one key, and seldom names a file (철).
func (o *office) open(path string, findings ...string) *archive.Opened {
	o.t.Helper()
	opened, err := archive.OpenPath(o.t.Context(), path, formattest.Trust(), archive.Options{})
	testenv.Check(o.t, err)
	o.t.Cleanup(opened.Close)
	found := slices.DeleteFunc(slices.Clone(opened.Findings), func(f record.Finding) bool {
		return f.Code == record.SelfLocked || f.Code == record.NoFileID
	})
	formattest.WantFindings(o.t, found, findings...)
	return opened
}

func (o *office) shell(script string) {
	o.t.Helper()
	for _, tool := range []string{"xmllint", "xmlsec1", "openssl", "unzip"} {
		testenv.Command(o.t, tool)
	}
	testenv.Run(o.t, o.dir, "sh", "-ec", script)
}

// extract ingests packages, which must each be the next revision of one id, and returns the folder that extract writes.
func extract(t *testing.T, e *archivetest.Env, paths ...string) string {
	t.Helper()
	var id string
	for i, path := range paths {
		r := e.IngestPaths(archive.Options{}, path)[0]
		if r.Status != archive.Ingested || i > 0 && (r.ID != id || r.Revision < i+1) {
			t.Fatalf("after %s: %+v", id, r)
		}
		id = r.ID
	}
	dir, err := fsview.New(e.Archive, access.Owner).Package(id)
	testenv.Check(t, err)
	out := t.TempDir()
	testenv.Check(t, (&fsview.Extraction{Failed: func(_ string, err error) { t.Error(err) }}).Extract(t.Context(), dir, out))
	return out
}
