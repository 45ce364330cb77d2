package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/store"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func frozenStore(version int) string {
	return testenv.Root("testdata/stores", fmt.Sprint("v", version))
}

// packageFiles returns what a mount has that must never change. It may gain files, and the two that it writes itself are free to.
func (s *site) packageFiles() testenv.Tree {
	tree := testenv.ReadTree(s.t, filepath.Join(s.mnt, "packages"))
	maps.DeleteFunc(tree, func(name string, digest testenv.Digest) bool {
		return digest == "folder" || filepath.Base(name) == "fixity.txt" || filepath.Base(name) == "summary.html"
	})
	return tree
}

func (s *site) publicIDs() []byte {
	return []byte(strings.Join(ids(s.ctl(0, "ls", "--public")), "\n") + "\n")
}

func TestFrozenStoresOpenWhole(t *testing.T) {
	for version := 1; version <= store.FormatVersion; version++ {
		var want testenv.Tree
		testenv.Check(t, json.Unmarshal(testenv.ReadFile(t, frozenStore(version)+".json"), &want))
		s := siteOf(t, filepath.Join(t.TempDir(), "store"))
		testenv.Check(t, os.CopyFS(s.store, os.DirFS(frozenStore(version))))
		for _, verdict := range s.ctl(0, "audit") {
			for _, f := range verdict.Findings {
				if !f.Waived {
					t.Errorf("version %d, %s: %s", version, verdict.ID, f.Message)
				}
			}
		}
		if got := s.publicIDs(); !bytes.Equal(got, correctedPublicIDs(testenv.ReadFile(t, frozenStore(version)+"-public.txt"))) {
			t.Errorf("version %d shows these to the public:\n%s", version, got)
		}
		proof, _ := s.run(0, s.command("archivectl", "seal", "prove", "9990001_S9_F-2015-7_R-3"))
		s.ctl(0, "seal", "verify", s.file("proof", proof), testenv.Root("testdata/samples-0.1.0/packages/minutes.neo3"), "--accept", "untrusted-signer")
		s.mount()
		got := s.packageFiles()
		maps.DeleteFunc(got, func(name string, _ testenv.Digest) bool { return want[name] == "" })
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("version %d:\n%s", version, diff)
		}
		for _, r := range s.ctl(0, "ingest", testenv.Root("testdata/samples-0.1.0/packages")) {
			if _, known := want[r.ID+"/metadata.xml"]; r.Status != "duplicate" || !known {
				t.Errorf("version %d: %s is %s as %s", version, r.Path, r.Status, r.ID)
			}
		}
		// A revision must still find an original that an earlier release admitted.
		revised := s.ctl(0, "ingest", frozenStore(version)+"-revision.neo")[0]
		if _, known := want[revised.ID+"/metadata.xml"]; revised.Status != "ingested" || !known {
			t.Errorf("version %d: the revision is %s as %s", version, revised.Status, revised.ID)
		}
	}
}

// makeFrozenStore makes the first store of a format, which TestFrozenStoresOpenWhole reads.
func makeFrozenStore(t *testing.T, dir string) {
	t.Helper()
	s, work := newSite(t), t.TempDir()
	testenv.Check(t, os.CopyFS(work, os.DirFS(testenv.Root("testdata/samples-0.1.0"))))
	t.Chdir(work) // the log has the paths as they are given
	file := func(name string, data []byte) string { return testenv.WriteFile(t, name, data) }
	text := func(n int) []fixture.Document {
		return []fixture.Document{{Name: "긴 글.txt", Data: bytes.Repeat([]byte("가나다라마바사\n"), n)}}
	}
	long := &fixture.NEO2{ID: "long", Documents: text(10_000), Rule: "vers", Layout: fixture.Lines(73, "\r\n")}
	stranger := fixture.NewRoot("Unknown Root").Issue("Unknown Signer", fixture.ECKey(), nil)
	s.ctl(0, "trust", "add", "root.pem", file("root.crl", fixture.Root().Revoke(stranger.Certificate, fixture.SigningTime)))
	s.ctl(0, "ingest", "packages", file("long.neo", long.Bytes()), file("deflated.zip", fixture.NEO3{ID: "deflated", Documents: text(600_000)}.Members().Zip()))
	s.ctl(0, "ingest", "--accept", "id-conflict,untrusted-signer,malformed",
		file("stranger.neo", (&fixture.NEO2{Signer: stranger}).Bytes()), file("short.neo", long.Bytes()[:2000]))
	s.ctl(0, "ingest", "--resolve", file("map.csv", []byte("urn:sample:긴 글.txt,"+file("outside.txt", text(1)[0].Data))),
		file("logical.zip", fixture.NEO3{ID: "logical", Logical: true, Documents: text(1)}.Members().Zip()))
	addHistory(t, s)
	s.ctl(0, "trust", "add", "keys/root.pem")
	s.ctl(0, "trust", "bind", "--custodian", "keys/signer.pem", "keys/lock.pem")
	s.ctl(0, "trust", "unbind", "--custodian", "keys/lock.pem")
	s.ctl(0, "trust", "bind", "--agency", "7777777", "keys/root.pem")
	addLife(s)
	s.ctl(0, "audit")
	testenv.WriteFile(t, dir+"-public.txt", s.publicIDs())
	s.mount()
	listing, err := json.MarshalIndent(s.packageFiles(), "", " ")
	testenv.Check(t, err)
	testenv.Check(t, os.CopyFS(dir, os.DirFS(s.store)))
	testenv.Check(t, os.RemoveAll(filepath.Join(dir, "staging")))
	testenv.WriteFile(t, dir+".json", append(listing, '\n'))
	testenv.WriteFile(t, dir+"-revision.neo", (&fixture.NEO2{ID: "long", Revises: long}).Bytes())
}

// addHistory gives a store a mirror, a repair, a seal, and a transfer whose list closes a record.
func addHistory(t *testing.T, s *site) {
	t.Helper()
	// The log has a source's path as it is given.
	sender := siteOf(t, "sender")
	sender.ctl(0, "init")
	sender.ctl(0, "trust", "add", "root.pem")
	sender.ctl(0, "ingest", "packages/file.neo", "packages/minutes.neo3")
	sender.ctl(0, "exchange", "prepare", "--out", "batch", "--time", "20160201093000")
	var list bytes.Buffer
	name, w := glob("batch/*_DTL_*")[0], table.NewWriter(&list)
	testenv.Check(t, exchange.EachRow(table.TransDTL, name, func(row *table.Row, _ []table.Fault) error {
		row.SetMeaning(table.Viewing, "열람불가")
		w.Write(row)
		return w.Flush()
	}))
	testenv.WriteFile(t, name, list.Bytes())
	s.ctl(0, "exchange", "receive", "batch", "--reply", "replies")
	sender.ctl(0, "replicate", s.store)
	testenv.FlipBit(t, glob(s.store + "/objects/*/*/*/v1/content/package/minutes.neo3")[0], 100, 0)
	s.ctl(1, "audit")
	s.ctl(0, "repair", "--from", "sender")
	s.ctl(0, "keygen", "keys")
	s.ctl(0, "seal", "--key", "keys/signer.key", "--cert", "keys/signer.pem")
}

// addLife gives the store each kind of decision, disposal and request.
func addLife(s *site) {
	s.t.Helper()
	admit := func(name string) string {
		n := &fixture.NEO2{ID: name, Documents: []fixture.Document{{Name: "a.txt", Data: []byte(name)}}}
		return s.ctl(0, "ingest", testenv.WriteFile(s.t, name+".neo", n.Bytes()))[0].ID
	}
	s.ctl(0, "terms", "review=4")
	s.ctl(0, "parity")
	s.ctl(0, warranted("decide", admit("closed"), "--disclosure", "비공개(5호)")...)
	s.ctl(0, warranted(append(signingWith("keys"), "decide", admit("signed"), "--retention", "영구")...)...)
	s.ctl(0, warranted("decide", admit("deferred"), "--defer")...)
	s.ctl(0, warranted("hold", admit("held"))...)
	s.ctl(0, "extract", admit("requested"), "requested", "--requester", "민원인", "--purpose", "열람")
	s.ctl(0, warranted("withdraw", admit("withdrawn"), "--yes")...)
	s.ctl(0, warranted("decide", admit("destroyed"), "--retention", "1년", "--destroy")...)
	s.ctl(0, "dispose", "--yes")
}
