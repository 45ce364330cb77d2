package tests

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/klauspost/compress/zip"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/unix"

	"archivefs/internal/test/testenv"
)

const rounds = 5

// several are the sizes of documents that come to 2 GiB.
var several = slices.Repeat([]int64{512 << 20}, 4)

// peer returns the command of an outside tool.
func peer(b *testing.B, program string, args ...string) *exec.Cmd {
	b.Helper()
	cmd := testenv.Command(b, program, args...)
	cmd.Env = append(os.Environ(), "RESTIC_PASSWORD=bench")
	return cmd
}

// running is the contender that runs a command.
func (s *site) running(name string, command func() *exec.Cmd) contender {
	return contender{name, func() float64 {
		seconds, _ := s.timed(command())
		return seconds
	}}
}

// restic backs the paths up, and returns a maker of commands on that repository.
func (s *site) restic(b *testing.B, paths ...string) func(args ...string) *exec.Cmd {
	b.Helper()
	repository := b.TempDir()
	command := func(args ...string) *exec.Cmd {
		return peer(b, "restic", append([]string{"--repo", repository, "--no-cache", "--quiet"}, args...)...)
	}
	s.run(0, command("init"))
	// Without compression it reads fastest.
	s.run(0, command(append([]string{"backup", "--compression", "off"}, paths...)...))
	return command
}

func glob(pattern string) []string {
	names, _ := filepath.Glob(pattern)
	return names
}

// originals returns the large documents in the mount.
func (s *site) originals() []string { return glob(s.folder("*") + "/originals/" + largeName) }

// timeToRead returns the seconds that it takes to read the files.
func timeToRead(b *testing.B, files ...string) float64 {
	b.Helper()
	if len(files) == 0 {
		b.Fatal("there is nothing to read")
	}
	return stopwatch(func() {
		for _, name := range files {
			testenv.Check(b, copyFile(io.Discard, name))
		}
	})
}

// firstRead is the contender that reads every original in a new mount.
func (s *site) firstRead(b *testing.B, name string) contender {
	b.Helper()
	return contender{name, func() float64 {
		defer s.mount("--scan-every", "0").stop(syscall.SIGTERM)
		return timeToRead(b, s.originals()...)
	}}
}

func digestOf(b *testing.B, file string) []byte {
	b.Helper()
	sum := sha256.New()
	testenv.Check(b, copyFile(sum, file))
	return sum.Sum(nil)
}

func BenchmarkIngestAuditAndRead(b *testing.B) {
	sources, digests := largeNEO2s(b, several...)
	var s *site
	copies := b.TempDir()
	clearAway := func() {
		if s != nil {
			testenv.Check(b, os.RemoveAll(s.store))
		}
		testenv.Check(b, os.RemoveAll(copies))
		syscall.Sync()
		s = newSite(b)
	}
	t := race(rounds, contender{"cp, sync and openssl dgst", func() float64 {
		clearAway()
		seconds, _ := s.timed(peer(b, "sh", "-ec", `cp -r --reflink=never "$0" "$1"; sync; openssl dgst -sha256 "$1"/*`, filepath.Dir(sources[0]), copies))
		return seconds
	}}, contender{"ingest", func() float64 {
		clearAway()
		seconds, _ := s.timed(s.command("archivectl", append([]string{"ingest"}, sources...)...))
		return seconds
	}})
	atMost(b, t[1]/t[0], 1.25, "ingest / (cp, sync and openssl)")

	stored := glob(s.store + "/objects/*/*/*/v1/content/package/*")
	restic := s.restic(b, s.store)
	t = race(rounds,
		s.running("openssl dgst", func() *exec.Cmd { return peer(b, "openssl", append([]string{"dgst", "-sha256"}, stored...)...) }),
		s.running("restic check --read-data", func() *exec.Cmd { return restic("check", "--read-data") }),
		s.running("hashdeep", func() *exec.Cmd { return peer(b, "hashdeep", append([]string{"-c", "sha256"}, stored...)...) }),
		s.running("audit", func() *exec.Cmd { return s.command("archivectl", "audit") }),
		s.running("audit --quick", func() *exec.Cmd { return s.command("archivectl", "audit", "--quick") }))
	atMost(b, t[3]/t[0], 1.3, "audit / openssl")
	atMost(b, t[3]/t[1], 1, "audit / restic")
	atMost(b, t[3]/t[2], 1, "audit / hashdeep")
	atMost(b, t[4]/t[0], 0.75, "audit --quick / openssl")

	d := s.mount("--scan-every", "0")
	texts := b.TempDir()
	for i, original := range s.originals() {
		if !bytes.Equal(digestOf(b, original), digests[i]) {
			b.Fatalf("%s is wrong", original)
		}
		s.run(0, peer(b, "sh", "-c", `base64 "$0" > "$1"`, original, filepath.Join(texts, fmt.Sprint(i))))
	}
	d.stop(syscall.SIGTERM)
	syscall.Sync()
	t = race(rounds, s.firstRead(b, "first read of NEO2 originals"),
		s.running("base64 -d", func() *exec.Cmd {
			return peer(b, "sh", "-ec", `for f in "$0"/*; do base64 -d "$f" > /dev/null; done`, texts)
		}))
	atMost(b, t[0]/t[1], 1.0/3, "first read / base64 -d")
}

// readThrough starts another program's mount, and returns the seconds that reading the files in it takes.
func (s *site) readThrough(b *testing.B, mount *exec.Cmd, pattern string) float64 {
	b.Helper()
	testenv.Check(b, mount.Start())
	defer func() {
		testenv.Run(b, "", "fusermount3", "-u", s.mnt)
		testenv.Check(b, mount.Wait())
	}()
	var files []string
	eventually(b, mount.Args[0]+" shows the files", func() bool {
		files = glob(filepath.Join(s.mnt, pattern))
		return files != nil
	})
	return timeToRead(b, files...)
}

func BenchmarkReadNEO3(b *testing.B) {
	empty := newSite(b)
	folders := empty.largeNEO3s(b, several...)
	parent := filepath.Dir(folders[0])
	restic := empty.restic(b, parent)
	contenders := []contender{{"restic mount", func() float64 {
		return empty.readThrough(b, restic("mount", empty.mnt), filepath.Join("snapshots/latest", parent, "*/*", largeName))
	}}}
	methods := map[string]uint16{"deflated": zip.Deflate, "stored": zip.Store}
	names := slices.Sorted(maps.Keys(methods))
	for _, name := range names {
		s, zips := siteOf(b, b.TempDir()), zipped(b, methods[name], folders)
		testenv.Check(b, os.CopyFS(s.store, os.DirFS(empty.store)))
		s.ctl(0, append([]string{"ingest"}, zips...)...)
		contenders = append(contenders, s.firstRead(b, "first read of "+name+" members"), contender{"fuse-zip, " + name, func() (seconds float64) {
			for _, file := range zips {
				seconds += s.readThrough(b, peer(b, "fuse-zip", "-f", "-r", file, s.mnt), "*/"+largeName)
			}
			return seconds
		}})
	}
	syscall.Sync()
	t := race(3, contenders...) // these peers are slow
	for i, name := range names {
		atMost(b, t[1+2*i]/t[2+2*i], 0.5, "first read / fuse-zip, "+name)
		atMost(b, t[1+2*i]/t[0], 0.5, "first read / restic mount, "+name)
	}
}

// randomReads is the contender that gives the mean time of a 4 KiB read which the kernel has not cached.
func randomReads(b *testing.B, name, file string) contender {
	b.Helper()
	const reads = 200
	chance, page := rand.New(rand.NewPCG(1, 1)), make([]byte, 4096)
	return contender{name, func() (seconds float64) {
		f, err := os.Open(file)
		testenv.Check(b, err)
		defer f.Close()
		info, err := f.Stat()
		testenv.Check(b, err)
		for range reads {
			testenv.Check(b, unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED))
			seconds += stopwatch(func() { _, err = f.ReadAt(page, chance.Int64N(info.Size()-4096)) })
			testenv.Check(b, err)
		}
		return seconds / reads
	}}
}

// Documents of 2 GiB and 20 MiB, in Base64 and deflated.
func BenchmarkLargeDocument(b *testing.B) {
	s, sizes := newSite(b), []int64{2 << 30, 20 << 20}
	sources, digests := largeNEO2s(b, sizes...)
	sources = append(sources, zipped(b, zip.Deflate, s.largeNEO3s(b, sizes...))...)
	cmd := s.command("archivectl", append([]string{"ingest", "--json"}, sources...)...)
	out, _ := s.run(0, cmd)
	atMost(b, peakMiB(cmd), 256, "ingest, MiB")
	admitted := parseLines(b, out)
	original := func(i int) string { return filepath.Join(s.folder(admitted[i].ID), "originals", largeName) }
	syscall.Sync()

	var memory float64
	t := race(rounds, s.running("openssl dgst", func() *exec.Cmd { return peer(b, "openssl", "dgst", "-sha256", sources[0]) }),
		contender{"audit of one NEO2", func() float64 {
			seconds, mib := s.timed(s.command("archivectl", "audit", admitted[0].ID))
			memory = max(memory, mib)
			return seconds
		}})
	atMost(b, t[1]/t[0], 1.3, "audit of one NEO2 / openssl")
	atMost(b, memory, 256, "audit, MiB")

	d := s.mount("--scan-every", "0")
	if !bytes.Equal(digestOf(b, original(0)), digests[0]) {
		b.Fatal("the document is wrong")
	}
	for i, coding := range strings.Fields("Base64 deflated") {
		t = race(rounds, randomReads(b, "4 KiB of 2 GiB, "+coding, original(2*i)), randomReads(b, "4 KiB of 20 MiB, "+coding, original(2*i+1)))
		atMost(b, t[0]/t[1], 2, "4 KiB of 2 GiB / of 20 MiB, "+coding)
	}
	d.stop(syscall.SIGTERM)
	atMost(b, peakMiB(d.cmd), 256, "mount, MiB")

	// Each opens the large document for itself, and reads a part of it in sequence.
	d = s.mount("--scan-every", "0")
	var readers errgroup.Group
	for i := range int64(64) {
		readers.Go(func() error {
			f, err := os.Open(original(2 * int(i%2)))
			if err != nil {
				return err
			}
			defer f.Close()
			_, err = io.Copy(io.Discard, io.NewSectionReader(f, i<<25, 1<<25))
			return err
		})
	}
	testenv.Check(b, readers.Wait())
	d.stop(syscall.SIGTERM)
	atMost(b, peakMiB(d.cmd), maxMiB, "mount with 64 readers, MiB")
}
