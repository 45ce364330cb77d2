//go:build !race

package fixity_test

import (
	"bytes"
	"crypto/x509"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/fixity"
	"archivefs/internal/fixity/seal"
	"archivefs/internal/index"
	"archivefs/internal/lifecycle"
	"archivefs/internal/pack"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// doing is opened, for work that brings in no id.
func doing(work func(*archivetest.Env) error) func(*testing.T, disk.FS) ([]string, error) {
	return opened(func(e *archivetest.Env) ([]string, error) { return nil, work(e) })
}

// logs reports whether the store's own log has an event of a type.
func logs(e *archivetest.Env, kind store.EventType) bool {
	return logsOne(e, func(event *store.Event) bool { return event.Type == kind })
}

func logsOne(e *archivetest.Env, matches func(*store.Event) bool) bool {
	for event, err := range e.Events() {
		testenv.Check(e.T, err)
		if matches(event) {
			return true
		}
	}
	return false
}

// shows returns a test of the record's package.
func shows(matches func(*index.Package) bool) func(*archivetest.Env) bool {
	return func(e *archivetest.Env) bool {
		p, err := e.Package(id)
		return err == nil && matches(p)
	}
}

func requestOf(t testing.TB, w lifecycle.Wording) []lifecycle.Request {
	t.Helper()
	w.By, w.Reason = "기록관", "심의 결과"
	decision, err := w.Decision()
	testenv.Check(t, err)
	return []lifecycle.Request{{ID: id, Decision: decision}}
}

func deciding(w lifecycle.Wording) func(*archivetest.Env) error {
	return func(e *archivetest.Env) error {
		_, err := lifecycle.Decide(e.Archive, requestOf(e.T, w))
		return err
	}
}

// custodian is an archive that signs.
type custodian struct {
	signer  *pki.Signer
	binding store.Binding
}

func newCustodian() custodian {
	identity := fixture.Root().Issue("기록원", fixture.ECKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().Add(24 * time.Hour) })
	return custodian{&pki.Signer{Key: identity.Key, Certificate: identity.Certificate}, archive.NewBinding(identity.Certificate, "")}
}

// boundIn returns a copy of a store that has it as its custodian.
func (c custodian) boundIn(e *archivetest.Env) *archivetest.Env {
	e.T.Helper()
	bound := e.Copy()
	_, err := bound.Bind(c.binding)
	testenv.Check(e.T, err)
	return bound
}

func (c custodian) revising(work func(*archivetest.Env, *lifecycle.Reviser) error) func(*testing.T, disk.FS) ([]string, error) {
	return doing(func(e *archivetest.Env) error {
		intake, err := e.NewIntake(archive.Options{})
		if err != nil {
			return err
		}
		defer intake.Close()
		return work(e, &lifecycle.Reviser{Archive: e.Archive, Intake: intake, Maker: &pack.Maker{Signer: c.signer, Now: time.Now}})
	})
}

func decisionVerbs(t *testing.T) map[string]verb {
	t.Helper()
	base, keys := archivetest.New(t), newCustodian()
	base.Admit((&fixture.NEO2{}).Bytes())
	closing := lifecycle.Wording{Disclosure: "비공개(5호)"}
	isClosed := shows(func(p *index.Package) bool { return !p.Standing.IsOpen() })
	isHeld := shows(func(p *index.Package) bool { return p.Standing.Hold != nil })
	held := base.Copy()
	testenv.Check(t, deciding(lifecycle.Wording{Action: store.Hold})(held))
	return map[string]verb{
		"decide": {from: base, run: doing(deciding(closing)), done: isClosed},
		"decide --key": {from: keys.boundIn(base), run: keys.revising(func(e *archivetest.Env, r *lifecycle.Reviser) error {
			_, err := r.Decide(e.T.Context(), requestOf(e.T, closing))
			return err
		}), done: func(e *archivetest.Env) bool {
			isSigned := shows(func(p *index.Package) bool { return p.Revisions() > 1 && p.Standing.Unauthorised() == 0 })
			return isClosed(e) && isSigned(e) && logs(e, store.TypeAppraisal)
		}},
		"hold": {from: base, run: doing(deciding(lifecycle.Wording{Action: store.Hold})), done: isHeld},
		"hold --release": {from: held, run: doing(func(e *archivetest.Env) error {
			if !isHeld(e) {
				return nil
			}
			return deciding(lifecycle.Wording{Action: store.Release})(e)
		}), done: shows(func(p *index.Package) bool { return p.Standing.Hold == nil })},
		"terms": {
			from: base,
			run:  doing(func(e *archivetest.Env) error { return lifecycle.ChangeTerms(e.Archive, []string{"review=3"}) }),
			done: shows(func(p *index.Package) bool { return p.Terms != nil && p.Terms.Review == 3 }),
		},
	}
}

func upkeepVerbs(t *testing.T) map[string]verb {
	t.Helper()
	base, keys := archivetest.New(t), newCustodian()
	orphaned := base.Copy()
	base.Admit((&fixture.NEO2{}).Bytes())
	object := store.ObjectDir(base.Latest(id).Object)
	testenv.Check(t, os.CopyFS(orphaned.Path(object), os.DirFS(base.Path(object))))
	broken := base.Copy()
	log := testenv.ReadFile(t, base.Path(firstSegment))
	testenv.WriteFile(t, broken.Path(firstSegment), bytes.Replace(log, []byte("ingestion"), []byte("xxxxxxxxx"), 1))
	unbinding := keys.binding
	unbinding.Removed = true
	return map[string]verb{
		"trust unbind": {from: keys.boundIn(base), run: doing(func(e *archivetest.Env) error {
			_, err := e.Bind(unbinding)
			return err
		}), done: func(e *archivetest.Env) bool {
			bindings, err := e.Bindings()
			return err == nil && len(bindings) == 0
		}},
		"seal": {from: base, run: doing(func(e *archivetest.Env) error {
			_, err := seal.Seal(e.Archive, keys.signer)
			return err
		}), done: func(e *archivetest.Env) bool {
			_, digest, err := e.DigestOfRevision(id, 0)
			testenv.Check(e.T, err)
			_, err = seal.Prove(e.Archive, id, digest)
			return err == nil
		}},
		"a dissemination": {from: base, run: doing(func(e *archivetest.Env) error {
			e.RecordDissemination(archive.Handout{ID: id, What: "a folder", Dissemination: store.Dissemination{Form: store.FormFolder, Revision: 1}})
			if strings.Contains(e.Warnings(), "is not logged") {
				return errors.New(e.Warnings())
			}
			return nil
		}), done: func(e *archivetest.Env) bool { return logs(e, store.TypeDissemination) }},
		"reindex": {from: orphaned, run: doing(func(e *archivetest.Env) error {
			if err := e.RebuildIndex(); err != nil {
				return err
			}
			_, err := e.AdoptAll()
			return err
		}), done: func(e *archivetest.Env) bool {
			return logsOne(e, func(event *store.Event) bool { return event.ID == id && event.ObjectSummary != nil })
		}},
		"repair --accept": {from: broken, run: doing(func(e *archivetest.Env) error {
			return unfinished(fixity.Repair(e.T.Context(), e.Archive, fixity.RepairOptions{AcceptBreaks: true}, func(fixity.Verdict) {}))
		}), done: func(e *archivetest.Env) bool {
			return logsOne(e, (*store.Event).WaivesBreaks) && trouble(e) == nil && len(e.IDs()) == 1
		}},
	}
}

// replicaVerbs have their faults in the store that is replicated, whose log notes each replica.
func replicaVerbs(t *testing.T) map[string]verb {
	t.Helper()
	base := archivetest.New(t)
	base.Admit((&fixture.NEO2{}).Bytes())
	replicated := base.Copy()
	replica := replicaOf(replicated)
	knows := func(n int) func(*archivetest.Env) bool {
		return func(e *archivetest.Env) bool {
			totals, err := e.Totals()
			return err == nil && len(totals.Replicas) == n
		}
	}
	return map[string]verb{
		"replicate, in the source": {from: base, run: doing(func(e *archivetest.Env) error {
			dir := disk.Dir(e.T.TempDir())
			_, _, err := archive.Init(archive.Config{Store: dir})
			testenv.Check(e.T, err)
			dest := archivetest.OpenInMemory(e.T, dir)
			defer dest.Close()
			if err := unfinished(fixity.Replicate(e.T.Context(), e.Archive, dest.Archive, fixity.ReplicateOptions{}, func(fixity.Verdict) {})); err != nil {
				return err
			}
			if len(dest.IDs()) != 1 || trouble(dest) != nil {
				e.T.Error("it succeeded, and the replica is not whole")
			}
			return nil
		}), done: func(e *archivetest.Env) bool {
			// A source that cannot be written is replicated all the same, so only a run with no fault must leave the note.
			return e.CheckWritable() != nil || logs(e, store.TypeReplication)
		}},
		"replicate --retire": {from: replicated, run: doing(func(e *archivetest.Env) error {
			if knows(0)(e) {
				return nil
			}
			_, err := e.RetireReplica(replica.ID())
			return err
		}), done: knows(0)},
	}
}

// receiveVerb takes a transfer of one file with one record, and makes the custodian's revision of each.
func receiveVerb(t *testing.T) verb {
	t.Helper()
	sender, keys, dir := archivetest.New(t), newCustodian(), filepath.Join(t.TempDir(), "batch")
	sender.Admit((&fixture.NEO2{File: true}).Bytes(), (&fixture.NEO2{}).Bytes())
	sent := sender.IDs()
	_, err := exchange.Prepare(t.Context(), sender.Archive, exchange.Preparing{Dir: dir, Name: table.FileName{Stamp: "20160201093000"}})
	testenv.Check(t, err)
	return verb{from: keys.boundIn(archivetest.New(t)), run: keys.revising(func(e *archivetest.Env, r *lifecycle.Reviser) error {
		batches, err := exchange.Find(dir)
		testenv.Check(e.T, err)
		receiver := exchange.Receiver{Intake: r.Intake, Replies: e.T.TempDir(), Reviser: r}
		_, err = receiver.Receive(e.T.Context(), batches[0], func(p exchange.Problem) { e.T.Errorf("a fault of the disk was blamed on the batch: %+v", p) })
		return err
	}), done: func(e *archivetest.Env) bool {
		for _, id := range sent {
			p, err := e.Package(id)
			if err != nil || p.Revisions() != 2 || len(p.Listings()) != 1 {
				return false
			}
		}
		return true
	}}
}

func TestHeavyFaultsInADecision(t *testing.T) {
	useMemory(t)
	failAtEveryStep(t, decisionVerbs(t))
}

func TestHeavyFaultsInUpkeep(t *testing.T) {
	useMemory(t)
	failAtEveryStep(t, upkeepVerbs(t))
}

func TestHeavyFaultsInNotingAReplica(t *testing.T) {
	useMemory(t)
	failAtEveryStep(t, replicaVerbs(t))
}

func TestHeavyFaultsInATransfer(t *testing.T) {
	useMemory(t)
	failAtEveryStep(t, map[string]verb{"exchange receive --key": receiveVerb(t)})
}
