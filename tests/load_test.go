package tests

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (d *daemon) descriptors() int { return len(glob(fmt.Sprintf("/proc/%d/fd/*", d.cmd.Process.Pid))) }

func TestManyReadersDuringAnIngestAndAScan(t *testing.T) {
	s, documents := newSite(t), []fixture.Document{{Name: "본문.hwp", Data: fixture.Random(1, 2<<20)}}
	var files []string
	for _, data := range [][]byte{(&fixture.NEO2{Documents: documents}).Bytes(), fixture.NEO3{Documents: documents}.Members().Zip(), fixture.AIP{Documents: documents}.Bytes()} {
		files = append(files, filepath.Join(s.ingest(data), "originals/본문.hwp"))
	}
	d := s.mount("--scan-every", "1s")
	before := d.descriptors()
	var (
		wg   sync.WaitGroup
		done atomic.Bool
	)
	for reader := range 64 {
		wg.Go(func() {
			chance, got := rand.New(rand.NewPCG(uint64(reader), 0)), make([]byte, 50_000)
			for round := 0; round < 2 || round < 8 && !done.Load(); round++ {
				offset := chance.IntN(len(documents[0].Data) - len(got))
				f, err := os.Open(files[chance.IntN(len(files))])
				if err == nil {
					_, err = f.ReadAt(got, int64(offset))
					err = errors.Join(err, f.Close())
				}
				if err != nil || !bytes.Equal(got, documents[0].Data[offset:][:len(got)]) {
					t.Errorf("reader %d got wrong bytes at %d (%v)", reader, offset, err)
				}
			}
		})
	}
	defer wg.Wait()
	s.ctl(0, append([]string{"ingest"}, archivetest.Files(t, archivetest.Records(20)...)...)...)
	eventually(t, "the scanner has logged a check", func() bool { return says(filepath.Join(s.store, "log/0000000000000001.jsonl"), `"fixity check"`) })
	done.Store(true)
	wg.Wait()
	eventually(t, "it has no more descriptors than before", func() bool { return d.descriptors() <= before })
}

// A document this long is verified sixteen chunks at a time, and decoded ahead of its reader.
func TestLongReadsAtOnceStopAtDamage(t *testing.T) {
	// Base64 deflates to three quarters, so the ZIP has no stored blocks.
	want := base64.StdEncoding.AppendEncode(nil, fixture.Random(1, 12<<20))
	documents := []fixture.Document{{Name: "본문.hwp", Data: want}}
	for name, data := range map[string][]byte{
		"NEO2": (&fixture.NEO2{Documents: documents}).Bytes(), "NEO3": fixture.NEO3{Documents: documents}.Members().Zip(), "AIP": fixture.AIP{Documents: documents}.Bytes(),
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			file := filepath.Join(s.ingest(data), "originals/본문.hwp")
			d := s.mount("--scan-every", "0")
			var readers sync.WaitGroup
			for range 3 {
				readers.Go(func() {
					if got, err := os.ReadFile(file); err != nil || !bytes.Equal(got, want) {
						t.Errorf("a reader got %d bytes (%v)", len(got), err)
					}
				})
			}
			readers.Wait()

			d.expected = append(d.expected, "differs from what was stored", "damaged")
			data[len(data)*7/10] ^= 1
			testenv.Check(t, os.Chmod(s.stored(), 0o644))
			testenv.WriteFile(t, s.stored(), data)
			got, err := os.ReadFile(file)
			if !errors.Is(err, syscall.EIO) || !bytes.HasPrefix(want, got) || len(got) < len(want)*65/100 || len(got) > len(want)*71/100 {
				t.Errorf("with damage at 70%%, a reader got %d of %d bytes (%v)", len(got), len(want), err)
			}
		})
	}
}

// The mount has the kernel forget names after many look-ups. Whoever is inside it must not notice.
func TestAFolderInUseOutlastsALongWalk(t *testing.T) {
	s := newSite(t)
	folder := s.ingest((&fixture.NEO2{}).Bytes())
	s.mount()
	shell := exec.Command("sh", "-c", "read go; env pwd -P; test -s metadata.xml")
	shell.Dir = folder
	input, err := shell.StdinPipe()
	testenv.Check(t, err)
	var out bytes.Buffer
	shell.Stdout = &out
	testenv.Check(t, shell.Start())
	for range 6_000 {
		_, err := os.ReadDir(s.mnt) // each name in a listing is a look-up
		testenv.Check(t, err)
	}
	if err := errors.Join(input.Close(), shell.Wait()); err != nil || out.String() != folder+"\n" {
		t.Errorf("it is in %s (%v)", &out, err)
	}
}
