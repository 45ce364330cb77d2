package exchange

import (
	"context"
	"fmt"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// admission is the taking of one transfer, a file at a time.
type admission struct {
	*Receiver
	*transfer
	evidence string
	// group has the present file's packages.
	group *archive.Group
}

// admit accepts or returns each file as a whole, and writes its result.
func (r *Receiver) admit(ctx context.Context, s *survey, results *table.Writer, o *Outcome) error {
	s.strict = r.Strict
	a := &admission{Receiver: r, transfer: openTransfer(s), evidence: o.Evidence}
	defer a.close()
	defer func() { a.group.Discard() }()
	return a.match(ctx, judge{
		verify: func(paths []string) (_ []archive.Result, err error) {
			a.group.Discard()
			a.group, err = r.Prepare(ctx, paths)
			return a.group.Results(), err
		},
		settle: func(file int32, items []item) error {
			if err := a.settle(ctx, file, items); err != nil {
				return err
			}
			o.count(s, file, items)
			results.Write(a.resultOf(file, items))
			return nil
		},
	})
}

// settle commits a file's packages, and the descriptions of what has none, unless the file is to be returned.
func (a *admission) settle(ctx context.Context, file int32, items []item) error {
	members, bare := split(items)
	sound := a.returned[file] == ""
	if sound {
		listed, err := a.addBare(ctx, items, bare)
		if err != nil {
			return err
		}
		members = append(members, listed...)
	}
	listings := make([]store.Listing, len(members))
	for i, it := range members {
		listings[i] = store.Listing{Evidence: a.evidence, Row: fmt.Sprint(a.Lists[it.Table], lineMark, it.Line), Rights: rightsIn(it.Row, items[0].Row)}
	}
	if err := a.group.Commit(sound, listings); err != nil || !sound {
		return err
	}
	var ids []string
	for i, outcome := range a.group.Results() {
		a.refuse(file, members[i], outcome.Findings) // an id that is taken shows only now
		ids = append(ids, outcome.ID)
	}
	if a.returned[file] != "" || a.Reviser == nil {
		return nil
	}
	return a.Reviser.TakeOver(ctx, a.evidence, ids)
}

// addBare adds the items that have no package to the group, and returns those that it has added.
func (a *admission) addBare(ctx context.Context, items, bare []item) (added []item, err error) {
	if len(bare) == 0 {
		return nil, nil
	}
	own := ownSummary(items, a.group.Results())
	h := homeOf(items[0].rows, own, a.Name.Agency)
	if own != nil {
		particulars, err := a.group.Particulars(0)
		if err != nil {
			return nil, err
		}
		h.Location = particulars.Location
	}
	for _, it := range bare {
		needed, err := a.addListed(ctx, a.group, h, it, a.evidence)
		if err != nil {
			return nil, err
		}
		if needed {
			added = append(added, it)
		}
	}
	return added, nil
}

func (a *admission) resultOf(file int32, items []item) *table.Row {
	result := table.TransRESULT.NewRow()
	result.CopyFrom(items[0].Row)
	results := a.group.Results()
	own := ownSummary(items, results)
	if own != nil && !record.Refuses(results[0].Findings) {
		result.SetMeaning(table.Form, own.Kind)
	}
	result.SetMeaning("반려여부", "인수")
	if a.returned[file] != "" {
		result.SetMeaning("반려여부", "반려")
		result.Set("오류내용", a.returned[file])
	}
	return result
}
