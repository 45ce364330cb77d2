package pack_test

import (
	"regexp"
	"testing"

	"archivefs/internal/format/schema"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestARevisionUpdatesTheSizeOfANEO3(t *testing.T) {
	o := newOffice(t)
	first := o.open(o.pack(record.NEO3, o.request("title", "a")))
	second := o.follow(first, o.request())
	o.wantValues(o.metadata(second), "ExtentCon/Size", "2000")
	stale := o.follow(first, o.request("Size", "1000"))
	o.wantValues(o.metadata(stale), "ExtentCon/Size", "1000")
	o.wantValues(o.metadata(o.follow(stale, o.request())), "ExtentCon/Size", "3000")

	pages := o.open(o.pack(record.NEO3, o.request("title", "a", "ExtentType", "쪽수", "Size", "1000", "Unit", "쪽")))
	o.wantValues(o.metadata(o.follow(pages, o.request())), "ExtentCon/Size", "1000")
}

func TestALogicalPackageIsValidAndKeepsItsSize(t *testing.T) {
	o := newOffice(t)
	o.Logical = true
	r := o.request("title", "a")
	r.Documents[0].Copy = o.file("사본.pdf", []byte("%PDF"))
	result, err := o.Pack(t.Context(), record.NEO3, r)
	testenv.Check(t, err)
	for _, external := range result.External {
		if !xmlscan.IsNCName(external.ID) {
			t.Errorf("%q is no xs:ID", external.ID)
		}
	}
	o.wantValid(r.Out)
	o.Logical = false
	change := o.request()
	change.Documents[0].ExternalID = "urn:sample:1"
	revised := o.follow(o.open(r.Out, "warning external-content"), change, "warning external-content")
	o.wantValues(o.metadata(revised), "ExtentCon/Size", "2000")
	o.wantValid(change.Out)
}

func TestARevisionUpdatesWhatRepeatsAnotherValue(t *testing.T) {
	o := newOffice(t)
	asFile := func(r pack.Request) pack.Request {
		r.Level, r.Documents = record.LevelFile, nil
		return r
	}
	for _, format := range formats[:2] {
		first := o.open(o.pack(format, asFile(o.request("title", "옛 제목", "date", "2012-03-05", "author", "갑"))))
		revised := o.follow(first, asFile(o.request("title", "새 제목", "date", "2013-04-06", "author", "을")))
		summary, root := revised.Latest().Summary, o.metadata(revised)
		if summary.Date() != "2013-04-06" || !summary.Ended.IsZero() && summary.Ended.Before(summary.Created) {
			t.Errorf("%s: it runs from %v to %v", format, summary.Created, summary.Ended)
		}
		if format == record.NEO2 {
			o.wantValues(root, "TransactionAgent", "을")
		} else {
			o.wantValues(root, "TargetObjectInfo", "새 제목")
		}
	}
	first := o.open(o.pack(record.NEO3, o.request("title", "a", "date", "2012-03-05", "DateTimeClosed", "2014-01-01")))
	o.wantValues(o.metadata(o.follow(first, o.request("date", "2013-04-06"))), "DateTimeClosed", "2014-01-01T00:00:00+09:00")
}

func TestARevisionUpdatesTheTotalsOfANEO2(t *testing.T) {
	withPages := func(r pack.Request, pages string) pack.Request {
		r.Documents[0].Settings = []schema.Setting{schema.NewSetting("DocumentPages", pages, "")}
		return r
	}
	for _, c := range []struct{ element, before, after string }{
		{"Extent", "1000Byte", "2000Byte"}, {"Extent", "1KByte", "2000Byte"}, {"Extent", "3권", "3권"},
		{"RegistrationCount", "1", "2"}, {"RegistrationCount", "7", "7"}, {"FileCount", "1", "2"},
		{"PageCount", "3", "7"}, {"PageCount", "50", "50"},
	} {
		o := newOffice(t)
		first := o.open(o.pack(record.NEO2, withPages(o.request("title", "a", c.element, c.before), "3")))
		o.wantValues(o.metadata(o.follow(first, withPages(o.request(), "4"))), "/"+c.element, c.after)
	}
}

func TestReplacingTheStakeholdersLeavesNoReferenceDangling(t *testing.T) {
	o := newOffice(t)
	converted := o.open(o.convert(o.open(o.pack(record.NEO2, o.request("title", "a", "UseAgent", "갑")))))
	change := o.request()
	change.Settings = []schema.Setting{{Name: "StakeHolder", List: true, Items: []schema.Item{{Children: []schema.Setting{
		schema.NewSetting("StakeHolderType", "생산기관", ""), schema.NewSetting("OrganizationInfo/OrganizationName", "새 기관", ""),
	}}}}}
	revised := o.follow(converted, change)
	o.wantValid(change.Out)
	o.wantValues(o.metadata(revised), "UseAgentIDRef->", "갑")
	if revised.Latest().Summary.Agency != "새 기관" {
		t.Errorf("the agency is %q", revised.Latest().Summary.Agency)
	}
}

func TestARedactedCopyIsAddedToASizeOfAllEncodings(t *testing.T) {
	documents := []fixture.Document{{Name: "a.hwp", Data: fixture.Random(1, 100), Copy: &fixture.Document{Name: "a.pdf", Data: fixture.Random(2, 50)}}}
	for before, after := range map[string]string{"150Byte": "157Byte", "100Byte": "100Byte"} {
		o := newOffice(t)
		size := regexp.MustCompile(`<DocumentSize>[^<]*`)
		n := &fixture.NEO2{Documents: documents, Edit: func(text string) string { return size.ReplaceAllString(text, "<DocumentSize>"+before) }}
		change := o.request()
		change.Documents = nil
		change.Redactions = []pack.Redaction{{Document: "a.hwp", Path: o.file("가림.pdf", fixture.Random(3, 7))}}
		revised := o.follow(o.open(o.file("source.neo", n.Bytes())), change)
		o.wantValues(o.metadata(revised), "DocumentSize", after)
	}
}
