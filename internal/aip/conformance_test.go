package aip

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const misnamed = "warning content-rule: (field 42)"

var saysEncrypted = fixture.Replace("<EncryptionType>0</EncryptionType>",
	"<EncryptionType>1</EncryptionType><Certificate><Issuer>CN=CA,C=KR</Issuer><Serial>0a</Serial></Certificate>")

func TestCopyKeepsItsOriginalsName(t *testing.T) {
	for _, c := range []struct {
		original, copy string
		want           []string
	}{
		{"계약서.hwp", "계약서.PDF", nil},
		{"계약서.hwp", norm.NFD.String("계약서.pdf"), nil},
		{"계약서.hwp", "계약서.hwp", nil},
		{"계약서 v1.2", "계약서 v1.2.pdf", nil},
		{"a.tar.gz", "a.tar", nil},
		{"계약서.hwp", "사본.pdf", []string{misnamed}},
		{"계약서.hwp", "계약서.hwp.pdf", []string{misnamed}},
		{"계약서 v1.2", "계약서 v1.pdf", []string{misnamed}},
	} {
		t.Run(c.original+" "+c.copy, func(t *testing.T) {
			given := []fixture.Document{{Name: c.original, Data: original, Copy: &fixture.Document{Name: c.copy, Data: pdf}}}
			o := read(fixture.AIP{Documents: given}.Bytes()).Want(t, c.want...)
			// It is shown under the name that the package gives it, right or wrong.
			if !bytes.Equal(o.File(t, 1, "preservation/"+norm.NFC.String(c.copy)), pdf) {
				t.Error("the copy has other bytes")
			}
		})
	}
}

func classified(kind, id string) func(string) string {
	return fixture.Replace("<DetailInfo>", "<ClassificationInfo><ClassificationSchemeType>"+kind+"</ClassificationSchemeType><ClassificationSchemeID>"+id+
		"</ClassificationSchemeID><ClassificationCode>C7</ClassificationCode></ClassificationInfo><DetailInfo>")
}

func TestRulesThatOnlyWarn(t *testing.T) {
	const warning = "warning content-rule: "
	for name, c := range map[string]struct {
		edit func(string) string
		want []string
	}{
		"empty title":            {fixture.Replace("청사 보수 계약", ""), []string{warning + "(field 30)"}},
		"blank title":            {fixture.Replace("청사 보수 계약", " \u3000"), []string{warning + "(field 30)"}},
		"centre's scheme":        {classified("1", "1.2.410.200032"), nil},
		"centre's scheme, a URN": {classified("1", "urn:oid:1.2.410.200032"), nil},
		"centre's scheme, named": {classified("1", "KSIC"), []string{warning + "OID"}},
		"centre's scheme, 7.1":   {classified("1", "7.1"), []string{warning + "OID"}},
		"industry's scheme":      {classified("2", "KSIC"), nil},
		"user's scheme":          {classified("0", "KSIC"), []string{warning + "user's id"}},
		"plain text":             {saysEncrypted, []string{warning + "(field 38)"}},
	} {
		t.Run(name, func(t *testing.T) { read(fixture.AIP{Documents: documents, Edit: c.edit}.Bytes()).Want(t, c.want...) })
	}
}

func TestEnvelopesOfOpenSSLAreTakenAsEncrypted(t *testing.T) {
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "cert.pem"), fixture.Signer().PEM())
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), fixture.Signer().KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "plain"), original)
	cms := func(args ...string) []byte {
		return testenv.Run(t, dir, "openssl", append([]string{"cms", "-binary", "-in", "plain", "-outform", "DER"}, args...)...)
	}
	const contentInfoHead = 19
	whole, plain := cms("-encrypt", "-aes256", "cert.pem"), []string{"warning content-rule: (field 38)"}
	for name, c := range map[string]struct {
		data []byte
		want []string
	}{
		"DER":         {whole, nil},
		"streamed":    {cms("-encrypt", "-aes256", "-stream", "cert.pem"), nil},
		"bare":        {whole[contentInfoHead:], nil},
		"only signed": {cms("-sign", "-nodetach", "-signer", "cert.pem", "-inkey", "key.pem"), plain},
		"empty":       {nil, plain},
		"a digit":     {[]byte("0"), plain},
	} {
		t.Run(name, func(t *testing.T) {
			read(fixture.AIP{Documents: []fixture.Document{{Name: "a.hwp", Data: c.data}}, Edit: saysEncrypted}.Bytes()).Want(t, c.want...)
		})
	}
}

func TestParticulars(t *testing.T) {
	described := fixture.Replace(
		"</MainTitle>", "</MainTitle><SubTitle>2차</SubTitle>",
		"</PersonID>", "</PersonID><PersonName>담당자</PersonName>",
		"</ElectronicMail>", "</ElectronicMail><DepartmentName>총무과</DepartmentName><PositionName>직원</PositionName>",
		"</DetailInfo>", "</DetailInfo><RightsInfo><Security><SecurityLevel>4</SecurityLevel><SecurityDescription>단가</SecurityDescription></Security></RightsInfo>",
		"</DocumentQuantity>", "</DocumentQuantity><Extensions><DepartmentCode>9990002</DepartmentCode>"+
			"<RegistrationNumber>77</RegistrationNumber><DocumentNumber>미상</DocumentNumber></Extensions>")
	edit := func(xml string) string { return described(classified("2", "KSIC")(xml)) }
	o := read(fixture.AIP{Documents: documents, Edit: edit}.Bytes()).Want(t)
	metadata := etree.NewDocument()
	testenv.Check(t, metadata.ReadFromBytes(o.File(t, 1, "metadata.xml")))
	want := record.Particulars{
		Subtitle: "2차", SectionCode: "9990002", FunctionCode: "C7", Electronic: record.Electronic, SecurityReason: "단가",
		Numbers:   []record.Number{{Kind: record.RegistrationNumber, Value: "77"}},
		Agents:    []record.Agent{{Role: "생산기관", Name: "담당자", Section: "총무과", SectionCode: "9990002", Position: "직원"}},
		Documents: []record.DocumentParticulars{{Title: "계약서.hwp", Format: "hwp"}},
	}
	diff := cmp.Diff(want, Format{}.Particulars(metadata.Root()))
	if diff != "" {
		t.Error(diff)
	}
}
