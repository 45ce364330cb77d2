package ead_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/export/ead"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// bothForms returns the text of the single page and of all the folder's files.
func bothForms(t *testing.T, e *archivetest.Env, opts ead.Options) []string {
	t.Helper()
	var page, folder strings.Builder
	opts.HTML = true
	_, err := ead.Write(t.Context(), &page, e.Archive, opts)
	testenv.Check(t, err)
	dir := filepath.Join(t.TempDir(), "catalogue")
	_, err = ead.WriteCatalogue(t.Context(), dir, e.Archive, opts)
	testenv.Check(t, err)
	for name, digest := range testenv.ReadTree(t, dir) {
		if digest != "folder" {
			folder.Write(testenv.ReadFile(t, filepath.Join(dir, name)))
		}
	}
	return []string{page.String(), folder.String()}
}

func TestPublicCatalogueHasNoTraceOfAClosedRecord(t *testing.T) {
	e := archivetest.New(t)
	open := &fixture.NEO2{Title: "열린 제목", Documents: []fixture.Document{{Name: "a.hwp", Data: make([]byte, 2048)}}}
	closed := &fixture.NEO2{ID: "R-HIDDEN", Title: "감춘 제목", Documents: []fixture.Document{{Name: "감춘 문서.hwp", Data: make([]byte, 1024)}},
		Edit: fixture.Replace(">공개<", ">비공개<", "<TransactionDateTime>2015", "<TransactionDateTime>1987")}
	e.Admit(open.Bytes(), closed.Bytes())
	whole := bothForms(t, e, ead.Options{})
	for i, public := range bothForms(t, e, ead.Options{Audience: access.Public}) {
		for _, trace := range []string{"감춘 제목", "감춘 문서", "R-HIDDEN", "1987-06", "비공개", ">2건<", "3.0 KiB"} {
			if strings.Contains(public, trace) || !strings.Contains(whole[i], trace) {
				t.Errorf("form %d: %s should be in the whole catalogue only", i, trace)
			}
		}
		if !strings.Contains(public, "열린 제목") || !strings.Contains(public, "2.0 KiB") {
			t.Errorf("form %d lacks the open record", i)
		}
	}
}

func TestCatalogueOfOneAgencyLinksToAGivenMount(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{}).Bytes())
	for _, text := range bothForms(t, e, ead.Options{Agency: "9990001", Mount: "file:///mnt/records"}) {
		links := strings.Count(text, `href="file:///mnt/records/packages/`)
		if links < 2 || links != strings.Count(text, "packages/") {
			t.Errorf("%d links lead to the mount, of %d", links, strings.Count(text, "packages/"))
		}
	}
}

func TestInterruptedCatalogueLeavesNothing(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	parent := t.TempDir()
	_, err := ead.WriteCatalogue(ctx, filepath.Join(parent, "catalogue"), e.Archive, ead.Options{})
	left, _ := os.ReadDir(parent)
	if !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("%v, and %v is left", err, left)
	}
}
