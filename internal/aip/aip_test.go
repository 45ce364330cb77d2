package aip

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

var (
	read      = formattest.Reader(Read).Read
	original  = fixture.Random(1, 3000)
	pdf       = fixture.Random(2, 500)
	documents = []fixture.Document{{Name: "계약서.hwp", Data: original, Copy: &fixture.Document{Name: "계약서.pdf", Data: pdf}}}
)

func TestTableHasEveryXMLField(t *testing.T) {
	for field := 6; field <= 55; field++ {
		if !slices.ContainsFunc(rows, func(e schema.Element) bool { return e.Clause == fmt.Sprint("field ", field) }) {
			t.Errorf("no field %d", field)
		}
	}
}

func TestFolders(t *testing.T) {
	o := read(fixture.AIP{Documents: documents}.Bytes()).Want(t)
	o.WantDocuments(t, 1, fixture.Document{Name: "originals/계약서.hwp", Data: original}, fixture.Document{Name: "preservation/계약서.pdf", Data: pdf})
	if o.ID != "sample_1.2.410.999999.9.P1" || o.Latest().Summary.Title != "청사 보수 계약" {
		t.Errorf("%s: %+v", o.ID, o.Latest().Summary)
	}
	working := fixture.Replace("<RetentionType>02", "<RetentionType>06", "<DocumentForm>1", "<DocumentForm>2",
		"<EncryptionType>0</EncryptionType>", "<EncryptionType>1</EncryptionType><Certificate><Issuer>CN=CA,C=KR</Issuer><Serial>0a</Serial></Certificate>")
	read(fixture.AIP{Documents: documents, Edit: working}.Bytes()).Want(t, "warning content-rule: (field 38)").
		WantDocuments(t, 1, fixture.Document{Name: "originals/계약서.hwp.p7m", Data: original}, fixture.Document{Name: "access/계약서.pdf", Data: pdf})
}

func TestSignaturesMadeByXmlsec(t *testing.T) {
	const template = `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo>
<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>
<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha512"/>
<Reference URI=""><Transforms><Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/></Transforms>
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>
</SignedInfo><SignatureValue/><KeyInfo><X509Data/></KeyInfo></Signature>`
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), fixture.Signer().KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "cert.pem"), fixture.Signer().PEM())
	// 5,000 attachments stand before the signature.
	var many []fixture.Document
	for i := range 5000 {
		many = append(many, fixture.Document{Name: "같은 이름.txt", Data: []byte(strings.Repeat("x", i%3))})
	}
	root := "<" + rootName
	for name, c := range map[string]struct {
		documents []fixture.Document
		edit      func(string) string
		want      []string
	}{
		"thousands":          {documents: many, edit: fixture.Replace()},
		"namespaces, EUC-KR": {documents: documents, edit: fixture.Replace("UTF-8", "EUC-KR", root, `<?pi x?>`+root+` xmlns="urn:centre" xmlns:x="urn:x" xml:lang="ko"`)},
		"SHA-1, with comments": {documents, fixture.Replace("2001/04/xmldsig-more#rsa-sha512", "2000/09/xmldsig#rsa-sha1", "<Title>", "<!-- c --><Title>",
			"</Transforms>", `<Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#WithComments"/></Transforms>`), []string{"warning weak-algorithm"}},
		"C14N 1.1, XPath": {documents: documents, edit: fixture.Replace("TR/2001/REC-xml-c14n-20010315", "2006/12/xml-c14n11", root, root+` xml:id="r"`,
			`2000/09/xmldsig#enveloped-signature"/>`, `TR/1999/REC-xpath-19991116"><XPath xmlns:d="http://www.w3.org/2000/09/xmldsig#">not(ancestor-or-self::d:Signature)</XPath></Transform>`)},
		"bare key":    {documents, fixture.Replace("<X509Data/>", "<KeyValue/>"), []string{"error untrusted-signer: bare key"}},
		"only a part": {documents, fixture.Replace(`URI=""`, `URI="#p"`, "<PackageMetaData>", `<PackageMetaData xml:id="p">`), []string{"error unsigned: whole XML"}},
	} {
		t.Run(name, func(t *testing.T) {
			o := read(fixture.AIP{Documents: c.documents, Sign: func(xml string) string {
				xml = c.edit(strings.Replace(xml, fixture.SignaturePlace, template, 1))
				if file := testenv.WriteFile(t, filepath.Join(dir, "in.xml"), []byte(xml)); strings.Contains(xml, "EUC-KR") {
					testenv.WriteFile(t, file, testenv.Run(t, dir, "iconv", "-f", "UTF-8", "-t", "EUC-KR", file))
				}
				return string(testenv.Run(t, dir, "xmlsec1", "--sign", "--privkey-pem", "key.pem,cert.pem", "in.xml"))
			}}.Bytes()).Want(t, c.want...)
			if name == "thousands" && string(o.File(t, 1, "originals/같은 이름 (5000).txt")) != "x" {
				t.Error("the last attachment is wrong")
			}
		})
	}
}

func TestStructureAndContent(t *testing.T) {
	const content, structure = "error content-rule: ", "error schema: "
	for want, pairs := range map[string][]string{
		structure + "PhoneID is missing":   {"<PhoneID>000-0000-0000</PhoneID>", ""},
		structure + "129 characters":       {"청사 보수 계약", strings.Repeat("가", 129)},
		structure + "(field 7)":            {"<RetentionType>02", "<RetentionType>04"},
		structure + "(field 37)":           {"2045-01-01T00:00:00Z", "2045-01-01T09:00:00+09:00"},
		structure + "<Memo>":               {"<Title>", "<Memo/><Title>"},
		content + "(field 6)":              {"9.P1", "9/P1"},
		content + "(field 7)":              {"<RetentionType>02", "<RetentionType>01"},
		content + "(field 9)":              {"<DocumentQuantity>2", "<DocumentQuantity>1"},
		content + "(field 11)":             {">D1<", ">D0<"},
		content + "(field 12)":             {"<RegisterDateTime>2015", "<RegisterDateTime>2016"},
		content + "(field 17)":             {"clerk@example.org", "clerk"},
		content + "(field 28)":             {"<AttachFileQuantity>1", "<AttachFileQuantity>2"},
		content + "(field 37)":             {"2045-01-01", "2001-01-01"},
		content + "(field 44)":             {"<Volume>3000", "<Volume>3001"},
		content + "(field 48)":             {"=</HashValue>", "\n=</HashValue>"},
		content + "(field 52)":             {"CN=archivefs", "CN=another"},
		content + "in the order":           {"O=Sample,C=KR", "C=KR,O=Sample"},
		content + "(field 53)":             {"<Serial>", "<Serial>01"},
		content + "must come first":        {"<DocumentForm>1", "<DocumentForm>x", "<DocumentForm>0", "<DocumentForm>1", "<DocumentForm>x", "<DocumentForm>0"},
		"error unsupported-algorithm: lsh": {">sha256<", ">lsh256<"},
	} {
		t.Run(want, func(t *testing.T) {
			read(fixture.AIP{Documents: documents, Edit: fixture.Replace(pairs...)}.Bytes()).Want(t, want)
		})
	}
	read(fixture.AIP{Documents: documents, Edit: fixture.Replace("<EncryptionType>0", "<EncryptionType>1")}.Bytes()).
		Want(t, content+"(field 39)", "warning content-rule: (field 38)")
	// Lengths count characters, and Extensions may hold anything.
	allowed := fixture.Replace("청사 보수 계약", strings.Repeat("가", 128), "</DocumentQuantity>", "</DocumentQuantity><Extensions><Own/></Extensions>")
	read(fixture.AIP{Documents: documents, Edit: allowed}.Bytes()).Want(t)
}

func TestIntegrity(t *testing.T) {
	good := fixture.AIP{Documents: documents}.Bytes()
	tampered := func(pairs ...string) []byte {
		return fixture.AIP{Documents: documents, Tamper: fixture.Replace(pairs...)}.Bytes()
	}
	changed := slices.Clone(good)
	changed[len(changed)-1] ^= 1
	for want, data := range map[string][]byte{
		"error digest-mismatch: attachment 2":      changed,
		"error signature-mismatch: altered":        tampered("보수 계약", "위조"),
		"error signature-mismatch: does not match": tampered("<SignedInfo>", "<SignedInfo> "),
		"error malformed: ends inside it":          good[:15],
		"error malformed: gives the XML":           good[:500],
		"error malformed: gives attachment 2":      good[:len(good)-1],
		"error malformed: add up":                  append(slices.Clone(good), 0),
		"error malformed: is a DIP":                []byte("3.0DIP0\x00\x00\x00\x00\x00\x00"),
		"error malformed: version 2.1":             append([]byte("2.1AIP\x00\x00\x00\x00"), good[6:]...),
	} {
		t.Run(want, func(t *testing.T) { read(data).Want(t, want) })
	}
	read(tampered("<SignedInfo>", "<SignedInfo/><SignedInfo>")).Want(t, "error malformed: 2 SignedInfo", "error unsigned")
	o := read(tampered("</KeyInfo>", "</KeyInfo><Object><MainTitle>위조</MainTitle></Object>", "보수 계약", "보수<!-- 위조 --> 계약")).Want(t)
	if bytes.Contains(o.File(t, 1, "metadata.xml"), []byte("위조")) || o.Latest().Summary.Title != "청사 보수 계약" {
		t.Errorf("unsigned text is shown: %s", o.File(t, 1, "metadata.xml"))
	}
	if !record.Refuses(read(fixture.AIP{Documents: documents, Sign: fixture.Replace()}.Bytes()).Findings) {
		t.Error("a package with no signature passes")
	}
}

func FuzzRead(f *testing.F) {
	formattest.Reader(Read).Fuzz(f, Recognise, fixture.AIP{Documents: []fixture.Document{{Name: "a", Data: []byte("abc")}}}.Bytes())
}
