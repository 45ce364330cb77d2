package cli

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	softMemoryLimit = 208 << 20
	// headroom is the least that the limit leaves above what is live. With less, the collector would never rest.
	headroom = 64 << 20
)

// limitMemory sets the collector's soft limit, now and after each collection. Left alone, it
// lets garbage grow as large as what is live, and badger's compactions hold much for a moment.
func limitMemory() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetMemoryLimit(max(softMemoryLimit, int64(live[0].Value.Uint64())+headroom))
	// The next collection finds this unreachable.
	runtime.AddCleanup(new(*byte), func(struct{}) { limitMemory() }, struct{}{})
}
