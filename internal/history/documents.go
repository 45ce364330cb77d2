package history

import (
	"cmp"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/record"
)

// documentChanges compares the revisions' files if both are whole, and otherwise what their metadata states.
func documentChanges(before, after *state) []Change {
	if before.whole && after.whole {
		return difference(OfDocument, before.files(), after.files())
	}
	from, fromKnown := before.statedDocuments()
	to, toKnown := after.statedDocuments()
	if !fromKnown || !toKnown {
		return nil
	}
	return difference(OfDocument, from, to)
}

func (s *state) files() []value {
	var values []value
	for _, e := range s.entries {
		if e.IsDocument() {
			v := documentValue(termOfEntry(e), e.Name, e.SHA256)
			v.key += "/" + string(e.Folder)
			values = append(values, v)
		}
	}
	return values
}

// statedDocuments reports false if they cannot be known. Metadata need not say which folder a document
// is in, so that is taken from a file like it, and is no part of the comparison.
func (s *state) statedDocuments() ([]value, bool) {
	var own []value
	byName := map[string]Term{}
	byFile := map[format.StatedDocument]Term{}
	for _, e := range s.entries {
		if e.IsDocument() {
			own = append(own, documentValue(termOfEntry(e), e.Name, e.SHA256))
			byName[e.Name] = termOfEntry(e)
			byFile[format.StatedDocument{Name: e.Name, Digest: e.SHA256}] = termOfEntry(e)
		}
	}
	reader, ok := all.ReaderOf[format.HistoryReader](s.format)
	if !ok {
		return own, s.whole
	}
	var stated []value
	for _, d := range reader.StatedDocuments(s.metadata) {
		stated = append(stated, documentValue(cmp.Or(byFile[d], byName[d.Name], anyDocument), d.Name, d.Digest))
	}
	return stated, s.metadata != nil
}

func documentValue(term Term, name, digest string) value {
	text := name
	if digest != "" {
		text += " (" + digest[:min(8, len(digest))] + ")"
	}
	return value{key: name + "/" + digest, term: term, text: text}
}

var anyDocument = Term{"문서", "document"}

func termOfEntry(e record.Entry) Term {
	switch {
	case e.Folder == record.Originals:
		return Term{"원문", string(e.Folder)}
	case e.Folder == record.Preservation:
		return Term{"문서보존포맷", string(e.Folder)}
	case e.Redacted:
		return Term{record.RedactedMark, string(e.Folder)}
	case e.Folder == record.Access:
		return Term{"업무활용본", string(e.Folder)}
	}
	return anyDocument
}
