package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"archivefs/internal/record"
)

// Kind is a kind of batch: the tables that travel together, and what answers them.
type Kind struct {
	Name string
	// Ends are the spellings of its end file's name. The first is written.
	Ends []string
	// Tables are in the order in which they can be checked. A batch must have the first, unless AnyTable is set.
	Tables   []*Table
	AnyTable bool
	// Inbound is set for what a records system sends.
	Inbound bool
	// Accept, if not nil, acknowledges it. Decisions are drafted from its first table.
	Accept    *Kind
	Decisions []*Table
}

func single(t *Table) *Kind {
	return &Kind{Name: t.Name, Ends: []string{t.Name + "_END"}, Tables: []*Table{t}}
}

func inbound(name, label string, tables []*Table, decisions ...*Table) *Kind {
	list := Field{Name: "전송파일데이터구분", Width: 2}
	for _, t := range tables {
		list.Codes = append(list.Codes, Code{t.Code, t.Label})
	}
	if name == "SUP" {
		list.Codes = append(list.Codes, Code{"06", "품목별 세부규격"}) // the standard gives it no table
	}
	accept := &Table{Name: name + "_ACCEPT", Label: label + " 접수", Fields: fields{
		must(when("년도", 4)), must(text("기관코드", 7)), list, text("목록라인번호", 8), text("오류내역", 500), when("TimeStamp", 14),
	}}
	k := &Kind{Name: name, Ends: []string{name + "_END"}, Tables: tables, AnyTable: name == "SUP", Inbound: true, Accept: single(accept), Decisions: decisions}
	if name == "TRANS" {
		k.Accept.Ends = append(k.Accept.Ends, "ACCEPT_END") // as the example in 4.3.3.6.1 has it
	}
	return k
}

// The kinds that the program treats apart.
var (
	Transfer       = inbound("TRANS", "기록물", []*Table{TransMST, TransTAKE, TransDTL, TransMPROD, TransDPROD, TransMREF, TransDREF, TransDFILE})
	TransferResult = single(TransRESULT)
	Production     = inbound("PROD", "생산현황", []*Table{ProdMST, ProdTAKE, ProdDTL, ProdDFILE}, ProdRESULT, TransPLAN)
	PlanRequest    = &Kind{Name: PlanREQ.Name, Ends: []string{"TRANS_PLAN_END"}, Tables: []*Table{PlanREQ}, Inbound: true, Decisions: []*Table{PlanRESULT}}
)

// Kinds lists them all.
var Kinds = func() []*Kind {
	kinds := []*Kind{
		Production, PlanRequest, Transfer, inbound("UNITBS", "단위과제 보존기간 조정요청", []*Table{unitREQ}, unitRESULT), inbound("SUP", "기록관리기관 현황", supTables),
		single(ProdRESULT), single(TransPLAN), TransferResult, single(PlanRESULT), single(unitRESULT),
	}
	for _, k := range kinds {
		if k.Accept != nil {
			kinds = append(kinds, k.Accept)
		}
	}
	return kinds
}()

// IsAnsweredBy reports whether a batch of another kind acknowledges it, or decides on it.
func (k *Kind) IsAnsweredBy(reply *Kind) bool {
	return reply == k.Accept || slices.Contains(k.Decisions, reply.Tables[0]) || k == Transfer && reply == TransferResult
}

// Named returns the table with a name, and its kind. They are nil if there is none.
func Named(name string) (*Table, *Kind) {
	for _, k := range Kinds {
		if i := slices.IndexFunc(k.Tables, func(t *Table) bool { return strings.EqualFold(t.Name, name) }); i >= 0 {
			return k.Tables[i], k
		}
	}
	return nil, nil
}

// Names lists the tables.
func Names() (names []string) {
	for _, k := range Kinds {
		for _, t := range k.Tables {
			names = append(names, t.Name)
		}
	}
	return names
}

// FileToken returns what stands for the table in its file's name.
func (t *Table) FileToken() string { return cmp.Or(t.Token, t.Name) }

// FileName is the parts of the name of a list, an end file or a draft.
type FileName struct{ Agency, Token, Stamp, Extension string }

var namePattern = regexp.MustCompile(`^([0-9A-Za-z]{7}) ?_([A-Za-z_]+?) ?_\{?(\d{14})\}?(?:\.([A-Za-z]+))?$`)

// ParseName reads a name such as 1234567_TRANS_MST_20061201012356.txt.
func ParseName(name string) (FileName, bool) {
	m := namePattern.FindStringSubmatch(name)
	if m == nil {
		return FileName{}, false
	}
	return FileName{m[1], strings.ToUpper(m[2]), m[3], strings.ToLower(m[4])}, true
}

func (n FileName) String() string {
	return strings.TrimSuffix(n.Agency+"_"+n.Token+"_"+n.Stamp+"."+n.Extension, ".")
}

// Time returns the moment of the stamp, which is in Korean time. It is zero if the stamp is no time.
func (n FileName) Time() time.Time {
	at, _ := time.ParseInLocation(timeLayout, n.Stamp, record.KST)
	return at
}

// With returns the name of another file of the same batch.
func (n FileName) With(token, extension string) FileName {
	n.Token, n.Extension = token, extension
	return n
}

// Has reports whether a file is one of the kind's, and returns its table unless it is the end file.
func (k *Kind) Has(n FileName) (*Table, bool) {
	if i := slices.IndexFunc(k.Tables, func(t *Table) bool { return t.FileToken() == n.Token }); i >= 0 && n.Extension == "txt" {
		return k.Tables[i], true
	}
	return nil, n.Extension == "inf" && slices.Contains(k.Ends, n.Token)
}
