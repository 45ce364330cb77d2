package pack_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"archivefs/internal/archive"
	"archivefs/internal/format/schema"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (o *office) metadata(opened *archive.Opened) *etree.Element {
	o.t.Helper()
	content, _ := opened.Latest().Metadata()
	root, err := opened.Parse(content)
	testenv.Check(o.t, err)
	return root
}

func (o *office) particulars(opened *archive.Opened) record.Particulars {
	o.t.Helper()
	p, err := opened.Particulars()
	testenv.Check(o.t, err)
	return p
}

// follow revises a package, and returns the revision.
func (o *office) follow(from *archive.Opened, r pack.Request, findings ...string) *archive.Opened {
	o.t.Helper()
	_, err := o.Revise(o.t.Context(), from, r)
	testenv.Check(o.t, err)
	return o.open(r.Out, findings...)
}

func stakeholder(root *etree.Element, id string) *etree.Element {
	for _, el := range xmlscan.All(root, "PreservationDescInfo/ObjectContent/Record|File/RecordMetadata|FileMetadata/StakeHolder") {
		if xmlscan.Attr(el, "AgentID") == id {
			return el
		}
	}
	return nil
}

// wantValid checks a NEO3 with xmllint and xmlsec1, and that its ids are distinct and its references to stakeholders resolve.
func (o *office) wantValid(path string) {
	o.t.Helper()
	o.shell("rm -rf unpacked; package=" + path + "\n" + recipe(o.t, record.NEO3))
	doc := etree.NewDocument()
	testenv.Check(o.t, doc.ReadFromFile(filepath.Join(o.dir, "unpacked", "Metadata.xml")))
	ids := map[string]bool{}
	for el := range xmlscan.Walk(doc.Root()) {
		id := xmlscan.Attr(el, "AgentID", "ComponentID", "ContentID")
		if el.Tag == "RelationID" {
			id = el.Text()
		}
		if id != "" && (ids[id] || !xmlscan.IsNCName(id)) {
			o.t.Errorf("%s has the id %q", el.GetPath(), id)
		}
		ids[id] = true
		if strings.HasSuffix(el.Tag, "IDRef") && el.Tag != "ManifestIDRef" && stakeholder(doc.Root(), el.Text()) == nil {
			o.t.Errorf("%s is %q, which is no stakeholder's id", el.GetPath(), el.Text())
		}
	}
}

func (o *office) wantSameDescription(source, converted *archive.Opened) {
	o.t.Helper()
	if diff := cmp.Diff(o.particulars(source), o.particulars(converted), cmpopts.EquateEmpty()); diff != "" {
		o.t.Errorf("particulars (-NEO2 +NEO3):\n%s", diff)
	}
	want := source.Latest().Summary
	if want.Level == record.LevelFile {
		want.RecordID = "" // NEO2 allows a file one, and NEO3 does not
	}
	// NEO3 requires these, so they cannot be left out.
	if want.Disclosure == "" {
		want.Disclosure = schema.Unknown
	}
	if want.Kind == "" {
		want.Kind = schema.Unknown
	}
	if diff := cmp.Diff(want, converted.Latest().Summary, cmpopts.EquateEmpty()); diff != "" {
		o.t.Errorf("summary (-NEO2 +NEO3):\n%s", diff)
	}
}

func (o *office) wantValues(root *etree.Element, place string, want ...string) {
	o.t.Helper()
	got := valuesAt(root, place)
	if !slices.Equal(got, want) {
		o.t.Errorf("%s has %q, want %q", place, got, want)
	}
}

func TestAFullyDescribedRecordKeepsItsDescription(t *testing.T) {
	o := newOffice(t)
	r := pack.Request{Out: filepath.Join(o.dir, "described.neo")}
	testenv.Check(t, r.ReadMeta(testenv.Shared(t, "cases/lists/fully-described.yaml")))
	source := o.open(o.pack(record.NEO2, r))
	path := o.convert(source)
	converted := o.open(path)
	o.wantSameDescription(source, converted)
	o.wantValid(path)
	want := record.Particulars{
		Subtitle: "지하 배치도", FunctionCode: "AA000120", Numbers: []record.Number{{Kind: "문서번호", Value: "행정12410-000099"}},
		Electronic: record.NotElectronic, Medium: "종이", Pages: 120, Location: "제3서고 12-4-2", SecurityReason: "청사 보안",
		Opens:     record.ParseDate("2020-01-01"),
		Agents:    []record.Agent{{Role: "생산기관", Name: "홍길동", Section: "시설과"}},
		Handovers: []record.Handover{{Date: record.ParseDate("2008-01-01"), From: "시설과", To: "기록관"}},
		Relations: []record.Relation{{Kind: "관련건", ID: "R9", Description: "준공 보고"}},
		Documents: []record.DocumentParticulars{
			{Title: "검토 의견서", Kind: "의견", Agent: "홍길동", Format: "txt", Pages: 120},
			{Title: "기안문", Kind: "본문", Agent: "홍길동", Format: "txt"},
		},
	}
	if diff := cmp.Diff(want, o.particulars(converted)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if !slices.Equal(documents(converted), []string{"originals/a.txt", "originals/b.txt"}) {
		t.Errorf("the documents are %v", documents(converted))
	}

	// What a revision changes is not read from the NEO2's metadata again.
	change := o.request("LocationCon/PreservationLocation", "제1서고")
	change.Settings = append(change.Settings, schema.Setting{Name: "RelationCon", List: true})
	change.NewCustodian = "기록원"
	got := o.particulars(o.follow(converted, change))
	if got.Location != "제1서고" || got.Relations != nil || len(got.Agents) != 1 || got.Documents[2].Format != "hwp" {
		t.Errorf("after a revision: %+v", got)
	}
	if len(got.Handovers) != 2 || got.Handovers[1].From != "기록관" || got.Handovers[1].To != "기록원" {
		t.Errorf("the handovers are %+v", got.Handovers)
	}
}

func TestOthersPackagesKeepTheirDescription(t *testing.T) {
	root, err := archive.ReadTrustFile(testenv.Shared(t, "samples/root.pem"))
	testenv.Check(t, err)
	samples, _ := filepath.Glob(testenv.Shared(t, "samples/good") + "/neo2*")
	for _, sample := range samples {
		t.Run(filepath.Base(sample), func(t *testing.T) {
			o := newOffice(t)
			source, err := archive.OpenPath(t.Context(), sample, pki.NewTrust(root...), archive.Options{})
			testenv.Check(t, err)
			defer source.Close()
			path := o.convert(source)
			o.wantSameDescription(source, o.open(path, ignoring(source)...))
			o.wantValid(path)
		})
	}
}

func TestConversionInventsNothing(t *testing.T) {
	o := newOffice(t)
	r := o.request("title", "a", "date", "2012-03", "UseType", "복사", "SecurityReason", "사유", "ExternalAccessDue", "2030")
	r.Documents[0].Copy = o.file("문서 1.pdf", []byte("%PDF"))
	source := o.open(o.pack(record.NEO2, r))
	path := o.convert(source)
	converted := o.open(path)
	o.wantSameDescription(source, converted)
	o.wantValid(path)
	root := o.metadata(converted)
	o.wantValues(root, "IsDigitalRecord", schema.Unknown)
	for _, date := range []string{"DateTimeClosed", "UseDateTime", "ComponentPreservationDate"} {
		o.wantValues(root, date, record.NoDate)
	}
	for _, agent := range []string{"UseAgentIDRef->", "ComponentPreserveAgentIDRef->"} {
		o.wantValues(root, agent, schema.Unknown)
	}
}

func TestAnAgentIsFoundByIDOrByItsOnlyName(t *testing.T) {
	o := newOffice(t)
	r := o.request("title", "a", "author", "갑", "AgentCon[2]/PersonName", "을", "AgentCon[3]/PersonName", "을",
		"UseHistoryCon[1]/UseAgent", "갑", "UseHistoryCon[2]/UseAgent", "을", "UseHistoryCon[3]/UseAgent", "을")
	r.Settings = append(r.Settings, schema.Setting{Name: "UseHistoryCon[4]/UseAgent", Items: []schema.Item{{Children: []schema.Setting{
		schema.NewSetting("@AgentCon", "A3", ""), schema.NewSetting(schema.TextName, "을", ""),
	}}}})
	root := o.metadata(o.open(o.convert(o.open(o.pack(record.NEO2, r)))))
	ids := valuesAt(root, "StakeHolder/@AgentID")
	o.wantValues(root, "UseAgentIDRef", ids[0], ids[3], ids[3], ids[2])
}

func TestConversionShortensNoRetention(t *testing.T) {
	for closed, want := range map[string]record.Dates{
		"2020":  {Ended: record.ParseDate("2020-12-31")},
		"이듬해 봄": {Fault: `the date "이듬해 봄" cannot be read`},
	} {
		o := newOffice(t)
		duration := "<DateTimeDurationCon><DateTimeOpened>2012-03-05T10:00:00+09:00</DateTimeOpened><DateTimeClosed>" + closed + "</DateTimeClosed></DateTimeDurationCon>"
		n := &fixture.NEO2{Edit: fixture.Replace("</TransactionDateTime>", "</TransactionDateTime>"+duration)}
		source := o.open(o.file("source.neo", n.Bytes()), "warning schema")
		got := o.open(o.convert(source)).Latest().Summary
		if !got.Ended.Equal(want.Ended.Time) || got.DateFault != want.Fault {
			t.Errorf("%s became %v, %q", closed, got.Ended, got.DateFault)
		}
	}
}

func TestAVERSObjectKeepsItsAgentsAndDocuments(t *testing.T) {
	o := newOffice(t)
	source, err := archive.OpenPath(t.Context(), testenv.Shared(t, "public/vers/1D-2E.veo"), pki.NewTrust(), archive.Options{})
	testenv.Check(t, err)
	defer source.Close()
	path := o.convert(source)
	o.wantValid(path)
	converted, err := archive.OpenPath(t.Context(), path, pki.NewTrust(), archive.Options{})
	testenv.Check(t, err)
	defer converted.Close()
	if diff := cmp.Diff(o.particulars(source), o.particulars(converted)); diff != "" {
		t.Errorf("(-VERS +NEO3):\n%s", diff)
	}
	before, after := source.Latest().Summary, converted.Latest().Summary
	if before.Agency != after.Agency || before.AgencyCode != after.AgencyCode || !before.Created.Equal(after.Created) {
		t.Errorf("%+v became %+v", before, after)
	}
}
