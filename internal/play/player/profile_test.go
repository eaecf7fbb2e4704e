package player

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// meddler is a shader that does something as it begins each frame, or shades each batch.
type meddler struct {
	engine.Shader
	describer
	engine.Pass
	begin, shade func(seconds float64)
	time         float64
}

// meddle puts one in a layer's first clip.
func meddle(layer int, with meddler) func(*engine.Show) {
	return func(show *engine.Show) {
		m, clip := with, &show.Layers[layer].Clips[0]
		m.Shader, m.describer, clip.Shader = clip.Shader, clip.Shader.(describer), &m
	}
}

func (m *meddler) Begin(moment engine.Moment) (_ engine.Pass, err error) {
	if m.time = moment.Time; m.begin != nil {
		m.begin(m.time)
	}
	m.Pass, err = m.Shader.Begin(moment)
	return m, err
}

func (m *meddler) Shade(batch *engine.Batch) bool {
	if m.shade != nil {
		m.shade(m.time)
	}
	return m.Pass.Shade(batch)
}

func (s *session) warnings() []string {
	return slices.DeleteFunc(slices.Clone(s.log), func(line string) bool { return !strings.HasPrefix(line, "warning") })
}

func TestASlowShowGetsAllTheFramesItCan(t *testing.T) {
	for _, cost := range []time.Duration{19 * ms, 21 * ms, 25 * ms, 39 * ms, 41 * ms, 250 * ms} {
		inSession(t, cost.String(), oneLED, plain("fps = 50", "0, 0, 0"), func(s *session) {
			s.loaded = meddle(0, meddler{begin: func(float64) { time.Sleep(cost) }})
			s.play(0, 10)
			s.finish()
			if want := 10 / max(cost.Seconds(), 0.02); math.Abs(float64(len(s.frames))-want) > 2 {
				s.Errorf("it sent %d frames, want %.0f", len(s.frames), want)
			}
			for _, frame := range s.frames {
				if behind := (frame.at - cost).Seconds() - frame.Time; behind < -1e-8 || behind > cost.Seconds()+1e-8 {
					s.Fatalf("the frame for %g s was sent %g s late", frame.Time, behind)
				}
			}
			if len(s.warnings()) > 0 != (cost > 20*ms) {
				s.Errorf("it warned %q", s.warnings())
			}
		})
	}
}

func TestASlowShowNamesItsCost(t *testing.T) {
	const show = `show { fps = 50 } local n = 0
		layer { name = "wash", shader = function(p) return p.x, 0, 0 end }
		layer { shader = function(p) n = n + 1 return below(p.i) end }`
	wait := func(float64) { time.Sleep(40 * ms) }
	for want, loaded := range map[string]func(*engine.Show){
		"2 (layer wash, from 0:00.0) takes 40.0 ms of a frame's 40.0, and runs wide":                                    meddle(0, meddler{shade: wait}),
		"3 (layer 2, from 0:00.0) takes 40.0 ms of a frame's 40.0, and runs in order, as portable code because line 3 ": meddle(1, meddler{begin: wait}),
	} {
		inSession(t, want[:1], oneLED, show, func(s *session) {
			s.loaded = loaded
			s.play(0, 5)
			s.finish()
			if got := s.warnings(); len(got) != 1 || !strings.HasPrefix(got[0], "warning: the show reaches 25.0 of its 50 fps, so frames are dropped: show.lua:"+want) {
				s.Errorf("it warned %q", got)
			}
			if got := s.frames[len(s.frames)-1].Slow; got != fmt.Sprintf("slow: show.lua:%.1s 40 ms", want) {
				s.Errorf("the status says %q", got)
			}
		})
	}
}

// slowFrame is a shader whose clip has a frame function, on line 7, that takes a set time.
type slowFrame struct {
	engine.Shader
	each, total time.Duration
}

func (f *slowFrame) Begin(moment engine.Moment) (engine.Pass, error) {
	time.Sleep(f.each)
	f.total += f.each
	return f.Shader.Begin(moment)
}

func (f *slowFrame) FrameTime() time.Duration { return f.total }

func (f *slowFrame) FrameReport() shade.Report {
	return shade.Report{Pos: fault.Pos{File: "lib/life.lua", Line: 7}, Role: shade.AsFrame, Path: shade.Native}
}

func TestAFrameFunctionIsNamedOnlyIfItIsTheCost(t *testing.T) {
	for _, c := range []struct {
		frame           time.Duration
		warning, status string
	}{
		{30 * ms, "the frame function at lib/life.lua:7 (layer 1, from 0:00.0) takes 30.0 ms of a frame's 40.0, and runs in order, as native code",
			"slow: frame function life.lua:7 30 ms"},
		{10 * ms, "a clip (layer 1, from 0:00.0) takes 40.0 ms of a frame's 40.0", "slow: layer 1 40 ms"},
	} {
		inSession(t, c.frame.String(), oneLED, plain("fps = 50", "0, 0, 0"), func(s *session) {
			s.loaded = func(show *engine.Show) {
				meddle(0, meddler{shade: func(float64) { time.Sleep(40*ms - c.frame) }})(show)
				clip := &show.Layers[0].Clips[0]
				clip.Shader = &slowFrame{Shader: clip.Shader, each: c.frame}
			}
			s.play(0, 5)
			s.finish()
			if got := s.warnings(); len(got) != 1 || !strings.HasSuffix(got[0], "dropped: "+c.warning) {
				s.Errorf("it warned %q", got)
			}
			if got := s.frames[len(s.frames)-1].Slow; got != c.status {
				s.Errorf("the status says %q", got)
			}
		})
	}
}

func TestSlownessIsToldAgainAfterAQuietMinuteOrAReload(t *testing.T) {
	inSession(t, "slow in spells", oneLED, plain("fps = 10", "0, 0, 0"), func(s *session) {
		s.loaded = meddle(0, meddler{begin: func(now float64) {
			if slices.Contains([]int{0, 5, 13, 14}, int(now/10)) || math.Abs(now-30) < 0.01 { // and one stall
				time.Sleep(250 * ms)
			}
		}})
		var told []int
		s.onLog = func(line string) {
			if strings.HasPrefix(line, "warning") {
				told = append(told, int(time.Since(s.start).Seconds()/10))
			}
		}
		s.play(0, 160)
		s.saveAt(141*time.Second, "show.lua", plain("fps = 10", "0, 1, 0"))
		s.finish()
		if last := s.frames[len(s.frames)-1]; !slices.Equal(told, []int{0, 13, 14}) || last.Slow != "" {
			s.Errorf("it warned in the tens of seconds %v, and ends with the status %q", told, last.Slow)
		}
	})
	inSession(t, "no clip is blamed for a busy machine", oneLED, plain("fps = 10", "0, 0, 0"), func(s *session) {
		s.onShow = func(int) { time.Sleep(150 * ms) }
		s.play(0, 4)
		if s.finish(); len(s.warnings()) != 1 || !strings.Contains(s.warnings()[0], "other work") {
			s.Errorf("it warned %q", s.warnings())
		}
	})
}
