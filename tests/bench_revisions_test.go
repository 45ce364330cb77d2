package tests

import (
	"bytes"
	"crypto"
	"fmt"
	"os/exec"
	"syscall"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// revisedPackage returns a NEO2 whose revisions all link to the first one's document.
func revisedPackage(revisions int) []byte {
	documents := []fixture.Document{{Name: "a.hwp", Data: fixture.Random(1, 1<<10)}}
	// The fixture's canonicaliser cannot go so deep. Its text is in the exclusive form already, but for the namespace.
	sign := func(message []byte) []byte {
		canonical := bytes.Replace(message, []byte("<SignedObject"), []byte(`<SignedObject xmlns="http://www.archives.go.kr/NEO/1.2"`), 1)
		return fixture.Signer().Sign(crypto.SHA256, canonical)
	}
	var revised *fixture.NEO2
	for i := range revisions {
		revised = &fixture.NEO2{Title: fmt.Sprint("판 ", i), Documents: documents, Revises: revised, Rule: "raw", Sign: sign}
	}
	return revised.Bytes()
}

func cpuSeconds(cmd *exec.Cmd) float64 {
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
}

// revisionCosts are in seconds of CPU time, and in MiB.
type revisionCosts struct{ size, ingest, list, extract, written float64 }

func measureRevisions(b *testing.B, revisions int) revisionCosts {
	b.Helper()
	s, data, dest := newSite(b), revisedPackage(revisions), b.TempDir()
	costs := revisionCosts{size: float64(len(data)) / (1 << 20)}
	ingest := s.command("archivectl", "ingest", "--json", s.file("package", data))
	out, _ := s.run(0, ingest)
	id := parseLines(b, out)[0].ID
	costs.ingest = cpuSeconds(ingest)

	extract := s.command("archivectl", "extract", id, dest)
	s.run(0, extract)
	costs.extract = cpuSeconds(extract)
	_, err := fmt.Sscan(string(testenv.Run(b, dest, "du", "-sk", ".")), &costs.written)
	testenv.Check(b, err)
	costs.written /= 1 << 10

	d := s.mount()
	testenv.Run(b, dest, "ls", "-lR", s.folder(id))
	d.stop(syscall.SIGTERM)
	costs.list = cpuSeconds(d.cmd)
	fmt.Printf("  %d revisions, %.2f MiB: ingest %.2f s, ls -lR %.2f s, extract %.2f s and %.1f MiB\n",
		revisions, costs.size, costs.ingest, costs.list, costs.extract, costs.written)
	return costs
}

// A package with ten times the revisions has ten times the size. Only the hashing of its nested layers may grow faster.
func BenchmarkRevisions(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	few, many := measureRevisions(b, 50), measureRevisions(b, 500)
	atMost(b, many.ingest/few.ingest, 20, "ingest-500/50")
	atMost(b, many.list/few.list, 15, "ls-500/50")
	atMost(b, many.extract/few.extract, 15, "extract-500/50")
	atMost(b, many.written/few.written, 12, "extracted-MiB-500/50")
}
