package neo

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

var (
	read      = formattest.Reader(Read).Read
	original  = fixture.Random(1, 3000)
	pdf       = fixture.Random(2, 500)
	documents = []fixture.Document{{Name: "계획.hwp", Data: original, Copy: &fixture.Document{Name: "계획.pdf", Data: pdf}}}
	shown     = []fixture.Document{{Name: "originals/계획.hwp", Data: original}, {Name: "preservation/계획.pdf", Data: pdf}}
)

func sound() string { return string((&fixture.NEO2{Documents: documents}).Bytes()) }

func between(text, from, to string) string {
	start := strings.Index(text, from)
	return text[start : start+strings.Index(text[start:], to)+len(to)]
}

func TestTableHasEveryElementOfAnnexA(t *testing.T) {
	if len(rows) != 200 {
		t.Fatalf("%d rows", len(rows))
	}
	spec := string(testenv.ReadFile(t, testenv.Shared(t, "specs/neo2-2008.txt")))
	for i, row := range rows {
		heading := regexp.MustCompile(fmt.Sprintf(`(?m)^A?M\.?%d\. .*\b%s\)?$`, i+1, row.Name))
		at := heading.FindStringIndex(spec)
		if row.Clause != fmt.Sprint("AM", i+1) || at == nil {
			t.Errorf("the standard has no %s %s", row.Clause, row.Name)
			continue
		}
		entry := spec[at[1]:]
		entry = entry[:regexp.MustCompile(`(?m)^(A?M\.?\d+\. |부속서 B)`).FindStringIndex(entry)[0]]
		for _, child := range regexp.MustCompile(`neo:([A-Za-z0-9]+)`).FindAllStringSubmatch(regexp.MustCompile(`하위요소.*`).FindString(entry), -1) {
			if !slices.Contains(strings.FieldsFunc(row.Children, func(r rune) bool { return strings.ContainsRune(" &|?*+", r) }), child[1]) {
				t.Errorf("%s lacks the child %s", row.Name, child[1])
			}
		}
		if strings.Contains(entry, "neo:Enum") != (row.Codes != nil) {
			t.Errorf("%s: the standard and the table disagree on whether it has a code list", row.Name)
		}
	}
}

func TestRulesAndAlgorithms(t *testing.T) {
	ec := fixture.Root().Issue("middle", fixture.ECKey(), fixture.AsCA).Issue("signer", fixture.ECKey(), nil)
	for name, c := range map[string]struct {
		fixture.NEO2
		rules string
		want  []string
	}{
		"exclusive":     {rules: "exclusive-c14n signature-bytes"},
		"inclusive":     {NEO2: fixture.NEO2{Rule: "inclusive", Hash: crypto.SHA384}, rules: "inclusive-c14n signature-bytes"},
		"raw":           {NEO2: fixture.NEO2{Rule: "raw", Layout: fixture.Lines(64, "\r\n")}, rules: "raw signature-bytes"},
		"vers":          {NEO2: fixture.NEO2{Rule: "vers", Hash: crypto.SHA512, Layout: fixture.Lines(72, " \r\n\t")}, rules: "vers signature-text"},
		"&#13;":         {NEO2: fixture.NEO2{Layout: fixture.Lines(76, "&#13;\n")}, rules: "exclusive-c14n signature-bytes"},
		"ECDSA, chain":  {NEO2: fixture.NEO2{Signer: ec, Algorithm: "1.2.840.10045.4.3.2"}, rules: "exclusive-c14n signature-bytes"},
		"SHA-1, commas": {NEO2: fixture.NEO2{Hash: crypto.SHA1, Algorithm: "1,2,840,113549,1,1,5"}, rules: "exclusive-c14n signature-bytes", want: []string{"warning weak-algorithm"}},
		"unknown":       {NEO2: fixture.NEO2{Algorithm: "1.2.3.4"}, rules: " signature-bytes", want: []string{"error unsupported-algorithm: 1.2.3.4"}},
	} {
		t.Run(name, func(t *testing.T) {
			c.Documents = documents
			o := read(c.Bytes()).Want(t, c.want...)
			o.WantDocuments(t, 1, shown...)
			if s := o.Latest().Signatures; s[0].Rule+" "+s[1].Rule != c.rules || s[0].Lock || !s[1].Lock {
				t.Errorf("signatures: %+v", s)
			}
		})
	}
}

func TestSignaturesMadeByOpenSSL(t *testing.T) {
	dir := t.TempDir()
	// openssl cms puts the present time in its signed attributes, which outranks SignatureDate.
	signer := fixture.Root().Issue("signer", fixture.RSAKey(), func(c *x509.Certificate) {
		c.NotAfter, c.SubjectKeyId = fixture.Root().Certificate.NotAfter, []byte("key")
	})
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), append(signer.KeyPEM(), signer.PEM()...))
	const cms = "cms -sign -binary -outform DER -signer key.pem -in message"
	for _, command := range []string{
		"dgst -sha256 -sign key.pem message", cms, cms + " -noattr -md sha512", cms + " -nodetach -stream", cms + " -keyid", cms + " -nocerts -keyopt rsa_padding_mode:pss",
	} {
		t.Run(command, func(t *testing.T) {
			data := (&fixture.NEO2{Documents: documents, Signer: signer, Sign: func(message []byte) []byte {
				testenv.WriteFile(t, filepath.Join(dir, "message"), message)
				return testenv.Run(t, dir, "openssl", strings.Fields(command)...)
			}}).Bytes()
			read(data).Want(t)
			read([]byte(fixture.Replace("보수 계획", "보수 계약")(string(data)))).Want(t, "error signature-mismatch")
		})
	}
}

func TestAsPeopleSaveIt(t *testing.T) {
	encode := func(e encoding.Encoding, label string) func(string) string {
		return func(text string) string {
			raw, err := e.NewEncoder().String(strings.Replace(text, "UTF-8", label, 1))
			testenv.Check(t, err)
			return raw
		}
	}
	crlf := func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }
	for _, rule := range []string{"exclusive", "vers"} {
		data := (&fixture.NEO2{Documents: documents, Rule: rule}).Bytes()
		clean := read(data)
		for name, save := range map[string]func(string) string{
			"mark": encode(unicode.UTF8BOM, "UTF-8"), "EUC-KR": encode(korean.EUCKR, "EUC-KR"), "CRLF": crlf,
			"UTF-16LE": encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"),
			"UTF-16BE": encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"),
			"doctype":  fixture.Replace("<NARS", "<!-- 설명 --><!DOCTYPE x SYSTEM \"absent.dtd\">\n<NARS"),
		} {
			t.Run(rule+"/"+name, func(t *testing.T) {
				o := read([]byte(save(string(data)))).Want(t)
				o.WantDocuments(t, 1, shown...)
				if o.ID != clean.ID || !slices.Equal(o.Lineage, clean.Lineage) || !bytes.Equal(o.File(t, 1, "metadata.xml"), clean.File(t, 1, "metadata.xml")) {
					t.Errorf("it differs from the clean file: %s %s", o.ID, o.File(t, 1, "metadata.xml"))
				}
			})
		}
	}
}

func TestRevisions(t *testing.T) {
	var n *fixture.NEO2
	var lineage []string
	const depth = 40
	for i := 1; i <= depth; i++ {
		n = &fixture.NEO2{Title: fmt.Sprint("판 ", i), Documents: documents, Revises: n, Rule: []string{"exclusive", "inclusive", "raw", "vers"}[i%4]}
		if i == depth {
			n.ID, n.Documents = "R-corrected", append(slices.Clone(documents), fixture.Document{Name: "추가.txt", Data: []byte("x")})
		}
		o := read(n.Bytes()).Want(t)
		if !slices.Equal(o.Lineage[:i-1], lineage) || o.ID != "9990001_S9_F-2015-7_R-1" {
			t.Fatalf("revision %d has the id %s, and does not continue its original's lineage", i, o.ID)
		}
		lineage = o.Lineage
	}
	o := read(n.Bytes())
	o.WantDocuments(t, 17, shown...)
	o.WantDocuments(t, depth, append(shown, fixture.Document{Name: "originals/추가.txt", Data: []byte("x")})...)
	if metadata := string(o.File(t, 17, "metadata.xml")); !strings.Contains(metadata, "판 17") || strings.Contains(metadata, "판 16") {
		t.Errorf("metadata of revision 17: %s", metadata)
	}

	if a, b := read((&fixture.NEO2{Title: "1 2 3"}).Bytes()), read((&fixture.NEO2{Title: "12 3"}).Bytes()); a.Lineage[0] == b.Lineage[0] {
		t.Error("titles that differ by a space have one fingerprint")
	}
	forged := &fixture.NEO2{Title: "new", Revises: &fixture.NEO2{Title: "old"}, Edit: fixture.Replace(">old<", ">forged<")}
	read(forged.Bytes()).Want(t, "error signature-mismatch: revision 1, SignatureBlock 1")
}

func TestFileWithSubFiles(t *testing.T) {
	o := read((&fixture.NEO2{File: true, Title: "청사 관리"}).Bytes()).Want(t)
	if s := o.Latest().Summary; o.ID != "9990001_S9_F-2015-7" || s.Level != record.LevelFile || len(s.SubFiles) != 1 || s.SubFiles[0].Title != "상반기" {
		t.Errorf("%s: %+v", o.ID, s)
	}
}

func TestSignedContent(t *testing.T) {
	links := func(first, second string) func(string) string {
		return func(object string) string {
			data := regexp.MustCompile(`(?s)<DocumentData .*?</DocumentData>`).FindAllString(object, -1)
			return fixture.Replace(data[0], first, data[1], second, "3000Byte", "")(object)
		}
	}
	const data, link = `<DocumentData DocumentDataID="%s">QUJD</DocumentData>`, `<DocumentData DocumentDataID="%s" forContentSeeElement="%s"/>`
	for name, c := range map[string]struct {
		edit func(string) string
		want []string
	}{
		"forward link":    {links(fmt.Sprintf(link, "a", "b"), fmt.Sprintf(data, "b")), nil},
		"dangling link":   {links(fmt.Sprintf(link, "a", "c"), fmt.Sprintf(data, "b")), []string{"error malformed: dangles"}},
		"circular links":  {links(fmt.Sprintf(link, "a", "b"), fmt.Sprintf(link, "b", "a")), []string{"error malformed: circle"}},
		"ambiguous link":  {links(fmt.Sprintf(link, "a", "b"), fmt.Sprintf(data+data, "b", "b")), []string{"error malformed: ambiguous", "warning schema"}},
		"bad Base64":      {links(fmt.Sprintf(data, "a"), "<DocumentData>QU!D</DocumentData>"), []string{"error malformed: (계획.pdf): the text is not Base64"}},
		"size disagrees":  {fixture.Replace("3000Byte", "2999Byte"), []string{"error content-rule: 3000 bytes"}},
		"unknown element": {fixture.Replace("<TitleCon>", "<Memo>비고</Memo><TitleCon>"), []string{"warning schema: <Memo>"}},
		"order":           {fixture.Replace("<GroupID>G9</GroupID><SeriesID>S9</SeriesID>", "<SeriesID>S9</SeriesID><GroupID>G9</GroupID>"), []string{"warning schema: GroupID is out of order"}},
		"too few":         {fixture.Replace("<GroupID>G9</GroupID>", ""), []string{"warning schema: GroupID is missing (AM32)"}},
		"too many":        {fixture.Replace("<MediumCon>", "<MediumCon/><MediumCon>"), []string{"warning schema: only once"}},
		"type":            {fixture.Replace("<DocumentPages>1", "<DocumentPages>한 쪽"), []string{"warning schema: not an integer (AM158)"}},
		"no such day":     {fixture.Replace("<DocumentDate>2015-06-01", "<DocumentDate>2015-06-31"), []string{"warning schema: not a time that exists"}},
		"code":            {fixture.Replace(">공개<", ">반공개<"), []string{"warning schema: 공개, 부분공개, 비공개 (AM126)"}},
	} {
		t.Run(name, func(t *testing.T) {
			read((&fixture.NEO2{Documents: documents, Edit: c.edit}).Bytes()).Want(t, c.want...)
		})
	}
}

func TestMetadataSaysWhichIsTheOriginal(t *testing.T) {
	read((&fixture.NEO2{Documents: documents, Edit: fixture.Replace(
		"<SourceFileIdentifier>계획.hwp", "<FileEncoding>원문을 변환한 문서보존포맷</FileEncoding><SourceFileIdentifier>계획.hwp",
		"<SourceFileIdentifier>계획.pdf", "<FileEncoding>원문</FileEncoding><SourceFileIdentifier>계획.pdf")}).Bytes()).Want(t).
		WantDocuments(t, 1, fixture.Document{Name: "preservation/계획.hwp", Data: original}, fixture.Document{Name: "originals/계획.pdf", Data: pdf})
}

func TestUnsignedContentNeverPasses(t *testing.T) {
	good := sound()
	object, block, lock := between(good, "<SignedObject", "</SignedObject>"), between(good, "<SignatureBlock", "</SignatureBlock>"), between(good, "<LockSignatureBlock", "</LockSignatureBlock>")
	forged := fixture.Replace("보수 계획", "위조")(object)
	for name, c := range map[string]struct {
		edit func(string) string
		want []string
	}{
		"changed title":       {fixture.Replace(object, forged), []string{"error signature-mismatch: altered"}},
		"second object":       {fixture.Replace(object, forged+object), []string{"error malformed: 2 SignedObject"}},
		"moved object":        {fixture.Replace(object, forged+"<Note>"+object+"</Note>"), []string{"error malformed: outside the SignedObject"}},
		"object in signature": {fixture.Replace(object, forged, "<Signer>", "<Signer>"+object), []string{"error malformed: outside the SignedObject"}},
		"data outside":        {fixture.Replace("<Version>", `<DocumentData DocumentDataID="x">QUJD</DocumentData><Version>`), []string{"error malformed: outside"}},
		"no signature":        {fixture.Replace(block, "", lock, ""), []string{"error unsigned", "warning schema"}},
		"no lock":             {fixture.Replace(lock, ""), []string{"error unsigned: stripped", "warning schema"}},
		"two blocks, one id":  {fixture.Replace(block, block+block), []string{"error malformed: 2 have that id"}},
		"another's lock":      {fixture.Replace(lock, between(string((&fixture.NEO2{}).Bytes()), "<LockSignatureBlock", "</LockSignatureBlock>")), []string{"error signature-mismatch: does not lock"}},
	} {
		t.Run(name, func(t *testing.T) { read([]byte(c.edit(good))).Want(t, c.want...) })
	}

	o := read([]byte(fixture.Replace("보수 계획", "보수<!-- 위조 --> 계획", "<Version>", "<TitleWords>위조</TitleWords><Version>")(good))).Want(t, "warning schema: <TitleWords>")
	if metadata := o.File(t, 1, "metadata.xml"); bytes.Contains(metadata, []byte("위조")) || o.Latest().Summary.Title != "청사 보수 계획" {
		t.Errorf("title %q, metadata %s", o.Latest().Summary.Title, metadata)
	}
}

func TestSignatureDateCannotBeMovedBack(t *testing.T) {
	expired := fixture.Root().Issue("signer", fixture.RSAKey(), func(c *x509.Certificate) { c.NotAfter = fixture.SigningTime.AddDate(0, -1, 0) })
	text := strings.ReplaceAll(string((&fixture.NEO2{Signer: expired}).Bytes()), "<SignatureDate>2015-06", "<SignatureDate>2015-01")
	read([]byte(text)).Want(t, "error certificate-invalid: expired")
}

func TestCertificatesThatComeWithASignature(t *testing.T) {
	issue := func(edit func(*x509.Certificate)) *fixture.Identity {
		return fixture.Root().Issue("signer", fixture.RSAKey(), edit)
	}
	renewed := issue(func(c *x509.Certificate) { c.NotAfter = fixture.SigningTime.AddDate(0, -1, 0) })
	renewed.Chain = append(renewed.Chain, fixture.Signer().Certificate)
	read((&fixture.NEO2{Signer: renewed, Lock: fixture.Signer().Locker()}).Bytes()).Want(t)

	dateOnly := func(text string) string { return strings.ReplaceAll(text, "2015-06-01T09:30:00+09:00", "2015-06-01") }
	thatMorning := issue(func(c *x509.Certificate) { c.NotBefore = fixture.SigningTime })
	read([]byte(dateOnly(string((&fixture.NEO2{Signer: thatMorning, Edit: dateOnly}).Bytes())))).Want(t, "warning schema")

	brainpool := testenv.Run(t, t.TempDir(), "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:brainpoolP256r1", "-nodes", "-subj", "/CN=x", "-outform", "DER")
	element := "<Certificate>" + base64.StdEncoding.EncodeToString(brainpool) + "</Certificate>"
	own := between(sound(), "<Certificate>", "</Certificate>")
	read([]byte(fixture.Replace(own, element+own)(sound()))).Want(t)
	read([]byte(fixture.Replace(own, element)(sound()))).Want(t, "error unsupported-algorithm: elliptic curve")
}

func TestUnsignedPrologueCannotChangeTheReading(t *testing.T) {
	text := string((&fixture.NEO2{Rule: "raw", Edit: fixture.Replace(">공개<", ">반공개<")}).Bytes())
	read([]byte(fixture.Replace("UTF-8", "ISO-8859-1")(text))).Want(t, "error signature-mismatch", "warning schema")
	if o := read([]byte(strings.ReplaceAll(text, "NARSEnc", "VERSEnc"))).Want(t, "warning schema: AM126"); o.Format != record.NEO2 {
		t.Errorf("it is taken for %s", o.Format)
	}
}

func TestAuditUsesOnlyTheRecordedRule(t *testing.T) {
	data := (&fixture.NEO2{Documents: documents, Rule: "vers"}).Bytes()
	admitted := read(data).Package
	audit := func(src *record.Source) { src.Admitted = admitted }
	read(data, audit).Want(t)
	admitted.Revisions[0].Signatures[0].Rule = "raw"
	read(data, audit).Want(t, "error signature-mismatch: (tried raw)")
}

func TestCutShortAnywhere(t *testing.T) {
	data := []byte(strings.TrimSpace(sound()))
	for n := 300; n < len(data); n += 97 {
		read(data[:n]).Want(t, "error malformed: cut short")
	}
}

func FuzzRead(f *testing.F) {
	small := []fixture.Document{{Name: "a", Data: []byte("abc")}}
	texts := []fixture.Encoding{{Name: "a", Keywords: ".txt", Content: "a &amp; b"}}
	formattest.Reader(Read).Fuzz(f, Recognise, (&fixture.NEO2{Documents: small, Revises: &fixture.NEO2{Documents: small}}).Bytes(),
		(&fixture.VEO{Revises: onionOf(&fixture.VEO{Version1: true, Documents: texts}, "onion"), Documents: []fixture.Encoding{link("a", "1-Encoding-1")}}).Bytes())
}
