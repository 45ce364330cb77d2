package record

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/lang"
)

// Documents returns the revision's originals and copies.
func (r *Revision) Documents() []Entry {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(e Entry) bool { return !e.IsDocument() })
}

// Originals returns the revision's originals.
func (r *Revision) Originals() []Entry {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(e Entry) bool { return e.Folder != Originals })
}

// Unresolved returns a document that the revision names and does not yield, or false if it yields them all.
func (r *Revision) Unresolved() (External, bool) {
	for _, e := range r.External {
		if !e.Resolved {
			return e, true
		}
	}
	return External{}, false
}

// RedactsNothing reports whether a redacted copy has the very bytes of a document that is not redacted.
func (r *Revision) RedactsNothing(redacted Entry) bool {
	return slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.IsDocument() && !e.Redacted && e.SHA256 == redacted.SHA256 })
}

// FindDocument returns the one of the choices that has a name or a path, which may be in any normal form.
func FindDocument(choices []Entry, name string) (Entry, error) {
	wanted := strings.TrimPrefix(norm.NFC.String(DecodeName(name)), "./")
	var found []Entry
	for _, e := range choices {
		if e.isNamed(wanted) {
			found = append(found, e)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return Entry{}, lang.Errorf("%q names more than one document; the choices are %s", wanted, listPaths(found))
	case len(choices) == 0:
		return Entry{}, lang.Errorf("%q names no document; there is none to choose", wanted)
	}
	return Entry{}, lang.Errorf("%q names no document; the choices are %s", wanted, listPaths(choices))
}

// isNamed also knows an encrypted document by the name that it has once it is decrypted.
func (e *Entry) isNamed(wanted string) bool {
	names := []string{e.Name, e.Path()}
	return slices.Contains(names, wanted) || e.Encrypted && slices.Contains(names, wanted+EncryptedSuffix)
}

func listPaths(entries []Entry) lang.Phrase {
	const most = 50
	var paths []string
	for _, e := range entries[:min(len(entries), most)] {
		paths = append(paths, e.Path())
	}
	if len(entries) > most {
		return lang.Phrasef("%s and %d more", strings.Join(paths, ", "), len(entries)-most)
	}
	return lang.Verbatim(strings.Join(paths, ", "))
}

// IsPartlyDisclosed reports whether the word for disclosure is 부분공개, and nothing classifies the record or limits its viewing.
func (r Rights) IsPartlyDisclosed() bool {
	return IsOneOf(r.Disclosure, "부분공개") && r.securityRank() == 0 && r.scopeRank() == 0
}

// Last returns the entry that was added last.
func (l *Layout) Last() *Entry { return &l.Entries[len(l.Entries)-1] }
