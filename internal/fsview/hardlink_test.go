package fsview_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestExtractStoresRepeatedContentOnce(t *testing.T) {
	e := archivetest.New(t)
	var revised *fixture.NEO2
	for _, text := range []string{"one", "two", "six"} {
		documents := []fixture.Document{{Name: "kept", Data: []byte("kept")}, {Name: "changed", Data: []byte(text)}}
		revised = &fixture.NEO2{Documents: documents, Revises: revised}
	}
	e.Admit(revised.Bytes())
	dir, err := fsview.New(e.Archive, access.Owner).Package(id)
	testenv.Check(t, err)
	failed := func(name string, err error) { t.Errorf("%s: %v", name, err) }
	copying, copied := fsview.Extraction{Failed: failed}, t.TempDir()
	linking, linked := fsview.Extraction{Failed: failed, Link: true}, t.TempDir()
	testenv.Check(t, copying.Extract(t.Context(), dir, copied))
	testenv.Check(t, linking.Extract(t.Context(), dir, linked))
	if diff := cmp.Diff(testenv.ReadTree(t, copied), testenv.ReadTree(t, linked)) + cmp.Diff(copying.Written, linking.Written); diff != "" {
		t.Error(diff)
	}
	stat := func(name string) os.FileInfo {
		info, err := os.Stat(filepath.Join(linked, name))
		testenv.Check(t, err)
		return info
	}
	for _, name := range []string{"package/package-0", "originals/kept"} {
		for _, n := range []string{"1", "2", "3"} {
			if !os.SameFile(stat(name), stat(filepath.Join("revisions", n, name))) {
				t.Errorf("revision %s has its own copy of %s", n, name)
			}
		}
	}

	// A file that is no longer what was written is copied again.
	testenv.Check(t, os.WriteFile(filepath.Join(linked, "originals/kept"), []byte("edit"), 0o666))
	again := t.TempDir()
	testenv.Check(t, linking.Extract(t.Context(), dir, again))
	if diff := cmp.Diff(testenv.ReadTree(t, copied), testenv.ReadTree(t, again)); diff != "" {
		t.Error(diff)
	}
}
