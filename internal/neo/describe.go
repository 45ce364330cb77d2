package neo

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/beevik/etree"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

const (
	rootName  = "NARSEncapsulatedObject"
	namespace = "http://www.archives.go.kr/NEO/1.2"
	version   = "1.2"
	producer  = "AgentCon[AgentType=생산기관]/"
	function  = "ClassificationCon[ClassificationType=기타]/"
)

var places = draft.Places{
	draft.Title: {"TitleWords"}, draft.ID: {"IdentifierCon/RecordID"}, draft.Series: {"SeriesID"}, draft.FileID: {"IdentifierCon/FileID"},
	draft.Agency: {producer + "CorporateName"}, draft.AgencyCode: {producer + "CorporateCode", "CorporateID"}, draft.Author: {producer + "PersonName"},
	draft.FileTitle: {"AlternativeTitleCon[AlternativeTitleType=철제목]/AlternativeTitleWords"},
	draft.Date:      {"TransactionDateTime"}, draft.Description: {"DescriptionCon[DescriptionType=내용]/Description"}, draft.Keyword: {"Keyword"},
	draft.Retention: {"PreservationPeriod"}, draft.Disclosure: {"ExternalAccessControl"}, draft.Security: {"SecurityLevel"},
	draft.ViewingScope: {"InternalAccessControl"}, draft.Ground: {draft.GroundName},
	draft.Section: {producer + "SectionName"}, draft.SectionCode: {producer + "SectionID"},
	draft.Function: {function + "ClassificationLevelName"}, draft.FunctionCode: {function + "ClassificationLevelID"},
	draft.RegistrationNumber: {"AdditionNumberCon[AdditionNumberType=등록번호]/AdditionNumber"},
	draft.DocumentNumber:     {"AdditionNumberCon[AdditionNumberType=문서번호]/AdditionNumber"},
}

func builder(level record.Level) *schema.Builder {
	return &schema.Builder{Table: Table, Absent: []string{draft.OtherLevel(level), "ModifiedNEO"}, Derived: []string{
		"Version", "ObjectType", "ObjectCreationDate", "Document", "DocumentSize", "SourceFileIdentifier", "DocumentData",
		"SignatureDate", "Signature", "TimeStampToken", "Certificate", "SignatureAlgorithmIdentifier",
	}}
}

// XSD returns the 2008 form's schema.
func XSD() *etree.Element { return Table.XSD(rootName, namespace) }

// describe gives a new package what its settings have left out.
func describe(root schema.Node, d *draft.Draft) {
	who := d.Producer()
	if root.Get("AgentCon") == "" {
		root.At(producer + "PersonCon")
	}
	agent := root.At("AgentCon")
	for i, el := range xmlscan.All(agent.Parent(), "AgentCon") {
		if el.SelectAttr("AgentID") == nil {
			el.CreateAttr("AgentID", "A"+strconv.Itoa(i+1))
		}
	}
	if xmlscan.First(agent.Parent(), "AgentCon/CorporateCon") == nil || root.Get(producer+"AgentType") != "" {
		root.Default(producer+"CorporateName", who.Agency)
		root.Default(producer+"CorporateCode", cmp.Or(root.Get("CorporateID"), who.AgencyCode))
	}
	agent.Default("PersonName", who.Person)
	root.Derive("CorporateID", cmp.Or(root.Get(producer+"CorporateCode"), xmlscan.Value(agent.Parent(), "AgentCon/CorporateCon/CorporateCode")))
	root.Default(places.For(d.Level)[draft.ID][0], draft.NewID())
	root.Default("IdentifierCon/FileID", noFileID)
	for _, name := range []string{"GroupID", "SeriesID", "SubFileID"} {
		root.Default("IdentifierCon/"+name, "")
	}
	root.Default("InternalAccessControl", "")
	root.Derive("TransactionAgent", agent.Get("PersonName"))
	root.Derive("NEOFormatDescription", "전자기록물 장기보존포맷")
	root.Set("Version", version)
}

// describeObject writes a signed object's own metadata (AM5).
func describeObject(object schema.Node, kind string, d *draft.Draft) {
	object.CreateAttr("NEOVersion", version)
	object.Set("ObjectType", kind)
	object.Derive("ObjectTypeDescription", kind+" 장기보존포맷")
	object.Set("ObjectCreationDate", record.FormatTime(d.Now))
}

// addDocuments adds the draft's documents to the signed object of a revision, after those that it has.
func (w *writer) addDocuments(object schema.Node, revision int) error {
	if w.Level == record.LevelFile {
		if len(w.Documents) > 0 {
			return draft.Faultf("a NEO2 file (철) holds no documents: pack them as its records")
		}
		return nil
	}
	content := object.At("Record")
	n, agent := len(xmlscan.All(content.Element, "Document")), cmp.Or(content.Get("PersonName"), schema.Unknown)
	for _, doc := range w.Documents {
		el, id := content.At("Document+"), fmt.Sprintf("R%d-D%d", revision, n+1)
		if err := draft.Apply(doc.Settings, nil, el); err != nil {
			return err
		}
		el.Derive("DocumentAgent", agent)
		el.Derive("DocumentID", fmt.Sprint("D", n+1))
		el.Derive("DocumentTitle", doc.Name)
		el.Derive("DocumentDate", record.FormatTime(doc.Modified))
		el.Derive("DocumentType", draft.Kind(n))
		el.Set("DocumentSize", fmt.Sprint(doc.Size, "Byte"))
		el.Derive("DocumentFormat", doc.Format())
		w.addEncoding(el.At("Encoding[1]"), &doc, "원문", id+"-E1")
		if doc.Copy != nil {
			w.addEncoding(el.At("Encoding[2]"), doc.Copy, preservationMark, id+"-E2")
		}
		if doc.Redacted != nil {
			w.addCopy(el, doc.Redacted, record.RedactedMark, id)
		}
		if described := len(xmlscan.All(el.Element, "Encoding")); described > len(xmlscan.All(el.Element, "Encoding/DocumentData")) {
			return draft.Faultf("%s: %d encodings are described, and there are not as many files", doc.Name, described)
		}
		n++
	}
	return nil
}

func (w *writer) addEncoding(el schema.Node, doc *draft.Document, role, id string) {
	el.Derive("FileEncoding", "Base64")
	el.Set("SourceFileIdentifier", doc.Name)
	el.Derive("RenderingKeywords", role)
	data := el.At("DocumentData")
	data.CreateAttr("DocumentDataID", id)
	w.content[data.Element] = base64Of(doc)
}
