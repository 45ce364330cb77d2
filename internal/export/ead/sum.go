package ead

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"archivefs/internal/format/schema"
	"archivefs/internal/record"
)

// maxDistinct bounds the values of one fact that a higher unit takes from those below it.
const maxDistinct = 30

// sum is what the packages in and below a unit add up to.
type sum struct {
	from, to           record.Date
	records, originals int
	bytes              int64
	access             map[string]int
	distinct           facts
}

func (s *sum) add(c *record.Card) {
	dates := c.Dates()
	for _, at := range []record.Date{dates.Created, dates.Ended} {
		if at.IsZero() {
			continue
		}
		if s.from.IsZero() || at.Day() < s.from.Day() {
			s.from = at
		}
		if s.to.IsZero() || lastDay(at) > lastDay(s.to) {
			s.to = at
		}
	}
	if s.access == nil {
		s.access, s.distinct = map[string]int{}, facts{}
	}
	if s.originals, s.bytes = s.originals+c.Originals, s.bytes+c.Bytes; c.Level != record.LevelFile {
		s.records++
	}
	said := slices.DeleteFunc([]string{c.Disclosure, c.Security, c.ViewingScope}, func(text string) bool { return text == "" })
	s.access[strings.Join(said, ", ")]++
	for fact, values := range (facts{Creator: {c.Agency}, Section: {c.Section}, Genre: {c.Kind}, Language: {c.Language}, Function: c.Functions, Retention: {c.Retention}}) {
		for _, value := range values {
			if have := s.distinct[fact]; value != "" && value != schema.Unknown && len(have) < maxDistinct && !slices.Contains(have, value) {
				s.distinct[fact] = append(have, value)
			}
		}
	}
}

func lastDay(d record.Date) string { return record.Date{Time: d.Last()}.Day() }

// dates returns the first and last day, or one day, or none.
func (s *sum) dates() []string {
	if s.from.IsZero() {
		return nil
	}
	return slices.Compact([]string{s.from.Day(), s.to.Day()})
}

func (s *sum) facts() facts {
	f := facts{Extent: {fmt.Sprintf("%d건", s.records), fmt.Sprintf("전자파일 %d개", s.originals), humanize.Comma(s.bytes) + "바이트"}}
	maps.Copy(f, s.distinct)
	if dates := s.dates(); dates != nil {
		f[Date] = []string{strings.Join(dates, " ~ ")}
	}
	for _, said := range slices.Sorted(maps.Keys(s.access)) {
		switch {
		case len(s.access) > 1:
			f[Access] = append(f[Access], fmt.Sprintf("%s: %d", cmp.Or(said, schema.Unknown), s.access[said]))
		case said != "":
			f[Access] = []string{said}
		}
	}
	return f
}
