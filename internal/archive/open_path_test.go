package archive_test

import (
	"bytes"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/fsview"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAPackageThatChangesAfterItsCheckIsNotUnpacked(t *testing.T) {
	data := (&fixture.NEO2{Documents: []fixture.Document{{Name: "본문.hwp", Data: bytes.Repeat([]byte{0}, 3000)}}}).Bytes()
	path, out := archivetest.Files(t, data)[0], t.TempDir()
	opened, catalogued, err := archive.OpenAndCatalogue(t.Context(), path, pki.NewTrust(pki.Item{Certificate: fixture.Root().Certificate}), archive.Options{})
	testenv.Check(t, err)
	defer opened.Close()
	testenv.WriteFile(t, path, bytes.Replace(data, []byte("AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"), []byte("AAAAAAAAAAAAAAAABAAAAAAAAAAAAAAA"), 1))
	failed := 0
	x := fsview.Extraction{Failed: func(string, error) { failed++ }}
	testenv.Check(t, x.Extract(t.Context(), fsview.OfPackage(opened, catalogued), out))
	// The document and the package, each also under revisions/.
	if tree := testenv.ReadTree(t, out); failed != 4 || tree["originals/본문.hwp"] != "" || tree["metadata.xml"] == "" {
		t.Errorf("%d failed, and there is %v", failed, tree)
	}
}
