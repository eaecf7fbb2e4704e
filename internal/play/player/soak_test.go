package player

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/engine"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/conn/v3/spi/spitest"
)

// A frame every 100/3 s, which no float or count of nanoseconds holds, on a loop of 7.3 s.
func TestThirtyDays(t *testing.T) {
	const frames = 30 * 24 * 3600 * 3 / 100
	inSession(t, "no drift", oneLED, plain("length = 7.3", "1, 0, t / 10"), func(s *session) {
		s.fps = 0.03
		s.play(0, 30*24*3600-1)
		if s.finish(); len(s.frames) != frames || len(s.wire) != frames+1 || len(s.log) != 1 {
			s.Fatalf("%d frames, %d transfers, and the log %q", len(s.frames), len(s.wire), s.log)
		}
		for k, frame := range s.frames {
			due, place := time.Duration(k)*100*time.Second/3, float64(k*1000%219)/30
			if (s.wire[k].at-due).Abs() > 2 || math.Abs(10*frame.blue-place) > 1e-8 {
				s.Fatalf("frame %d was sent at %v, for %.9f s; want %v and %.9f s", k, s.wire[k].at, 10*frame.blue, due, place)
			}
		}
	})
}

// idle is a display that only passes frames on.
type idle struct {
	testing.TB
	show func()
}

func (idle) Log(string)                                  {}
func (d idle) Fault(line string)                         { d.Error(line) }
func (d idle) Show(*engine.Rig, *engine.Picture, Status) { d.show() }

// footprint returns the live heap in bytes, the goroutines, and the open files where Linux lists them.
func footprint() (heap, goroutines, files int) {
	var memory runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&memory)
	open, _ := os.ReadDir("/proc/self/fd")
	return int(memory.HeapAlloc), runtime.NumGoroutine(), len(open)
}

func TestAThousandReloads(t *testing.T) {
	var picture bytes.Buffer
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 32, 32))); err != nil {
		t.Fatal(err)
	}
	pictured := "local logo = image 'logo.png' " + plain("fps = 10", "logo(p.x, p.y)")
	saves := [][2]string{
		{"show.lua", "layer {"},
		{"show.lua", plain("fps = 10", "error('oops')")},
		{"show.lua", "local n = 0 show { fps = 10 } layer { frame = function() n = n + 1 end, shader = function(p) return previous(p.i) end }"},
		{"rig.lua", strings.Replace(oneLED, "{}", `{ port = "SPI1.0" }`, 1)},
		{"rig.lua", "fixture { layout = strip(17000) }"}, // enough to start the painters
		{"show.lua", pictured},
		{"rig.lua", strings.Replace(oneLED, "strip(1)", "strip(9)", 1)},
		{"logo.png", picture.String()},
		{"show.lua", plain("fps = 10", "1, 0, 0")},
		{"rig.lua", oneLED},
	}
	inSession(t, "all is level", oneLED, pictured, func(s *session) {
		s.write("logo.png", picture.String())
		s.play(0, math.Inf(1))
		after := func(rounds int) (heap, goroutines, files int) {
			for range rounds {
				for _, save := range saves {
					s.saveAt(time.Since(s.start)+110*ms, save[0], save[1])
				}
			}
			time.Sleep(time.Second)
			s.mutex.Lock()
			defer s.mutex.Unlock()
			if len(s.faults) != 3*rounds || len(s.log) < 7*rounds {
				s.Errorf("%d faults and %d log lines in %d rounds", len(s.faults), len(s.log), rounds)
			}
			s.frames, s.wire, s.log, s.faults = nil, nil, nil, nil
			return footprint()
		}
		heap, goroutines, files := after(10)
		heap2, goroutines2, files2 := after(90)
		if heap2 > heap+100<<10 || goroutines2 > goroutines || files2 > files {
			s.Errorf("bytes, goroutines and files went from %d, %d and %d to %d, %d and %d", heap, goroutines, files, heap2, goroutines2, files2)
		}
		s.cancel()
		if err := <-s.result; err != nil {
			s.Error(err)
		}
	})
}

type nowhere struct{ *spitest.RecordRaw }

func (nowhere) MaxTxSize() int { return 65536 }

// BenchmarkLateness plays the demo at 60 fps, on SPI and in real time. It reports how long after its
// deadline each frame has been handed to the outputs. Give it a count of frames: -benchtime 3600x.
func BenchmarkLateness(b *testing.B) {
	b.Chdir(b.TempDir())
	rig := "local bus = spi { hz = 8e6 }"
	for _, fixture := range [][2]string{{"wall", "matrix { width = 40, height = 24 }"}, {"left", "ring(40)"}, {"right", "ring(40)"}, {"floor", "strip(72)"}} {
		rig += fmt.Sprintf("\nfixture { name = %q, layout = %s, part = 'NOM67S13IC', output = bus }", fixture[0], fixture[1])
	}
	if err := os.WriteFile("rig.lua", []byte(rig), 0o600); err != nil {
		b.Fatal(err)
	}
	options := Options{For: float64(b.N) / 60, OpenSPI: func(string) (spi.PortCloser, error) {
		return nowhere{spitest.NewRecordRaw(io.Discard)}, nil
	}}
	options.Source.Rig, options.Source.FPS = "rig.lua", 60
	p, late := newPlayer(options), make([]time.Duration, 0, b.N)
	p.Display = idle{b, func() { late = append(late, time.Since(p.next.due)) }}
	if err := p.play(b.Context()); err != nil {
		b.Fatal(err)
	}
	slices.Sort(late)
	for unit, share := range map[string]float64{"p50-ms": 0.5, "p99-ms": 0.99, "max-ms": 1} {
		b.ReportMetric(1000*late[int(math.Ceil(share*float64(len(late))))-1].Seconds(), unit)
	}
	b.ReportMetric(float64(b.N-len(late)), "dropped")
	b.ReportMetric(0, "ns/op")
}
