package tests

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func peakMiB(cmd *exec.Cmd) float64 {
	return float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// timed runs a command, and returns its seconds and its peak resident memory.
func (s *site) timed(cmd *exec.Cmd) (seconds, mib float64) {
	s.t.Helper()
	start := time.Now()
	s.run(0, cmd)
	return time.Since(start).Seconds(), peakMiB(cmd)
}

// atMost reports a figure, and fails the benchmark if it misses its target.
func atMost(b *testing.B, value, target float64, unit string) {
	b.Helper()
	verdict := "met"
	if value > target {
		verdict = "MISSED"
		b.Fail()
	}
	fmt.Printf("%-62s %9.2f  target %.3g: %s\n", unit, value, target, verdict)
}

// contender is one side of a comparison. It returns its seconds.
type contender struct {
	name string
	run  func() float64
}

// race lets the contenders take turns, and prints and returns the median of each.
func race(rounds int, contenders ...contender) []float64 {
	times := make([][]float64, len(contenders))
	for range rounds {
		for i, c := range contenders {
			times[i] = append(times[i], c.run())
		}
	}
	medians := make([]float64, len(contenders))
	for i, c := range contenders {
		medians[i] = median(times[i])
		fmt.Printf("  %-60s %9.4g s\n", c.name, medians[i])
	}
	return medians
}

func stopwatch(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds()
}

// How long after an ingest has ended a mount that is being polled shows it: the worst of ten.
func BenchmarkTimeToAppear(b *testing.B) {
	s := newSite(b)
	s.mount()
	b.ReportMetric(0, "ns/op")
	var previous *fixture.NEO2
	var delays []float64
	for i := range 10 {
		previous = &fixture.NEO2{Title: fmt.Sprint("판 ", i), Revises: previous}
		metadata := filepath.Join(s.ingest(previous.Bytes()), "metadata.xml")
		start := time.Now()
		eventually(b, "it shows", func() bool { return says(metadata, previous.Title) })
		delays = append(delays, time.Since(start).Seconds())
	}
	b.ReportMetric(delays[0], "new-package-s")
	atMost(b, slices.Max(delays), 2, "new-revision-s")
}

// A NEO3 with a 5 GiB member needs ZIP64 for its size, and for the offsets of the members after it.
func BenchmarkPackZIP64(b *testing.B) {
	const size = 5 << 30
	s, dir := newSite(b), b.TempDir()
	keys, document, made := filepath.Join(dir, "keys"), s.file("large.bin", fixture.Random(1, 1<<20)), filepath.Join(dir, "large.neo3")
	testenv.Check(b, os.Truncate(document, size))
	s.ctl(0, "keygen", keys)
	b.ReportMetric(0, "ns/op")
	seconds, mib := s.timed(s.command("archivectl", "pack", "--format", "neo3", "--key", keys+"/signer.key", "--cert", keys+"/signer.pem", "--title", "큰 문서", "--out", made, document))
	b.ReportMetric(seconds, "pack-s")
	atMost(b, mib, 256, "pack-MiB")
	testenv.Run(b, dir, "unzip", "-tq", made)
	if listing := testenv.Run(b, dir, "unzip", "-l", made); !bytes.Contains(listing, fmt.Append(nil, size)) {
		b.Errorf("unzip lists %s", listing)
	}
}
