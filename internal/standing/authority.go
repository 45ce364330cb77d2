package standing

import (
	"slices"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// ClockAllowance is how far signing times may be out, for wrong clocks and time zones.
const ClockAllowance = 24 * time.Hour

// Bindings are those in force.
type Bindings []store.Binding

// bind reports whether an agency has a binding.
func (all Bindings) bind(agency string) bool {
	return agency != "" && slices.ContainsFunc(all, func(b store.Binding) bool { return record.IsOneOf(b.Agency, agency) })
}

// authorise reports whether a signer is a custodian, or is bound to an agency.
func (all Bindings) authorise(signer record.Signer, agency string) bool {
	return slices.ContainsFunc(all, func(b store.Binding) bool {
		return slices.Contains(signer.Keys, b.Key) && (b.Agency == "" || record.IsOneOf(b.Agency, agency))
	})
}

// Objection is why a revision has no authority.
type Objection string

// The objections. Each but Backdated is to a revision whose signer is not authorised.
const (
	None Objection = ""
	// Unbound is a first revision in the name of an agency that has a binding.
	Unbound  Objection = "unbound"
	Loosens  Objection = "loosens"
	Replaces Objection = "replaces"
	// Harmless is a revision that neither loosens nor replaces, such as a hand-over.
	Harmless  Objection = "harmless"
	Backdated Objection = "backdated"
)

// revision is what all the objects that have a revision say of it.
type revision struct {
	record.Statement
	authorised bool
	objection  Objection
}

// lineage is a record's revisions, judged.
type lineage struct {
	revisions []revision
	// lastAuthorised is the number of the last authorised revision, or 0.
	lastAuthorised int
	// disputed is set if authority would come from the first signer, and the objects name different ones.
	disputed bool
}

func judge(h History) lineage {
	l := lineage{revisions: merge(h.Objects)}
	// The list is the only source of a record that has no package. The first sets its rights, and later ones only restrict.
	if h.Objects[0].Format == record.Listed {
		l.revisions[0].authorised = true
		l.lastAuthorised = 1
		return l
	}
	agency := l.revisions[0].Agency
	bound := h.Bindings.bind(agency)
	var founders []string
	if !bound {
		founders, l.disputed = foundersOf(h.Objects, l.revisions)
	}
	// Where nobody is known to have authority, there is nobody to have gone behind.
	guarded := bound || slices.ContainsFunc(l.revisions, func(r revision) bool { return r.Signers != nil })
	for i := range l.revisions {
		r := &l.revisions[i]
		byBinding := slices.ContainsFunc(r.Signers, func(s record.Signer) bool { return h.Bindings.authorise(s, agency) })
		byFounder := slices.ContainsFunc(r.Signers, func(s record.Signer) bool { return slices.Contains(founders, s.Subject) })
		switch {
		case i > 0 && r.isBackdated(&l.revisions[i-1]):
			r.objection = Backdated
		case byBinding || byFounder:
			r.authorised = true
			l.lastAuthorised = i + 1
			l.disputed = l.disputed && !byBinding
		case i == 0 && bound:
			r.objection = Unbound
		case i > 0 && guarded:
			r.objection = r.changeFrom(&l.revisions[i-1])
		}
	}
	// Whoever signs a revision answers for all that it keeps of those before.
	for i := range l.lastAuthorised {
		if l.revisions[i].objection != Backdated {
			l.revisions[i].objection = None
		}
	}
	return l
}

func (r *revision) isBackdated(before *revision) bool {
	return !r.Signed.IsZero() && before.Signed.Sub(r.Signed) > ClockAllowance
}

func (r *revision) changeFrom(before *revision) Objection {
	switch {
	case r.Replaces:
		return Replaces
	case r.Loosens(before.Rights):
		return Loosens
	}
	return Harmless
}

// merge joins what the objects say of each revision. Those that have it agree on its metadata, and may differ in its signatures.
func merge(objects []store.ObjectSummary) []revision {
	revisions := make([]revision, objects[len(objects)-1].Revision())
	known := 0
	var before *store.ObjectSummary
	for i := range objects {
		o := &objects[i]
		if len(o.Statements) != o.Revision() {
			continue
		}
		proven := len(o.Unproven()) == 0
		for n, s := range o.Statements {
			if n >= known {
				revisions[n].Statement = s
				revisions[n].Signers, revisions[n].Signed = nil, time.Time{}
			}
			revisions[n].Replaces = revisions[n].Replaces || s.Replaces
			if proven {
				revisions[n].addSigners(s)
			}
		}
		known = o.Revision()
		// A package's account of its own history may be false, so its documents are also compared with those stored.
		if before != nil && before.Revision() < known && !o.Documents.Keeps(before.Documents) {
			blameReplacement(revisions[before.Revision():known])
		}
		before = o
	}
	return revisions
}

func (r *revision) addSigners(s record.Statement) {
	r.Signers = append(r.Signers, s.Signers...)
	if !s.Signed.IsZero() && (r.Signed.IsZero() || s.Signed.Before(r.Signed)) {
		r.Signed = s.Signed
	}
}

// blameReplacement marks the last of the revisions among which a document was lost, unless one of them owns to that.
func blameReplacement(revisions []revision) {
	if !slices.ContainsFunc(revisions, func(r revision) bool { return r.Replaces }) {
		revisions[len(revisions)-1].Replaces = true
	}
}

// foundersOf returns the subjects of the first revision's signers.
//
// Anyone can add a signature to the first revision, or replace it, inside a later one. So a package that is
// longer than one that came before it has no say, and the others must agree.
func foundersOf(objects []store.ObjectSummary, revisions []revision) (founders []string, disputed bool) {
	byArrival := slices.SortedStableFunc(slices.Values(objects), func(a, b store.ObjectSummary) int { return a.Admitted.Compare(b.Admitted) })
	shortest := 0
	for _, o := range byArrival {
		if len(o.Unproven()) > 0 || len(o.Statements) == 0 || o.Statements[0].Signers == nil {
			continue
		}
		signers := subjects(o.Statements[0].Signers)
		switch {
		case shortest == 0:
			founders = signers
		case o.Revision() < shortest:
			founders = slices.DeleteFunc(founders, func(subject string) bool { return !slices.Contains(signers, subject) })
		default:
			continue
		}
		shortest = o.Revision()
	}
	if shortest > 0 {
		return founders, len(founders) == 0
	}
	// A NEO3's history need not keep its signatures. Then the earliest signer stands in, for a revision that anyone could have made.
	for i := 1; i < len(revisions); i++ {
		if revisions[i].Signers == nil {
			continue
		}
		if revisions[i].changeFrom(&revisions[i-1]) == Harmless {
			founders = subjects(revisions[i].Signers)
		}
		break
	}
	return founders, false
}

func subjects(signers []record.Signer) []string {
	var all []string
	for _, s := range signers {
		if !slices.Contains(all, s.Subject) {
			all = append(all, s.Subject)
		}
	}
	return all
}

// firstReplacing returns the number of the first revision that replaces documents without authority, or one past the last.
func (l *lineage) firstReplacing() int {
	for i := l.lastAuthorised; i < len(l.revisions); i++ {
		if l.revisions[i].Replaces && l.revisions[i].objection != None {
			return i + 1
		}
	}
	return len(l.revisions) + 1
}

// current returns the place of the newest object from before any such revision, or else that of the oldest.
func (l *lineage) current(objects []store.ObjectSummary) int {
	replacing := l.firstReplacing()
	for i, o := range slices.Backward(objects) {
		if o.Revision() < replacing {
			return i
		}
	}
	return 0
}
