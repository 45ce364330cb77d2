package archive

import (
	"slices"

	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// placement is where an arriving object goes.
type placement struct {
	// at is the object's place among those that arrive.
	at int
	id string
	// duplicate is set if the store has these bytes and their event, or they come earlier in the batch.
	duplicate bool
	// clash is set if the id that the package names holds another package. id is then one beside it.
	clash bool
	// authority has what speaks against its revisions, given those under that id.
	authority []record.Finding
	// disposal is the one that storing it would undo, or nil.
	disposal *store.Disposal
}

// place decides the ids of objects that arrive together, each of which has the id that its package names.
// admits says whether an object will go in, and so be there for those after it. The store's lock must be held.
func (a *Archive) place(arriving []index.Object, admits func(*placement) bool) (placements []placement, err error) {
	if len(arriving) == 0 {
		return nil, nil
	}
	err = a.index.Use(func(cat *index.Catalogue) error {
		placements = make([]placement, len(arriving))
		// pending has those that will go in, by the id that their packages name.
		pending := map[string][]index.Object{}
		for i, o := range arriving {
			named := o.ID
			p := &placements[i]
			*p = placeOne(cat, o, pending[named])
			p.at = i
			if !p.duplicate && admits(p) {
				o.ID = p.id
				pending[named] = append(pending[named], o)
			}
		}
		return nil
	})
	return placements, err
}

func placeOne(cat *index.Catalogue, o index.Object, pending []index.Object) placement {
	earlier := slices.IndexFunc(pending, func(other index.Object) bool { return other.Key == o.Key })
	if earlier >= 0 {
		return placement{id: pending[earlier].ID, duplicate: true}
	}
	if held, ok := cat.Object(o.Key); ok {
		return placement{id: held.ID, duplicate: !held.Unlogged}
	}
	id, clash := cat.Place(o.ID, o.Key, o.ObjectSummary, pending)
	history := cat.HistoryOf(cat.Package(id))
	for _, other := range pending {
		if other.ID == id {
			history.Objects = append(history.Objects, other.ObjectSummary)
		}
	}
	return placement{id: id, clash: clash, authority: standing.Findings(history, o.ObjectSummary), disposal: cat.DisposalOf(id, &o)}
}
