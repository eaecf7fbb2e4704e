package sandbox

import (
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// heap is what the collector knows, for the whole process.
type heap struct {
	used   int64 // bytes, garbage included
	live   int64 // bytes, at the last collection
	cycles int64
}

type gauge [3]metrics.Sample

func (g *gauge) read() heap {
	g[0].Name = "/memory/classes/heap/objects:bytes"
	g[1].Name = "/gc/heap/live:bytes"
	g[2].Name = "/gc/cycles/total:gc-cycles"
	metrics.Read(g[:])
	return heap{int64(g[0].Value.Uint64()), int64(g[1].Value.Uint64()), int64(g[2].Value.Uint64())}
}

var collecting atomic.Bool

// collectSoon has the garbage collected, and does not wait. Left alone, the collector would let the
// heap double first.
func collectSoon() {
	if collecting.CompareAndSwap(false, true) {
		go func() {
			runtime.GC()
			collecting.Store(false)
		}()
	}
}

// states is the open states, oldest first. They share one heap, and the newest answers for its growth:
// a show that is playing is not to blame for the next version, which is loading. One that lies idle, as
// the next show of a playlist does, excuses nobody.
var states struct {
	sync.Mutex
	open    []*memory
	settled int64 // the cycle from which the live heap has nothing of a closed state's
}

func (m *memory) open() {
	states.Lock()
	defer states.Unlock()
	m.most = mostGrowth
	m.rebase(false)
	m.opened = m.baseline
	states.open = append(states.open, m)
}

func (m *memory) close() {
	now := m.gauge.read()
	states.Lock()
	defer states.Unlock()
	states.open = slices.DeleteFunc(states.open, func(open *memory) bool { return open == m })
	states.settled = now.cycles + 1
	if now.used > min(m.opened, m.baseline)+m.most/2 {
		time.AfterFunc(50*time.Millisecond, runtime.GC) // by when the caller has let go of the state
	}
}

// answers reports whether the live heap is this state's to answer for.
func (m *memory) answers(now heap) bool {
	states.Lock()
	defer states.Unlock()
	before := m.newerCalls
	running := false
	m.newerCalls = 0
	for _, newer := range states.open[slices.Index(states.open, m)+1:] {
		calls := newer.calls.Load()
		m.newerCalls += calls
		running = running || calls%2 == 1
	}
	return !running && (m.newerCalls == 0 || m.newerCalls == before) && now.cycles >= states.settled
}
