package analysis

import (
	"strings"
	"unicode/utf8"

	"archivefs/internal/index/fulltext"
	"archivefs/internal/record"
)

// A snippet has this many characters before the first word that is found, and after it.
const before, after = 20, 40

// snippet puts « and » around the words.
func snippet(body string, words []string) string {
	folded := strings.Map(fulltext.Fold, body)
	first, length := len(folded), 0
	for _, word := range words {
		at := strings.Index(folded, word)
		if at >= 0 && at < first {
			first, length = at, utf8.RuneCountInString(word)
		}
	}
	// Folding keeps the number of characters, and not of bytes.
	letters := []rune(body)
	found := utf8.RuneCountInString(folded[:first])
	start, end := max(0, found-before), min(len(letters), found+length+after)
	text := marked(letters[start:end], words)
	if start > 0 {
		text = "…" + text
	}
	if strings.TrimSpace(string(letters[end:min(len(letters), end+before)])) != "" {
		text += "…"
	}
	return text
}

func marked(letters []rune, words []string) string {
	inWord := make([]bool, len(letters)+1)
	for i := range letters {
		rest := strings.Map(fulltext.Fold, string(letters[i:]))
		for _, word := range words {
			if strings.HasPrefix(rest, word) {
				for j := range utf8.RuneCountInString(word) {
					inWord[i+j] = true
				}
			}
		}
	}
	var text strings.Builder
	for i, letter := range letters {
		if inWord[i] && (i == 0 || !inWord[i-1]) {
			text.WriteRune('«')
		}
		text.WriteRune(letter)
		if inWord[i] && !inWord[i+1] {
			text.WriteRune('»')
		}
	}
	return strings.Join(strings.Fields(record.OneLine(text.String())), " ")
}
