package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector paces the garbage collector by the memory that it has to scan.
// Go's default goes by the whole heap, so the store of prices, which has nothing
// in it to scan, would double the peak of a large run; and a small run would
// collect a dozen times on its way to 30 MiB.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		preferHugePages()
		paceCollector(struct{}{})
	}
}

func paceCollector(struct{}) {
	const smallestHeap = 4 << 20
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/gc/cycles/total:gc-cycles"}}
	metrics.Read(heap)
	live, scanned := max(heap[0].Value.Uint64(), smallestHeap), heap[1].Value.Uint64()
	// Fresh memory costs time too, so only work that goes on for long gets much of it.
	leastHeadroom := min(32+16*heap[2].Value.Uint64(), 128) << 20
	debug.SetGCPercent(int(100 * max(leastHeadroom, 2*min(scanned, live)) / live))
	// This runs again once the next collection has found the marker unused.
	runtime.AddCleanup(new([64]byte), paceCollector, struct{}{})
}
