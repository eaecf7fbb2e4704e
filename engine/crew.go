package engine

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

const (
	// tilesPerClaim keeps the workers from meeting at their shared counter too often.
	tilesPerClaim = 4
	// worthSharing is the least frame time that pays for waking another core.
	worthSharing = 40 * time.Microsecond
	// spinTime is how long a worker looks for news before it sleeps: about what it costs to wake a
	// thread, and little beside the pause between real-time frames.
	spinTime = 120 * time.Microsecond
)

// crew paints a frame's tiles on all cores. The renderer's goroutine is its first worker, and the
// others start when a frame first proves slow enough.
type crew struct {
	painters []*painter
	tiles    int
	shared   bool // the last frame was worth sharing
	stopped  bool
	wake     []chan struct{}
	helpers  sync.WaitGroup
	done     chan struct{}
	panicked atomic.Pointer[any]

	frame    atomic.Int64 // counts shared frames
	_        [128]byte
	finished atomic.Int64 // tiles
	lots     []lot        // by worker
}

// lot is the tiles that a worker starts on. It gets the same ones in every frame, since moving their
// memory between cores costs as much as a simple shader. Then it helps with the others'.
type lot struct {
	_          [128]byte
	first, end int
	claimed    atomic.Int64 // the next tile; at least end between frames
}

func newCrew(r *Renderer) *crew {
	c := &crew{tiles: (r.pixels + vec.Lanes - 1) / vec.Lanes, done: make(chan struct{}, 1)}
	for worker := range max(1, min(runtime.GOMAXPROCS(0), (c.tiles+tilesPerClaim-1)/tilesPerClaim)) {
		c.painters = append(c.painters, newPainter(r, worker))
	}
	c.shared, c.lots = c.tiles >= 64, make([]lot, len(c.painters))
	for at := range c.lots {
		c.lots[at].first, c.lots[at].end = at*c.tiles/len(c.lots), (at+1)*c.tiles/len(c.lots)
	}
	return c
}

func (c *crew) paint() {
	if len(c.painters) == 1 || c.stopped {
		c.paintAlone()
		return
	}
	started := time.Now()
	if c.shared {
		c.paintTogether()
		c.shared = time.Since(started) >= worthSharing/time.Duration(2*len(c.painters))
	} else {
		c.paintAlone()
		c.shared = time.Since(started) >= worthSharing
	}
}

func (c *crew) paintAlone() {
	for tile := range c.tiles {
		c.painters[0].paint(tile)
	}
}

// paintTogether waits for tiles, not for workers, so one that is slow to wake delays nothing.
func (c *crew) paintTogether() {
	c.finished.Store(0)
	for at := range c.lots {
		c.lots[at].claimed.Store(int64(c.lots[at].first))
	}
	c.frame.Add(1)
	for _, p := range c.painters[1+len(c.wake):] {
		wake := make(chan struct{}, 1)
		c.wake = append(c.wake, wake)
		c.helpers.Go(func() { c.help(p, wake) })
	}
	for _, wake := range c.wake {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
	c.work(c.painters[0])
	spin(func() bool { return len(c.done) > 0 })
	<-c.done
	if cause := c.panicked.Swap(nil); cause != nil {
		panic(*cause)
	}
}

func (c *crew) help(p *painter, wake <-chan struct{}) {
	for range wake {
		seen := c.frame.Load()
		c.work(p)
		spin(func() bool { return c.frame.Load() != seen && len(wake) > 0 })
	}
}

func spin(until func() bool) {
	const looks, mostRounds = 256, 1000 // between readings of the clock; in case that stands still
	for round, started := 0, time.Now(); round < mostRounds && time.Since(started) < spinTime; round++ {
		for range looks {
			if until() {
				return
			}
		}
	}
}

func (c *crew) work(p *painter) {
	painted := 0
	for offset := range c.lots {
		for lot := &c.lots[(p.batch.Worker+offset)%len(c.lots)]; ; {
			from := int(min(lot.claimed.Add(tilesPerClaim)-tilesPerClaim, int64(lot.end)))
			to := min(from+tilesPerClaim, lot.end)
			if from == to {
				break
			}
			c.paintClaim(p, from, to)
			painted += to - from
		}
	}
	if painted > 0 && c.finished.Add(int64(painted)) == int64(c.tiles) {
		c.done <- struct{}{}
	}
}

// paintClaim hands a panic to the renderer's goroutine, whose caller can still put the LEDs out.
func (c *crew) paintClaim(p *painter, from, to int) {
	defer func() {
		if cause := recover(); cause != nil {
			kept := cause
			c.panicked.Store(&kept)
		}
	}()
	for tile := from; tile < to; tile++ {
		p.paint(tile)
	}
}

func (c *crew) stop() {
	for _, wake := range c.wake {
		close(wake)
	}
	c.helpers.Wait()
	c.wake, c.stopped = nil, true
}
