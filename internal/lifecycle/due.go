package lifecycle

import (
	"cmp"
	"slices"
	"time"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Day is a date in Korea, as YYYY-MM-DD. Days compare as their texts do.
type Day string

// DayOf returns the day on which a moment falls.
func DayOf(t time.Time) Day { return Day(t.In(record.KST).Format(time.DateOnly)) }

// SpellRetention gives a person the last day of an AIP's retention, which the package states as a moment in UTC.
// Any other period stays as it is.
func SpellRetention(retention string) string {
	period, _ := record.ParsePeriod(retention)
	if period.Until.IsZero() {
		return retention
	}
	return string(DayOf(record.LaterReading(period.Until)))
}

// Kind is a reason for which a record comes up.
type Kind string

// The kinds.
const (
	Retention  Kind = "retention"
	Disclosure Kind = "disclosure"
	Transfer   Kind = "transfer"
)

// In implements lang.Translatable. In Korean the bare word would name the value, and not what is due.
func (k Kind) In(l lang.Language) string {
	switch {
	case l == lang.English:
		return string(k)
	case k == Retention:
		return l.Text("end of retention")
	case k == Disclosure:
		return l.Text("review of disclosure")
	}
	return lang.Word(k).In(l)
}

// Dates are a record's, worked out from its standing. One that does not apply, or cannot be known, is empty.
type Dates struct {
	// RetentionEnd is the last day for which the record must be kept.
	RetentionEnd Day `json:"retentionEnd"`
	// NextReview and TransferDue are the first days on which those are due.
	NextReview  Day `json:"nextReview"`
	TransferDue Day `json:"transferDue"`
	// Problem says why the end of retention cannot be known.
	Problem string `json:"retentionProblem,omitempty"`
	// Permanent is set for a record that is never destroyed.
	Permanent bool `json:"permanent"`
}

// Expired reports whether retention has ended before a day.
func (d Dates) Expired(on Day) bool { return d.RetentionEnd != "" && on > d.RetentionEnd }

// Item is something that is due for a record.
type Item struct {
	Kind Kind
	Date Day
}

// Due returns what is due for a package on a day. A record on hold is not appraised (Act 27-3).
func Due(p *index.Package, on Day) []Item {
	d := DatesOf(p)
	var items []Item
	if d.Expired(on) && p.Standing.Hold == nil {
		items = append(items, Item{Retention, d.RetentionEnd})
	}
	if d.NextReview != "" && on >= d.NextReview {
		items = append(items, Item{Disclosure, d.NextReview})
	}
	if d.TransferDue != "" && on >= d.TransferDue {
		items = append(items, Item{Transfer, d.TransferDue})
	}
	return items
}

// DatesOf returns a package's dates. Kept lists have none.
func DatesOf(p *index.Package) Dates {
	if p.Latest().Format == record.Evidence {
		return Dates{}
	}
	s, terms := &p.Standing, termsOrDefault(p.Terms)
	d := Dates{NextReview: nextReview(p, terms)}
	period, readable := record.ParsePeriod(s.Retention.Period)
	isAIP := p.Latest().Format == record.AIP
	start, dated := startOf(s.Retention, terms)
	var end time.Time
	switch {
	case !s.Retention.HasPeriod():
		d.Problem = lang.Keptf("it has no retention period")
	case !readable || !period.Until.IsZero() && !isAIP:
		d.Problem = lang.Keptf("the retention period %.40q cannot be read", s.Retention.Period)
	case period.Permanent:
		d.Permanent = true
	case !period.Until.IsZero():
		end = record.LaterReading(period.Until)
	case !dated:
		d.Problem = cmp.Or(s.Retention.DateFault, lang.Keptf("it has no date"))
	case period.SemiPermanent:
		end = start.AddDate(terms.SemiPermanent, 0, -1)
	default:
		end = start.AddDate(period.Years, 0, -1)
	}
	if !end.IsZero() {
		d.RetentionEnd = dayOrNever(end)
		if s.Deferral != nil {
			d.RetentionEnd = max(d.RetentionEnd, dayOrNever(s.Deferral.Made.AddDate(terms.Deferral, 0, -1)))
		}
	}
	// What a transfer has brought is at the permanent archive already, and an AIP is under other law.
	long := period.Permanent || period.SemiPermanent || period.Years >= terms.TransferFrom
	if long && dated && terms.TransferAfter > 0 && !isAIP && p.Listings() == nil {
		d.TransferDue = dayOrNever(start.AddDate(terms.TransferAfter, 0, 0))
	}
	return d
}

// dayOrNever keeps a date of five digits from comparing as an early one.
func dayOrNever(t time.Time) Day {
	if t.In(record.KST).Year() > 9999 {
		return "9999-12-31"
	}
	return DayOf(t)
}

// startOf returns the day from which periods run, and whether that can be known.
func startOf(r record.Retention, terms store.Terms) (time.Time, bool) {
	completed := r.Completed()
	if completed.IsZero() || r.DateFault != "" {
		return time.Time{}, false
	}
	start := time.Date(completed.In(record.KST).Year(), time.Month(terms.StartMonth), 1, 0, 0, 0, 0, record.KST)
	if !start.After(completed) {
		start = start.AddDate(1, 0, 0)
	}
	return start, true
}

// personalData is the ground whose review may wait until the record would open in principle (Act 35②).
const personalData = 6

// nextReview counts from the last reclassification, or else from the record's creation, or with no date from its ingest.
func nextReview(p *index.Package, terms store.Terms) Day {
	s := &p.Standing
	if s.IsOpen() {
		return ""
	}
	yearsAfter := func(t time.Time, years int) time.Time {
		return time.Date(t.Year()+1+years, time.January, 1, 0, 0, 0, 0, record.KST)
	}
	created := record.AsStated(s.Retention.Created)
	if s.Retention.DateFault != "" {
		created = time.Time{}
	}
	last := created
	if !s.Reclassified.IsZero() || created.IsZero() {
		last = cmp.Or(s.Reclassified, p.Objects[0].Admitted).In(record.KST)
	}
	review := yearsAfter(last, terms.Review)
	opening := yearsAfter(created, terms.Opening)
	mayWait := slices.Equal(s.Rights.Grounds(), []int{personalData})
	if !created.IsZero() && opening.After(last) && (mayWait || opening.Before(review)) {
		review = opening
	}
	return dayOrNever(review)
}
