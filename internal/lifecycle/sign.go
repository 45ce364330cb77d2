package lifecycle

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// Reviser writes what the archive has decided, or taken over, into signed revisions, and ingests them.
type Reviser struct {
	Archive *archive.Archive
	// Intake is the archive's. Maker has the keys.
	Intake *archive.Intake
	Maker  *pack.Maker
}

// Decide is Decide, and also makes a revision of each package that has revisions. If one is refused, nothing is done.
// A crash may leave revisions without their decisions, which a second run logs.
func (r *Reviser) Decide(ctx context.Context, requests []Request) ([]Decided, error) {
	decided, err := plan(r.Archive, requests)
	if err != nil {
		return nil, err
	}
	group := r.Intake.NewGroup()
	defer group.Discard()
	signed, err := r.reviseAll(ctx, group, decided)
	if err != nil {
		return nil, err
	}
	admitted, err := group.CommitWith(func() ([]store.Event, error) {
		again, err := plan(r.Archive, requests)
		if err != nil {
			return nil, err
		}
		if !slices.EqualFunc(again, decided, func(a, b Decided) bool { return a.ID == b.ID && a.Revision == b.Revision }) {
			return nil, lang.Errorf("another process has changed some of these records meanwhile, so nothing was decided: try again")
		}
		for i := range decided {
			d := &decided[i]
			d.Signed = signed[d.ID]
			d.Revision = max(d.Revision, d.Signed)
			if d.Signed == 0 {
				d.Warnings = append(d.Warnings, lang.Phrasef("its format has no revisions, so the decision is only logged"))
			}
		}
		return eventsOf(decided), nil
	})
	if err == nil && !admitted {
		err = refusalOf(group.Results())
	}
	if err != nil {
		return nil, err
	}
	return decided, warnOfStillClosed(r.Archive, decided)
}

// reviseAll adds one revision to the group for each package, and returns their numbers by id.
func (r *Reviser) reviseAll(ctx context.Context, group *archive.Group, decided []Decided) (map[string]int, error) {
	var ids []string
	together := map[string]store.Decision{}
	for _, d := range decided {
		before, seen := together[d.ID]
		if !seen {
			ids = append(ids, d.ID)
		}
		together[d.ID] = merged(before, d.Decision)
	}
	signed := map[string]int{}
	var refusal Refusal
	for p, err := range r.Archive.Load(ids) {
		if err != nil {
			return nil, err
		}
		if !hasRevisions(p) {
			continue
		}
		d := together[p.ID]
		err := r.revise(ctx, group, p, pack.Request{Settings: settingsFor(p, d), Reason: reasonFor(d)})
		if draft.IsFault(err) || errors.Is(err, ErrForbidden) {
			refusal.Faults = append(refusal.Faults, err)
		} else if err != nil {
			return nil, err
		}
		signed[p.ID] = p.Revisions() + 1
	}
	if refusal.Faults != nil {
		return nil, &refusal
	}
	return signed, nil
}

func hasRevisions(p *index.Package) bool {
	_, ok := all.Find[format.Reviser](p.Latest().Format)
	return ok
}

func reasonFor(d store.Decision) string {
	var outcome string
	switch d.Action {
	case store.Destroy:
		outcome = "폐기 결정: "
	case store.Defer:
		outcome = "보류: "
	}
	return fmt.Sprintf("%s%s (%s)", outcome, d.Reason, d.By)
}

// settingsFor returns what a revision must say of a decision, which may be empty, and of the record's own standing.
// It is authorised, so if it merely repeated the last revision it would lift what a list has said since.
func settingsFor(p *index.Package, d store.Decision) (settings []schema.Setting) {
	set := func(name, value string) {
		if value != "" {
			settings = append(settings, schema.NewSetting(name, value, p.ID+", "+name))
		}
	}
	s := &p.Standing
	last := p.LastStatement()
	var withheld string
	if d.Disclosure == "" && (s.Own.Disclosure != last.Disclosure || s.Own.RestrictedPart != last.RestrictedPart) {
		d.Disclosure, d.Ground, withheld = s.Own.Disclosure, s.Own.Ground, s.Own.RestrictedPart
	}
	if d.Retention == "" && s.RetentionDecided && s.Retention.Period != last.Period {
		d.Retention = s.Retention.Period
	}
	set(string(draft.Disclosure), d.Disclosure)
	set(draft.GroundName, d.Ground)
	set(draft.RestrictedPartName, withheld)
	set(string(draft.Security), d.Security)
	set(string(draft.ViewingScope), d.ViewingScope)
	set(string(draft.Retention), d.Retention)
	return settings
}

// revise makes a package's next revision, and adds it to the group.
func (r *Reviser) revise(ctx context.Context, group *archive.Group, p *index.Package, request pack.Request) error {
	// The archive's signature would answer for whatever a revision without authority has done.
	if slices.ContainsFunc(p.Standing.Revisions, standing.Revision.IsHarmful) {
		return advice.Wrap(forbidden(p.ID, lang.Text("signing it"), "it has a revision without authority"), advice.SettleAuthority)
	}
	from, err := r.Archive.OpenStored(p.Latest())
	if err != nil {
		return err
	}
	defer from.Close()
	dir, err := os.MkdirTemp("", "archivefs-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	request.Out = filepath.Join(dir, fmt.Sprintf("revision-%d%s", p.Revisions()+1, extensionOf(p)))
	if _, err := r.Maker.Revise(ctx, from, request); err != nil {
		return fmt.Errorf("%s: %w", p.ID, err)
	}
	resolver, err := from.WriteExternal(dir)
	if err != nil {
		return err
	}
	return group.AddRevision(ctx, request.Out, p.Latest(), resolver).Err
}

func extensionOf(p *index.Package) string {
	reviser, _ := all.Find[format.Reviser](p.Latest().Format)
	return reviser.Extension()
}

func refusalOf(results []archive.Result) error {
	var refusal Refusal
	for _, result := range results {
		for _, f := range result.Findings {
			if f.Severity == record.Error {
				fault := forbidden(result.ID, lang.Text("its revision"), "it would be refused as [%s] %s", f.Code, reasonOf(f))
				refusal.Faults = append(refusal.Faults, advice.Wrap(fault, f.Remedy))
			}
		}
	}
	return &refusal
}

// TakeOver makes the revision that records a transfer of custody to the signer (NEO2 4.5, note 1), for each package
// that has had none since the lists of a batch named it. One that cannot have it is warned of.
func (r *Reviser) TakeOver(ctx context.Context, evidence string, ids []string) error {
	custodian := (&draft.Draft{Signer: r.Maker.Signer}).Producer().Agency
	for p, err := range r.Archive.Load(ids) {
		if err != nil {
			return err
		}
		asListed := slices.ContainsFunc(p.Listings(), func(l store.Listing) bool { return l.Evidence == evidence && l.Revision == p.Revisions() })
		if !asListed || !hasRevisions(p) {
			continue
		}
		err := r.takeOver(ctx, p, pack.Request{Settings: settingsFor(p, store.Decision{}), NewCustodian: custodian})
		if draft.IsFault(err) || errors.Is(err, ErrForbidden) {
			r.Archive.Warn(lang.Errorf("it was accepted with no revision of its own: %w", err))
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (r *Reviser) takeOver(ctx context.Context, p *index.Package, request pack.Request) error {
	group := r.Intake.NewGroup()
	defer group.Discard()
	if err := r.revise(ctx, group, p, request); err != nil {
		return err
	}
	admitted, err := group.CommitWith(func() ([]store.Event, error) { return nil, nil })
	if err == nil && !admitted {
		return refusalOf(group.Results())
	}
	return err
}

// reasonOf returns a finding as the end of a sentence.
func reasonOf(f record.Finding) record.Reason {
	f.Message = strings.TrimSuffix(f.Message, ".")
	return record.Reason(f)
}
