package record

import (
	"cmp"
	"slices"
)

// The words for whether a record is electronic (AM63).
const (
	Electronic    = "전자기록물"
	NotElectronic = "비전자기록물"
)

// The kinds of number that a record bears (AM96).
const (
	RegistrationNumber = "등록번호"
	DocumentNumber     = "문서번호"
	// AccessionNumber is what a records centre gives a file when it takes it in.
	AccessionNumber = "인수번호"
)

// Particulars are what transfers and finding aids need of a record besides its Summary.
// They are read from its metadata and its transfers' lists when they are wanted, and are never stored.
type Particulars struct {
	Subtitle, CorrectedTitle string
	// SectionCode is that of the producing section (처리과), and FunctionCode that of the function (단위과제).
	SectionCode, FunctionCode string
	Numbers                   []Number
	// Electronic is one of the two words, or "".
	Electronic string
	// OtherKind is the 기타유형, and MediaFormat the 매체포맷.
	OtherKind, MediaFormat, Medium string
	Pages                          int
	// Location is the shelf (보존위치), and Place the kind of office that keeps it (보존장소).
	Location, Place string
	// Method is the 보존방법, and Condition what is said of damage or of its treatment.
	Method, Condition               string
	RetentionReason, SecurityReason string
	// Opens is when it is to be disclosed, and Enforced its 시행일자.
	Opens, Enforced Date
	// Correspondents are its recipients and senders.
	Correspondents []string
	// RegistrationType is the 등록구분. SpecialTypes is in words, or is five letters Y or N.
	RegistrationType, SpecialTypes string
	Former                         Former
	Agents                         []Agent
	Handovers                      []Handover
	Relations                      []Relation
	// Documents has one for each original, in order.
	Documents []DocumentParticulars
	// Accessions are the transfers that brought it, oldest first.
	Accessions []Accession
}

// Number is an identifier that a record bears besides its own. Kind may be any word, or none.
type Number struct{ Kind, Value string }

// Former is what a record from before 2004 (구기록물) had then.
type Former struct{ Agency, FileID, RecordID, Retention string }

// Agent is an office or a person with a part in a record.
type Agent struct{ Role, Name, Section, SectionCode, Position string }

// Handover is a change of custody.
type Handover struct {
	Date     Date
	From, To string
}

// Relation points to other records.
type Relation struct{ Kind, ID, Description string }

// DocumentParticulars describe an original.
type DocumentParticulars struct {
	// Kind is its 문서유형, such as 본문.
	Title, Kind, Agent, Format string
	Pages                      int
}

// Accession is a transfer, with the code of the agency that sent it.
type Accession struct {
	Batch, Agency string
	Date          Date
}

// NumberOf returns the first number of a kind, or "".
func (p *Particulars) NumberOf(kind string) string {
	for _, n := range p.Numbers {
		if IsOneOf(n.Kind, kind) {
			return n.Value
		}
	}
	return ""
}

// Complete fills what p leaves empty from another account of the same record, and adds what its lists lack.
func (p *Particulars) Complete(other *Particulars) {
	for _, text := range [][2]*string{
		{&p.Subtitle, &other.Subtitle}, {&p.CorrectedTitle, &other.CorrectedTitle}, {&p.SectionCode, &other.SectionCode},
		{&p.FunctionCode, &other.FunctionCode}, {&p.Electronic, &other.Electronic}, {&p.OtherKind, &other.OtherKind},
		{&p.MediaFormat, &other.MediaFormat}, {&p.Medium, &other.Medium}, {&p.Location, &other.Location}, {&p.Place, &other.Place},
		{&p.Method, &other.Method}, {&p.Condition, &other.Condition}, {&p.RetentionReason, &other.RetentionReason},
		{&p.SecurityReason, &other.SecurityReason}, {&p.RegistrationType, &other.RegistrationType}, {&p.SpecialTypes, &other.SpecialTypes},
	} {
		*text[0] = cmp.Or(*text[0], *text[1])
	}
	p.Pages = cmp.Or(p.Pages, other.Pages)
	p.Opens = cmp.Or(p.Opens, other.Opens)
	p.Enforced = cmp.Or(p.Enforced, other.Enforced)
	p.Former = cmp.Or(p.Former, other.Former)
	p.Numbers = union(p.Numbers, other.Numbers)
	p.Correspondents = union(p.Correspondents, other.Correspondents)
	p.Agents = union(p.Agents, other.Agents)
	p.Handovers = union(p.Handovers, other.Handovers)
	p.Relations = union(p.Relations, other.Relations)
	p.Accessions = union(p.Accessions, other.Accessions)
	if p.Documents == nil {
		p.Documents = other.Documents
	}
}

func union[T comparable](list, more []T) []T {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
