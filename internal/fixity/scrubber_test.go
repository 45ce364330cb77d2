package fixity

import (
	"testing"
	"testing/synctest"
	"time"

	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

// The clock here is synctest's, so nothing really waits.
func TestScannerPace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		k := &Scrubber{Rate: 1 << 20}
		pace := k.pace(t.Context())
		took := func(chunks int) time.Duration {
			start := time.Now()
			for range chunks {
				testenv.Check(t, pace(store.ChunkSize))
			}
			return time.Since(start)
		}
		if got := took(41); got != 10*time.Second {
			t.Errorf("10 MiB after the first chunk took %v", got)
		}
		time.Sleep(time.Minute)
		if k.NoteRead(); took(1) != quietTime {
			t.Error("it did not wait for a reader")
		}
		go func() {
			for range 100 {
				k.NoteRead()
				time.Sleep(quietTime / 2)
			}
		}()
		if synctest.Wait(); took(2) != 2*patience {
			t.Error("a reader that never stops kept it from going on")
		}
		time.Sleep(time.Minute)
	})
}
