package tests

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const everydayRecords, everydayRounds = 3000, 3

// everydayDocuments returns a record's three, whose sizes are log-normal with a median of 40 KB.
func everydayDocuments(record int) (documents []fixture.Document) {
	sizes := rand.New(rand.NewPCG(uint64(record), 1))
	for i, name := range []string{"본문.hwp", "붙임1.pdf", "붙임2.xlsx"} {
		size := int(40_000 * math.Exp(1.05*sizes.NormFloat64()))
		documents = append(documents, fixture.Document{Name: name, Data: fixture.Random(uint64(3*record+i), size)})
	}
	return documents
}

func everydayNEO2(i int) []byte {
	id, file, title := smallRecord(i)
	return (&fixture.NEO2{ID: id, Title: title, Documents: everydayDocuments(i), Edit: fixture.Replace("<FileID>F-2015-7<", "<FileID>"+file+"<")}).Bytes()
}

func everydayNEO3(i int) []byte {
	id, _, title := smallRecord(i)
	return fixture.NEO3{ID: id, Title: title, Documents: everydayDocuments(i)}.Members().Zip()
}

// Office records of a few hundred KB, signed with RSA-2048, against other tools on the same data.
func BenchmarkEveryday(b *testing.B) {
	b.Run("NEO2", func(b *testing.B) { measureEveryday(b, everydayNEO2) })
	b.Run("NEO3", func(b *testing.B) { measureEveryday(b, everydayNEO3) })
}

func measureEveryday(b *testing.B, record func(i int) []byte) {
	b.Helper()
	b.ReportMetric(0, "ns/op")
	sources := b.TempDir()
	inParallel(b, everydayRecords, func(i int) error { return os.WriteFile(filepath.Join(sources, fmt.Sprint(i)), record(i), 0o666) })
	s := raceEverydayIngest(b, sources)
	s.raceEverydayAudit(b, sources)
	s.raceEverydayMount(b)
}

func raceEverydayIngest(b *testing.B, sources string) (s *site) {
	b.Helper()
	copies := b.TempDir()
	t := race(everydayRounds, contender{"cp -r, sync and openssl dgst", func() float64 {
		testenv.Check(b, os.RemoveAll(copies))
		syscall.Sync()
		seconds, _ := siteOf(b, "").timed(peer(b, "sh", "-ec", `cp -r --reflink=never "$0" "$1"; sync; openssl dgst -sha256 "$1"/*`, sources, copies))
		return seconds
	}}, contender{"ingest", func() float64 {
		if s != nil {
			testenv.Check(b, os.RemoveAll(s.store))
		}
		s = newSite(b)
		syscall.Sync()
		seconds, _ := s.timed(s.command("archivectl", "ingest", sources))
		return seconds
	}})
	atMost(b, t[1]/t[0], 1.5, "ingest / (cp, sync and openssl)")
	return s
}

func (s *site) raceEverydayAudit(b *testing.B, sources string) {
	b.Helper()
	files, restic := glob(sources+"/*"), s.restic(b, sources)
	t := race(everydayRounds,
		s.running("openssl dgst", func() *exec.Cmd { return peer(b, "openssl", append([]string{"dgst", "-sha256"}, files...)...) }),
		s.running("restic check --read-data", func() *exec.Cmd { return restic("check", "--read-data") }),
		s.running("hashdeep", func() *exec.Cmd { return peer(b, "hashdeep", "-c", "sha256", "-r", sources) }),
		s.running("audit", func() *exec.Cmd { return s.command("archivectl", "audit") }),
		s.running("audit --quick", func() *exec.Cmd { return s.command("archivectl", "audit", "--quick") }))
	atMost(b, t[3]/t[0], 2, "audit / openssl")
	atMost(b, t[3]/t[1], 1, "audit / restic")
	atMost(b, t[3]/t[2], 1, "audit / hashdeep")
	atMost(b, t[4]/t[0], 1.2, "audit --quick / openssl")
}

// raceEverydayMount gives restic a copy of the mount's own tree. Each run has a new mount.
func (s *site) raceEverydayMount(b *testing.B) {
	b.Helper()
	tree := b.TempDir()
	d := s.mount("--scan-every", "0")
	testenv.Run(b, s.mnt, "sh", "-ec", `printf '%s\n' packages/* | xargs -P 4 -n 100 cp -r --parents --no-preserve=mode -t "$0"`, tree)
	d.stop(syscall.SIGTERM)
	restic := s.restic(b, tree)
	testenv.Check(b, os.RemoveAll(tree))
	syscall.Sync()
	for _, work := range []struct {
		script string
		target float64
	}{{"cat packages/*/originals/*", 0.6}, {"ls -lR packages", 0.4}} {
		timeIn := func(dir string) float64 {
			seconds, _ := s.timed(peer(b, "sh", "-ec", `cd "$0"; `+work.script+" > /dev/null", dir))
			return seconds
		}
		t := race(1, contender{work.script + ", in restic mount", func() float64 {
			mount := restic("mount", s.mnt)
			testenv.Check(b, mount.Start())
			top := filepath.Join(s.mnt, "snapshots/latest", tree)
			eventually(b, "restic shows the tree", func() bool { return glob(top) != nil })
			seconds := timeIn(top)
			testenv.Run(b, "", "fusermount3", "-u", s.mnt)
			testenv.Check(b, mount.Wait())
			return seconds
		}}, contender{work.script, func() float64 {
			defer s.mount("--scan-every", "0").stop(syscall.SIGTERM)
			return timeIn(s.mnt)
		}})
		atMost(b, t[1]/t[0], work.target, work.script+" / restic mount")
	}
}
