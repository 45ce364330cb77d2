//go:build !race

package fixity_test

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/exchange"
	"archivefs/internal/export/bagit"
	"archivefs/internal/handout"
	"archivefs/internal/index"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// count returns the number of events of a type in the store's own log.
func count(e *archivetest.Env, kind store.EventType) (n int) {
	for event, err := range e.Events() {
		testenv.Check(e.T, err)
		if event.Type == kind {
			n++
		}
	}
	return n
}

// showsNothingOpen reports whether the public would see no record.
func showsNothingOpen(e *archivetest.Env) bool {
	_, _ = e.AdoptAll() // in the index alone, as the store is only read
	for p, err := range e.Packages() {
		if err != nil || p.Standing.IsOpen() {
			return false
		}
	}
	return true
}

// standInCopier makes the same PDF of any document.
type standInCopier struct {
	lifecycle.Copier
	t testing.TB
}

func (c standInCopier) Convert(context.Context, pdfa.Document) (pdfa.Copy, error) {
	return pdfa.Copy{Path: testenv.WriteFile(c.t, filepath.Join(c.t.TempDir(), "made"), fixture.PageClaimingPDFA("minutes", 1, "B"))}, nil
}

// preserveVerb gives a copy to a record that only a transfer's list has closed, and which the revision must not open.
func preserveVerb(t *testing.T) verb {
	t.Helper()
	base, keys := archivetest.New(t), newCustodian()
	base.Transfer(record.Rights{Disclosure: "비공개"}, (&fixture.NEO2{Documents: []fixture.Document{{Name: "a.txt", Data: []byte("minutes")}}}).Bytes())
	return verb{from: keys.boundIn(base), run: keys.revising(func(e *archivetest.Env, r *lifecycle.Reviser) error {
		preserver := lifecycle.Preserver{Reviser: r, Copier: standInCopier{t: e.T}}
		_, err := preserver.Preserve(e.T.Context(), id, nil)
		return err
	}), safe: showsNothingOpen, done: shows(func(p *index.Package) bool {
		return p.Revisions() == 2 && slices.Contains(p.Card.Documents, "preservation/a.pdf") && !p.Standing.IsOpen()
	})}
}

// alarmedScanner finds a virus in every document.
type alarmedScanner struct{}

func (alarmedScanner) Describe(context.Context) (record.Scanner, error) {
	return record.Scanner{Engine: "stand-in"}, nil
}

func (alarmedScanner) Scan(_ context.Context, document io.ReaderAt, size int64) (record.ScanResult, error) {
	_, err := io.Copy(io.Discard, io.NewSectionReader(document, 0, size))
	return record.ScanResult{State: record.Infected, Detail: "Test"}, err
}

func virusVerbs(t *testing.T) map[string]verb {
	t.Helper()
	empty, infected := archivetest.New(t), (&fixture.NEO2{Documents: []fixture.Document{{Name: "a.txt", Data: []byte("a")}}}).Bytes()
	base := empty.Copy()
	base.Admit(infected)
	waiving := archive.Options{Scanner: alarmedScanner{}, Policy: archive.Policy{Accept: []record.Code{record.Virus}}}
	return map[string]verb{
		"analyze --clamd": {from: base, run: doing(func(e *archivetest.Env) error {
			return e.CheckForViruses(e.T.Context(), alarmedScanner{}, e.Packages(), func(*archive.VirusCheck) {})
		}), done: func(e *archivetest.Env) bool { return logs(e, store.TypeVirusCheck) }},
		// An object that is adopted has lost the event of its check, but its admission has what was found.
		"ingest --clamd": {from: empty, run: ingestingWith(waiving, archivetest.Files(t, infected)...), done: shows(func(p *index.Package) bool {
			return slices.Contains(p.Latest().Waived, record.Virus)
		})},
	}
}

// exportedBagVerb ingests a record that only a decision of the exporting store has closed.
func exportedBagVerb(t *testing.T) verb {
	t.Helper()
	sender, bag := archivetest.New(t), filepath.Join(t.TempDir(), "bag")
	sender.Admit((&fixture.NEO2{}).Bytes())
	testenv.Check(t, deciding(lifecycle.Wording{Disclosure: "비공개(5호)"})(sender))
	selection, err := handout.Select(sender.Archive, id, handout.Request{})
	testenv.Check(t, err)
	_, err = bagit.Write(t.Context(), sender.Archive, []*handout.Selection{selection}, bag)
	testenv.Check(t, err)
	return verb{from: archivetest.New(t), run: ingesting(bag), safe: showsNothingOpen, done: shows(func(p *index.Package) bool { return !p.Standing.IsOpen() })}
}

// writeBatch writes lists, in UTF-8 and with a bar for each NUL, and the end file of a kind of batch.
func writeBatch(t *testing.T, end string, lists map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for token, rows := range lists {
		testenv.WriteFile(t, filepath.Join(dir, "9990001_"+token+"_20160201093000.txt"), []byte(strings.ReplaceAll(rows, "|", "\x00")))
	}
	testenv.WriteFile(t, filepath.Join(dir, "9990001_"+end+"_20160201093000.inf"), nil)
	return dir
}

// receiving does work with the batch in a folder.
func receiving(dir string, work func(*archivetest.Env, *exchange.Receiver, *exchange.Batch) error) func(*archivetest.Env) error {
	return func(e *archivetest.Env) error {
		batches, err := exchange.Find(dir)
		testenv.Check(e.T, err)
		intake, err := e.NewIntake(archive.Options{})
		if err != nil {
			return err
		}
		defer intake.Close()
		return work(e, &exchange.Receiver{Intake: intake, Replies: e.T.TempDir()}, batches[0])
	}
}

func blameless(t testing.TB) func(exchange.Problem) {
	t.Helper()
	return func(p exchange.Problem) { t.Errorf("a fault of the disk was blamed on the batch: %+v", p) }
}

// paperVerb takes a file that is wholly paper, with a record that is not open.
func paperVerb(t *testing.T) verb {
	t.Helper()
	dir := writeBatch(t, "TRANS_END", map[string]string{
		"TRANS_MST": "01|9990003|AA000130|2009|000002|001|도면철|20090101|20091231|||||40||3||01||||\r\n",
		"TRANS_DTL": "01|9990003|200903041100|7|00|01-9990003-AA000130-2009000002-001|배치도|||||06||8|08||2||000003|||||2|NNNNY|||||01||01|3|NNNNYYNN|1-5||||\r\n",
	})
	receive := receiving(dir, func(e *archivetest.Env, r *exchange.Receiver, b *exchange.Batch) error {
		_, err := r.Receive(e.T.Context(), b, blameless(e.T))
		return err
	})
	return verb{from: archivetest.New(t), run: doing(receive), safe: showsNothingOpen, done: func(e *archivetest.Env) bool {
		listed := 0
		for p, err := range e.Packages() {
			if err == nil && p.Latest().Format == record.Listed && p.Revisions() == 1 && len(p.Listings()) == 1 {
				listed++
			}
		}
		return listed == 2 && e.Format() == store.FormatVersion
	}}
}

// replyVerb reads an archive's answers for a file of the store's, and for one that it no longer has.
func replyVerb(t *testing.T) verb {
	t.Helper()
	base := archivetest.New(t)
	base.Admit((&fixture.NEO2{File: true}).Bytes())
	dir := writeBatch(t, "TRANS_RESULT_END", map[string]string{
		"TRANS_RESULT": "03|9990002|S9|2015|F-2015-7|001|철|25|1|1|\r\n03|9990002|S9|2015|X|001|철|25|1|1|\r\n",
	})
	read := receiving(dir, func(e *archivetest.Env, r *exchange.Receiver, b *exchange.Batch) error {
		_, err := r.ReadReply(e.T.Context(), b, blameless(e.T), func(exchange.Answer) {})
		return err
	})
	return verb{from: base, run: doing(read), done: func(e *archivetest.Env) bool { return count(e, store.TypeTransfer) == 2 }}
}

func TestHeavyFaultsInAnIntake(t *testing.T) {
	useMemory(t)
	verbs := virusVerbs(t)
	verbs["preserve"] = preserveVerb(t)
	verbs["ingest of an exported bag"] = exportedBagVerb(t)
	verbs["exchange receive of paper"] = paperVerb(t)
	verbs["exchange receive of a reply"] = replyVerb(t)
	failAtEveryStep(t, verbs)
}
