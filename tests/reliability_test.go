package tests

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func ids(lines []line) (all []string) {
	for _, l := range lines {
		all = append(all, l.ID)
	}
	return all
}

// wantHeld checks that the store lists each of the ids.
func (s *site) wantHeld(acknowledged []string) {
	s.t.Helper()
	held := ids(s.ctl(0, "ls"))
	for _, id := range acknowledged {
		if !slices.Contains(held, id) {
			s.t.Fatalf("%s was acknowledged, and is not in %s", id, s.store)
		}
	}
}

// mountFS mounts a filesystem of the kernel's for the length of the test.
func mountFS(t *testing.T, source, kind string, flags uintptr, options string) string {
	t.Helper()
	dir := t.TempDir()
	if err := syscall.Mount(source, dir, kind, flags, options); err != nil {
		testenv.Lacks(t, "the right to mount")
	}
	t.Cleanup(func() { testenv.Check(t, syscall.Unmount(dir, syscall.MNT_DETACH)) })
	return dir
}

func TestIngestsAnAuditAndAMountAtOnce(t *testing.T) {
	s, files := newSite(t), archivetest.Files(t, archivetest.Records(24)...)
	s.mount("--scan-every", "300ms")
	var (
		wg       sync.WaitGroup
		mu       sync.Mutex
		ingested []string
	)
	for i := range 3 {
		wg.Go(func() {
			// Each shares half of its packages with another.
			for batch := range slices.Chunk(files[i*6:i*6+12], 3) {
				for _, r := range s.ctl(0, append([]string{"ingest"}, batch...)...) {
					testenv.ReadFile(t, filepath.Join(s.folder(r.ID), "originals/본문.txt"))
					if mu.Lock(); r.Status == "ingested" {
						ingested = append(ingested, r.ID)
					}
					mu.Unlock()
				}
			}
		})
	}
	for range 4 {
		s.ctl(0, "audit")
	}
	wg.Wait()
	if slices.Sort(ingested); !slices.Equal(ingested, ids(s.ctl(0, "audit"))) || len(ingested) != len(files) {
		t.Errorf("ingested: %v", ingested)
	}
}

func TestCopiesDuringAnIngest(t *testing.T) {
	s, files := newSite(t), archivetest.Files(t, archivetest.Records(300)...)
	acknowledged := ids(s.ctl(0, append([]string{"ingest"}, files[:20]...)...))
	// Each tool complains of files that changed or vanished under it, so its status says nothing here.
	for i, script := range []string{`cp -a "$0/." .`, `rsync -a "$0/" .`, `tar -C "$0" -cf - . | tar -xf -`} {
		ingest := s.command("archivectl", append([]string{"ingest", "--json"}, files[20+i*90:110+i*90]...)...)
		var out bytes.Buffer
		ingest.Stdout = &out
		testenv.Check(t, ingest.Start())
		eventually(t, "the ingest is at work", func() bool { staged, _ := filepath.Glob(s.store + "/staging/*/*"); return len(staged) > 2 })
		backup := siteOf(t, t.TempDir())
		copier := testenv.Command(t, "sh", "-c", script, s.store)
		copier.Dir = backup.store
		_ = copier.Run()
		testenv.Check(t, ingest.Wait())

		backup.wantHeld(acknowledged)
		verdicts, _ := backup.command("archivectl", "audit", "--json").Output()
		for _, v := range parseLines(t, verdicts) {
			if v.Status != "ok" && (v.Status != "missing" || slices.Contains(acknowledged, v.ID) || !strings.Contains(v.Findings[0].Message, "copy again")) {
				t.Errorf("%s: %+v", script, v)
			}
		}
		acknowledged = append(acknowledged, ids(parseLines(t, out.Bytes()))...)
		testenv.Run(t, backup.store, "rsync", "-a", s.store+"/", ".")
		if got := backup.ctl(0, "audit", "--quick", "--read-only"); len(got) != len(acknowledged) {
			t.Errorf("%s: copied again, it has %d of %d", script, len(got), len(acknowledged))
		}
	}
}

func TestRepeatRsyncAfterAnAuditMovesOnlyTheLog(t *testing.T) {
	s, backup := sampleSite(t), t.TempDir()
	testenv.Run(t, backup, "rsync", "-a", s.store+"/", ".")
	s.ctl(0, "audit")
	if moved := string(testenv.Run(t, backup, "rsync", "-a", "--out-format=%n", s.store+"/", ".")); moved != "log/0000000000000001.jsonl\n" {
		t.Errorf("rsync moved %q", moved)
	}
}

func TestReadOnlyMedia(t *testing.T) {
	source := sampleSite(t)
	s := siteOf(t, mountFS(t, source.store, "", syscall.MS_BIND, ""))
	testenv.Check(t, syscall.Mount("", s.store, "", syscall.MS_REMOUNT|syscall.MS_BIND|syscall.MS_RDONLY, ""))
	if _, stderr := s.run(0, s.command("archivectl", "audit")); !strings.Contains(stderr, "cannot record the result") {
		t.Errorf("audit said %q", stderr)
	}
	s.ctl(3, "ingest", s.file("new", (&fixture.NEO2{ID: "new"}).Bytes()))
	s.ctl(0, "replicate", t.TempDir())
	d := s.mount("--scan-every", "50ms")
	d.expected = append(d.expected, "cannot record the result")
	eventually(t, "the scanner says that it cannot record", func() bool { return strings.Contains(d.warnings(), "cannot record") })
	testenv.ReadTree(t, s.folder(archivetest.RecordID))
}

func TestDiskThatReallyFills(t *testing.T) {
	dir := mountFS(t, "tmpfs", "tmpfs", 0, "size=3m")
	s := siteOf(t, filepath.Join(dir, "store"))
	s.index = filepath.Join(dir, "index")
	s.ctl(0, "init")
	s.ctl(0, "trust", "add", s.file("root.pem", fixture.Root().PEM()))
	files := archivetest.Files(t, append(archivetest.Records(80), (&fixture.NEO2{Documents: large}).Bytes())...)
	var acknowledged []string
	for _, r := range s.ctl(3, append([]string{"ingest"}, files...)...) {
		if r.Status == "ingested" {
			acknowledged = append(acknowledged, r.ID)
		} else if r.Findings[0].Code != "unreadable" || !strings.Contains(r.Findings[0].Message, "no space") {
			t.Errorf("%+v", r)
		}
	}
	s.wantHeld(acknowledged)
	testenv.Check(t, syscall.Mount("tmpfs", dir, "tmpfs", syscall.MS_REMOUNT, "size=200m"))
	s.ctl(0, "audit")
	s.ctl(0, append([]string{"ingest"}, files...)...)
	if got := s.ctl(0, "audit"); len(got) != len(files) {
		t.Errorf("%d of %d are there", len(got), len(files))
	}
}

func TestDamageThatAReadFinds(t *testing.T) {
	s := newSite(t)
	const title = `$(touch pwned); "'`
	file := filepath.Join(s.ingest((&fixture.NEO2{Title: title, Documents: large}).Bytes()), "originals/큰 문서.hwp")
	alerts, metrics := s.file("alerts", nil), s.file("archivefs.prom", nil)
	d := s.mount("--on-damage", "cat >> "+alerts, "--metrics-file", metrics, "--metrics-listen", ":0")
	d.expected = append(d.expected, "differs from what was stored", "metrics are at")
	testenv.FlipBit(t, s.stored(), 2<<20, 0)
	for range 2 {
		if _, err := os.ReadFile(file); !errors.Is(err, syscall.EIO) {
			t.Fatal(err)
		}
	}
	if events := s.ctl(0, "log", archivetest.RecordID); len(events) != 2 || events[1].Outcome != "damaged" {
		t.Errorf("events: %+v", events)
	}
	if got := testenv.ReadTree(t, filepath.Join(s.mnt, "damaged")); len(got) != 1 || got[archivetest.RecordID] != "-> ../packages/"+archivetest.RecordID {
		t.Errorf("damaged/ has %v", got)
	}
	damagedGauge := regexp.MustCompile(`(?m)^archivefs_objects_damaged\{.*\} 1$`)
	eventually(t, "the metrics file has it", func() bool { return damagedGauge.Match(testenv.ReadFile(t, metrics)) })
	response, err := http.Get(regexp.MustCompile(`http://127\.0\.0\.1:\d+/metrics`).FindString(d.warnings()))
	testenv.Check(t, err)
	body, err := io.ReadAll(response.Body)
	if testenv.Check(t, errors.Join(err, response.Body.Close())); !damagedGauge.Match(body) {
		t.Errorf("metrics: %s", body)
	}
	d.stop(syscall.SIGTERM)
	if got := parseLines(t, testenv.ReadFile(t, alerts)); len(got) != 1 || got[0].ID != archivetest.RecordID || !says(alerts, "$(touch pwned)") {
		t.Errorf("alerts: %+v", got)
	}
}

func TestMountRepairsFromAReplica(t *testing.T) {
	s, replica := newSite(t), t.TempDir()
	file := filepath.Join(s.ingest((&fixture.NEO2{Documents: large}).Bytes()), "originals/큰 문서.hwp")
	s.ctl(0, "replicate", replica)
	stored := s.stored()
	sound, object := testenv.ReadFile(t, stored), filepath.Join(stored, "../../../..")
	expected := []string{"differs from what was stored", "is missing", "was restored", "does not match its hash"}

	d := s.mount("--replica", replica)
	d.expected = append(d.expected, expected...)
	for _, harm := range []func(){
		func() { testenv.FlipBit(t, object+"/v1/content/admission.json", 50, 0) },
		func() { testenv.FlipBit(t, stored, 2<<20, 0) },
		func() { testenv.Check(t, os.RemoveAll(object)) },
	} {
		if harm(); !bytes.Equal(testenv.ReadFile(t, file), large[0].Data) || len(testenv.ReadTree(t, s.mnt+"/damaged")) > 0 {
			t.Fatal("the reader got wrong bytes, or the package is still listed as damaged")
		}
		s.ctl(0, "audit")
	}
	d.stop(syscall.SIGTERM)

	testenv.FlipBit(t, stored, 100, 0)
	testenv.FlipBit(t, s.store+"/log/0000000000000001.jsonl", 1000, 0)
	d = s.mount("--replica", replica, "--scan-every", "100ms", "--scan-rate", "50MiB")
	d.expected = append(d.expected, append(expected, "no longer has the last event")...)
	eventually(t, "the scanner has repaired both", func() bool {
		return bytes.Equal(testenv.ReadFile(t, stored), sound) && strings.Contains(d.warnings(), "the store is repaired")
	})
	s.ctl(0, "audit")
}

func TestReports(t *testing.T) {
	s, dir := newSite(t), t.TempDir()
	const title = `=1+1 "예산", <script>alert(1)</script>`
	s.ingest((&fixture.NEO2{Title: title}).Bytes())
	testenv.FlipBit(t, s.stored(), 100, 0)
	s.ingest((&fixture.NEO2{ID: "R-2"}).Bytes())
	s.ctl(2, "audit", "--report", dir+"/audit.pdf")
	s.ctl(1, "audit", "--report", dir+"/audit.csv")
	s.ctl(1, "audit", "--report", dir+"/audit.html", "--metrics-file", dir+"/audit.prom", "--on-damage", "echo noise; cat > "+dir+"/alert")
	if len(testenv.ReadTree(t, dir)) != 4 || !says(dir+"/alert", `"status":"damaged"`) || !says(dir+"/audit.prom", "archivefs_packages") {
		t.Errorf("written: %v", testenv.ReadTree(t, dir))
	}
	text, marked := bytes.CutPrefix(testenv.ReadFile(t, dir+"/audit.csv"), []byte("\ufeff"))
	if rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll(); err != nil || !marked || len(rows) != 3 || rows[1][2] != "'"+title || rows[1][3] != "damaged" {
		t.Errorf("%q, %v", rows, err)
	}
	query := func(xpath string) string {
		return strings.TrimSpace(string(testenv.Run(t, dir, "xmllint", "--html", "--xpath", xpath, "audit.html")))
	}
	for xpath, want := range map[string]string{
		"count(//script|//link|//img|//*[@src or @href])": "0", `string(//span[@class="title"])`: title, `string(//dl/div[@class="bad"]/dd)`: "1",
	} {
		if got := query(xpath); got != want {
			t.Errorf("%s is %q, want %q", xpath, got, want)
		}
	}
}
