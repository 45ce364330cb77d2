package archive_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/archive"
	"archivefs/internal/content/clamd"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/clamdtest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// scanning is an archive with a mock scanner, which fails or passes over the documents that say so.
type scanning struct {
	*archivetest.Env
	mock    *clamdtest.Mock
	scanner *clamd.Client
}

func newScanning(t *testing.T) *scanning {
	t.Helper()
	mock := clamdtest.NewMock(t, func(document []byte) string {
		switch string(document) {
		case "fails":
			return clamdtest.HangUp
		case "too long":
			return "INSTREAM size limit exceeded. ERROR"
		}
		return clamdtest.Usual(document)
	})
	scanner, err := clamd.Connect(t.Context(), mock.Socket, clamd.DefaultTimeout)
	testenv.Check(t, err)
	t.Cleanup(scanner.Close)
	return &scanning{archivetest.New(t), mock, scanner}
}

func (s *scanning) ingest(policy archive.Policy, packages ...[]byte) []archive.Result {
	return s.IngestPaths(archive.Options{Policy: policy, Scanner: s.scanner}, archivetest.Files(s.T, packages...)...)
}

func (s *scanning) checkAll() (checks []*archive.VirusCheck, err error) {
	err = s.CheckForViruses(s.T.Context(), s.scanner, s.Packages(), func(c *archive.VirusCheck) { checks = append(checks, c) })
	return checks, err
}

// wantLogged compares the virus checks in the log, each as its outcome and its findings.
func (s *scanning) wantLogged(want ...string) {
	s.T.Helper()
	var got []string
	for e, err := range s.Events() {
		testenv.Check(s.T, err)
		if e.Type != store.TypeVirusCheck {
			continue
		}
		if e.ID == "" || !s.Has(e.Object) || e.Scanner.Engine != "ClamAV 1.4.3" || !strings.Contains(e.Detail, "signatures 27800") {
			s.T.Errorf("the event is %+v", e)
		}
		got = append(got, string(e.Outcome)+scanFindings(e.Findings))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		s.T.Errorf("the log's virus checks:\n%s", diff)
	}
}

func scanFindings(findings []record.Finding) (text string) {
	for _, f := range findings {
		label := string(f.Severity)
		if f.Waived {
			label = "waived"
		}
		if f.Code == record.Virus || f.Code == record.Unscanned {
			text += fmt.Sprintf("; %s %s at %s", label, f.Code, f.Where)
		}
	}
	return text
}

func textDocuments(texts ...string) (documents []fixture.Document) {
	for i, text := range texts {
		documents = append(documents, fixture.Document{Name: fmt.Sprint(i, ".txt"), Data: []byte(text)})
	}
	return documents
}

func recordWith(name string, texts ...string) []byte {
	return (&fixture.NEO2{ID: name, Documents: textDocuments(texts...)}).Bytes()
}

func TestEachDistinctDocumentIsScannedOnceAndDecoded(t *testing.T) {
	// This one is long enough to need its seek table.
	long := strings.Repeat("예산 편성 지침\n", 500_000)
	first := &fixture.NEO2{Documents: textDocuments("dropped", "kept", "kept")}
	s := newScanning(t)
	wantStatuses(t, s.ingest(archive.Policy{},
		(&fixture.NEO2{Revises: first, Documents: textDocuments("new", "kept")}).Bytes(),
		fixture.NEO3{ID: "zip", Documents: textDocuments(long)}.Members().Zip(),
	), archive.Ingested, archive.Ingested)
	if got := s.mock.Documents(); !slices.Equal(got, []string{"dropped", "kept", "new", long}) {
		t.Errorf("the scanner got %.20q", got)
	}
	s.wantLogged("success", "success")
}

func TestVirusRefusesAPackageUnlessItIsWaived(t *testing.T) {
	s := newScanning(t)
	first := &fixture.NEO2{Documents: textDocuments(clamdtest.Marked)}
	infected := (&fixture.NEO2{Revises: first, Documents: textDocuments("clean")}).Bytes()
	s.ingest(archive.Policy{}, recordWith("clean", "text"))
	before := testenv.ReadTree(t, s.Path("."))
	refused := s.ingest(accept(record.Unscanned), infected)
	wantStatuses(t, refused, archive.Rejected)
	if got := scanFindings(refused[0].Findings); got != "; error virus at revision 1, originals/0.txt" || refused[0].Err != nil {
		t.Errorf("it is refused with %q and %v", got, refused[0].Err)
	}
	if diff := cmp.Diff(before, testenv.ReadTree(t, s.Path("."))); diff != "" {
		t.Errorf("the store has changed:\n%s", diff)
	}
	wantStatuses(t, s.ingest(accept(record.Virus), infected, infected), archive.Ingested, archive.Duplicate)
	s.wantLogged("success", "failure; waived virus at revision 1, originals/0.txt")
	if got := scanFindings(s.Latest(id).Waivers()); !strings.Contains(got, "waived virus") {
		t.Errorf("the object's waivers are %q", got)
	}
	s.ValidateOCFL()
}

func TestWhatWasNotScannedIsNotLoggedAsClean(t *testing.T) {
	s := newScanning(t)
	long, unknown := recordWith("long", "text", "too long"), []byte("no package")
	logical := fixture.NEO3{ID: "logical", Logical: true, Documents: documents}.Members().Zip()
	wantStatuses(t, s.ingest(accept(record.Malformed), long, unknown), archive.Rejected, archive.Rejected)
	wantStatuses(t, s.ingest(accept(record.Malformed, record.Unscanned), long, unknown, logical, []byte(clamdtest.Marked)),
		archive.Ingested, archive.Ingested, archive.Ingested, archive.Rejected)
	s.wantLogged("unchecked; waived unscanned at originals/1.txt", "unchecked; waived unscanned at content", "unchecked; warning unscanned at external documents")
}

func TestFailureOfTheScannerAdmitsNothing(t *testing.T) {
	s := newScanning(t)
	results := s.ingest(accept(record.Waivable...), recordWith("a", "text", "fails"))
	if results[0].Err == nil || len(s.IDs()) > 0 {
		t.Errorf("the result is %+v, and the store has %v", results[0], s.IDs())
	}
	s.Admit(recordWith("a", "text", "fails"))
	if checks, err := s.checkAll(); err == nil || len(checks) > 0 {
		t.Errorf("a check of the store gives %+v and %v", checks, err)
	}
	s.wantLogged()
}

func TestReplacementOfADamagedCopyIsScanned(t *testing.T) {
	s, infected := newScanning(t), (&fixture.NEO2{Documents: textDocuments(clamdtest.Marked)}).Bytes()
	s.Admit(infected)
	testenv.FlipBit(t, s.Path(s.Latest(id).PartFile(1)), 10, 0)
	wantStatuses(t, s.ingest(archive.Policy{}, infected), archive.Rejected)
	wantStatuses(t, s.ingest(accept(record.Virus), infected), archive.Ingested)
	s.wantLogged("failure; waived virus at originals/0.txt")
}

func TestCheckOfStoredPackagesChangesNoVerdict(t *testing.T) {
	s := newScanning(t)
	first := &fixture.NEO2{ID: "a", Documents: textDocuments("kept")}
	s.Admit(first.Bytes(), (&fixture.NEO2{ID: "a", Revises: first, Documents: textDocuments("kept", clamdtest.Marked)}).Bytes())
	s.Admit(recordWith("b", "too long"))
	damaged := s.Admit(recordWith("c", "rots"))[0].ID
	testenv.FlipBit(t, s.Path(s.Latest(damaged).PartFile(1)), 10, 0)
	checks, err := s.checkAll()
	testenv.Check(t, err)
	s.wantLogged("success", "failure; error virus at originals/1.txt", "unchecked; warning unscanned at originals/0.txt", "unchecked; warning unscanned at originals/0.txt")
	if len(checks) != 4 || checks[2].Err != nil || checks[3].Err == nil {
		t.Errorf("the checks are %+v", checks)
	}
	if got := s.mock.Documents(); !slices.Equal(got, []string{clamdtest.Marked, "kept", "too long"}) {
		t.Errorf("the scanner got %q", got)
	}
	for o, err := range s.Objects() {
		if err != nil || o.Fixity.Outcome != store.OK {
			t.Errorf("%s is %+v, with %v", o.ID, o.Fixity, err)
		}
	}
}
