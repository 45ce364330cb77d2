package report

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/webpage"
)

// leftOut is the outcome of a package that the audit did not come to.
const leftOut store.Outcome = ""

// tally counts packages by what an audit made of them. Each stored revision is a package of its own.
type tally struct{ OK, Damaged, Missing, Unchecked, LeftOut int }

func (t *tally) add(status store.Outcome) {
	switch status {
	case store.OK:
		t.OK++
	case store.Damaged:
		t.Damaged++
	case store.Missing:
		t.Missing++
	case leftOut:
		t.LeftOut++
	default:
		t.Unchecked++
	}
}

func (t tally) plus(other tally) tally {
	return tally{t.OK + other.OK, t.Damaged + other.Damaged, t.Missing + other.Missing, t.Unchecked + other.Unchecked, t.LeftOut + other.LeftOut}
}

// Bad counts what is damaged or missing.
func (t tally) Bad() int { return t.Damaged + t.Missing }

// Checked counts the packages whose state the audit has found out.
func (t tally) Checked() int { return t.OK + t.Bad() }

// All counts every package.
func (t tally) All() int { return t.Checked() + t.Unchecked + t.LeftOut }

// Share returns how much was checked. It rounds down, so that only the whole is 100%.
func (t tally) Share() string {
	tenths := 1000 * t.Checked() / max(1, t.All())
	return fmt.Sprintf("%g%%", float64(tenths)/10)
}

// coverage sets an audit's verdicts against all that the store holds.
type coverage struct {
	Total    tally
	byAge    [len(ageBands)]tally
	byAgency map[string]*row
	// earlierDamage counts the packages that stand as damaged or missing, though this audit did not find them so.
	earlierDamage int

	// results are kept by a hash of the object's key, which takes a fraction of the memory.
	results map[uint64]result
	seed    maphash.Seed
}

type result struct {
	status store.Outcome
	band   int
}

func newCoverage() *coverage {
	return &coverage{byAgency: map[string]*row{}, results: map[uint64]result{}, seed: maphash.MakeSeed()}
}

// addVerdict counts a package once, by its worst verdict, however often it was named.
func (c *coverage) addVerdict(v fixity.Verdict) {
	key := maphash.String(c.seed, v.Object)
	r, repeated := c.results[key]
	if !repeated {
		r.band = bandOf(v.Previous, v.Time)
	}
	if !repeated || r.status == store.OK || v.Status.Bad() {
		r.status = v.Status
	}
	c.results[key] = r
}

// addStore follows the last verdict. A package that has arrived during the audit counts as left out.
func (c *coverage) addStore(a *archive.Archive, depth store.Depth) error {
	now := a.Now()
	for p, err := range a.Packages() {
		if err != nil {
			return err
		}
		agency := c.agencyOf(p)
		for _, o := range p.Objects {
			r, audited := c.results[maphash.String(c.seed, o.Key)]
			if !audited {
				r = result{leftOut, bandOf(o.LastCheck(depth), now)}
			}
			c.Total.add(r.status)
			c.byAge[r.band].add(r.status)
			agency.add(r.status)
			if o.Fixity.Outcome.Bad() && !r.status.Bad() {
				c.earlierDamage++
			}
		}
	}
	return nil
}

func (c *coverage) agencyOf(p *index.Package) *row {
	key := cmp.Or(p.Card.AgencyCode, p.Card.Agency)
	label := webpage.Label{Korean: cmp.Or(p.Card.Agency, p.Card.AgencyCode), English: p.Card.AgencyCode}
	switch {
	case p.Latest().Format == record.Evidence:
		label = webpage.LabelOf(lang.Text("Transfer list"))
		key = label.Korean
	case key == "":
		label = webpage.LabelOf(lang.Text("Not known"))
	}
	if c.byAgency[key] == nil {
		c.byAgency[key] = &row{Label: label}
	}
	return c.byAgency[key]
}

const day = 24 * time.Hour

// ageBands are the times for which a package may have gone unchecked. The last two have no upper bound.
var ageBands = [...]struct {
	label lang.Text
	upTo  time.Duration
}{
	{lang.Text("Up to a day"), day},
	{lang.Text("1 to 7 days"), 7 * day},
	{lang.Text("7 to 30 days"), 30 * day},
	{lang.Text("30 to 90 days"), 90 * day},
	{lang.Text("90 days to a year"), 365 * day},
	{label: lang.Text("Over a year")},
	{label: lang.Text("Not known")},
}

// bandOf returns a place in ageBands. A check that is dated in the future was made by a wrong clock, and has no known age.
func bandOf(checked, now time.Time) int {
	const overAYear, unknown = len(ageBands) - 2, len(ageBands) - 1
	age := now.Sub(checked)
	if checked.IsZero() || age < -time.Hour {
		return unknown
	}
	for i, band := range ageBands[:overAYear] {
		if age <= band.upTo {
			return i
		}
	}
	return overAYear
}
