package ead

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/format/schema"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// labelEnd stands between a label and its value, where one element has values of several kinds.
const labelEnd = ": "

// details are a package's particulars in the terms of table 5, as far as an audience may see them.
type details struct {
	Facts facts
	Pages int64
	// Elsewhere is set if the original is not in the store, since it is not electronic or is only listed.
	Elsewhere bool
	Relations []record.Relation
}

func detailsOf(p *index.Package, from *record.Particulars, audience access.Audience, storeID string) *details {
	d := &details{
		Facts: facts{}, Pages: pagesOf(from), Relations: from.Relations,
		Elsewhere: from.Electronic == record.NotElectronic || p.Latest().Format == record.Listed,
	}
	d.Facts.addForm(&p.Card, from)
	d.Facts.addNumbers(from)
	d.Facts.addNotes(from)
	d.Facts.addRestrictions(p.Card.Rights, from)
	d.Facts.addHandovers(from)
	if audience.SeesTransfers() {
		d.Facts.addAccessions(&p.Card, from.Accessions)
	}
	// A shelf also holds records that are not open, and only staff fetch from it.
	if audience.ReadsClosed() {
		d.Facts.add(Location, from.Location)
	}
	if d.Elsewhere && p.Card.Originals > 0 {
		d.Facts.add(Copies, storeName(storeID))
	}
	for fact, values := range d.Facts {
		d.Facts[fact] = distinct(values)
	}
	return d
}

// pagesOf returns the stated count, or else the documents' if each has one. A count that no record could have is none.
func pagesOf(from *record.Particulars) (pages int64) {
	isCount := func(n int) bool { return n > 0 && n <= math.MaxInt32 }
	if isCount(from.Pages) {
		return int64(from.Pages)
	}
	for _, document := range from.Documents {
		if !isCount(document.Pages) {
			return 0
		}
		pages += int64(document.Pages)
	}
	return pages
}

func (f facts) addForm(c *record.Card, from *record.Particulars) {
	f.add(Genre, c.Kind, from.OtherKind)
	f.add(Medium, from.Electronic, from.Medium, from.MediaFormat)
	for _, document := range from.Documents {
		f.add(DocumentType, document.Kind)
		f.addLabelled(Medium, "문서 포맷", document.Format)
	}
	f.add(Condition, from.Condition)
}

// addNumbers adds the identifiers that are not the reference code (3.3.1).
func (f facts) addNumbers(from *record.Particulars) {
	for _, n := range from.Numbers {
		f.addLabelled(Number, cmp.Or(n.Kind, "번호"), n.Value)
	}
	f.addLabelled(Number, "구기록물 철 번호", from.Former.FileID)
	f.addLabelled(Number, "구기록물 문서번호", from.Former.RecordID)
	f.addLabelled(Number, "처리과 코드", from.SectionCode)
	f.addLabelled(Number, "단위과제 코드", from.FunctionCode)
}

func (f facts) addNotes(from *record.Particulars) {
	f.addLabelled(Appraisal, "보존기간 책정 사유", from.RetentionReason)
	f.addLabelled(Appraisal, "구기록물 보존기간", from.Former.Retention)
	f.addLabelled(Appraisal, "보존방법", from.Method)
	// This is where it ought to be kept, which need not be where it is.
	f.addLabelled(Appraisal, "보존장소", from.Place)
	f.addLabelled(Note, "부제목", from.Subtitle)
	f.addLabelled(Note, "정정제목", from.CorrectedTitle)
	f.addLabelled(Note, "시행일자", from.Enforced.Day())
	f.addLabelled(Note, "등록구분", from.RegistrationType)
	f.addLabelled(Note, "구기록물 생산기관", from.Former.Agency)
	// The letters Y and N tell a reader nothing.
	if strings.Trim(from.SpecialTypes, "YN") != "" {
		f.addLabelled(Note, "특수기록물", from.SpecialTypes)
	}
}

// addRestrictions adds why and until when access is restricted. A reason that has outlived its restriction is left out.
func (f facts) addRestrictions(rights record.Rights, from *record.Particulars) {
	if !rights.SaysDisclosed() || rights.RestrictedPart != "" {
		f.add(Legal, rights.Ground) // legalstatus is the legal ground of the conditions of access (table 8)
		f.addLabelled(Restriction, "공개제한 부분", rights.RestrictedPart)
		f.addLabelled(Restriction, "공개 예정일", from.Opens.Day())
	}
	if (record.Rights{Security: rights.Security}).Restricts() {
		f.addLabelled(Restriction, "비밀 분류 사유", from.SecurityReason)
	}
}

// addHandovers adds the changes of custody. Unless a transfer brought the record, the last of them names its source.
func (f facts) addHandovers(from *record.Particulars) {
	handovers := slices.SortedStableFunc(slices.Values(from.Handovers), func(a, b record.Handover) int { return a.Date.Time.Compare(b.Date.Time) })
	for _, h := range handovers {
		f.add(Custody, sentence(h.Date, labelled("인계", h.From), labelled("인수", h.To)))
	}
	if len(handovers) > 0 && len(from.Accessions) == 0 {
		f.add(Source, handovers[len(handovers)-1].From)
	}
}

func (f facts) addAccessions(c *record.Card, accessions []record.Accession) {
	for _, a := range accessions {
		sender := a.Agency
		if sender != "" && sender == c.AgencyCode && c.Agency != "" {
			sender = c.Agency + " (" + a.Agency + ")"
		}
		f.add(Transfer, sentence(a.Date, labelled("이관기관", sender), labelled("이관 묶음", a.Batch)))
		f.add(Source, sender)
		f.add(Acquisition, "이관")
	}
}

// add appends the values that say something.
func (f facts) add(fact Fact, values ...string) {
	for _, value := range values {
		if isStated(value) {
			f[fact] = append(f[fact], strings.TrimSpace(value))
		}
	}
}

func (f facts) addLabelled(fact Fact, label, value string) { f.add(fact, labelled(label, value)) }

func isStated(value string) bool { return strings.TrimSpace(value) != "" && value != schema.Unknown }

// labelled returns "" for a value that says nothing.
func labelled(label, value string) string {
	if !isStated(value) {
		return ""
	}
	return label + labelEnd + value
}

// sentence joins a date and the parts that are not empty.
func sentence(date record.Date, parts ...string) string {
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return strings.TrimSpace(date.Day() + " " + strings.Join(parts, ", "))
}

// distinct returns the first of each value, in order.
func distinct(values []string) (kept []string) {
	seen := map[string]bool{}
	for _, value := range values {
		if !seen[value] {
			seen[value] = true
			kept = append(kept, value)
		}
	}
	return kept
}
