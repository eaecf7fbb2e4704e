package playback

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ledseq/ledseq/engine"
)

// A course is a forecast, so what then happens is the judge of it.
func TestACourseForetellsThePlayhead(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 500 {
		show := &engine.Show{Length: 10, Loop: round%2 == 0}
		if round%3 == 0 {
			show.Cues = []engine.Cue{{Name: "wait", At: 1.5, Hold: true}}
		}
		playing, now := New(show, 10*random.Float64()), 5*random.Float64()
		playing.RestAtEnd()
		playing.SetSpeed(0, 0.5+random.Float64())
		if round%5 == 0 {
			_ = playing.Repeat(0, &Range{2, 5})
		}
		course, later := playing.Course(now), 30*random.Float64()
		if got, want := course.After(later*course.Speed), playing.State(now+later).Time; math.Abs(got-want) > 1e-6 {
			t.Fatalf("round %d: %+v foretold %g after %g s, and it was %g", round, course, got, later, want)
		} else if playing.Course(now+later).Cuts != course.Cuts {
			t.Fatalf("round %d: a turn counted as a cut", round)
		}
	}
}

func TestNudge(t *testing.T) {
	playing := New(&engine.Show{Length: 10, Loop: true}, 0)
	for _, step := range []struct{ at, by, time float64 }{{1, 0.25, 1.25}, {2, -0.5, 1.75}, {3, -9, 0}, {4, math.NaN(), 1}, {5, 9, 1}} {
		playing.Nudge(step.at, step.by)
		if playing.State(step.at).Time != step.time {
			t.Errorf("%+v: the time is %g", step, playing.State(step.at).Time)
		}
	}
	playing.Pause(5, true)
	if playing.Nudge(6, 1) != 0 || playing.State(6).Time != 1 {
		t.Error("a paused playhead has moved")
	}
}
