package tests

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAStoreWithParityMendsItself(t *testing.T) {
	s, document := newSite(t), fixture.Random(1, 2<<20)
	folder := s.ingest((&fixture.NEO2{Documents: []fixture.Document{{Name: "a.hwp", Data: document}}}).Bytes())
	s.wantText(2, "no parity", "repair")
	s.wantText(0, "Parity is 5%: 1 made", "parity")
	loseSector := func() {
		data := testenv.ReadFile(t, s.stored())
		clear(data[1<<20:][:4096])
		testenv.WriteFile(t, s.stored(), data)
	}
	loseSector()
	s.ctl(1, "audit")
	s.wantText(0, "1 repaired", "repair")
	loseSector()
	d := s.mount("--scan-every", "0")
	d.expected = append(d.expected, "damaged", "repaired", "digest-mismatch", "restored")
	if !bytes.Equal(testenv.ReadFile(t, folder+"/originals/a.hwp"), document) {
		t.Error("the document is wrong")
	}
	s.ctl(0, "audit")
}

// Parity of 5%, against par2 on the same stored packages.
func BenchmarkParity(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	s := newSite(b)
	paths, _ := largeNEO2s(b, slices.Repeat([]int64{256 << 20}, 2)...)
	s.ctl(0, append([]string{"ingest"}, paths...)...)
	var peak float64
	own := contender{"archivectl parity", func() float64 {
		s.ctl(0, "parity", "--percent", "0")
		seconds, mib := s.timed(s.command("archivectl", "parity", "--percent", "5"))
		peak = max(peak, mib)
		return seconds
	}}
	par2 := contender{"par2 create -r5", func() (seconds float64) {
		for _, path := range paths {
			taken, _ := s.timed(peer(b, "par2", "create", "-qq", "-r5", "-n1", path+".par2", path))
			seconds += taken
			for _, made := range glob(path + "*.par2") {
				testenv.Check(b, os.Remove(made))
			}
		}
		return seconds
	}}
	medians := race(3, own, par2)
	fmt.Printf("  %-60s %9.1f\n", "times as fast as par2", medians[1]/medians[0])
	atMost(b, medians[0]/medians[1], 1.0/20, "parity / par2")
	atMost(b, peak, 256, "parity, MiB")

	stored := glob(filepath.Join(s.store, "objects/*/*/*/v1/content/package/*"))[0]
	info, err := os.Stat(stored)
	testenv.Check(b, err)
	testenv.Check(b, os.Chmod(stored, 0o644))
	testenv.Check(b, os.Truncate(stored, info.Size()*96/100))
	seconds, mib := s.timed(s.command("archivectl", "repair"))
	fmt.Printf("  %-60s %9.4g s\n", "repair of a lost 4%", seconds)
	atMost(b, mib, 512, "repair from parity, MiB")
}
