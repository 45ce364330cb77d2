package main

import (
	"maps"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/doctor"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

type statusLine struct {
	Store  string `json:"store"`
	ID     string `json:"id"`
	Format int    `json:"format"`
	// Status is damaged if anything was last found damaged or missing, and otherwise ok.
	Status   store.Outcome         `json:"status"`
	Packages uint64                `json:"packages"`
	Objects  uint64                `json:"objects"`
	Formats  map[record.Format]int `json:"formats"`
	Size     int64                 `json:"size"`
	// OldestCheck is the last full check of the package OldestID. StoreChecked is that of the log and the store's own files.
	OldestCheck  time.Time           `json:"oldestCheck,omitzero"`
	OldestID     string              `json:"oldestId,omitempty"`
	StoreChecked time.Time           `json:"storeChecked,omitzero"`
	Damaged      int                 `json:"damaged"`
	Missing      int                 `json:"missing"`
	StoreDamaged bool                `json:"storeDamaged"`
	Waived       int                 `json:"waived"`
	Waivers      map[record.Code]int `json:"waivers"`
	// Unauthorized counts the stored revisions that have no authority.
	Unauthorized int `json:"unauthorized"`
	// Overdue counts the records that are due today, by kind. Undated counts those whose end of retention is not known.
	Overdue  map[lifecycle.Kind]int `json:"overdue"`
	Undated  int                    `json:"undated"`
	Held     int                    `json:"held"`
	Replicas []index.Replica        `json:"replicas"`
}

func (g *global) statusCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "status",
		Short: "Print counts, size, the oldest check, damage, replicas and waivers",
		Long: `Print counts, size, the oldest check, damage, replicas and waivers. It tells what the last checks found, and reads
no package: 'archivectl audit' does that. Exit status 1 means that damage or loss is known.`,
		Example: "  archivectl status",
		Args:    cobra.NoArgs,
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, _ []string) error {
			v, err := a.Overview()
			if err != nil {
				return err
			}
			line, today := newStatusLine(a, v), lifecycle.DayOf(a.Now())
			for p, err := range a.Packages() {
				if err != nil {
					return err
				}
				line.count(p, today)
			}
			emit(&g.output, line)
			if g.printStatus(&line, a.Now()); v.Bad() {
				return cli.Bad
			}
			return nil
		}),
	}
}

func newStatusLine(a *archive.Archive, v *index.Overview) statusLine {
	line := statusLine{
		Store: record.DecodeName(a.Path()), ID: a.ID(), Format: a.Format(), Status: store.OK, Packages: v.Packages, Objects: v.Objects, Size: v.Bytes,
		StoreChecked: v.StoreChecked, Damaged: v.Damaged, Missing: v.Missing, StoreDamaged: v.StoreDamaged, Waived: v.Waived,
		Formats: map[record.Format]int{}, Waivers: map[record.Code]int{}, Overdue: map[lifecycle.Kind]int{},
		Replicas: append([]index.Replica{}, v.Replicas...),
	}
	maps.Copy(line.Formats, v.Formats)
	if maps.Copy(line.Waivers, v.Waivers); v.LogWaivers > 0 {
		line.Waivers[record.LogBroken] = v.LogWaivers
	}
	if v.Oldest != nil {
		line.OldestCheck, line.OldestID = v.Oldest.Fixity.Verified, v.Oldest.ID
	}
	if v.Bad() {
		line.Status = store.Damaged
	}
	return line
}

func (s *statusLine) count(p *index.Package, today lifecycle.Day) {
	s.Unauthorized += p.Standing.Unauthorised()
	for _, item := range lifecycle.Due(p, today) {
		s.Overdue[item.Kind]++
	}
	if lifecycle.DatesOf(p).Problem != "" {
		s.Undated++
	}
	if p.Standing.Hold != nil {
		s.Held++
	}
}

func (g *global) printStatus(s *statusLine, now time.Time) {
	row := func(label, value lang.Phrase) { g.printf("%-14s %s", label, value) }
	row(field("store"), lang.Verbatim(s.Store))
	row(field("packages"), lang.Phrasef("%d", s.Packages))
	row(field("revisions"), lang.Phrasef("%d%s", s.Objects, inBrackets(s.Formats)))
	row(field("size"), lang.Verbatim(humanize.IBytes(uint64(s.Size))))
	if s.OldestID != "" {
		row(field("oldest check"), lang.Phrasef("%s, of %s", withAge(s.OldestCheck, now), s.OldestID))
	}
	row(field("log checked"), withAge(s.StoreChecked, now))
	if s.Damaged+s.Missing > 0 {
		row(field("damage"), lang.Phrasef("%d damaged and %d missing revisions: run 'archivectl repair --known --from REPLICA'", s.Damaged, s.Missing))
	}
	if s.StoreDamaged {
		row(field("damage"), lang.Phrasef("the log or the store's own files: run 'archivectl repair --from REPLICA'"))
	} else if s.Status == store.OK {
		row(field("damage"), lang.Phrasef("none known"))
	}
	for _, r := range s.Replicas {
		row(field("replica"), lang.Phrasef("%s; replicated %s", doctor.DescribeReplica(r), withAge(r.Replicated, now)))
	}
	if len(s.Overdue) > 0 {
		row(field("overdue"), lang.Phrasef("%s: see 'archivectl due'", lang.Tallies(s.Overdue, slices.Sorted(maps.Keys(s.Overdue))...)))
	}
	if s.Undated > 0 {
		row(field("retention"), lang.Phrasef("not known for %s: see 'archivectl due --unknown'", lang.Count(s.Undated, "record")))
	}
	if s.Held > 0 {
		row(field("on hold"), lang.Phrasef("%d", s.Held))
	}
	if s.Unauthorized > 0 {
		row(field("authority"), lang.Phrasef("%s without it: see 'archivectl ls --unauthorized'", lang.Count(s.Unauthorized, "revision")))
	}
	if len(s.Waivers) == 0 {
		row(field("waivers"), lang.Phrasef("none"))
	} else {
		row(field("waivers"), lang.Phrasef("%s%s: see 'archivectl ls --waived'", lang.Count(s.Waived, "revision"), inBrackets(s.Waivers)))
	}
}

func withAge(t, now time.Time) lang.Phrase {
	if t.IsZero() {
		return lang.Phrasef("never")
	}
	return lang.Phrasef("%s (%s)", t, lang.Age{Then: t, Now: now})
}

func inBrackets[K ~string](counts map[K]int) lang.Phrase {
	tallies := lang.Tallies(counts, slices.Sorted(maps.Keys(counts))...)
	if tallies == nil {
		return lang.Phrase{}
	}
	return lang.Phrasef(" (%s)", tallies)
}
