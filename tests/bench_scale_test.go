package tests

import (
	"bufio"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/test/testenv"
)

var (
	packages = flag.Int("packages", 100_000, "how many packages the store of BenchmarkScale grows to")
	walkTime = flag.Duration("walk", unhurried, "how long find may spend inside packages")
)

const (
	// maxMiB is what any process may keep resident, however many packages there are.
	maxMiB = 512
	// delivery is the most packages that one ingest is given. Their files are then deleted, to spare the disk.
	delivery = 100_000
	// soughtID is the package that the short steps look for.
	soughtID  = "9990001_S9_F-0_N-77"
	unhurried = 24 * time.Hour
)

// growing is a store of small packages.
type growing struct {
	*site
	b     *testing.B
	count int
	// ingest is the seconds that all of them have taken.
	ingest float64
	// before has each timing at a tenth of the size.
	before map[string]float64
}

// One store is measured at 10,000 packages, and again each time that it has grown tenfold.
func BenchmarkScale(b *testing.B) {
	g := &growing{site: newSite(b), b: b, before: map[string]float64{}}
	for size := min(10_000, *packages/10); size <= *packages; size *= 10 {
		g.growTo(size)
		g.compare("ingest", g.report("ingest", g.ingest), 12)
		g.timeSmallSteps()
		emptyCaches(b)
		g.compare("audit", g.report("audit", g.bounded("audit")), 12)
		g.walk()
		g.report("reindex", g.bounded("reindex"))
		g.report("ead", g.bounded("ead", "--out", filepath.Join(g.index, "aid.xml")))
		testenv.Check(b, os.Remove(filepath.Join(g.index, "aid.xml")))
		g.reportSizes()
	}
}

func (g *growing) reportSizes() {
	sizes := testenv.Run(g.b, "", "du", "-sk", g.store+"/log", g.index)
	fmt.Printf("  %-60s %s\n", "log and index: du -sk", regexp.MustCompile(`\t.*\n`).ReplaceAll(sizes, []byte(" ")))
}

// emptyCaches has every audit read from the disk. Otherwise a small store would be read from memory, and a large one not.
func emptyCaches(b *testing.B) {
	b.Helper()
	syscall.Sync()
	if err := os.WriteFile("/proc/sys/vm/drop_caches", []byte("3"), 0); err != nil {
		fmt.Println("  the caches are not emptied, so the audits may not be comparable:", err)
	}
	testenv.Run(b, "", filepath.Join(bin, "archivectl"), "--version") // loading the program is not the audit's work
}

func (g *growing) report(name string, seconds float64) float64 {
	fmt.Printf("  %-60s %9.4g s\n", fmt.Sprint(name, " at ", g.count), seconds)
	return seconds
}

func (g *growing) compare(name string, seconds, target float64) {
	if g.before[name] > 0 {
		atMost(g.b, seconds/g.before[name], target, fmt.Sprint(name, " at ", g.count, " / at a tenth"))
	}
	g.before[name] = seconds
}

// bounded returns the seconds that a verb takes, and holds it to the limit of memory.
func (g *growing) bounded(args ...string) float64 {
	syscall.Sync()
	cmd := g.command("archivectl", args...)
	// Its standard output is not kept: that would swell this process, whose size each command's peak includes.
	var said strings.Builder
	cmd.Stderr = &said
	seconds := stopwatch(func() {
		if err := cmd.Run(); err != nil {
			g.b.Fatalf("%s: %v\n%s", args[0], err, &said)
		}
	})
	atMost(g.b, peakMiB(cmd), maxMiB, fmt.Sprint(args[0], " at ", g.count, ", MiB"))
	return seconds
}

func (g *growing) growTo(size int) {
	for g.count < size {
		from := g.count
		g.count = min(size, from+delivery)
		source := smallNEO2s(g.b, from, g.count)
		g.ingest += g.report(fmt.Sprint("ingest of the last ", g.count-from), g.bounded("ingest", source))
		testenv.Check(g.b, os.RemoveAll(source))
	}
}

// timeSmallSteps times what should not depend on the store's size.
func (g *growing) timeSmallSteps() {
	const rounds = 15
	finding := func(args ...string) func() float64 {
		return func() float64 {
			return stopwatch(func() {
				if found := g.ctl(0, args...); len(found) != 1 || found[0].ID != soughtID {
					g.b.Fatalf("%v finds %v", args, found)
				}
			})
		}
	}
	extra := 10**packages + g.count
	steps := []contender{{"look-up", finding("show", soughtID)}, {"search", finding("search", wordOf(77))}, {"mount start", func() float64 {
		var d *daemon
		defer func() { d.stop(syscall.SIGTERM) }()
		return stopwatch(func() {
			d = g.mount()
			testenv.ReadFile(g.b, filepath.Join(g.folder(soughtID), "metadata.xml"))
		})
	}}, {"one more ingest", func() float64 {
		extra++
		seconds, _ := g.timed(g.command("archivectl", "ingest", smallNEO2s(g.b, extra, extra+1)))
		return seconds
	}}}
	syscall.Sync()
	for i, seconds := range race(rounds, steps...) {
		g.compare(steps[i].name, seconds, 2)
	}
}

// find counts what find prints within a time, and reports whether it had finished.
func (g *growing) find(limit time.Duration, args ...string) (found int, whole bool) {
	find := exec.Command("find", args...)
	find.Stderr = os.Stderr
	out, err := find.StdoutPipe()
	testenv.Check(g.b, err)
	testenv.Check(g.b, find.Start())
	timer := time.AfterFunc(limit, func() { _ = find.Process.Kill() })
	for lines := bufio.NewScanner(out); lines.Scan(); {
		found++
	}
	if err, whole = find.Wait(), timer.Stop(); whole {
		testenv.Check(g.b, err)
	}
	return found, whole
}

// walkViews has find go through the views, which the mount then holds in memory.
func (g *growing) walkViews() {
	var links int
	g.report("find outside packages/", stopwatch(func() {
		links, _ = g.find(unhurried, g.mnt, "(", "-path", g.mnt+"/packages", "-o", "-path", g.mnt+"/text", ")", "-prune", "-o", "-type", "l", "-print")
	}))
	if links < 2*g.count {
		g.b.Errorf("find saw %d links", links)
	}
}

// walk has find go through the views and the packages.
func (g *growing) walk() {
	d := g.mount()
	g.walkViews()
	var documents int
	var whole bool
	seconds := stopwatch(func() {
		documents, whole = g.find(*walkTime, g.mnt+"/packages", "-path", "*/revisions/*", "-name", "본문.txt")
	})
	if g.report(fmt.Sprint("find in ", documents, " packages"), seconds); whole && documents < g.count {
		g.b.Errorf("find saw %d documents", documents)
	}
	g.unmount(d)
}

// unmount stops a mount, and holds it to the limit of memory.
func (g *growing) unmount(d *daemon) {
	d.stop(syscall.SIGTERM)
	atMost(g.b, peakMiB(d.cmd), maxMiB, fmt.Sprint("mount after find at ", g.count, ", MiB"))
}
