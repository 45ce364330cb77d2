package bagit_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/export/bagit"
	"archivefs/internal/handout"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const root = "data/" + archivetest.RecordID + "/"

// writeBag puts all of an archive's packages in a bag.
func writeBag(ctx context.Context, e *archivetest.Env, dir string) (bagit.Totals, error) {
	var selections []*handout.Selection
	for p, err := range e.Packages() {
		if err != nil {
			return bagit.Totals{}, err
		}
		s, err := handout.Select(e.Archive, p.ID, handout.Request{})
		if err != nil {
			return bagit.Totals{}, err
		}
		selections = append(selections, s)
	}
	return bagit.Write(ctx, e.Archive, selections, dir)
}

func mustWriteBag(t *testing.T, e *archivetest.Env) (string, bagit.Totals) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "bag")
	totals, err := writeBag(t.Context(), e, dir)
	testenv.Check(t, err)
	return dir, totals
}

func withDocument(name, text string) *fixture.NEO2 {
	return &fixture.NEO2{Title: "지침", Documents: []fixture.Document{{Name: name, Data: []byte(text)}}}
}

func wantInFile(t *testing.T, dir, name, want string) {
	t.Helper()
	got := string(testenv.ReadFile(t, filepath.Join(dir, name)))
	if !strings.Contains(got, want) {
		t.Errorf("%s lacks %q:\n%s", name, want, got)
	}
}

func TestABagIsCompleteAndValid(t *testing.T) {
	e := archivetest.New(t)
	second := withDocument("본문.txt", "second")
	second.Revises = withDocument("초안.txt", "first")
	e.Admit(second.Bytes(), archivetest.Records(1)[0])
	dir, totals := mustWriteBag(t, e)

	checked := string(testenv.Run(t, dir, "sha256sum", "--strict", "--check", "manifest-sha256.txt", "tagmanifest-sha256.txt"))
	var found bagit.Totals
	for name, digest := range testenv.ReadTree(t, dir) {
		if digest == "folder" || name == "tagmanifest-sha256.txt" {
			continue
		}
		if !strings.Contains("\n"+checked, "\n"+name+": ") {
			t.Errorf("%s is in no manifest", name)
		}
		if strings.HasPrefix(name, root+"revisions/2/") {
			t.Errorf("%s repeats the latest revision", name)
		}
		if strings.HasPrefix(name, "data/") {
			found.Files++
			found.Bytes += int64(len(testenv.ReadFile(t, filepath.Join(dir, name))))
		}
	}
	if totals != found {
		t.Errorf("the totals are %+v, and the payload has %+v", totals, found)
	}
	wantInFile(t, dir, "bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n")
	wantInFile(t, dir, "bag-info.txt", fmt.Sprintf("\nPayload-Oxum: %d.%d\n", found.Bytes, found.Files))
	for _, id := range e.IDs() {
		wantInFile(t, dir, "bag-info.txt", "\nExternal-Identifier: "+id+"\n")
	}
	wantInFile(t, dir, root+"originals/본문.txt", "second")
	wantInFile(t, dir, root+"revisions/1/originals/초안.txt", "first")
}

// RFC 8493, 2.1.3.
func TestAPercentSignIsEncodedInTheManifest(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(withDocument("100%.txt", "abc").Bytes())
	dir, _ := mustWriteBag(t, e)
	wantInFile(t, dir, "manifest-sha256.txt", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  "+root+"originals/100%25.txt\n")
	wantInFile(t, dir, root+"originals/100%.txt", "abc")
}

func TestPREMISDescribesFilesAndEvents(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(withDocument("a.txt", "abc").Bytes())
	_, err := e.Record(store.Event{Type: store.TypeDissemination, ID: archivetest.RecordID, Outcome: store.OK, Detail: "<a>&\x01"})
	testenv.Check(t, err)
	dir, _ := mustWriteBag(t, e)
	const file = "//*[*[local-name()='originalName']='a.txt']"
	for _, c := range []struct{ xpath, want string }{
		{"namespace-uri(/*)", "http://www.loc.gov/premis/v3"},
		{"string(/*/*[1]/*[local-name()='originalName'])", "지침"},
		{"string(" + file + "//*[local-name()='messageDigest'])", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"},
		{"string(" + file + "//*[local-name()='size'])", "3"},
		{"string(//*[local-name()='eventType'])", "ingestion"},
		{"string(//*[*='dissemination']//*[local-name()='eventDetail'])", "<a>&\uFFFD"},
		{"count(/*/*[local-name()='agent'])", "1"},
	} {
		got := strings.TrimSpace(string(testenv.Run(t, dir, "xmllint", "--nonet", "--xpath", c.xpath, root+"premis.xml")))
		if got != c.want {
			t.Errorf("%s is %q, want %q", c.xpath, got, c.want)
		}
	}
}

func TestAFailureChangesNothing(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(withDocument("a.txt", "abc").Bytes())
	parent := t.TempDir()
	testenv.WriteFile(t, filepath.Join(parent, "taken", "mine"), []byte("mine"))
	before := testenv.ReadTree(t, parent)

	_, err := writeBag(t.Context(), e, filepath.Join(parent, "taken"))
	if err == nil || !strings.Contains(err.Error(), "taken") {
		t.Errorf("a folder in use: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = writeBag(ctx, e, filepath.Join(parent, "interrupted"))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt: got %v", err)
	}
	testenv.FlipBit(t, e.Path(e.Latest(archivetest.RecordID).PartFile(0)), 100, 0)
	_, err = writeBag(t.Context(), e.Copy(), filepath.Join(parent, "damaged"))
	if err == nil || !strings.Contains(err.Error(), archivetest.RecordID) {
		t.Errorf("a damaged package: got %v", err)
	}
	diff := cmp.Diff(before, testenv.ReadTree(t, parent))
	if diff != "" {
		t.Error(diff)
	}
}

func TestPREMISHasEachDocumentsFormat(t *testing.T) {
	e := archivetest.New(t)
	hwp := testenv.ReadFile(t, testenv.Shared(t, "public/hwp/testHWP_3.0.hwp"))
	pdf := testenv.ReadFile(t, testenv.Shared(t, "public/documents/pdfa-1b-pass.pdf"))
	e.Admit((&fixture.NEO2{Documents: []fixture.Document{
		{Name: "a.doc", Data: hwp, Copy: &fixture.Document{Name: "a.pdf", Data: pdf}},
		{Name: "cut.pdf", Data: pdf[:500]},
		{Name: "b.bin", Data: fixture.Random(1, 500)},
	}}).Bytes())
	dir, _ := mustWriteBag(t, e)
	for name, want := range map[string]string{
		"a.doc":   "application/x-hwp Hangul Word Processor Document 3 PRONOM fmt/1083 specification Its name has the extension of another format.",
		"a.pdf":   "application/pdf Portable Document Format 1.4 PRONOM fmt/354 specification It claims to be PDF/A-1b, which has not been validated.",
		"cut.pdf": "application/pdf Portable Document Format 1.4 PRONOM fmt/18 specification It will not open: the PDF has no trailer at its end, so it is truncated.",
		"b.bin":   "application/octet-stream",
	} {
		xpath := "//*[*[local-name()='originalName']='" + name + "']//*[local-name()='format']//text()"
		got := strings.Join(strings.Fields(string(testenv.Run(t, dir, "xmllint", "--nonet", "--xpath", xpath, root+"premis.xml"))), " ")
		if got != want {
			t.Errorf("the format of %s is %q, want %q", name, got, want)
		}
	}
}
