package cli

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestTheMemoryLimitFollowsWhatIsLive(t *testing.T) {
	await := func(what string, reached func(limit int64) bool) {
		t.Helper()
		for start := time.Now(); !reached(debug.SetMemoryLimit(-1)); runtime.GC() {
			if time.Since(start) > time.Minute {
				t.Fatalf("the limit has not %s: it is %d", what, debug.SetMemoryLimit(-1))
			}
		}
	}
	limitMemory()
	await("been set", func(limit int64) bool { return limit == softMemoryLimit })
	held := make([]byte, softMemoryLimit)
	await("risen", func(limit int64) bool { return limit >= softMemoryLimit+headroom })
	runtime.KeepAlive(held)
	await("fallen", func(limit int64) bool { return limit == softMemoryLimit })
}
