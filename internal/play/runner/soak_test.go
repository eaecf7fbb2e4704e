package runner

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
)

// footprint returns the live heap in bytes, the goroutines, and the open files where Linux lists them.
func footprint() (heap, goroutines, files int) {
	var memory runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&memory)
	open, _ := os.ReadDir("/proc/self/fd")
	return int(memory.HeapAlloc), runtime.NumGoroutine(), len(open)
}

func TestManyTurns(t *testing.T) {
	inBubble(t, "all is level", func(t *testing.T) {
		const round = 1200 * ms // of four turns, each 0.1 s over the one before
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", duration = 0.4, crossfade = 0.1,
			play = { "red.lua", "carol.fseq", "broken.lua", "song.lua", "bad.lua" } }`)
		b.write("carol.fseq", sequence(2, 0, 255, 0))
		b.write("broken.lua", "layer {")
		b.write("song.lua", plain(`audio = "song.wav"`, "0, 0, 1"))
		b.write("song.wav", song(1))
		b.write("bad.lua", plain("", "t > 0.1 and t < 0.2 and error('late ' .. t) or 1, 1, 0"))
		b.run(".")
		after := func(rounds int) (heap, goroutines, files, lines int) {
			for k := range rounds {
				if b.wait(round - 150*ms); k%10 == 0 {
					b.save("red.lua", plain("length = 10", fmt.Sprintf("1, 0, %d / 1000", k)))
				} else {
					b.wait(150 * ms)
				}
			}
			b.locked(func() {
				if len(b.frames) < rounds*20 {
					t.Errorf("%d frames came in %d rounds", len(b.frames), rounds)
				}
				lines, b.frames, b.log = len(b.log), nil, nil
			})
			heap, goroutines, files = footprint()
			return heap, goroutines, files, lines
		}
		heap, goroutines, files, _ := after(10)
		heap2, goroutines2, files2, lines := after(100)
		if heap2 > heap+100<<10 || goroutines2 > goroutines || files2 > files || lines > 60 {
			t.Errorf("bytes, goroutines and files went from %d, %d and %d to %d, %d and %d, with %d lines", heap, goroutines, files, heap2, goroutines2, files2, lines)
		}
	})
}

func TestOddRates(t *testing.T) {
	for name, test := range map[string]struct {
		settings, rig string
		least, most   int // frames in 10 s
	}{
		"shows shorter than a frame": {"length = 0.013, fps = 20", oneLED, 150, 1100},
		"the highest rate":           {"length = 3, fps = 1000", oneLED, 9990, 10010},
		"the lowest rate":            {"length = 3, fps = 0.1", oneLED, 3, 5},
		"a rate that SPI holds back": {"length = 1.3, fps = 60", strings.NewReplacer("(1)", "(600)", "{}", "{ hz = 1e5 }").Replace(oneLED), 48, 52},
	} {
		inBubble(t, name, func(t *testing.T) {
			b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", play = { "a.lua", "b.lua" } }`)
			b.write("rig.lua", test.rig)
			b.write("a.lua", "show { "+test.settings+" } layer { shader = function() return 1, 0, 0 end }")
			b.write("b.lua", "show { "+test.settings+" } layer { shader = function() return 0, 1, 0 end }")
			b.run(".").wait(time.Second)
			if changes := b.changes(10 * time.Second); changes < 3 || len(b.seen()) < test.least || len(b.seen()) > test.most || len(b.lines()) > 12 {
				t.Errorf("%d frames, %d changes and %d lines", len(b.frames), changes, len(b.log))
			}
		})
	}
}
