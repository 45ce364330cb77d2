package tests

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/test/clamdtest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// sampleRecord returns a NEO2 with one document, which says the record's id.
func sampleRecord(id string) *fixture.NEO2 {
	return &fixture.NEO2{ID: id, Documents: []fixture.Document{{Name: "본문.txt", Data: []byte(id)}}}
}

// sampleText returns a document of n lines, which git and ZIP pack well.
func sampleText(n int) []fixture.Document {
	return []fixture.Document{{Name: "긴 글.txt", Data: bytes.Repeat([]byte("가나다라마바사\n"), n)}}
}

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	raw, err := e.NewEncoder().String(text)
	testenv.Check(t, err)
	return raw
}

// admit ingests a package from a file of a name in the working folder, and returns its id.
func (s *site) admit(name string, data []byte, flags ...string) string {
	s.t.Helper()
	return s.ctl(0, append([]string{"ingest", testenv.WriteFile(s.t, name, data)}, flags...)...)[0].ID
}

func (s *site) admitRecord(id string) string {
	s.t.Helper()
	return s.admit(id+".neo", sampleRecord(id).Bytes())
}

// addNEO2s adds each signing rule, coding and form.
func addNEO2s(s *site) {
	// It has several chunks and a seek table, and more shards than parity over GF(2⁸) takes.
	s.admit("long.neo", (&fixture.NEO2{ID: "long", Documents: sampleText(35_000), Rule: "vers", Layout: fixture.Lines(73, "\r\n")}).Bytes())
	wide := func(id, rule string, order unicode.Endianness) {
		text := string((&fixture.NEO2{ID: id, Documents: sampleText(3), Rule: rule}).Bytes())
		s.admit(id+".neo", []byte(encoded(s.t, unicode.UTF16(order, unicode.UseBOM), strings.Replace(text, "UTF-8", "UTF-16", 1))))
	}
	wide("utf16le", "vers", unicode.LittleEndian)
	wide("utf16be", "raw", unicode.BigEndian)
	first := &fixture.NEO2{ID: "layers", Documents: sampleText(2), Rule: "raw", Hash: crypto.SHA1, Lock: fixture.Signer()}
	s.admit("layers.neo", (&fixture.NEO2{ID: "layers", Documents: sampleText(1), Rule: "inclusive", Revises: first}).Bytes())
	later := sampleRecord("2022")
	later.Edit = fixture.Replace("<DocumentSource>", "<DocumentLanguage>kor</DocumentLanguage><DocumentSource>")
	s.admit("2022.neo", bytes.ReplaceAll(later.Bytes(), []byte("NARSEncapsulatedObject"), []byte("NAKEncapsulatedObject")))
}

// addNEO3s adds each container and each way in which documents are kept outside.
func addNEO3s(s *site) {
	partialDates := fixture.Replace("<DateTimeCreated>2015-06-01T09:30:00+09:00", "<DateTimeCreated>2015-03", "<DateTimeClosed>2015-06-01T09:30:00+09:00", "<DateTimeClosed>2015")
	s.admit("deflate.zip", fixture.NEO3{ID: "deflate", Documents: sampleText(200_000), EditMetadata: partialDates}.Members().Zip())
	unpacked := fixture.NEO3{ID: "deflate64", Documents: sampleText(500_000)}.Members().WriteFolder("deflate64")
	testenv.Run(s.t, unpacked, "7z", "a", "-tzip", "-mm=Deflate64", "../deflate64.zip", ".")
	s.ctl(0, "ingest", "deflate64.zip")

	unportable := []fixture.Document{{Name: "회의?.txt", Data: []byte("표"), Copy: &fixture.Document{Name: "회의?.pdf", Data: fixture.PageClaimingPDFA("table", 1, "B")}}}
	inCP949 := func(name string) string { return encoded(s.t, korean.EUCKR, name) }
	s.ctl(0, "ingest", fixture.NEO3{ID: "folder", Documents: unportable}.Members().Renamed(inCP949).WriteFolder("folder"))

	logical := fixture.NEO3{ID: "logical", Logical: true, Documents: sampleText(1)}.Members().Zip()
	s.admit("logical.zip", logical)
	outside := testenv.WriteFile(s.t, "outside.txt", sampleText(1)[0].Data)
	s.admit("logical.zip", logical, "--resolve", testenv.WriteFile(s.t, "map.csv", []byte("urn:sample:긴 글.txt,"+outside)))
}

// addOtherFormats adds what is no NEO.
func addOtherFormats(s *site) {
	withCopy := []fixture.Document{{Name: "계약.txt", Data: []byte("계약"), Copy: &fixture.Document{Name: "계약.pdf", Data: fixture.PageClaimingPDFA("contract", 1, "B")}}}
	s.admit("contract.aip", fixture.AIP{Documents: withCopy}.Bytes())
	note := []fixture.Encoding{
		{Name: "note.txt", Keywords: "'.txt'", Attributes: `vers:id="note"`, Content: "Meeting held today"},
		{Name: "other.bin", Keywords: "'.b64'", Attributes: `vers:id="other"`, Content: "QUJD"},
	}
	s.admit("2.veo", (&fixture.VEO{ID: "R2", Documents: note}).Bytes())
	s.admit("1.veo", (&fixture.VEO{Version1: true, Documents: note[1:]}).Bytes(), "--accept", "unsigned")
	bag := fixture.Bag{Info: "External-Identifier: B-1\nBagging-Date: 2015-06-01\n", Payload: []fixture.Document{{Name: "사진/설명.txt", Data: []byte("설명")}}}
	s.ctl(0, "ingest", "--accept", "unsigned", bag.Members().WriteFolder("bag"))
	s.admit("unknown.bin", []byte("no package"), "--accept", "malformed")
	s.admit("foreign.zip", fixture.Members{{Name: "sip/METS.xml", Data: []byte("<mets/>")}}.Zip(), "--accept", "malformed")
}

// addWaivers adds packages with the faults that an archivist may accept.
func addWaivers(s *site, revoked *fixture.Identity) {
	stranger := fixture.NewRoot("Unknown Root").Issue("Unknown Signer", fixture.ECKey(), nil)
	s.admitRecord("forked")
	s.admit("fork.neo", (&fixture.NEO2{ID: "forked", Signer: stranger}).Bytes(), "--accept", "id-conflict,untrusted-signer")
	s.admit("short.neo", sampleRecord("short").Bytes()[:2000], "--accept", "malformed")
	s.admit("deep.neo", []byte("<NARSEncapsulatedObject>"+strings.Repeat("<a>", 2100)), "--accept", "limit")
	altered := bytes.Replace((&fixture.NEO2{ID: "altered", Documents: sampleText(1)}).Bytes(), []byte(">22Byte<"), []byte(">99Byte<"), 1)
	s.admit("altered.neo", altered, "--accept", "signature-mismatch,content-rule")
	s.admit("revoked.neo", (&fixture.NEO2{ID: "revoked", Signer: revoked}).Bytes(), "--accept", "certificate-invalid")
	s.admit("algorithm.neo", (&fixture.NEO2{ID: "algorithm", Algorithm: "1.2.3.4"}).Bytes(), "--accept", "unsupported-algorithm")
	swapped := fixture.NEO3{ID: "swapped", Documents: sampleText(1)}.Members().With("Original Content/긴 글.txt", []byte("사바마라다나가\n"))
	s.admit("swapped.zip", swapped.Zip(), "--accept", "digest-mismatch")

	other := fixture.Root().Issue("다른기관", fixture.RSAKey(), nil)
	genuine := sampleRecord("replaced")
	s.admit("genuine.neo", genuine.Bytes())
	id := s.admit("replaced.neo", (&fixture.NEO2{ID: "replaced", Signer: other, Revises: genuine, Documents: sampleText(1)}).Bytes(), "--accept", "unauthorized-signer")
	// This is decided while an earlier revision stands for the record.
	s.ctl(0, warranted("decide", id, "--retention", "준영구")...)
}

// addVirusChecks adds one with each outcome.
func addVirusChecks(s *site) {
	scanner := clamdtest.NewMock(s.t, clamdtest.Usual).Socket
	clean := s.admit("clean.neo", sampleRecord("clean").Bytes(), "--clamd", scanner)
	marked := &fixture.NEO2{ID: "marked", Documents: []fixture.Document{{Name: "본문.txt", Data: []byte(clamdtest.Marked)}}}
	s.admit("marked.neo", marked.Bytes(), "--clamd", scanner, "--accept", "virus")
	s.ctl(0, "analyze", "--clamd", clamdtest.NewDefaultMock(s.t).Socket, clean)
}

// custodianFlags makes the archive's own signer, binds it, and returns the flags that sign with it.
func custodianFlags(s *site) []string {
	signer := fixture.Root().Issue("견본기록원", fixture.RSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
	s.ctl(0, "trust", "bind", "--custodian", testenv.WriteFile(s.t, "custodian.pem", signer.PEM()))
	return []string{"--key", testenv.WriteFile(s.t, "custodian.key", signer.KeyPEM()), "--cert", "custodian.pem"}
}

// addOwnPackages adds what the programs themselves make. signing has the flags of a custodian, and tsa is a time-stamp authority's URL.
func addOwnPackages(s *site, signing []string, tsa string) {
	admitMade := func(out string, args ...string) string {
		s.ctl(0, append(append(args, signing...), "--out", out)...)
		return s.ctl(0, "ingest", out)[0].ID
	}
	document := testenv.WriteFile(s.t, "지침.txt", []byte("예산 지침"))
	redacted := testenv.WriteFile(s.t, "지침-공개용.txt", []byte("예산 ■■"))
	described := []string{
		"--title", "예산 지침", "--agency", "견본기관", "--agency-code", "9990001", "--section", "총무과", "--function", "예산", "--series", "S9",
		"--file-id", "F-2012-1", "--file-title", "예산철", "--author", "담당자", "--description", "견본", "--keyword", "예산", "--retention", "영구", document,
	}
	pack := func(out string, args ...string) string {
		return admitMade(out, append(append([]string{"pack"}, args...), described...)...)
	}
	closed := pack("closed.neo3", "--format", "neo3", "--id", "redacted", "--date", "2012", "--disclosure", "비공개(5호)", "--tsa", tsa)
	admitMade("redacted.neo3", "revise", closed, "--disclosure", "부분공개(5호)", "--redacted", document+"="+redacted)
	old := pack("old.neo", "--format", "neo2", "--id", "converted", "--date", "2012-03-05", "--disclosure", "공개")
	admitMade("converted.neo3", "convert", old)
	admitMade("working.aip", "pack", "--format", "aip", "--id", "working", "--title", "업무활용본", "--working-copy", document+"="+redacted, document)
	admitMade("encrypted.aip", "pack", "--format", "aip", "--id", "encrypted", "--title", "암호화", "--encrypt-for", "custodian.pem", document)

	standInConverters(s)
	minutes := s.admitRecord("minutes")
	s.ctl(0, append([]string{"preserve", minutes}, signing...)...)
}
