// Package browse finds packages: by words, by filters, and by their place under an agency and a file.
package browse

import (
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Words splits a query. An id's parts are words too.
func Words(query string) (words []string) {
	for _, field := range strings.Fields(record.DecodeName(query)) {
		for part := range strings.SplitSeq(field, "_") {
			if word := record.Squeeze(part); word != "" {
				words = append(words, word)
			}
		}
	}
	return words
}

// Search yields, in order of id, the packages whose latest revision has every word of a query where the audience may look.
func Search(a *archive.Archive, audience access.Audience, query string) iter.Seq2[*index.Package, error] {
	words, id := Words(query), norm.NFC.String(strings.TrimSpace(query))
	return func(yield func(*index.Package, error) bool) {
		ids, err := a.Candidates(words)
		if err != nil {
			yield(nil, err)
			return
		}
		if at, found := slices.BinarySearch(ids, id); !found {
			ids = slices.Insert(ids, at, id) // an id may have parts that no term has
		}
		for p, err := range a.Load(ids) {
			matches := err == nil && (p.ID == id && audience.Lists(p) || hasAll(audience.Terms(p), words))
			if (matches || err != nil) && !yield(p, err) {
				return
			}
		}
	}
}

func hasAll(terms, words []string) bool {
	text := strings.Join(terms, "\n")
	return len(terms) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
}
