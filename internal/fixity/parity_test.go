package fixity_test

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/index"
	"archivefs/internal/lifecycle"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/stream/parity"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func setParity(e *archivetest.Env, percent int) (fixity.ParitySummary, error) {
	var failure error
	summary, err := fixity.MakeParity(e.T.Context(), e.Archive, percent, nil, func(err error) { failure = errors.Join(failure, err) })
	return summary, errors.Join(err, failure)
}

// withParity returns an archive that has had parity on from the start, and has a record with a document of some size.
func withParity(t *testing.T, size int) (*archivetest.Env, *store.Object) {
	t.Helper()
	e := archivetest.New(t)
	_, err := setParity(e, 5)
	testenv.Check(t, err)
	e.Admit((&fixture.NEO2{Documents: []fixture.Document{{Name: "a.hwp", Data: fixture.Random(1, size)}}}).Bytes())
	return e, e.Latest(id)
}

// overwrite replaces a range of a stored file with other bytes.
func overwrite(t *testing.T, name string, offset, length int) {
	t.Helper()
	data := testenv.ReadFile(t, name)
	for i := offset; i < min(offset+length, len(data)); i++ {
		data[i] = ^data[i]
	}
	testenv.WriteFile(t, name, data)
}

// mendsItself repairs with no source, and wants the objects to be as they were.
func mendsItself(e *archivetest.Env, want testenv.Tree, what string) {
	e.T.Helper()
	verdicts := repairWith(e, fixity.RepairOptions{})
	if len(verdicts) != 1 || verdicts[0].Status != fixity.Repaired || !maps.Equal(testenv.ReadTree(e.T, e.Path("objects")), want) {
		e.T.Fatalf("%s: %+v", what, verdicts)
	}
}

func wantNothingFound(e *archivetest.Env) {
	e.T.Helper()
	verdicts, own := audit(e, fixity.Options{})
	for _, v := range append(verdicts, own) {
		if v.Status != store.OK || len(v.Findings) > 0 {
			e.T.Errorf("the audit says %+v", v)
		}
	}
}

func TestParityMendsASectorOfAnyFile(t *testing.T) {
	e, _ := withParity(t, 10)
	e.IngestPaths(archive.Options{}, fixture.NEO3{Documents: []fixture.Document{{Name: "zeros", Data: make([]byte, 9000)}}}.Members().WriteFolder(t.TempDir()))
	sound := testenv.ReadTree(t, e.Path("objects"))
	for _, name := range slices.Sorted(maps.Keys(sound)) {
		if sound[name] == "folder" || strings.Count(name, "/") < 3 {
			continue
		}
		file := e.Path("objects/" + name)
		size := len(testenv.ReadFile(t, file))
		overwrite(t, file, size/3, parity.SectorSize)
		mendsItself(e, sound, name)
		if size <= 3*parity.SectorSize {
			testenv.Check(t, os.Remove(file))
			mendsItself(e, sound, "without "+name)
		}
	}
	wantNothingFound(e)
	e.ValidateOCFL()
}

func TestParityMendsALargeObjectUpToItsPercentage(t *testing.T) {
	e, o := withParity(t, 26<<20)
	sound, file := testenv.ReadTree(t, e.Path("objects")), e.Path(o.PartFile(1))
	size := int(o.Parts[1].Size)
	overwrite(t, file, 12345, size/20)
	mendsItself(e, sound, "a run")
	testenv.Check(t, os.Chmod(file, 0o644))
	testenv.Check(t, os.Truncate(file, int64(size-size/20)))
	mendsItself(e, sound, "a lost end")

	overwrite(t, file, 0, size/10)
	damaged, kept := testenv.ReadTree(t, e.Path("objects")), testenv.ReadTree(t, e.Path("parity/"+path.Base(path.Dir(store.ParityFile(o.Object)))))
	v := repairWith(e, fixity.RepairOptions{})[0]
	summary, _ := setParity(e, 10)
	if v.Status != store.Damaged || v.Findings[len(v.Findings)-1].Code != record.NoSource || summary.Damaged != 1 {
		t.Errorf("too much damage gives %+v and %+v", v, summary)
	}
	if !maps.Equal(testenv.ReadTree(t, e.Path("objects")), damaged) || !maps.Equal(testenv.ReadTree(t, e.Path(path.Dir(store.ParityFile(o.Object)))), kept) {
		t.Error("the damaged object or its parity was changed")
	}
}

func TestParityOfAnOfficeRecordIsSmall(t *testing.T) {
	e, o := withParity(t, 215_000)
	size := len(testenv.ReadFile(t, e.Path(store.ParityFile(o.Object))))
	if share := float64(size) / float64(o.Parts[1].Size); share > 0.10 || o.Parts[1].Size < 295_000 {
		t.Errorf("it is %.3f of %d bytes", share, o.Parts[1].Size)
	}
}

func TestDamagedParityIsMadeAgainAndHarmsNothing(t *testing.T) {
	e, o := withParity(t, 100_000)
	file := e.Path(store.ParityFile(o.Object))
	sound := testenv.ReadFile(t, file)
	other, otherObject := withParity(t, 100_001)
	for want, spoil := range map[string]func(){
		"is damaged": func() { overwrite(t, file, 9000, 1) },
		"is missing": func() { testenv.Check(t, os.Remove(file)) },
		"another object": func() {
			testenv.WriteFile(t, file, testenv.ReadFile(t, other.Path(store.ParityFile(otherObject.Object))))
		},
	} {
		spoil()
		reading := archivetest.Open(t, disk.ReadOnly(e.Config.Store))
		verdicts, _ := audit(reading, fixity.Options{})
		wantOK(t, verdicts[0], "warning parity: archivectl parity")
		verdicts, _ = audit(e, fixity.Options{Quick: true})
		wantOK(t, verdicts[0], "warning parity: "+want)
		if !bytes.Equal(testenv.ReadFile(t, file), sound) {
			t.Errorf("parity that %s is not made again", want)
		}
	}
	wantNothingFound(e)
}

// countedFile counts the bytes that are read of one file.
type countedFile struct {
	disk.FS
	name string
	read atomic.Int64
}

func (c *countedFile) ReadAt(name string, p []byte, offset int64) (int, error) {
	n, err := c.FS.ReadAt(name, p, offset)
	if name == c.name {
		c.read.Add(int64(n))
	}
	return n, err
}

func TestMakingParityAgainDoesNotReadTheDamagedOneAgain(t *testing.T) {
	e, o := withParity(t, 100_000)
	name := store.ParityFile(o.Object)
	overwrite(t, e.Path(name), 9000, 1)
	checking, making := &countedFile{FS: e.Config.Store, name: name}, &countedFile{FS: e.Config.Store, name: name}
	audit(archivetest.Open(t, disk.ReadOnly(checking)), fixity.Options{})
	verdicts, _ := audit(archivetest.Open(t, making), fixity.Options{})
	wantOK(t, verdicts[0], "warning parity: has been made again")
	if checking.read.Load() == 0 || making.read.Load() != checking.read.Load() {
		t.Errorf("a check reads %d bytes of it, and one that makes it again %d", checking.read.Load(), making.read.Load())
	}
}

func wantOK(t *testing.T, v fixity.Verdict, findings ...string) {
	t.Helper()
	want(t, v, store.OK, findings...)
}

// Whoever can write to the store can make parity that is sound in itself, and of other bytes.
func TestForgedParityCausesNoWrongRepair(t *testing.T) {
	e, o := withParity(t, 100_000)
	overwrite(t, e.Path(o.PartFile(1)), 50_000, 1)
	data := testenv.ReadFile(t, e.Path(store.ParityFile(o.Object)))
	genuine, err := parity.Open(bytes.NewReader(data), int64(len(data)))
	testenv.Check(t, err)
	forged := parity.NewIndex(genuine.Layout)
	var files []io.ReaderAt
	for i, f := range genuine.Files {
		content := testenv.ReadFile(t, e.Path(path.Join(store.ObjectDir(o.Object), f.Path)))
		if i == 1 {
			content[50_001]++
		}
		forged.Add(i, 0, content)
		files = append(files, bytes.NewReader(content))
	}
	var out bytes.Buffer
	testenv.Check(t, parity.Write(&out, forged, files))
	testenv.WriteFile(t, e.Path(store.ParityFile(o.Object)), out.Bytes())
	damaged := testenv.ReadTree(t, e.Path("objects"))
	if v := repairWith(e, fixity.RepairOptions{})[0]; v.Status != store.Damaged || !maps.Equal(testenv.ReadTree(t, e.Path("objects")), damaged) {
		t.Errorf("got %+v", v)
	}
}

// unreadableSector fails each read of a file's second sector, until the file is replaced.
type unreadableSector struct {
	disk.Dir
	name     string
	replaced atomic.Bool
}

func (b *unreadableSector) ReadAt(name string, p []byte, offset int64) (int, error) {
	if name == b.name && !b.replaced.Load() && offset < 2*parity.SectorSize && offset+int64(len(p)) > parity.SectorSize {
		return 0, &os.PathError{Op: "read", Path: name, Err: syscall.EIO}
	}
	return b.Dir.ReadAt(name, p, offset)
}

func (b *unreadableSector) ReadFresh(name string, p []byte, offset int64) (int, error) {
	return b.ReadAt(name, p, offset)
}

func (b *unreadableSector) Rename(from, to string) error {
	if to == b.name {
		b.replaced.Store(true)
	}
	return b.Dir.Rename(from, to)
}

// withoutLinks is a disk such as exFAT.
type withoutLinks struct{ disk.FS }

func (withoutLinks) Link(string, string) error { return syscall.EPERM }

func TestQuarantineLosesOnlyTheSectorThatCannotBeRead(t *testing.T) {
	e, o := withParity(t, 100_000)
	name := o.PartFile(1)
	readable := testenv.ReadFile(t, e.Path(name))
	clear(readable[parity.SectorSize : 2*parity.SectorSize])
	repairWith(archivetest.Open(t, withoutLinks{&unreadableSector{Dir: disk.Dir(e.Path(".")), name: name}}), fixity.RepairOptions{})
	kept, _ := filepath.Glob(e.Path("quarantine/*/" + name))
	if len(kept) != 1 || !bytes.Equal(testenv.ReadFile(t, kept[0]), readable) {
		t.Errorf("the copy at %v is not all that could be read", kept)
	}
}

func TestParityMendsASectorThatCannotBeRead(t *testing.T) {
	e, o := withParity(t, 100_000)
	e.Admit(archivetest.Records(3)...)
	for _, name := range []string{o.PartFile(1), firstSegment} {
		failing := archivetest.Open(t, &unreadableSector{Dir: disk.Dir(e.Path(".")), name: name})
		mendsItself(failing, testenv.ReadTree(t, e.Path("objects")), name)
		wantNothingFound(failing)
	}
}

func TestAReadAndTheScannerMendFromParity(t *testing.T) {
	e, o := withParity(t, 100_000)
	sound, file := testenv.ReadTree(t, e.Path("objects")), e.Path(o.PartFile(1))
	p, err := e.Package(id)
	testenv.Check(t, err)
	readAll := func(e *archivetest.Env, held *index.Object) func() error {
		return func() error {
			opened, err := e.OpenStored(held)
			if err != nil {
				return err
			}
			defer opened.Close()
			_, err = opened.Open(opened.Part(1)).ReadAt(make([]byte, 100_000), 0)
			return err
		}
	}
	overwrite(t, file, 5000, 100)
	scrubber := &fixity.Scrubber{Archive: e.Archive, Every: day, Report: func(fixity.Verdict) {}}
	testenv.Check(t, scrubber.Recover(t.Context(), *p.Latest(), readAll(e, p.Latest())))

	failing := archivetest.Open(t, &unreadableSector{Dir: disk.Dir(e.Path(".")), name: o.PartFile(1)})
	other := &fixity.Scrubber{Archive: failing.Archive, Report: func(fixity.Verdict) {}}
	testenv.Check(t, other.Recover(t.Context(), *p.Latest(), readAll(failing, p.Latest())))

	overwrite(t, file, 5000, 100)
	overwrite(t, e.Path(firstSegment), 1000, parity.SectorSize)
	e.Pass(2 * day)
	_, err = scrubber.Round(t.Context())
	testenv.Check(t, err)
	if !maps.Equal(testenv.ReadTree(t, e.Path("objects")), sound) {
		t.Error("the scanner has not mended it")
	}
	wantNothingFound(e)
}

func TestParityMendsTheLog(t *testing.T) {
	base, _ := withParity(t, 10)
	base.Admit(archivetest.Records(5)...)
	// A long event ends the first segment.
	for _, detail := range []string{strings.Repeat("x", 500<<10), "in the second"} {
		for range 9 {
			_, err := base.Record(store.Event{Type: store.TypePolicy, Outcome: store.Success, Detail: detail})
			testenv.Check(t, err)
		}
	}
	sound := testenv.ReadTree(t, base.Path("log"))
	segments := slices.Sorted(maps.Keys(sound))
	if len(segments) != 2 || !maps.Equal(testenv.ReadTree(t, base.Path("parity/log")), sound) {
		t.Fatalf("the log has %v, or its parity differs", segments)
	}
	last := "log/" + segments[1]
	for what, spoil := range map[string]func(e *archivetest.Env){
		"its first sector":  func(e *archivetest.Env) { overwrite(t, e.Path(firstSegment), 0, parity.SectorSize) },
		"its end":           func(e *archivetest.Env) { overwrite(t, e.Path(last), 1000, parity.SectorSize) },
		"its first segment": func(e *archivetest.Env) { testenv.Check(t, os.Remove(e.Path(firstSegment))) },
		"its last segment":  func(e *archivetest.Env) { testenv.Check(t, os.Remove(e.Path(last))) },
		"all of it":         func(e *archivetest.Env) { testenv.Check(t, os.RemoveAll(e.Path("log"))) },
	} {
		for _, auditFirst := range []bool{false, true} {
			e := base.Copy()
			if spoil(e); auditFirst {
				audit(e, fixity.Options{})
			}
			repairWith(e, fixity.RepairOptions{})
			for _, name := range segments {
				if !bytes.HasPrefix(testenv.ReadFile(t, e.Path("log/"+name)), testenv.ReadFile(t, base.Path("log/"+name))) {
					t.Errorf("without %s, and with an audit first (%v), %s is not mended", what, auditFirst, name)
				}
			}
			if !isSound(e) {
				t.Errorf("without %s, and with an audit first (%v), the store is not sound", what, auditFirst)
			}
		}
	}
	overwrite(t, base.Path("parity/"+firstSegment), 1000, 1)
	_, own := audit(base, fixity.Options{})
	wantOK(t, own, "warning parity: the log's parity")
	wantNothingFound(base)
}

func TestDisposalRemovesParity(t *testing.T) {
	e, o := withParity(t, 10)
	file := e.Path(store.ParityFile(o.Object))
	kept := testenv.ReadFile(t, file)
	p, err := e.Package(id)
	testenv.Check(t, err)
	withdraw := func() {
		t.Helper()
		_, err := lifecycle.Withdraw(e.Archive, lifecycle.Withdrawal{ID: id, By: "기록관", Reason: "잘못 입수"})
		if err != nil || disk.Exists(file) {
			t.Errorf("its parity is there: %v, %v", disk.Exists(file), err)
		}
	}
	// It is disposed of while its parity is being made.
	testenv.Check(t, os.Remove(file))
	var disposed atomic.Bool
	testenv.Check(t, e.MakeParity(t.Context(), slices.Values(p.Objects), 5, func(int) error {
		if !disposed.Swap(true) {
			removal := archive.Removal{ID: id, Disposal: archive.NewDisposal(store.Withdrawn, store.NewWarrant("a", "b", e.Now()), p, 0)}
			return e.Decide(func() ([]store.Event, error) { return []store.Event{removal.Event()}, nil })
		}
		return nil
	}, func(archive.ParityResult) {}))
	if disk.Exists(file) {
		t.Error("parity came in after the disposal")
	}
	for range 2 {
		testenv.WriteFile(t, file, kept)
		_, own := audit(e, fixity.Options{})
		wantOK(t, own, "warning disposed")
		withdraw()
	}
	wantNothingFound(e)
}

func TestTurningParityOnAndOff(t *testing.T) {
	e := archivetest.New(t)
	e.Admit(archivetest.Records(2)...)
	for _, c := range []fixity.ParitySummary{{Percent: 5, Made: 2}, {Percent: 5, Present: 2}, {Percent: 20, Made: 2}, {}} {
		got, err := setParity(e, c.Percent)
		if got.Bytes = 0; err != nil || got != c || e.Format() != store.FormatVersion || e.HasParity() != (c.Percent > 0) {
			t.Errorf("got %+v, %v, want %+v", got, err, c)
		}
		wantNothingFound(e)
	}
	if _, err := setParity(e, 51); err == nil {
		t.Error("51% is taken")
	}
}

func TestAReplicaWithParityKeepsItUp(t *testing.T) {
	e := archivetest.New(t)
	replica := replicaOf(e)
	_, err := setParity(replica, 5)
	testenv.Check(t, err)
	e.Admit(archivetest.Records(2)...)
	replicate(e, replica)
	testenv.WriteFile(t, replica.Path("parity/notes.txt"), nil)
	verdicts, own := audit(replica, fixity.Options{})
	wantOK(t, verdicts[0])
	wantOK(t, own, "warning stray: notes.txt")
}
