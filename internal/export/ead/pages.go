package ead

import (
	"github.com/dustin/go-humanize"

	"archivefs/internal/record"
)

// pageCount adds up pages, file by file. A file's own count includes its records', and so replaces them.
type pageCount struct {
	// before is for the files that have been passed.
	before tally
	// file is the present one. It states a count of its own, or 0.
	file    *group
	stated  int64
	records tally
}

type tally struct {
	pages int64
	// partial is set if something has pages that nobody counted.
	partial bool
}

func (c *pageCount) add(m member) {
	if m.file != c.file {
		*c = pageCount{before: c.total(), file: m.file}
	}
	if m.Card.Level == record.LevelFile {
		c.stated = max(c.stated, m.details.Pages)
		return
	}
	c.records.pages += m.details.Pages
	c.records.partial = c.records.partial || m.details.Pages == 0
}

func (c *pageCount) total() tally {
	switch {
	case c.file == nil:
		return tally{}
	case c.stated > 0:
		return tally{c.before.pages + c.stated, c.before.partial}
	}
	return tally{c.before.pages + c.records.pages, c.before.partial || c.records.partial || c.records.pages == 0}
}

// text returns the count as an extent, or "" if there is none.
func (c *pageCount) text() string {
	total := c.total()
	switch {
	case total.pages == 0:
		return ""
	case total.partial:
		return humanize.Comma(total.pages) + "쪽 이상"
	}
	return humanize.Comma(total.pages) + "쪽"
}
