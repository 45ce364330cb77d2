package tests

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// copiedWith returns a copy of the store that cp has made with the given flags.
func (s *site) copiedWith(flags string) *site {
	copied := siteOf(s.t, filepath.Join(s.t.TempDir(), "copy"))
	testenv.Run(s.t, "", "cp", flags, s.store, copied.store)
	return copied
}

func TestSymbolicLinkInTheStoreFailsTheAudit(t *testing.T) {
	base := newSite(t)
	base.ingest((&fixture.NEO2{}).Bytes())
	stored, err := filepath.Rel(base.store, base.stored())
	testenv.Check(t, err)
	roots, err := filepath.Glob(filepath.Join(base.store, "trust", "*"))
	testenv.Check(t, err)
	names := []string{"log", "log/0000000000000001.jsonl", "trust", "trust/" + filepath.Base(roots[0])}
	for name := stored; name != "."; name = filepath.Dir(name) {
		names = append(names, name)
	}
	for _, name := range names {
		t.Run(strings.ReplaceAll(name, "/", " "), func(t *testing.T) {
			s := siteOf(t, base.store).copiedWith("-a")
			link, outside := filepath.Join(s.store, name), t.TempDir()
			moved := filepath.Join(outside, "moved")
			testenv.Check(t, os.Rename(link, moved))
			testenv.Check(t, os.Symlink(moved, link))
			before := testenv.ReadTree(t, outside)
			for _, audited := range []*site{s.copiedWith("-a"), s} {
				var findings []record.Finding
				for _, l := range audited.ctl(1, "audit") {
					findings = append(findings, l.Findings...)
				}
				if !slices.ContainsFunc(findings, func(f record.Finding) bool { return f.File == name && f.Severity == record.Error }) {
					t.Errorf("no error names the link: %+v", findings)
				}
			}
			if !maps.Equal(before, testenv.ReadTree(t, outside)) {
				t.Error("an audit wrote through the link")
			}
			if strings.HasPrefix(name, "objects") {
				s.ctl(1, "audit", archivetest.RecordID)
			}
			testenv.Check(t, os.Remove(link))
			testenv.Check(t, os.Rename(moved, link))
			s.ctl(0, "audit")
			s.ctl(0, "status")
		})
	}
	top := siteOf(t, filepath.Join(t.TempDir(), "link"))
	testenv.Check(t, os.Symlink(base.store, top.store))
	top.ctl(0, "audit")
}

func TestNoVerbWritesThroughALinkedLog(t *testing.T) {
	packages := archivetest.Files(t, archivetest.Records(2)...)
	original := newSite(t)
	id := original.ctl(0, "ingest", packages[0])[0].ID
	s := original.copiedWith("-a")
	link := filepath.Join(s.store, "log")
	testenv.Check(t, os.RemoveAll(link))
	testenv.Check(t, os.Symlink(filepath.Join(original.store, "log"), link))
	before, copied := testenv.ReadTree(t, original.store), testenv.ReadTree(t, s.store)
	root := s.file("root.pem", fixture.Root().PEM())
	for _, args := range [][]string{
		{"ingest", packages[1]},
		{"trust", "remove", root},
		{"trust", "bind", "--custodian", root},
		{"parity"},
		{"repair", "--from", original.store},
		{"hold", id, "--by", "기록관", "--reason", "소송"},
		{"exchange", "receive", t.TempDir(), "--reply", t.TempDir()},
	} {
		_, stderr := s.run(3, s.command("archivectl", args...))
		if !strings.Contains(stderr, link+" is a symbolic link") {
			t.Errorf("%s said %q", args[0], stderr)
		}
	}
	if !maps.Equal(before, testenv.ReadTree(t, original.store)) || !maps.Equal(copied, testenv.ReadTree(t, s.store)) {
		t.Error("a store has changed")
	}
	s.ctl(0, "ls")
}

func TestHardLinkedCopyGoesItsOwnWay(t *testing.T) {
	packages := archivetest.Records(3)
	s := newSite(t)
	s.ctl(0, "parity")
	s.ingest(packages[0])
	copied := s.copiedWith("-al")
	before := testenv.ReadTree(t, s.store)
	copied.ingest(packages[1])
	if !maps.Equal(before, testenv.ReadTree(t, s.store)) {
		t.Error("an ingest into the copy has changed the original")
	}
	s.ingest(packages[2])
	for _, each := range []*site{s, copied} {
		if got := each.ctl(0, "audit"); len(got) != 2 {
			t.Errorf("%s has %+v", each.store, got)
		}
	}
}

// bindfs, like NFS, keeps a placeholder for a file that is deleted while it is open.
func TestIngestWhereOpenFilesLeavePlaceholders(t *testing.T) {
	under, over := t.TempDir(), t.TempDir()
	testenv.Run(t, "", "bindfs", "--no-allow-other", under, over)
	t.Cleanup(func() { testenv.Run(t, "", "fusermount3", "-uz", over) })
	s := siteOf(t, filepath.Join(over, "store"))
	s.ctl(0, "init")
	s.ctl(0, "trust", "add", s.file("root.pem", fixture.Root().PEM()))
	s.ctl(0, "parity")
	testenv.WriteFile(t, filepath.Join(s.store, "staging", "crashed", "lock"), nil)
	files := archivetest.Files(t, archivetest.Records(4)...)
	for _, file := range append(files, files[0]) {
		_, stderr := s.run(0, s.command("archivectl", "ingest", file))
		left, err := filepath.Glob(filepath.Join(under, "store", "staging", "*"))
		testenv.Check(t, err)
		if len(left) != 1 || strings.Contains(stderr, "warning") {
			t.Errorf("ingest left %v, and said %q", left, stderr)
		}
	}
	s.ctl(0, "audit")
}

func TestReadOnlyAuditLeavesNoTrace(t *testing.T) {
	s := newSite(t)
	s.ctl(0, "parity")
	s.ingest((&fixture.NEO2{}).Bytes())
	times := func(status int) (found []byte) {
		listed, _ := s.command("archivectl", "ls", "--json").Output()
		overview, _ := s.run(status, s.command("archivectl", "status", "--json"))
		for field := range bytes.SplitSeq(append(listed, overview...), []byte(",")) {
			if bytes.Contains(field, []byte(`Z"`)) {
				found = append(found, field...)
			}
		}
		return found
	}
	before := times(0)
	if bytes.Count(before, []byte("heck")) < 3 {
		t.Fatalf("the times are %s", before)
	}
	for _, status := range []int{0, 1, 0} {
		_, stderr := s.run(status, s.command("archivectl", "audit", "--read-only"))
		if strings.Contains(stderr, "warning") || strings.Contains(stderr, "read-only") {
			t.Errorf("audit said %q", stderr)
		}
		if after := times(status); !bytes.Equal(after, before) {
			t.Errorf("the times were %s, and are %s", before, after)
		}
		testenv.FlipBit(t, s.stored(), 100, 0)
	}
}
