package cli

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	softMemoryLimit = 208 << 20
	// headroom is what the limit leaves above lasting structures. With none, the collector would never rest.
	headroom = 64 << 20
	// leastGarbage is what may gather between collections. A small heap would otherwise be collected every few packages.
	leastGarbage = 48 << 20
)

// limitMemory sets the collector's soft limit, now and after each collection. Left alone, it
// lets garbage grow as large as what is live, and badger's compactions hold much for a moment.
//
// Only the views of a large store need more than softMemoryLimit. They are about two thirds pointers,
// and a compaction's buffers have none, so the limit follows what the collector has to scan.
func limitMemory() {
	samples := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	scanned, live := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	debug.SetGCPercent(int(max(100, 100*leastGarbage/max(live, 4<<20))))
	debug.SetMemoryLimit(max(softMemoryLimit, scanned*3/2+headroom))
	// The next collection finds this unreachable.
	runtime.AddCleanup(new(*byte), func(struct{}) { limitMemory() }, struct{}{})
}
