package fsview_test

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const id = archivetest.RecordID

// extract returns the files that come out, and the names of those that do not.
func extract(t *testing.T, e *archivetest.Env) (tree testenv.Tree, failed []string) {
	t.Helper()
	dir, err := fsview.New(e.Archive, access.Owner).Package(id)
	testenv.Check(t, err)
	dest := t.TempDir()
	x := fsview.Extraction{Failed: func(name string, err error) {
		if _, damage := errors.AsType[*store.Damage](err); !damage {
			t.Errorf("%s: %v", name, err)
		}
		failed = append(failed, strings.TrimPrefix(name, dest+"/"))
	}}
	testenv.Check(t, x.Extract(t.Context(), dir, dest))
	if err := x.Extract(t.Context(), dir, dest); !errors.Is(err, fs.ErrExist) {
		t.Errorf("extracting over it: %v", err)
	}
	tree = testenv.ReadTree(t, dest)
	maps.DeleteFunc(tree, func(_ string, digest testenv.Digest) bool { return digest == "folder" })
	return tree, failed
}

func TestLayout(t *testing.T) {
	e := archivetest.New(t)
	old, changed, pdf := []byte("old"), []byte("new"), &fixture.Document{Name: "a.pdf", Data: []byte("pdf")}
	first := &fixture.NEO2{Documents: []fixture.Document{{Name: "a.hwp", Data: old, Copy: pdf}}}
	second := &fixture.NEO2{Documents: []fixture.Document{{Name: "a.hwp", Data: changed}}, Revises: first}
	e.Admit(second.Bytes(), first.Bytes())
	tree, _ := extract(t, e)
	for name, data := range map[string][]byte{
		"originals/a.hwp": changed, "package/package-0": second.Bytes(), "signatures/signature-1.cer": fixture.Signer().Certificate.Raw,
		"revisions/2/originals/a.hwp": changed, "revisions/1/originals/a.hwp": old, "revisions/1/preservation/a.pdf": pdf.Data,
		"revisions/1/package/package-1": first.Bytes(),
	} {
		if tree[name] != testenv.DigestOf(data) {
			t.Errorf("%s is wrong or absent", name)
		}
	}
	top := slices.DeleteFunc(slices.Sorted(maps.Keys(tree)), func(name string) bool { return strings.HasPrefix(name, "revisions/") })
	if diff := cmp.Diff([]string{
		"fixity.txt", "metadata.xml", "originals/a.hwp", "package/package-0",
		"signatures/lock-1.cer", "signatures/lock-1.sig", "signatures/signature-1.cer", "signatures/signature-1.sig", "summary.html",
	}, top); diff != "" {
		t.Error(diff)
	}
}

func TestWhatSurvivesDamage(t *testing.T) {
	source := archivetest.New(t)
	documents := []fixture.Document{{Name: "a", Data: fixture.Random(1, 600<<10)}, {Name: "b", Data: fixture.Random(2, 600<<10)}}
	source.Admit((&fixture.NEO2{Documents: documents}).Bytes())
	whole, _ := extract(t, source)
	for file, lost := range map[string][]string{
		"v1/content/package/package-0": {"originals/a", "package/package-0"},
		"v1/content/chunks.sha256":     nil,
		"inventory.json":               nil,
	} {
		e := source.Copy()
		testenv.FlipBit(t, e.Path(path.Join(store.ObjectDir(source.Latest(id).Object), file)), 100, 0)
		want := maps.Clone(whole)
		for _, name := range lost {
			delete(want, name)
			delete(want, "revisions/1/"+name)
		}
		if got, failed := extract(t, e); !maps.Equal(got, want) || len(failed) != 2*len(lost) {
			t.Errorf("with %s damaged, %v failed:\n%s", file, failed, cmp.Diff(want, got))
		}
	}
	gone := source.Copy()
	testenv.Check(t, os.RemoveAll(gone.Path(store.ObjectDir(source.Latest(id).Object))))
	if _, failed := extract(t, gone); len(failed) == 0 {
		t.Error("a missing package was extracted with no failure")
	}
}
