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

const (
	// maxDistinct bounds the values of one fact that a higher unit takes from those below it, and maxSummedText the bytes of each.
	maxDistinct   = 30
	maxSummedText = 2 << 10
	// seeBelow ends a list that those bounds have cut short.
	seeBelow = "그 밖의 내용은 하위 계층 참조"
)

// sum is what the packages in and below a unit add up to.
type sum struct {
	from, to           record.Date
	records, originals int
	bytes              int64
	access             map[string]int
	distinct           facts
	// more has the summed facts of which distinct lacks some values.
	more  map[Fact]bool
	pages pageCount
	// These are set if any record, or any file, has its original in the store.
	storedRecord, storedFile bool
}

// summed are the facts of packages' details that higher units list too.
var summed = []Fact{Genre, Custody, Transfer, Source, Acquisition, Legal, Medium, Location, Copies}

// add counts a package. Those of one file must come together.
func (s *sum) add(m member) {
	s.addCard(&m.Card)
	s.pages.add(m)
	if m.Card.Level == record.LevelFile {
		s.storedFile = s.storedFile || !m.details.Elsewhere
	} else {
		s.storedRecord = s.storedRecord || !m.details.Elsewhere
	}
	for _, fact := range summed {
		for _, value := range m.details.Facts[fact] {
			have := s.distinct[fact]
			switch {
			case slices.Contains(have, value):
			case len(have) >= maxDistinct || len(value) > maxSummedText:
				s.more[fact] = true
			default:
				s.distinct[fact] = append(have, value)
			}
		}
	}
}

func (s *sum) addCard(c *record.Card) {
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
		s.access, s.distinct, s.more = map[string]int{}, facts{}, map[Fact]bool{}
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

// isStored reports whether the store has any of the originals. A file's package over paper records is no original.
func (s *sum) isStored() bool { return s.storedRecord || s.storedFile && s.records == 0 }

func lastDay(d record.Date) string { return record.Date{Time: d.Last()}.Day() }

// dates returns the first and last day, or one day, or none.
func (s *sum) dates() []string {
	if s.from.IsZero() {
		return nil
	}
	return slices.Compact([]string{s.from.Day(), s.to.Day()})
}

func (s *sum) extent() (extent []string) {
	pages := s.pages.text()
	if s.records > 0 || pages == "" {
		extent = append(extent, fmt.Sprintf("%d건", s.records))
	}
	if s.originals > 0 {
		extent = append(extent, fmt.Sprintf("전자파일 %d개", s.originals), humanize.Comma(s.bytes)+"바이트")
	}
	if pages != "" {
		extent = append(extent, pages)
	}
	return extent
}

func (s *sum) facts() facts {
	f := facts{Extent: s.extent()}
	maps.Copy(f, s.distinct)
	// These begin with their dates.
	slices.Sort(f[Custody])
	slices.Sort(f[Transfer])
	for fact := range s.more {
		// In a name or an index term the remark would be taken for one.
		if fact != Source && fact != Genre {
			f[fact] = append(f[fact], seeBelow)
		}
	}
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
