package archive_test

import (
	"bytes"
	"os"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAnUpgradedStoreKeepsItsFormatThroughDamage(t *testing.T) {
	e := archivetest.New(t)
	first := testenv.ReadFile(t, e.Path("store.json"))
	_, err := e.Bind(archive.NewBinding(fixture.Signer().Certificate, ""))
	testenv.Check(t, err)
	upgraded := testenv.ReadFile(t, e.Path("store.json"))
	for _, damaged := range [][]byte{first, bytes.Replace(upgraded, []byte(": 2"), []byte(": 3"), 1), {}} {
		testenv.WriteFile(t, e.Path("store.json"), damaged)
		_, err := e.Copy().RestoreMetadata(nil)
		testenv.Check(t, err)
		_, err = e.RestoreMetadata(nil)
		testenv.Check(t, err)
		if got := testenv.ReadFile(t, e.Path("store.json")); !bytes.Equal(got, upgraded) {
			t.Errorf("%q was repaired to %q", damaged, got)
		}
	}
	testenv.Check(t, os.Remove(e.Path("store.json")))
	_, _, err = archive.Init(e.Config)
	testenv.Check(t, err)
	if got := testenv.ReadFile(t, e.Path("store.json")); !bytes.Equal(got, upgraded) {
		t.Errorf("init wrote %q", got)
	}
}
