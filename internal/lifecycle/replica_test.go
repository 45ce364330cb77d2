package lifecycle_test

import (
	"slices"
	"testing"

	"archivefs/internal/fixity"
	"archivefs/internal/lifecycle"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

var (
	copyOnly      = fixity.ReplicateOptions{}
	withDisposals = fixity.ReplicateOptions{Dispose: true}
)

func wantStatus(t *testing.T, statuses []store.Outcome, want store.Outcome) {
	t.Helper()
	if !slices.Contains(statuses, want) {
		t.Errorf("got %v, want %s among them", statuses, want)
	}
}

func TestDecisionsAndTermsReachTheReplica(t *testing.T) {
	e, id := newEnv(t, kept("A", "1년")), idOf("A")
	replica := e.newReplica()
	e.decide(lifecycle.Wording{Disclosure: "비공개(5호)", Retention: "3년"}, id)
	e.decide(hold, id)
	testenv.Check(t, lifecycle.ChangeTerms(e.Archive, []string{"start-month=3"}))
	e.replicate(replica, copyOnly)
	head := replica.head()
	e.replicate(replica, fixity.ReplicateOptions{Quick: true})
	for _, copied := range []env{replica, replica.newReplica()} {
		p := copied.pkg(id)
		if p.Standing.IsOpen() || p.Standing.Hold == nil || len(p.Entries) != 2 || lifecycle.DatesOf(p) != lifecycle.DatesOf(e.pkg(id)) {
			t.Errorf("it has %+v", p.Standing)
		}
	}
	if replica.head().Seq > head.Seq+2 {
		t.Errorf("the log went from %d to %d with nothing new", head.Seq, replica.head().Seq)
	}
}

func TestNeitherRepairNorReplicationBringsBackWhatHasGone(t *testing.T) {
	e := newEnv(t, kept("A", "1년"), kept("B", "1년"))
	replica, stale := e.newReplica(), e.newReplica()
	testenv.Check(t, e.withdraw(idOf("A"), 0))

	wantStatus(t, e.replicate(replica, copyOnly), fixity.Waiting)
	replica.wantIDs(idOf("A"), idOf("B"))
	e.repair(replica)
	replica.replicate(e, copyOnly)
	e.wantIDs(idOf("B"))

	wantStatus(t, e.replicate(replica, withDisposals), fixity.Disposed)
	fresh := e.newReplica()
	for _, copied := range []env{e, replica, fresh} {
		stale.replicate(copied, copyOnly)
		copied.repair(stale)
		copied.wantIDs(idOf("B"))
		copied.wantCleanAudit()
		if got := filesWith(t, copied.Path("objects"), "A title"); got != nil {
			t.Errorf("it is still in %q", got)
		}
	}
}

func TestAHoldAtTheReplicaStopsADisposalThere(t *testing.T) {
	e, id := newEnv(t, kept("A", "1년")), idOf("A")
	replica := e.newReplica()
	replica.decide(hold, id)
	testenv.Check(t, e.withdraw(id, 0))
	wantStatus(t, e.replicate(replica, withDisposals), fixity.Waiting)
	replica.wantIDs(id)
}
