package xmlsig_test

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func parseDocument(t *testing.T, data []byte) *xmlscan.Document {
	t.Helper()
	doc, err := xmlscan.Parse(bytes.NewReader(data), int64(len(data)), xmlscan.Options{})
	testenv.Check(t, err)
	return doc
}

func TestEnvelopedSignatureVerifiesHereAndInXmlsec(t *testing.T) {
	p521, err := ecdsa.GenerateKey(elliptic.P521(), rand.Reader)
	testenv.Check(t, err)
	documents := map[string]string{
		"awkward text":       `<r b="&#9;&#10;&#13;&quot;'>&lt;" a=" "><e>&#13;&#10;&#9;&amp;]]&gt;"'😀&#x85;&#x2028;&#xFFFD;</e><empty/></r>`,
		"namespaces":         `<r xmlns="urn:r" xmlns:unused="urn:u" xmlns:p="urn:p"><p:e p:a="1" z="2"><e xmlns="" xml:lang="ko"><e xmlns="urn:r"/></e></p:e></r>`,
		"an ID on the root":  `<r ID="one"><!-- comment --><e/></r>`,
		"very many elements": "<r>" + strings.Repeat("<e>가</e>\n", 5000) + "</r>",
	}
	for keyName, key := range map[string]crypto.Signer{"RSA": fixture.RSAKey(), "P-256": fixture.ECKey(), "P-521": p521} {
		id := fixture.Root().Issue("기록관", key, func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
		for name, text := range documents {
			t.Run(keyName+", "+name, func(t *testing.T) {
				root := parseDocument(t, []byte(text)).Root()
				before := xmlsig.File(root)
				signature, err := xmlsig.SignEnveloped(&pki.Signer{Key: key, Certificate: id.Certificate}, 1, root)
				testenv.Check(t, err)
				if !bytes.Equal(before, xmlsig.File(root)) {
					t.Errorf("signing changed the document to %s", xmlsig.File(root))
				}
				root.InsertChildAt(0, signature)
				wantVerified(t, root)
			})
		}
	}
}

func wantVerified(t *testing.T, root *etree.Element) {
	t.Helper()
	signed := xmlsig.File(root)
	doc := parseDocument(t, signed)
	var report record.Report
	result := xmlsig.Verify(&report, xmlsig.Request{
		Doc: doc, Signature: xmlscan.First(doc.Root(), "Signature"), Time: time.Now(),
		Trust: pki.NewTrust(pki.Item{Certificate: fixture.Root().Certificate}),
	})
	if result.Rule != xmlsig.Rule || len(report.Findings()) > 0 {
		t.Errorf("the findings are %v", report.Findings())
	}
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "root.pem"), fixture.Root().PEM())
	testenv.WriteFile(t, filepath.Join(dir, "signed.xml"), signed)
	testenv.Run(t, dir, "xmlsec1", "verify", "--trusted-pem", "root.pem", "--enabled-reference-uris", "empty", "signed.xml")
}
