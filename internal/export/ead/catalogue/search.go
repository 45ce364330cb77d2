package catalogue

import (
	"bytes"
	"encoding/json"
	"strings"

	"archivefs/internal/record"
)

const (
	// maxChunkBytes is the amount of text at which a chunk of search data is written.
	maxChunkBytes = 512 << 10
	// maxSearchedBytes bounds what is searched of one value, as the store's own search does.
	maxSearchedBytes = 2 << 10
)

// chunk is a part of the search data, in the form that catalogue.js reads.
type chunk struct {
	Groups []hitGroup
	size   int
}

// hitGroup has hits that share a place in the hierarchy, a level and a page.
type hitGroup struct {
	Place string `json:"place"`
	Level string `json:"level"`
	// Page is relative to the top page, and empty on a single page.
	Page string `json:"page"`
	// Hits have an anchor, a heading, a date and other searched text. Names would double their size.
	Hits [][4]string `json:"hits"`
}

func (c *chunk) add(n *node, page string) {
	var above []string
	for _, higher := range n.Above() {
		above = append(above, higher.Heading())
	}
	group := hitGroup{Place: strings.Join(above, " › "), Level: n.Level.Label(), Page: page}
	if !c.endsWith(group) {
		c.Groups = append(c.Groups, group)
		c.size += len(group.Place) + len(page)
	}
	hit := [4]string{n.Key, n.Heading(), n.Date, searchedText(n)}
	last := &c.Groups[len(c.Groups)-1]
	last.Hits = append(last.Hits, hit)
	for _, text := range hit {
		c.size += len(text)
	}
}

func (c *chunk) endsWith(g hitGroup) bool {
	if len(c.Groups) == 0 {
		return false
	}
	last := c.Groups[len(c.Groups)-1]
	return last.Place == g.Place && last.Level == g.Level && last.Page == g.Page
}

// searchedText has a line for each value, so that no word matches across two.
func searchedText(n *node) string {
	values := []string{n.ID}
	for _, field := range n.Fields {
		if field.Searched {
			values = append(values, field.Values...)
		}
	}
	for _, document := range n.Documents {
		values = append(values, document.Title)
	}
	for i, value := range values {
		values[i] = strings.ToValidUTF8(value[:min(len(value), maxSearchedBytes)], "")
	}
	return strings.Join(values, "\n")
}

func (c *chunk) isFull() bool { return c.size >= maxChunkBytes }

func (c *chunk) isEmpty() bool { return len(c.Groups) == 0 }

// take empties the chunk, and returns it as JSON that is safe in a script element, since Marshal escapes "<".
// Nothing is left that would become a character reference on its way to a terminal: a script would not decode it.
func (c *chunk) take() ([]byte, error) {
	data, err := json.Marshal(c.Groups)
	*c = chunk{}
	return bytes.ReplaceAll(record.EscapeJSON(data), []byte("\ufffd"), []byte(`\ufffd`)), err
}
