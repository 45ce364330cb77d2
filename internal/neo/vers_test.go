package neo

import (
	"bytes"
	"encoding/base64"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func originalOf(name, text string) fixture.Document {
	return fixture.Document{Name: "originals/" + name, Data: []byte(text)}
}

func base64Encoding(name, text string) fixture.Encoding {
	return fixture.Encoding{Name: name, Keywords: "'.b64; .txt'", Content: base64.StdEncoding.EncodeToString([]byte(text))}
}

const noLock = "warning unsigned: VERS 1.2"

func TestVERSDataIsBase64OnlyWhereItSaysSo(t *testing.T) {
	long := strings.Repeat("회의 &amp; 결과\r\n", 30_000)
	for _, c := range []struct{ keywords, rendering, content, want string }{
		{"'.txt'", "", "Meeting held today", "Meeting held today"},
		{"'.txt'", "not Base64", "Held today, at noon.", "Held today, at noon."},
		{"'.txt'", "", "\n a &lt; b\r\n<![CDATA[<c>]]><!-- d -->회의 ", "\n a < b\n<c>회의 "},
		{"'.txt'", "", long, strings.Repeat("회의 & 결과\n", 30_000)},
		{"'.txt'", "", "", ""},
		{"'.B 64; .txt'", "", "QUJD", "ABC"},
		{"", "Decode the Base 64 text", "QUJD", "ABC"},
		{"", "Plain text", "QUJD", "QUJD"},
	} {
		data := (&fixture.VEO{Documents: []fixture.Encoding{{Name: "a.txt", Keywords: c.keywords, Rendering: c.rendering, Content: c.content}}}).Bytes()
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(bytes.Replace(data, []byte("UTF-8"), []byte("UTF-16"), 1))
		testenv.Check(t, err)
		for _, saved := range [][]byte{data, wide} {
			o := read(saved).Want(t)
			o.WantDocuments(t, 1, originalOf("a.txt", c.want))
			read(saved, func(src *record.Source) { src.Admitted = o.Package }).Want(t).WantDocuments(t, 1, originalOf("a.txt", c.want))
		}
	}
}

func TestTextsThatDifferHaveOtherFingerprints(t *testing.T) {
	lineage := func(text string) []string {
		return read((&fixture.VEO{Documents: []fixture.Encoding{{Name: "a", Keywords: ".txt", Content: text}}}).Bytes()).Lineage
	}
	if slices.Equal(lineage("Yes, approved."), lineage("No, refused.")) {
		t.Error("they are the same")
	}
}

func TestOnlyVersion1MayLackALock(t *testing.T) {
	read((&fixture.VEO{Version1: true}).Bytes()).Want(t, noLock)
	text := string((&fixture.VEO{}).Bytes())
	stripped := strings.Replace(text, between(text, "<vers:LockSignatureBlock", "</vers:LockSignatureBlock>"), "", 1)
	read([]byte(fixture.Replace(">2.0<", ">1.2<")(stripped))).Want(t, "error unsigned: stripped off")
}

func link(name, position string) fixture.Encoding {
	return fixture.Encoding{Name: name, Keywords: ".b64", Attributes: `vers:forContentsSeeOriginalDocumentAndEncoding="Revision-1-Document-` + position + `"`}
}

func onionOf(inner *fixture.VEO, title string, more ...fixture.Encoding) *fixture.VEO {
	wrapping := fixture.Encoding{Name: "earlier.veo", Keywords: ".xml", Content: "\n  " + inner.Element() + "\n"}
	return &fixture.VEO{Version1: true, Title: title, Documents: append([]fixture.Encoding{wrapping}, more...)}
}

func TestOnionsAreRevisionsAndLinksLeadIntoThem(t *testing.T) {
	first := &fixture.VEO{Version1: true, Documents: []fixture.Encoding{base64Encoding("a.txt", "one"), {Name: "b.txt", Keywords: ".txt", Content: "two, too"}}}
	second := onionOf(first, "Second", base64Encoding("c.txt", "three"))
	third := onionOf(second, "Third")
	fourth := &fixture.VEO{Revises: third, Documents: []fixture.Encoding{link("b.txt", "2-Encoding-1-DocumentData"), link("a.txt", "1-Encoding-1")}}
	a, b, c := originalOf("a.txt", "one"), originalOf("b.txt", "two, too"), originalOf("c.txt", "three")

	o := read(fourth.Bytes()).Want(t)
	o.WantDocuments(t, 1, a, b)
	o.WantDocuments(t, 2, a, b, c)
	o.WantDocuments(t, 3, a, b, c)
	o.WantDocuments(t, 4, b, a)
	for i, earlier := range []*fixture.VEO{first, second, third} {
		alone := read(earlier.Bytes()).Want(t, noLock)
		if !slices.Equal(alone.Lineage, o.Lineage[:i+1]) {
			t.Errorf("revision %d is not known again", i+1)
		}
	}
	if metadata := string(o.File(t, 3, "metadata.xml")); !strings.Contains(metadata, "Third") || strings.Contains(metadata, "Second") {
		t.Errorf("the third's metadata is %s", metadata)
	}

	altered := fixture.Replace("two, too", "two, not")(first.Element())
	outer := &fixture.VEO{Version1: true, Documents: []fixture.Encoding{{Name: "earlier.veo", Content: altered}}}
	read(outer.Bytes()).Want(t, "error signature-mismatch", noLock)
	read((&fixture.VEO{Revises: first, Documents: []fixture.Encoding{link("x", "3-Encoding-1")}}).Bytes()).Want(t, "error malformed: dangles")
}

func TestARecordThatWrapsSeveralObjectsHasThemAsDocuments(t *testing.T) {
	a := &fixture.VEO{ID: "A", Documents: []fixture.Encoding{base64Encoding("a.txt", "one")}}
	b := &fixture.VEO{ID: "B"}
	o := read((&fixture.VEO{Documents: []fixture.Encoding{{Name: "a.veo", Content: a.Element()}, {Name: "b.veo", Content: b.Element()}}}).Bytes()).Want(t)
	o.WantDocuments(t, 1, originalOf("a.veo", a.Element()), originalOf("b.veo", b.Element()))
	if o.ID != "473_110_F1_R1" {
		t.Errorf("its id is %s", o.ID)
	}
}

// opensslChain has a root and a signer that openssl has made.
type opensslChain struct {
	t   *testing.T
	dir string
}

func newOpensslChain(t *testing.T, rootKey, signerKey, linkHash string) opensslChain {
	t.Helper()
	c := opensslChain{t, t.TempDir()}
	if rootKey == "dsa:dsa" {
		c.run("openssl dsaparam -out dsa 2048")
	}
	c.run("openssl req -x509 -nodes -subj /CN=root -keyout root.key -out root.pem -newkey " + rootKey +
		" && openssl req -nodes -subj /CN=signer -keyout signer.key -out request -newkey " + signerKey +
		" && openssl x509 -req -in request -CA root.pem -CAkey root.key -set_serial 2 -out signer.pem -" + linkHash)
	return c
}

func (c opensslChain) run(script string) []byte {
	c.t.Helper()
	return testenv.Run(c.t, c.dir, "sh", "-ec", "exec 2> errors; "+script)
}

func (c opensslChain) der(name string) []byte { return c.run("openssl x509 -outform DER -in " + name) }

func (c opensslChain) signed(oid, hash string) []byte {
	v := &fixture.VEO{Algorithm: oid, Certificates: [][]byte{c.der("signer.pem"), c.der("root.pem")}, Sign: func(message []byte) []byte {
		testenv.WriteFile(c.t, filepath.Join(c.dir, "message"), message)
		return c.run("openssl dgst -sign signer.key -" + hash + " message")
	}}
	return v.Bytes()
}

// read leaves out the finding that today's certificates are not valid at the fixtures' signing time.
func (c opensslChain) read(data []byte, trusted string, want ...string) {
	c.t.Helper()
	trust := pki.NewTrust()
	if trusted != "" {
		certificate, err := pki.ParseCertificate(c.der(trusted))
		testenv.Check(c.t, err)
		trust = pki.NewTrust(pki.Item{Certificate: certificate})
	}
	findings := formattest.Reader(func(src *record.Source, _ *pki.Trust, report *record.Report) *record.Package {
		return Read(src, trust, report)
	}).Read(data).Findings
	findings = slices.DeleteFunc(findings, func(f record.Finding) bool {
		return f.Code == record.CertificateInvalid || strings.Contains(f.Where, "Lock")
	})
	formattest.WantFindings(c.t, findings, want...)
}

func TestDSAByOpenSSL(t *testing.T) {
	c := newOpensslChain(t, "dsa:dsa", "dsa:dsa", "sha256")
	c.read(c.signed("1.2.840.10040.4.3", "sha1"), "root.pem", "warning weak-algorithm")
	data := c.signed("2.16.840.1.101.3.4.3.2", "sha256")
	c.read(data, "root.pem")
	c.read(bytes.Replace(data, []byte("Minutes"), []byte("Minuets"), 1), "root.pem", "error signature-mismatch")
	other := newOpensslChain(t, "dsa:dsa", "rsa:1024", "sha256")
	other.read(data, "root.pem", "error untrusted-signer")
}

func TestAChainThatCannotBeCheckedSaysWhy(t *testing.T) {
	for _, weak := range []struct{ rootKey, hash, trusted, why string }{{"rsa:1024", "md5", "root.pem", "MD5"}, {"rsa:512", "sha256", "", "512 bits"}} {
		c := newOpensslChain(t, weak.rootKey, "rsa:1024", weak.hash)
		data := c.signed("1.2.840.113549.1.1.11", "sha256")
		c.read(data, weak.trusted, "error untrusted-signer: trust its own certificate", "warning unsupported-algorithm: "+weak.why)
		c.read(data, "signer.pem")
	}
}
