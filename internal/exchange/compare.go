package exchange

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
)

var (
	disagrees = table.Wording{Code: "mismatch", English: "the list says %.100q, and the package %.100q", Korean: "목록(%.100s)과 장기보존파일(%.100s)이 다릅니다"}
	refused   = table.Wording{English: "[%[1]s] %[3]s", Korean: "%[2]s(%[1]s)"}
)

var koreanFor = map[record.Code]string{
	record.Malformed: "장기보존파일의 구조가 잘못되었습니다", record.Limit: "처리 한도를 넘습니다", record.Schema: "규격에 맞지 않습니다", record.ContentRule: "내용이 서로 맞지 않습니다",
	record.DigestMismatch: "문서가 변조되었습니다", record.Unsigned: "전자서명이 없습니다", record.SignatureMismatch: "전자서명이 맞지 않습니다",
	record.UntrustedSigner: "신뢰할 수 없는 서명자입니다", record.CertificateInvalid: "인증서가 유효하지 않습니다", record.UnsupportedAlgorithm: "지원하지 않는 알고리즘입니다",
	record.IDConflict: "같은 식별자의 다른 기록물이 있습니다", record.UnauthorizedSigner: "권한이 없는 서명자입니다",
	record.Disposed: "폐기되었거나 철회된 기록물입니다",
}

// refuse reports the first error of each code that a package has.
func (x *transfer) refuse(file int32, l listed, findings []record.Finding) {
	var seen []record.Code
	for _, f := range findings {
		if f.Severity == record.Error && !slices.Contains(seen, f.Code) {
			fault := refused.At(l.Line, table.PackageName, f.Code, cmp.Or(koreanFor[f.Code], "검증에 실패했습니다"), l.Get(table.PackageName)+", "+f.Text())
			fault.Code, seen = string(f.Code), append(seen, f.Code)
			x.fault(l.Table, file, fault)
		}
	}
}

// compare reports why a package is refused, or else where it and its rows disagree.
func (x *transfer) compare(file int32, l listed, r archive.Result) {
	if record.Refuses(r.Findings) {
		x.refuse(file, l, r.Findings)
		return
	}
	latest := r.Package.Latest()
	differ := func(row *table.Row, field, said, actual string) {
		x.fault(row.Table, file, disagrees.At(row.Line, field, said, actual))
	}
	sameNumber := func(row *table.Row, field string, actual int64) {
		if n, err := strconv.ParseInt(row.Get(field), 10, 64); err == nil && n != actual {
			differ(row, field, strconv.FormatInt(n, 10), strconv.FormatInt(actual, 10))
		}
	}
	title, level := table.Title, record.LevelRecord
	if l.Table == table.TransMST {
		title, level = table.FileTitle, record.LevelFile
	}
	if latest.Summary.Level != level {
		words := map[record.Level]string{record.LevelRecord: "건", record.LevelFile: "철"}
		differ(l.Row, table.PackageName, words[level], words[latest.Summary.Level])
		return
	}
	if said := l.Get(title); said != "" && !isSpelling(l.Row, title, latest.Summary.Title) {
		differ(l.Row, title, said, latest.Summary.Title)
	}
	if said, actual := l.Meaning(table.Disclosure), latest.Summary.Disclosure; said != "" && actual != "" && actual != schema.Unknown && !record.IsOneOf(actual, said) {
		differ(l.Row, table.Disclosure, said, actual)
	}
	if level == record.LevelFile || slices.ContainsFunc(latest.External, func(e record.External) bool { return !e.Resolved }) {
		return
	}
	card := latest.Card()
	sameNumber(l.Row, table.Size, card.Bytes)
	sameNumber(l.Row, table.Count, int64(card.Originals))
	if x.Lists[table.TransDFILE] != "" && len(l.documents) != card.Originals {
		differ(l.Row, table.Count, table.TransDFILE.Name+" "+strconv.Itoa(len(l.documents)), strconv.Itoa(card.Originals))
		return
	}
	// A row is of the document with its name, or else of one with its size, or else of the next.
	left := slices.DeleteFunc(slices.Clone(latest.Entries), func(e record.Entry) bool { return e.Folder != record.Originals })
	for _, row := range l.documents {
		size, _ := strconv.ParseInt(row.Get(table.DocumentSize), 10, 64)
		i := slices.IndexFunc(left, func(e record.Entry) bool { return record.IsOneOf(e.Name, row.Get(table.DocumentName)) })
		if i < 0 {
			i = max(0, slices.IndexFunc(left, func(e record.Entry) bool { return e.Size == size }))
		}
		sameNumber(row, table.DocumentSize, left[i].Size)
		left = slices.Delete(left, i, i+1)
	}
}

// isSpelling reports whether a field has a text, as far as spacing, CP949 and the field's width allow.
func isSpelling(row *table.Row, field, text string) bool {
	fitted := row.Table.NewRow()
	fitted.Set(field, text)
	said := row.Get(field)
	return record.IsOneOf(said, text, fitted.Get(field)) || table.Width(said) >= row.Table.Fields[row.Table.Index(field)].Width-2 && strings.HasPrefix(record.Squeeze(text), record.Squeeze(said))
}

// rightsIn returns what a record's row, and that of its file, say of who may see it.
func rightsIn(row, file *table.Row) record.Rights {
	rights := record.Rights{Disclosure: row.Meaning(table.Disclosure), Security: row.Meaning(table.Security), ViewingScope: row.Meaning(table.Viewing)}
	if special := row.Get(table.Special); len(special) > 1 && special[1] == 'Y' {
		rights = rights.Tighten(record.Rights{Security: "비밀기록물"})
	}
	return rights.Tighten(record.Rights{ViewingScope: file.Meaning(table.Viewing)})
}
