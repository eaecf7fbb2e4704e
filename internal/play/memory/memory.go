// Package memory keeps a playing process near the memory that its shows need.
//
// Left alone, Go's collector lets the heap double between collections, and is slow to give freed memory back. A
// reload holds two versions of a show for a moment, so a large show would settle at four times its size. A small show
// is left alone, since a collection would cost it time and save little.
package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// smallHeap is the live bytes up to which the heap may double while a show plays. A larger one may grow by as many
	// bytes, or by minGrowthPercent if that is more.
	smallHeap        = 16 << 20
	minGrowthPercent = 25
	// budget is the bytes that the runtime may take freely during a load, which makes much garbage. It is under a
	// quarter of a Pi Zero 2's memory. Shows that need more get minHeadroom on top of that, and very large ones
	// half of what they have beyond largeHeap, so that their loads do not spend most of their time collecting.
	budget      = 106 << 20
	minHeadroom = 10 << 20
	largeHeap   = 72 << 20
	// releaseDelay lets those that have just closed a show drop their references to it.
	releaseDelay = 250 * time.Millisecond
)

// objectBytes names the runtime's figure for the objects in the heap, live or not.
const objectBytes = "/memory/classes/heap/objects:bytes"

// manager is the state of the process's one collector.
var manager struct {
	sync.Mutex
	release *time.Timer // nil until [Manage] has taken charge
	loads   int         // that are in progress
	// collectAt is the bytes of objects at which a load waits for a collection.
	collectAt atomic.Int64
}

// Manage paces the collector for the rest of the process's life. Until it is called, the package does nothing, and so
// it does if the environment has GOGC or GOMEMLIMIT.
func Manage() {
	manager.Lock()
	defer manager.Unlock()
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" && manager.release == nil {
		manager.release = time.AfterFunc(releaseDelay, releaseIfLarge)
		go paceAfterEachCollection(struct{}{})
	}
}

// ReleaseSoon is to be called when a show has been closed. Shortly after the last call, the memory that is no longer
// used goes back to the system. That happens in the background, while frames go on.
func ReleaseSoon() {
	manager.Lock()
	defer manager.Unlock()
	if manager.release != nil {
		manager.release.Reset(releaseDelay)
	}
}

func releaseIfLarge() {
	manager.Lock()
	loading := manager.loads > 0 // then its end will ask again
	manager.Unlock()
	if !loading && isLarge() {
		defer nudgeScheduler()()
		debug.FreeOSMemory()
	}
}

// isLarge reports whether the heap holds enough of the system's memory to be worth an extra collection.
func isLarge() bool {
	return read(objectBytes)+read("/memory/classes/heap/free:bytes") > 2*smallHeap
}

// paceAfterEachCollection is run by the collector, when that frees the object that the last call has left for it.
func paceAfterEachCollection(struct{}) {
	pace(0)
	runtime.AddCleanup(new(*byte), paceAfterEachCollection, struct{}{})
}

// pace adds to the count of loads, and sets how far the heap may grow before the next collection. It reports
// whether [Manage] has taken charge.
func pace(moreLoads int) (managed bool) {
	manager.Lock()
	defer manager.Unlock()
	manager.loads += moreLoads
	if manager.release == nil {
		return false
	}
	live, overhead := readUse()
	percent, limit := bounds(live, overhead, manager.loads > 0)
	debug.SetGCPercent(percent)
	manager.collectAt.Store(limit - overhead)
	if manager.loads > 0 {
		limit += minHeadroom * 3 / 4 // so that the load collects before the runtime starts to
	}
	debug.SetMemoryLimit(limit)
	return true
}

// bounds returns the percentage by which the heap may grow between collections, and the bytes that the runtime should
// stay within. overhead is the bytes that it takes beside its objects.
func bounds(live, overhead int64, loading bool) (percent int, limit int64) {
	limit = max(budget, overhead+live+max(minHeadroom, (live-largeHeap)/2))
	if loading {
		return 100, limit
	}
	return max(int(100*smallHeap/max(live, smallHeap)), minGrowthPercent), limit
}

// readUse returns the bytes that were live at the last collection, and those that the runtime takes beside its objects. The
// figures are read at once, since a large allocation between two readings would make the difference nonsense.
func readUse() (live, overhead int64) {
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"}, {Name: objectBytes},
	}
	metrics.Read(samples)
	overhead = int64(samples[1].Value.Uint64())
	for _, notOverhead := range samples[2:] {
		overhead -= int64(notOverhead.Value.Uint64())
	}
	return int64(samples[0].Value.Uint64()), overhead
}

// read returns one of the runtime's figures.
func read(name string) int64 {
	samples := []metrics.Sample{{Name: name}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64())
}
