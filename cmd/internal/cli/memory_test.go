package cli

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestTheMemoryLimitRisesForStructuresAndNotForBuffers(t *testing.T) {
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
	buffer, structure := make([]byte, softMemoryLimit), make([]*byte, softMemoryLimit/8)
	await("risen", func(limit int64) bool { return limit >= softMemoryLimit+headroom })
	runtime.KeepAlive(structure)
	await("fallen", func(limit int64) bool { return limit == softMemoryLimit })
	runtime.KeepAlive(buffer)
}
