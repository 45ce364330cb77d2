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
)

// limitMemory sets the collector's soft limit, now and after each collection. Left alone, it
// lets garbage grow as large as what is live, and badger's compactions hold much for a moment.
//
// Only the views of a large store need more than softMemoryLimit. They are about two thirds pointers,
// and a compaction's buffers have none, so the limit follows what the collector has to scan.
func limitMemory() {
	scanned := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}}
	metrics.Read(scanned)
	debug.SetMemoryLimit(max(softMemoryLimit, int64(scanned[0].Value.Uint64())*3/2+headroom))
	// The next collection finds this unreachable.
	runtime.AddCleanup(new(*byte), func(struct{}) { limitMemory() }, struct{}{})
}
