package tests

import (
	"bytes"
	"encoding/base64"
	"encoding/csv"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"archivefs/internal/disk"
	"archivefs/internal/test/testenv"
)

// life is one record's, between an agency and the archive that it is sent to.
type life struct {
	t                        *testing.T
	agency, archive, replica *site
	// owner and public are mounts of the archive.
	owner, public           *site
	agencyKeys, archiveKeys string
	id, file                string
}

const lifeText = "2010년도 민원 처리 결과"

func signingWith(keys string) []string {
	return []string{"--key", keys + "/signer.key", "--cert", keys + "/signer.pem"}
}

func warranted(args ...string) []string {
	return append(args, "--by", "평가심의회", "--reason", "심의 결과")
}

func (s *site) text(status int, args ...string) string {
	s.t.Helper()
	stdout, stderr := s.run(status, s.command("archivectl", args...))
	return string(stdout) + stderr
}

func (s *site) wantText(status int, want string, args ...string) {
	s.t.Helper()
	got := s.text(status, args...)
	if !strings.Contains(got, want) {
		s.t.Errorf("%q lacks %q:\n%s", args, want, got)
	}
}

func (s *site) wantNoFile(text string) {
	s.t.Helper()
	grep := testenv.Command(s.t, "grep", "-rlF", text, s.store, s.index)
	found, _ := grep.Output()
	if grep.ProcessState.ExitCode() != 1 {
		s.t.Errorf("%q is in %s", text, found)
	}
}

func TestARecordsWholeLife(t *testing.T) {
	l := newLife(t)
	l.transfer()
	backup := siteOf(t, filepath.Join(t.TempDir(), "backup"))
	testenv.Run(t, "", "cp", "-a", l.archive.store, backup.store)
	l.reclassify()
	l.holdAndRelease()
	l.approveByWorksheet()
	l.destroy()
	l.restore(backup)
}

func newLife(t *testing.T) *life {
	t.Helper()
	l := &life{t: t, agency: newSite(t), archive: newSite(t), replica: siteOf(t, filepath.Join(t.TempDir(), "replica"))}
	l.agencyKeys, l.archiveKeys = filepath.Join(t.TempDir(), "keys"), filepath.Join(t.TempDir(), "keys")
	l.agency.ctl(0, "keygen", l.agencyKeys, "--agency", "견본군청", "--agency-code", "1234567")
	l.archive.ctl(0, "keygen", l.archiveKeys, "--agency", "견본기록원")
	l.agency.ctl(0, "trust", "add", l.agencyKeys+"/root.pem")
	l.archive.ctl(0, "trust", "add", l.agencyKeys+"/root.pem", l.archiveKeys+"/root.pem")
	l.archive.ctl(0, "trust", "bind", "--custodian", l.archiveKeys+"/signer.pem")
	l.archive.ctl(0, "replicate", l.replica.store)
	l.owner, l.public = siteOf(t, l.archive.store), siteOf(t, l.archive.store)
	l.owner.mount("--replica", l.replica.store)
	l.public.mount("--public")
	return l
}

func (l *life) isPublic() bool { return says(l.public.folder(l.id)+"/originals/결과.txt", lifeText) }

func (l *life) waitForPage(text string) {
	l.t.Helper()
	eventually(l.t, "the page says "+text, func() bool { return says(l.owner.folder(l.id)+"/summary.html", text) })
}

func (l *life) transfer() {
	dir := l.t.TempDir()
	l.file = dir + "/record.neo"
	pack := append(signingWith(l.agencyKeys), "pack", "--format", "neo2", "--agency", "견본군청", "--agency-code", "1234567", "--series", "AA000001",
		"--date", "2010-05-04", "--retention", "10년", "--disclosure", "공개")
	l.agency.ctl(0, slices.Concat(pack, []string{"--level", "file", "--id", "F1", "--title", "민원", "--out", dir + "/file.neo"})...)
	l.agency.ctl(0, slices.Concat(pack, []string{"--file-id", "F1", "--id", "R1", "--title", "민원 회신", "--out", l.file, l.agency.file("결과.txt", []byte(lifeText))})...)
	l.id = l.agency.ctl(0, "ingest", l.file, dir+"/file.neo")[0].ID
	l.agency.ctl(0, "exchange", "prepare", "--agency", "1234567", "--out", dir+"/batch")
	l.archive.ctl(0, append(signingWith(l.archiveKeys), "exchange", "receive", dir+"/batch", "--reply", dir+"/reply")...)
	if revision := l.archive.standing(l.id).Revision; revision != 2 {
		l.t.Errorf("after the transfer it is revision %d", revision)
	}
	eventually(l.t, "the public can read it", l.isPublic)
	l.waitForPage("2020-12-31")
	value := make([]byte, 32)
	n, err := unix.Getxattr(l.owner.folder(l.id), "user.archivefs.retention-end", value)
	if err != nil || string(value[:n]) != "2020-12-31" {
		l.t.Errorf("its attribute is %q, %v", value, err)
	}
	l.agency.wantText(0, "nothing was changed", warranted("withdraw", l.id)...)
	l.agency.ctl(0, warranted("withdraw", l.id, "--yes")...)
	l.agency.wantNoFile(base64.StdEncoding.EncodeToString([]byte(lifeText)))
	l.archive.ctl(0, append(signingWith(l.archiveKeys), "seal")...)
	l.archive.ctl(0, "replicate", l.replica.store)
}

func (l *life) reclassify() {
	l.archive.ctl(0, warranted("decide", l.id, "--disclosure", "비공개(5호)")...)
	eventually(l.t, "the public cannot read it", func() bool { return !l.isPublic() })
	l.waitForPage("Next review")
	l.archive.wantText(0, "disclosure", "due", "--on", "2099-01-01", "--kind", "disclosure")
	l.archive.ctl(1, "extract", l.id, "--public", filepath.Join(l.t.TempDir(), "out"))
	l.archive.ctl(0, warranted(append(signingWith(l.archiveKeys), "decide", l.id, "--disclosure", "공개")...)...)
	eventually(l.t, "the public can read it again", l.isPublic)
	revisions, _ := filepath.Glob(l.owner.folder(l.id) + "/package/*")
	if l.archive.standing(l.id).Revision != 3 || len(revisions) != 1 {
		l.t.Errorf("the signed decision gives %q", revisions)
	}
}

func (l *life) holdAndRelease() {
	l.archive.ctl(0, warranted("decide", l.id, "--destroy")...)
	l.archive.ctl(0, "hold", l.id, "--by", "법무담당관", "--reason", "소송 계류")
	l.waitForPage("법무담당관: 소송 계류</td>")
	if says(l.public.folder(l.id)+"/summary.html", "소송") {
		l.t.Error("the public reads why it is held")
	}
	l.archive.wantText(1, "on hold", "dispose", l.id, "--yes")
	l.archive.wantText(1, "on hold", warranted("withdraw", l.id, "--yes")...)
	l.archive.ctl(0, warranted("hold", "--release", l.id)...)
	l.archive.wantText(1, "no approval", "dispose", l.id, "--yes")
}

func (l *life) approveByWorksheet() {
	var status struct{ Overdue struct{ Retention int } }
	testenv.Check(l.t, json.Unmarshal([]byte(l.archive.text(0, "status", "--json")), &status))
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(l.archive.text(0, "due", "--kind", "retention", "--csv"), "\ufeff"))).ReadAll()
	if err != nil || len(rows) != 3 || status.Overdue.Retention != 2 {
		l.t.Fatalf("%d are overdue, and the worksheet is %q, %v", status.Overdue.Retention, rows, err)
	}
	for _, row := range rows {
		if row[0] == l.id {
			row[slices.Index(rows[0], "decision")] = "폐기"
		}
	}
	var filled bytes.Buffer
	testenv.Check(l.t, csv.NewWriter(&filled).WriteAll(rows))
	l.archive.wantText(0, "1 row has no decision", warranted("decide", "--batch", l.archive.file("worksheet.csv", filled.Bytes()))...)
}

func (l *life) destroy() {
	l.archive.ctl(0, "replicate", l.replica.store)
	if got := statuses(l.archive.ctl(0, "dispose")); got != "planned" || !l.isPublic() {
		l.t.Errorf("without --yes: %s", got)
	}
	certificate := filepath.Join(l.t.TempDir(), "certificate.html")
	l.archive.ctl(0, append(signingWith(l.archiveKeys), "dispose", "--yes", "--certificate", certificate)...)
	testenv.Run(l.t, "", "openssl", "cms", "-verify", "-inform", "DER", "-in", certificate+".p7s", "-CAfile", l.archiveKeys+"/root.pem", "-purpose", "any")
	for _, mount := range []*site{l.owner, l.public} {
		eventually(l.t, "it has left the mount", func() bool { return !disk.Exists(mount.folder(l.id)) })
	}
	l.archive.wantText(0, "민원 회신", "ls", "--disposed")
	l.archive.wantText(0, "destroyed", "show", l.id)
	l.archive.wantText(0, "소송 계류", "log", l.id)
	l.archive.wantText(1, "disposed", "ingest", l.file)
	proof := filepath.Join(l.t.TempDir(), "proof.json")
	l.archive.ctl(0, "seal", "prove", l.id, "--revision", "1", "--out", proof)
	l.archive.ctl(0, "seal", "verify", proof, l.file)

	l.archive.wantText(0, "waiting", "replicate", l.replica.store)
	l.archive.ctl(0, "repair", "--from", l.replica.store)
	l.replica.ctl(0, "replicate", l.archive.store)
	l.archive.ctl(0, "replicate", l.replica.store, "--dispose")
	l.wantGone(l.archive)
	l.wantGone(l.replica)
}

func (l *life) wantGone(s *site) {
	l.t.Helper()
	s.wantNoFile(base64.StdEncoding.EncodeToString([]byte(lifeText)))
	for _, verdict := range s.ctl(0, "audit") {
		if verdict.ID == l.id || len(verdict.Findings) > 0 {
			l.t.Errorf("the audit of %s says %+v", s.store, verdict)
		}
	}
}

// restore copies the objects of a backup from before the decisions into the archive, and then brings the backup itself into use.
func (l *life) restore(backup *site) {
	testenv.Run(l.t, "", "cp", "-an", backup.store+"/objects", l.archive.store)
	l.archive.wantText(0, "its bytes are still here", "audit")
	if disk.Exists(l.owner.folder(l.id)) {
		l.t.Error("it is back in the mount")
	}
	l.archive.ctl(0, "dispose", "--yes")
	l.wantGone(l.archive)

	backup.ctl(0, "audit")
	backup.wantText(0, "The replica has disposed of it", "replicate", l.replica.store)
	l.wantGone(l.replica)
	backup.wantText(0, "that this store lacks", "status")
	l.replica.ctl(0, "replicate", backup.store, "--dispose")
	l.wantGone(backup)
	backup.ctl(0, "replicate", l.replica.store)
	if said := backup.text(0, "status"); strings.Contains(said, "that this store lacks") {
		l.t.Errorf("the backup has caught up, and says %s", said)
	}
}
