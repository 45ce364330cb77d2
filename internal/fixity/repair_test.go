package fixity_test

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const firstSegment = "log/0000000000000001.jsonl"

func replicate(source, replica *archivetest.Env) (verdicts []fixity.Verdict) {
	source.T.Helper()
	_, err := fixity.Replicate(source.T.Context(), source.Archive, replica.Archive, fixity.ReplicateOptions{}, func(v fixity.Verdict) { verdicts = append(verdicts, v) })
	testenv.Check(source.T, err)
	return verdicts
}

func replicaOf(source *archivetest.Env) *archivetest.Env {
	source.T.Helper()
	dir := disk.Dir(source.T.TempDir())
	_, _, err := archive.Init(archive.Config{Store: dir})
	testenv.Check(source.T, err)
	replica := archivetest.Open(source.T, dir)
	replicate(source, replica)
	return replica
}

func repairWith(e *archivetest.Env, opts fixity.RepairOptions) (verdicts []fixity.Verdict) {
	e.T.Helper()
	_, err := fixity.Repair(e.T.Context(), e.Archive, opts, func(v fixity.Verdict) { verdicts = append(verdicts, v) })
	testenv.Check(e.T, err)
	return verdicts
}

// repair wants just one thing to have needed repair, and returns the verdict on it.
func repair(e, source *archivetest.Env) fixity.Verdict {
	e.T.Helper()
	verdicts := repairWith(e, fixity.RepairOptions{Sources: []archive.Source{source.AsSource()}})
	if len(verdicts) != 1 {
		e.T.Fatalf("verdicts: %+v", verdicts)
	}
	return verdicts[0]
}

func isSound(e *archivetest.Env) bool {
	verdicts, own := audit(e, fixity.Options{})
	return !slices.ContainsFunc(append(verdicts, own), func(v fixity.Verdict) bool { return v.Status != store.OK })
}

func quarantined(e *archivetest.Env, data []byte) bool {
	return slices.Contains(slices.Collect(maps.Values(testenv.ReadTree(e.T, e.Path("quarantine")))), testenv.DigestOf(data))
}

func TestEveryFlipIsDetectedAndRepaired(t *testing.T) {
	e, documents := archivetest.New(t), []fixture.Document{{Name: "a.hwp", Data: fixture.Random(1, 300<<10)}}
	crl, err := pki.ParseItems(fixture.Root().Revoke(fixture.Signer().Certificate, fixture.SigningTime.Add(day)))
	testenv.Check(t, err)
	_, err = e.AddTrust(crl)
	testenv.Check(t, err)
	e.Admit((&fixture.NEO2{Documents: documents}).Bytes(), fixture.AIP{Documents: documents}.Bytes())
	e.IngestPaths(archive.Options{Resolver: archive.Resolver{"urn:sample:a.hwp": archivetest.Files(t, documents[0].Data)[0]}},
		fixture.NEO3{Documents: documents, Logical: true}.Members().WriteFolder(t.TempDir()))
	replica := replicaOf(e)
	replicate(replica, e) // so that it has a mirror too
	audit(e, fixity.Options{})

	random, flips, files := rand.New(rand.NewPCG(7, 7)), 0, 0
	tree := testenv.ReadTree(t, e.Path("."))
	for _, name := range slices.Sorted(maps.Keys(tree)) {
		if tree[name] == "folder" || tree[name] == testenv.DigestOf(nil) {
			continue
		}
		sound := testenv.ReadFile(t, e.Path(name))
		offsets := []int{random.IntN(len(sound))}
		if !strings.HasPrefix(name, "objects/") {
			offsets = append(offsets, 0, len(sound)-1, random.IntN(len(sound)), random.IntN(len(sound)))
		}
		if name == "store.json" {
			offsets = append(offsets, bytes.IndexByte(sound, '1'))
		}
		files++
		for _, offset := range offsets {
			flips++
			t.Run(fmt.Sprint(path.Base(name), "@", offset), func(t *testing.T) {
				dir := t.TempDir()
				testenv.Check(t, os.CopyFS(dir, os.DirFS(e.Path("."))))
				testenv.FlipBit(t, filepath.Join(dir, name), int64(offset), 1+flips%3)
				flipped, hit := testenv.ReadFile(t, filepath.Join(dir, name)), archivetest.OpenInMemory(t, disk.Dir(dir))
				verdicts, own := audit(hit, fixity.Options{Quick: true})
				if !slices.ContainsFunc(append(verdicts, own), func(v fixity.Verdict) bool {
					return v.Status == store.Damaged && slices.ContainsFunc(v.Findings, func(f record.Finding) bool { return f.File == name })
				}) {
					t.Fatalf("it was not detected: %+v", own)
				}
				if v := repair(hit, replica); v.Status != fixity.Repaired || !bytes.HasPrefix(testenv.ReadFile(t, hit.Path(name)), sound) || !isSound(hit) {
					t.Fatalf("it was not repaired: %+v", v)
				}
				if !strings.HasPrefix(name, "log/") && !quarantined(hit, flipped) {
					t.Error("the damaged file was not kept")
				}
			})
		}
	}
	t.Logf("faults: %d flips in %d files", flips, files)
}

func TestCopiesDamagedInDifferentChunksMendEachOther(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Documents: large}).Bytes())
	replica, file := replicaOf(e), e.Latest(id).PartFile(1)
	testenv.FlipBit(t, e.Path(file), 100, 0)
	testenv.FlipBit(t, replica.Path(file), 700_000, 0)
	stillDamaged := e.Copy()
	want(t, repair(e, replica), fixity.Repaired, "info restored: "+file)
	want(t, repair(replica, stillDamaged), fixity.Repaired, "info restored: "+file)
	if e.ValidateOCFL(); !isSound(e) || !isSound(replica) {
		t.Error("they are not both sound")
	}
}

func TestWithNoGoodSourceNothingChanges(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Documents: large}).Bytes())
	replica, file := replicaOf(e), e.Latest(id).PartFile(1)
	testenv.FlipBit(t, e.Path(file), 100, 0) // this chunk could be mended
	testenv.FlipBit(t, e.Path(file), 700_000, 0)
	testenv.FlipBit(t, replica.Path(file), 700_001, 0)
	before := testenv.ReadTree(t, e.Path("."))
	for _, source := range []*archivetest.Env{replica, archivetest.New(t)} {
		want(t, repair(e, source), store.Damaged, "error digest-mismatch", "error no-source: no source has a sound copy")
	}
	if diff := cmp.Diff(before, testenv.ReadTree(t, e.Path("."))); diff != "" {
		t.Error(diff)
	}
}

func TestRepairFromAStoreThatIngestedByItself(t *testing.T) {
	e, other, data := archivetest.New(t), archivetest.New(t), (&fixture.NEO2{Documents: large}).Bytes()
	e.Admit(data)
	other.IngestPaths(archive.Options{}, testenv.WriteFile(t, filepath.Join(t.TempDir(), "another name"), data))
	dir := store.ObjectDir(e.Latest(id).Object)
	for _, harm := range []func(*archivetest.Env){
		func(e *archivetest.Env) { testenv.FlipBit(t, e.Path(dir+"/v1/content/package/package-0"), 100, 0) },
		func(e *archivetest.Env) { testenv.FlipBit(t, e.Path(dir+"/v1/content/admission.json"), 100, 0) },
		func(e *archivetest.Env) { testenv.Check(t, os.RemoveAll(e.Path(path.Dir(path.Dir(dir))))) },
	} {
		hit := e.Copy()
		harm(hit)
		want(t, repair(hit, other), fixity.Repaired, "info restored")
		if wantOne(t, hit.Copy(), fixity.Options{}, store.OK); hit.ValidateOCFL() != 1 {
			t.Error("it is not valid OCFL")
		}
	}
}

// badSector fails the reads of one file for as long as that is the same file.
type badSector struct {
	disk.FS
	file os.FileInfo
}

func (b badSector) ReadAt(name string, p []byte, offset int64) (int, error) {
	if info, err := b.Stat(name); err == nil && os.SameFile(info, b.file) && offset == 0 {
		return 0, syscall.EIO
	}
	return b.FS.ReadAt(name, p, offset)
}

func TestBadSectorIsRepaired(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{Documents: large}).Bytes())
	replica := replicaOf(e)
	info, err := e.Config.Store.Stat(e.Latest(id).PartFile(1))
	testenv.Check(t, err)
	want(t, repair(archivetest.Open(t, badSector{e.Config.Store, info}), replica), fixity.Repaired, "info restored")
}

func TestLogIsRestored(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(3)...)
	replica, backup := replicaOf(e), e.Copy()
	sound := testenv.ReadFile(t, e.Path(firstSegment))
	lines := bytes.SplitAfter(sound, []byte("\n"))
	audit(backup, fixity.Options{}) // a plain copy goes on with events of its own
	for name, c := range map[string]struct {
		log        []byte
		onlyMirror bool
	}{
		"event removed":  {log: bytes.Join(slices.Delete(slices.Clone(lines), 3, 4), nil)},
		"trust edited":   {log: bytes.Replace(sound, []byte(`"trust":{`), []byte(`"trust":{"removed":true,`), 1)},
		"block zeroed":   {log: slices.Concat(sound[:500], make([]byte, 2048), sound[2548:])},
		"emptied":        {},
		"end zeroed":     {slices.Concat(sound[:len(sound)-1000], make([]byte, 999), []byte("\n")), true},
		"last ones lost": {bytes.Join(lines[:3], nil), true},
	} {
		for _, source := range []*archivetest.Env{replica, backup}[:map[bool]int{false: 2, true: 1}[c.onlyMirror]] {
			hit := e.Copy()
			testenv.WriteFile(t, hit.Path(firstSegment), c.log)
			hit.IDs() // the index has seen the damaged log
			if !c.onlyMirror && isSound(hit) {
				t.Errorf("%s: it was not detected", name)
			}
			trustErr := func() error { _, err := hit.Trust(); return err }
			if v := repair(hit, source); v.Status != fixity.Repaired || !bytes.HasPrefix(testenv.ReadFile(t, hit.Path(firstSegment)), sound) || !isSound(hit) || trustErr() != nil {
				t.Errorf("%s: %+v", name, v)
			}
			hit.Admit((&fixture.NEO2{}).Bytes()) // the trust is back
		}
	}
}

func TestLostEventsCanBeGivenUp(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(2)...)
	for name, harm := range map[string]func([]byte) []byte{
		"edited": func(log []byte) []byte { return bytes.Replace(log, []byte("ingestion"), []byte("xxxxxxxxx"), 1) },
		"lost":   func([]byte) []byte { return nil },
	} {
		hit := e.Copy()
		testenv.WriteFile(t, hit.Path(firstSegment), harm(testenv.ReadFile(t, e.Path(firstSegment))))
		if v := repair(hit, archivetest.New(t)); v.Status != store.Damaged || isSound(hit) {
			t.Errorf("%s: %+v", name, v)
		}
		if repairWith(hit, fixity.RepairOptions{AcceptBreaks: true}); !isSound(hit) || len(hit.IDs()) != 2 || !isSound(replicaOf(hit)) {
			t.Errorf("%s: it is not sound after the waiver", name)
		}
		log := testenv.ReadFile(t, hit.Path(firstSegment))
		if testenv.FlipBit(t, hit.Path(firstSegment), int64(len(log)-100), 0); isSound(hit) {
			t.Errorf("%s: the waiver covers a later break", name)
		}
	}
}

func TestReplicateNeverOverwritesGoodWithBad(t *testing.T) {
	e, records := archivetest.New(t), archivetest.Records(4)
	e.Admit(records[:3]...)
	replica := replicaOf(e)
	e.Admit(records[3])
	file := func(n int) string { return e.Latest(e.IDs()[n]).PartFile(1) }
	testenv.FlipBit(t, e.Path(file(0)), 100, 0)
	testenv.FlipBit(t, replica.Path(file(1)), 100, 0)
	testenv.FlipBit(t, e.Path(file(3)), 100, 0)
	testenv.FlipBit(t, e.Path(firstSegment), 100, 0)
	var got []store.Outcome
	for _, v := range replicate(e, replica) {
		got = append(got, v.Status)
	}
	if !slices.Equal(got, []store.Outcome{fixity.Present, fixity.Repaired, fixity.Present, store.Damaged, store.Damaged}) || !isSound(replica) || replica.ValidateOCFL() != 3 {
		t.Errorf("statuses %v", got)
	}
}

func TestReplicaKeepsTheHistoryOfAStoreThatWasRolledBack(t *testing.T) {
	e, records := archivetest.New(t), archivetest.Records(3)
	e.Admit(records[0])
	restored := e.Copy()
	lost := e.Admit(records[1])[0].ID
	_, err := e.RemoveTrust(record.Sum(fixture.Root().Certificate.Raw))
	testenv.Check(t, err)
	replica := replicaOf(e.Copy())
	verdicts := replicate(restored, replica)
	want(t, verdicts[len(verdicts)-1], store.Damaged, "warning replica-ahead: 1 revision", "error log-broken: lacks events")
	restored.Admit(records[2])
	verdicts = replicate(restored, replica)
	want(t, verdicts[len(verdicts)-1], store.OK, "warning replica-ahead: 1 revision", "warning log-broken: keeps both")
	var history []store.EventType
	for event, err := range replica.Events(lost) {
		testenv.Check(t, err)
		history = append(history, event.Type)
	}
	if !slices.Equal(history, []store.EventType{store.TypeIngestion, store.TypeReplication}) || !isSound(replica) {
		t.Errorf("history: %v", history)
	}
}

func TestReplicaFollowsTheTrust(t *testing.T) {
	e := archivetest.New(t)
	replica := replicaOf(e)
	replica.Admit((&fixture.NEO2{}).Bytes())
	_, err := e.RemoveTrust(record.Sum(fixture.Root().Certificate.Raw))
	testenv.Check(t, err)
	if replicate(e, replica); replica.Try(archive.Policy{}, archivetest.Records(1)...)[0].Status != archive.Rejected {
		t.Error("the replica still trusts a root that was removed")
	}
}
