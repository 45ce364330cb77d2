package index

import (
	"crypto/sha256"
	"math"
	"slices"
	"strings"

	"archivefs/internal/record"
)

// Each distinct term is indexed once, under the start of each of its suffixes, so a word is found anywhere within it.
// Nothing is ever removed: a search gives candidates, which the caller checks against their cards.
const (
	suffixRunes = 8
	termKeySize = 8
)

func termKey(term string) string {
	sum := sha256.Sum256([]byte(term))
	return string(sum[:termKeySize])
}

// windows returns the start of each suffix of a text.
func windows(text string) []string {
	runes := []rune(text)
	all := make([]string, len(runes))
	for i := range runes {
		all[i] = string(runes[i:min(len(runes), i+suffixRunes)])
	}
	return all
}

// addTerms may commit part of its work, so it must come before the cursor passes its event.
func (c *Catalogue) addTerms(id string, card *record.Card) {
	for _, term := range card.Terms() {
		key := termKey(term)
		if !c.hasTerm(key) {
			for _, window := range windows(term) {
				c.txn.set(suffixPrefix+window+"\x00"+key, nil)
			}
			c.txn.set(termPrefix+key, nil)
		}
		c.txn.set(postingPrefix+key+id, nil)
		c.commitIfLarge()
	}
}

// hasTerm reports whether a term's suffixes are there. If not, the caller must add them.
// Most terms recur from card to card, and finding one in a table costs the checksum of a block.
func (c *Catalogue) hasTerm(key string) bool {
	const remembered = 4096
	if c.terms[key] {
		return true
	}
	if c.terms == nil || len(c.terms) == remembered {
		c.terms = map[string]bool{}
	}
	c.terms[key] = true
	_, known := c.txn.get(termPrefix + key)
	return known
}

// Candidates returns, in order, ids among which are all whose terms have each of the squeezed words.
// It follows the rarest part of any word, so its cost is that of the answer and not of the store.
func (c *Catalogue) Candidates(words []string) []string {
	var probes []string
	for _, word := range words {
		all := windows(word)
		probes = append(probes, all[:max(min(1, len(all)), len(all)-suffixRunes+1)]...)
	}
	for limit := 64; len(probes) > 0; limit = min(limit, math.MaxInt/8) * 8 {
		for _, probe := range probes {
			if ids, whole := c.postings(probe, limit); whole {
				slices.Sort(ids)
				return slices.Compact(ids)
			}
		}
	}
	return nil
}

// Few returns the ids that may have a squeezed word, or none if there are as many as limit.
func (c *Catalogue) Few(word string, limit int) []string {
	if ids, whole := c.postings(windows(word)[0], limit); whole {
		return ids
	}
	return nil
}

// postings returns the ids under the suffixes that begin with probe, unless there are as many as limit.
func (c *Catalogue) postings(probe string, limit int) (ids []string, whole bool) {
	suffixes := c.txn.scanFrom(suffixPrefix+probe, "", limit)
	for i := 0; i < len(suffixes) && len(suffixes) < limit && len(ids) < limit; i++ {
		_, key, _ := strings.Cut(suffixes[i].key, "\x00")
		for _, p := range c.txn.scanFrom(postingPrefix+key, "", limit-len(ids)) {
			ids = append(ids, p.key)
		}
	}
	return ids, len(suffixes) < limit && len(ids) < limit
}
