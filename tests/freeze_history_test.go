package tests

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/text/encoding/korean"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
	"archivefs/internal/test/tsatest"
)

// makeCompleteStore uses the programs' verbs to make, in the working folder, a store with all that they can write.
// The order matters: a transfer takes a whole file, and damage is cheap while there are few objects.
func makeCompleteStore(t *testing.T) *site {
	t.Helper()
	s := sampleStore(t, "archive")
	revoked := addTrust(s)
	addTransfers(s)
	addRepairs(s)
	addMirrors(s, sampleStore(t, "agency"))
	signing, tsa := custodianFlags(s), tsatest.Start(t, fixture.Root())
	s.ctl(0, append([]string{"seal"}, signing...)...)
	s.ctl(0, "parity", "--percent", "10")
	s.ctl(0, "parity", "--percent", "0")
	addNEO2s(s)
	addNEO3s(s)
	addOtherFormats(s)
	addWaivers(s, revoked)
	addVirusChecks(s)
	addOwnPackages(s, signing, tsa)
	addDecisions(s, signing)
	addReplicas(s)
	addRequests(s, signing)
	// This binding applies to what is stored already, so it takes authority from the other signers of the agency's records.
	s.ctl(0, "trust", "bind", "--agency", "9990001", testenv.WriteFile(t, "agency.pem", fixture.Signer().PEM()))
	s.ctl(0, "terms", "start-month=3", "semi-permanent=60", "deferral=3", "review=4", "opening=25", "transfer-from=10", "transfer-after=2")
	s.ctl(0, "parity")
	s.ctl(0, append([]string{"seal", "--tsa", tsa}, signing...)...)
	s.wantCleanAudit()
	return s
}

// sampleStore makes a store of a name in the working folder, which trusts the fixtures' root.
func sampleStore(t testing.TB, name string) *site {
	t.Helper()
	s := siteOf(t, filepath.Join(sampleFolder, name))
	s.ctl(0, "init")
	s.ctl(0, "trust", "add", testenv.WriteFile(t, "root.pem", fixture.Root().PEM()))
	return s
}

// addTrust gives and takes each kind of trust and of binding, and returns a signer whom a CRL revokes.
func addTrust(s *site) (revoked *fixture.Identity) {
	revoked = fixture.Root().Issue("Revoked Signer", fixture.ECKey(), nil)
	s.ctl(0, "trust", "add", testenv.WriteFile(s.t, "root.crl", fixture.Root().Revoke(revoked.Certificate, fixture.SigningTime.AddDate(0, -1, 0))))
	former := fixture.NewRoot("Former Root")
	certificate := testenv.WriteFile(s.t, "former.pem", former.PEM())
	crl := testenv.WriteFile(s.t, "former.crl", former.Revoke(former.Issue("Former Signer", fixture.ECKey(), nil).Certificate, fixture.SigningTime))
	s.ctl(0, "trust", "add", certificate, crl)
	s.ctl(0, "trust", "bind", "--custodian", certificate)
	s.ctl(0, "trust", "unbind", "--custodian", certificate)
	s.ctl(0, "trust", "bind", "--agency", "7777777", certificate)
	s.ctl(0, "trust", "unbind", "--agency", "7777777", certificate)
	s.ctl(0, "trust", "remove", crl, certificate)
	return revoked
}

// sampleLists describe a file that has a package and a record with one, and a file on paper with one record. A bar stands for a NUL.
var sampleLists = []struct{ token, rows string }{
	{"TRANS_MST", "02|9990002|AA000120|2015|000001|001|청사 보수 계획|20150102|20151231|||||25||1||01||||DOC999000120150000000001.neo\r\n" +
		"01|9990003|AA000130|2009|000002|001|도면철|20090101|20091231|||||40|청사 도면|3||01||||\r\n"},
	{"TRANS_DTL", "02|9990002|201506010930|9990002000023|01|02-9990002-AA000120-2015000001-001|청사 보수 계획|||||05|01|4|01||1||||||||NNNNN|||||01||03|1|NNNNNNNN|||||DET999000120150000000002.neo\r\n" +
		"01|9990003|200903041100|7|00|01-9990003-AA000130-2009000002-001|지하 배치도|||||06||8|08||2||000003|배치도||||2|NNNNY|||||01||01|3|NNNNYYNN|1-5||||\r\n"},
}

// writeSampleBatch writes sampleLists, as edit changes them, with their packages.
func writeSampleBatch(t testing.TB, stamp string, file, item []byte, edit func(string) string) string {
	t.Helper()
	dir := "batch-" + stamp
	for _, list := range sampleLists {
		rows := strings.ReplaceAll(edit(list.rows), "|", "\x00")
		testenv.WriteFile(t, dir+"/9990001_"+list.token+"_"+stamp+".txt", []byte(encoded(t, korean.EUCKR, rows)))
	}
	testenv.WriteFile(t, dir+"/neo/DOC999000120150000000001.neo", file)
	testenv.WriteFile(t, dir+"/neo/DET999000120150000000002.neo", item)
	testenv.WriteFile(t, dir+"/9990001_TRANS_END_"+stamp+".inf", nil)
	return dir
}

// addTransfers receives a transfer twice, sends it on, and reads the reply. Each of the later steps has one file returned.
func addTransfers(s *site) {
	file, item := (&fixture.NEO2{File: true}).Bytes(), sampleRecord("listed").Bytes()
	first := writeSampleBatch(s.t, "20160201093000", file, item, strings.Clone)
	s.ctl(0, "exchange", "receive", first, "--reply", "replies", "--location", "제3서고 12-4-2")
	retitled := strings.NewReplacer("001|청사 보수 계획|||||05", "001|다른 제목|||||05", "지하 배치도", "지하 1층 배치도").Replace
	s.ctl(1, "exchange", "receive", writeSampleBatch(s.t, "20170201093000", file, item, retitled), "--reply", "replies")

	distrustful := siteOf(s.t, "national")
	distrustful.ctl(0, "init")
	s.ctl(0, "exchange", "prepare", "--out", "onward", "--time", "20180201093000")
	distrustful.ctl(1, "exchange", "receive", "onward", "--reply", "answers")
	result := glob("answers/*_TRANS_RESULT_*.txt")[0]
	ofUnknownFile := strings.ReplaceAll("03|9990002|S9|2015|X|001|unknown|25|1|1|\r\n", "|", "\x00")
	testenv.WriteFile(s.t, result, append(testenv.ReadFile(s.t, result), ofUnknownFile...))
	s.ctl(1, "exchange", "receive", "answers")
}

func (s *site) storedFile(name string) string {
	s.t.Helper()
	files := glob(s.store + "/objects/*/*/*/v1/content/package/" + name)
	if len(files) != 1 {
		s.t.Fatalf("the store has %d files named %s", len(files), name)
	}
	return files[0]
}

// objectOf returns the folder of the object that has a file in its package folder.
func objectOf(stored string) string { return filepath.Join(stored, "../../../..") }

// addRepairs has each kind of damage found, and then mended or waived.
func addRepairs(s *site) {
	id := s.admitRecord("repaired")
	stored := s.storedFile("repaired.neo")
	s.ctl(0, "replicate", "spare")

	testenv.FlipBit(s.t, stored, 100, 0)
	d := s.mount()
	d.expected = append(d.expected, "damaged", "repaired.neo")
	if _, err := os.ReadFile(s.folder(id) + "/package/repaired.neo"); err == nil {
		s.t.Fatal("a damaged file was read")
	}
	d.stop(syscall.SIGTERM)
	s.ctl(1, "audit", "--quick", id)
	s.ctl(0, "ingest", "repaired.neo")

	testenv.Check(s.t, os.Chmod(stored, 0))
	// The namespace's capabilities would let it read the file.
	powerless := testenv.Command(s.t, "setpriv", "--inh-caps=-all", "--ambient-caps=-all", filepath.Join(s.programs, "archivectl"), "audit", id)
	powerless.Env = s.command("archivectl").Env
	s.run(3, powerless)

	testenv.Check(s.t, os.RemoveAll(objectOf(stored)))
	segment := glob(s.store + "/log/*.jsonl")[0]
	testenv.FlipBit(s.t, segment, 1000, 0)
	testenv.FlipBit(s.t, s.store+"/README.txt", 10, 0)
	stray := testenv.WriteFile(s.t, s.store+"/stray.txt", nil)
	s.ctl(1, "audit")
	testenv.Check(s.t, os.Remove(stray))
	s.ctl(0, "repair", "--from", "spare")
	s.ctl(0, "replicate", "--retire", "spare")

	// The log's last event rots past mending, and no copy has it.
	s.ctl(0, "audit", id)
	log := testenv.ReadFile(s.t, segment)
	copy(log[bytes.LastIndex(log, []byte(id)):], "lost-lost-lost")
	testenv.WriteFile(s.t, segment, log)
	s.ctl(0, "repair", "--accept", "log-broken")
}

// addMirrors takes records from another store: by replication, before and after that is restored, with no event, and in a bag.
func addMirrors(s, agency *site) {
	agency.admitRecord("replicated")
	restored := siteOf(s.t, filepath.Join(sampleFolder, "restored"))
	testenv.Check(s.t, os.CopyFS(restored.store, os.DirFS(agency.store)))
	agency.ctl(0, "audit")
	agency.ctl(0, "replicate", s.store)
	restored.ctl(0, "audit", "--quick")
	restored.ctl(0, "replicate", s.store)

	agency.admitRecord("adopted")
	object := objectOf(agency.storedFile("adopted.neo"))
	testenv.Check(s.t, os.CopyFS(s.store+strings.TrimPrefix(object, agency.store), os.DirFS(object)))
	s.ctl(0, "reindex")

	exported := agency.admitRecord("exported")
	agency.ctl(0, warranted("decide", exported, "--disclosure", "비공개(6호)")...)
	agency.ctl(0, "export", exported, "--bag", "exported")
	s.ctl(0, "ingest", "exported")
}

// addDecisions adds each action, by itself and through a file.
func addDecisions(s *site, signing []string) {
	decide := func(args ...string) { s.ctl(0, warranted(args...)...) }
	decide("decide", s.admitRecord("closed"), "--disclosure", "비공개(5호)", "--security", "대외비", "--viewing-scope", "열람불가")
	opened := s.admit("opened.neo", (&fixture.NEO2{ID: "opened", Edit: fixture.Replace(">공개<", ">비공개<")}).Bytes())
	decide(append([]string{"decide", opened, "--disclosure", "공개"}, signing...)...)
	held := s.admitRecord("held")
	decide("decide", held, "--defer")
	decide("hold", held)
	decide("decide", s.admitRecord("approved"), "--destroy")

	inFile := fixture.Replace("<FileID>F-2015-7<", "<FileID>F-2015-8<")
	classified := func(text string) string { return fixture.Replace(">일반<", ">대외비<")(inFile(text)) }
	file := s.admit("file.neo", (&fixture.NEO2{File: true, Edit: classified}).Bytes())
	s.admit("member.neo", (&fixture.NEO2{ID: "member", Edit: inFile}).Bytes())
	decide("decide", file, "--retention", "10년", "--destroy")
	decide("hold", file)
	decide("hold", file, "--release")
	// Its record keeps the restriction.
	decide("withdraw", file, "--yes")
}

// addReplicas adds each disposal, and a replica that is both behind and ahead.
func addReplicas(s *site) {
	first := sampleRecord("reverted")
	reverted := s.admit("reverted.neo", first.Bytes())
	s.admit("mistake.neo", (&fixture.NEO2{ID: "reverted", Title: "잘못된 제목", Revises: first}).Bytes())
	destroyed, readmitted := s.admitRecord("destroyed"), s.admitRecord("readmitted")
	s.ctl(0, "replicate", "replica")

	// The store is put back to before a hold that the replica has.
	testenv.Check(s.t, os.CopyFS("backup", os.DirFS(s.store)))
	s.ctl(0, warranted("hold", readmitted)...)
	s.ctl(0, "replicate", "--quick", "replica")
	testenv.Check(s.t, os.RemoveAll(s.store))
	testenv.Check(s.t, os.Rename("backup", s.store))
	s.index = s.t.TempDir()

	s.ctl(0, warranted("withdraw", reverted, "--revision", "2", "--yes")...)
	s.ctl(0, warranted("decide", destroyed, "--retention", "1년", "--destroy")...)
	s.ctl(0, "dispose", destroyed, "--yes")
	s.ctl(0, "replicate", "--quick", "replica")
	s.ctl(0, warranted("withdraw", readmitted, "--yes")...)
	s.ctl(0, "ingest", "--accept", "disposed", "readmitted.neo")
}

// addRequests hands a record out in each form.
func addRequests(s *site, signing []string) {
	request := []string{s.admitRecord("requested"), "--requester", "민원인", "--purpose", "열람"}
	s.ctl(0, append(append([]string{"extract"}, request...), "requested")...)
	s.ctl(0, append([]string{"export", "--public", "--bag", "requested-bag"}, request...)...)
	s.ctl(0, append(append([]string{"dip", "issue", "--out", "requested.dip"}, request...), signing...)...)
}
