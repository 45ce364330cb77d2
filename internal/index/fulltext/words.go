package fulltext

import (
	"errors"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/ext/fts5"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
)

// Fold returns the form in which a character is matched: in lower case, and narrow if it is a wide form of ASCII.
func Fold(r rune) rune {
	const firstWide, lastWide = '！', '～'
	if r >= firstWide && r <= lastWide {
		r -= firstWide - '!'
	}
	return unicode.ToLower(r)
}

func isBreak(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }

// Words splits a query at its spaces, and folds the words.
func Words(query string) []string {
	return strings.FieldsFunc(strings.Map(Fold, norm.NFC.String(record.DecodeName(query))), isBreak)
}

func extend(api *fts5.API) error {
	return errors.Join(
		api.CreateTokenizer("pairs", func([]string) (fts5.Tokenizer, error) { return pairs{}, nil }),
		api.CreateFunction("score", score))
}

// pairs makes a token of each character together with the next, since Korean compounds have no boundaries. A phrase of such
// tokens matches just where its text occurs. The character before a space is a token alone, so no phrase crosses a space.
type pairs struct{}

// Tokenize implements fts5.Tokenizer.
func (pairs) Tokenize(flags fts5.TokenizeFlag, body, _ string, emit fts5.TokenCallback) error {
	for start, first := range body {
		if isBreak(first) {
			continue
		}
		_, size := utf8.DecodeRuneInString(body[start:])
		end := start + size
		second, size := utf8.DecodeRuneInString(body[end:])
		isLast := size == 0 || isBreak(second)
		if isLast && start > 0 && flags&fts5.TOKENIZE_QUERY != 0 {
			break // in a document, more may follow the word
		}
		if !isLast {
			end += size
		}
		token := strings.Map(Fold, body[start:end])
		if token == body[start:end] {
			token = "" // it is taken from the text
		}
		if err := emit(0, token, start, end); err != nil {
			return err
		}
	}
	return nil
}

// expression returns the FTS5 query for the documents that have every word. Nothing in a word is taken for its syntax.
func expression(words []string) string {
	phrases := make([]string, len(words))
	for i, word := range words {
		phrases[i] = `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
		if utf8.RuneCountInString(word) == 1 {
			phrases[i] += "*"
		}
	}
	return strings.Join(phrases, " AND ")
}

// score grows with how often a document has each word. BM25 would also weigh
// the other documents, and so let the order of open records tell what closed ones say.
func score(match fts5.Context, result sqlite3.Context, _ ...sqlite3.Value) {
	sum := 0.0
	for phrase := range match.PhraseCount() {
		places, err := match.PhraseIter(phrase)
		if err != nil {
			result.ResultError(err)
			return
		}
		count := 0.0
		for range places {
			count++
		}
		sum += math.Log1p(count)
	}
	result.ResultFloat(sum)
}
