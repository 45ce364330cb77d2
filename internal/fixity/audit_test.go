package fixity_test

import (
	"bytes"
	"crypto/x509"
	"os"
	"path"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

const (
	id  = archivetest.RecordID
	day = 24 * time.Hour
)

var large = []fixture.Document{{Name: "큰 문서.hwp", Data: fixture.Random(1, 1<<20)}}

// audit returns the verdicts on the stored revisions, and that on the store's own files.
func audit(e *archivetest.Env, opts fixity.Options) (verdicts []fixity.Verdict, own fixity.Verdict) {
	e.T.Helper()
	_, err := fixity.Audit(e.T.Context(), e.Archive, opts, func(v fixity.Verdict, _ store.Head) {
		if v.Object == "" {
			own = v
		} else {
			verdicts = append(verdicts, v)
		}
	})
	testenv.Check(e.T, err)
	return verdicts, own
}

func want(t *testing.T, v fixity.Verdict, status store.Outcome, findings ...string) {
	t.Helper()
	if formattest.WantFindings(t, v.Findings, findings...); v.Status != status {
		t.Errorf("%s is %s, want %s", v.ID, v.Status, status)
	}
}

// wantOne audits a store of one object.
func wantOne(t *testing.T, e *archivetest.Env, opts fixity.Options, status store.Outcome, findings ...string) fixity.Verdict {
	t.Helper()
	verdicts, _ := audit(e, opts)
	if len(verdicts) != 1 {
		t.Fatalf("%d verdicts", len(verdicts))
	}
	want(t, verdicts[0], status, findings...)
	return verdicts[0]
}

func TestDamageIsPlaced(t *testing.T) {
	for name, data := range map[string][]byte{
		"neo2": (&fixture.NEO2{Documents: large}).Bytes(), "neo3": fixture.NEO3{Documents: large}.Members().Zip(), "aip": fixture.AIP{Documents: large}.Bytes(),
	} {
		t.Run(name, func(t *testing.T) {
			e := archivetest.New(t)
			file := e.Latest(e.Admit(data)[0].ID).PartFile(1)
			wantOne(t, e, fixity.Options{}, store.OK)
			testenv.FlipBit(t, e.Path(file), 600_000, 0)
			for _, quick := range []bool{false, true} {
				f := wantOne(t, e, fixity.Options{Quick: quick}, store.Damaged, "error digest-mismatch: between offset 524288 and 786432 (it holds originals/큰 문서.hwp)").Findings[0]
				if f.File != file || *f.Range != (record.Span{Offset: 512 << 10, Length: 256 << 10}) {
					t.Errorf("%+v", f)
				}
			}
			testenv.WriteFile(t, e.Path(file), append(slices.Clone(data), 0))
			wantOne(t, e, fixity.Options{}, store.Damaged, "error digest-mismatch")
			testenv.WriteFile(t, e.Path(file), data[:len(data)-1])
			wantOne(t, e, fixity.Options{}, store.Damaged, "error digest-mismatch")
			testenv.Check(t, os.Remove(e.Path(file)))
			wantOne(t, e, fixity.Options{}, store.Damaged, "error missing: "+file)
			testenv.WriteFile(t, e.Path(file), data)
			wantOne(t, e, fixity.Options{}, store.OK)
		})
	}
}

func TestVanishedObjectIsNoticedWithoutTheIndex(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes())
	testenv.Check(t, os.RemoveAll(e.Path(store.ObjectDir(e.Latest(id).Object))))
	wantOne(t, e.Copy(), fixity.Options{Quick: true}, store.Missing, "error missing: copy again")
}

// Someone who can write the store can make every stored digest agree. Only the signatures then tell.
func TestFullAuditVerifiesSignatures(t *testing.T) {
	source, e := archivetest.New(t), archivetest.New(t)
	data := (&fixture.NEO2{Documents: large}).Bytes()
	source.Admit(data)
	var workspace *store.Workspace
	testenv.Check(t, e.Store().Update(func(tx *store.Tx) (err error) {
		workspace, err = tx.NewWorkspace(func() error { return nil })
		return err
	}))
	staged, err := workspace.Stage()
	testenv.Check(t, err)
	data[600_000] ^= 'a' ^ 'A'
	_, err = staged.Add(store.Part{Path: "package/forged"}, bytes.NewReader(data))
	testenv.Check(t, err)
	staged.Admission.ID, staged.Admission.Package = id, source.Latest(id).Package
	testenv.Check(t, staged.Seal())
	testenv.Check(t, e.Store().Update(func(tx *store.Tx) error { return tx.Install(staged) }))

	wantOne(t, e, fixity.Options{Quick: true}, store.OK)
	wantOne(t, e, fixity.Options{}, store.Damaged, "error signature-mismatch")
	wantOne(t, e, fixity.Options{Quick: true}, store.OK)
	if p, _ := e.Package(id); p.Outcome() != store.Damaged {
		t.Error("a quick audit cleared what only the signatures showed")
	}
}

func TestVerdictDoesNotDecay(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes())
	e.Pass(100 * 365 * day)
	wantOne(t, e, fixity.Options{}, store.OK)
	crl, err := x509.ParseRevocationList(fixture.Root().Revoke(fixture.Signer().Certificate, fixture.SigningTime.Add(-day)))
	testenv.Check(t, err)
	_, err = e.AddTrust([]pki.Item{{CRL: crl}})
	testenv.Check(t, err)
	wantOne(t, e, fixity.Options{}, store.OK, "warning certificate-invalid: revoked")
	_, err = e.RemoveTrust(record.Sum(fixture.Root().Certificate.Raw))
	testenv.Check(t, err)
	wantOne(t, e, fixity.Options{}, store.OK, "warning untrusted-signer")
}

func TestWaiverCoversOnlyWhatWasFound(t *testing.T) {
	e := archivetest.New(t)
	members := fixture.NEO3{Documents: large}.Members().With("Original Content/큰 문서.hwp", fixture.Random(2, 1<<20))
	r := e.Try(archive.Policy{Accept: []record.Code{record.DigestMismatch}}, members.Zip())[0]
	wantOne(t, e, fixity.Options{}, store.OK, "warning digest-mismatch: it was altered")
	testenv.FlipBit(t, e.Path(e.Latest(r.ID).PartFile(1)), 5000, 1)
	wantOne(t, e, fixity.Options{}, store.Damaged, "warning digest-mismatch: it was altered", "error digest-mismatch: differs from what was stored")
}

// flaky spoils the reads of package files.
type flaky struct {
	disk.FS
	err          error
	cacheIsWrong atomic.Bool
}

func (f *flaky) ReadAt(name string, p []byte, offset int64) (int, error) {
	n, err := f.FS.ReadAt(name, p, offset)
	if strings.Contains(name, "/package/") && f.err != nil {
		return 0, f.err
	}
	if strings.HasPrefix(name, "objects/") && n > 0 && f.cacheIsWrong.Load() {
		p[0] ^= 1
	}
	return n, err
}

func TestCouldNotCheckIsNotDamage(t *testing.T) {
	source := archivetest.New(t)
	source.Admit((&fixture.NEO2{Documents: large}).Bytes())
	fsys := &flaky{FS: source.Config.Store, err: syscall.EIO}
	e := archivetest.Open(t, fsys)
	wantOne(t, e, fixity.Options{}, store.Unchecked, "warning unreadable: input/output error")
	fsys.err = nil
	fsys.cacheIsWrong.Store(true)
	wantOne(t, e, fixity.Options{}, store.OK)
}

func TestStraysAreReportedAndKept(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes())
	strays := []string{path.Join(store.ObjectDir(e.Latest(id).Object), "v1/content/note"), "note", "objects/note", "log/note", "trust/root.pem"}
	for _, name := range strays {
		testenv.WriteFile(t, e.Path(name), []byte("x"))
	}
	verdicts, own := audit(e, fixity.Options{})
	want(t, verdicts[0], store.OK, "warning stray: "+strays[0])
	want(t, own, store.OK, "warning stray: note", "warning stray: objects/note", "warning stray: log/note", "warning stray: trust/root.pem")
	for _, name := range strays {
		testenv.ReadFile(t, e.Path(name))
	}
}

func TestObjectWithoutItsEventIsAdopted(t *testing.T) {
	e := archivetest.New(t)
	copied := e.Copy()
	copied.IDs()
	stranger := fixture.NewRoot("other").Issue("signer", fixture.RSAKey(), nil)
	e.Try(archive.Policy{Accept: []record.Code{record.UntrustedSigner}}, (&fixture.NEO2{Signer: stranger}).Bytes())
	dir := store.ObjectDir(e.Latest(id).Object)
	testenv.Check(t, os.CopyFS(copied.Path(dir), os.DirFS(e.Path(dir))))
	if got := copied.Copy().IDs(); !slices.Equal(got, []string{id}) {
		t.Errorf("a new index lists %v", got)
	}
	verdicts, own := audit(copied, fixity.Options{})
	want(t, own, store.OK, "info adopted: "+id)
	want(t, verdicts[0], store.OK, "warning untrusted-signer")
	_, own = audit(copied.Copy(), fixity.Options{})
	want(t, own, store.OK)
}

func TestScannerTakesTheLongestUncheckedFirst(t *testing.T) {
	e := archivetest.New(t)
	var ids []string
	for _, data := range archivetest.Records(4) {
		ids = append(ids, e.Admit(data)[0].ID)
		e.Pass(day)
	}
	audit(e, fixity.Options{IDs: ids[:1]})
	audit(e, fixity.Options{IDs: ids[1:2], Quick: true})
	// Each round has a new scanner and a new index: its place is in the store.
	round := func(passed time.Duration) (checked []string) {
		fresh := archivetest.Open(t, e.Config.Store)
		fresh.Pass(passed)
		scanner := fixity.Scrubber{Archive: fresh.Archive, Every: 30 * day, Report: func(v fixity.Verdict) {
			if v.ID != "" {
				checked = append(checked, v.ID)
			}
		}}
		_, err := scanner.Round(t.Context())
		testenv.Check(t, err)
		return checked
	}
	for _, c := range []struct {
		passed time.Duration
		want   []string
	}{{29 * day, nil}, {32*day + time.Hour, ids[1:3]}, {32*day + time.Hour, nil}, {40 * day, []string{ids[3], ids[0]}}} {
		if got := round(c.passed); !slices.Equal(got, c.want) {
			t.Errorf("after %v it checked %v, want %v", c.passed, got, c.want)
		}
	}
}
