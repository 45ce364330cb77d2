package tests

import (
	"bytes"
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/record"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

// documentsIn returns the originals and copies in a package's folder.
func documentsIn(t testing.TB, folder string) testenv.Tree {
	t.Helper()
	tree := testenv.ReadTree(t, folder)
	maps.DeleteFunc(tree, func(name string, _ testenv.Digest) bool {
		top, _, nested := strings.Cut(name, "/")
		return !nested || !slices.Contains([]string{"originals", "preservation", "access"}, top)
	})
	return tree
}

func TestSharedSamples(t *testing.T) {
	samples := testenv.Shared(t, "samples")
	var expected map[string]struct {
		Files   testenv.Tree
		Finding record.Code
	}
	testenv.Check(t, json.Unmarshal(testenv.ReadFile(t, filepath.Join(samples, "expected.json")), &expected))
	s := newSite(t)
	s.ctl(0, "trust", "add", filepath.Join(samples, "root.pem"))
	results := s.ctl(1, "ingest", filepath.Join(samples, "good"), filepath.Join(samples, "bad"))
	s.mount()
	if len(results) != len(expected) {
		t.Errorf("%d results for %d samples", len(results), len(expected))
	}
	for _, r := range results {
		name, _ := filepath.Rel(samples, r.Path)
		if want := expected[name].Finding; want != "" {
			formattest.WantFindings(t, r.Findings, "error "+string(want))
			continue
		}
		if diff := cmp.Diff(expected[name].Files, documentsIn(t, s.folder(r.ID))); diff != "" || r.Status != "ingested" {
			t.Errorf("%s is %s:\n%s", name, r.Status, diff)
		}
		metadata := filepath.Join(s.folder(r.ID), "metadata.xml")
		if testenv.Run(t, "", "xmllint", "--noout", metadata); says(metadata, "JVBERi0x") {
			t.Errorf("the metadata of %s has a payload", name)
		}
	}
	s.ctl(0, "audit")
}

func TestVERSObjectFromVictoria(t *testing.T) {
	s, veo := newSite(t), testenv.Shared(t, "public/vers/1D-2E.veo")
	formattest.WantFindings(t, s.ctl(1, "ingest", veo)[0].Findings, "error untrusted-signer", "error certificate-invalid: expired on 2021-03-31",
		"warning unsupported-algorithm: relies on MD5") // its CA signs with MD5
	folder := s.folder(s.ctl(0, "ingest", "--accept", "untrusted-signer,certificate-invalid", veo)[0].ID)
	s.mount()
	testenv.Run(t, folder, "unzip", "-tq", "originals/S-39-6-Nov.docx")
	// xmllint and base64 say what the PDF should be.
	want := testenv.Run(t, "", "sh", "-c", `xmllint --nonet --huge --xpath 'string((//*[local-name()="DocumentData"])[2])' "$0" | base64 -di`, veo)
	if got := testenv.ReadFile(t, filepath.Join(folder, "preservation/S-39-6-Nov.pdf")); !bytes.Equal(got, want) || !bytes.HasPrefix(got, []byte("%PDF-")) {
		t.Error("the PDF is wrong")
	}
	if fixity := filepath.Join(folder, "fixity.txt"); !says(fixity, "rule vers") || !says(fixity, "certificate-invalid") {
		t.Errorf("fixity.txt: %s", testenv.ReadFile(t, fixity))
	}
	s.ctl(0, "audit")
}
