package speaker

import (
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/play/player"
)

const (
	longestWait = 2 * time.Second // of the lights, for a sink to start
	leap        = 0.25            // seconds of a show; a playhead that is further off its course has been moved
)

// part is what the frame loop last said of an act that has music.
//
// A run is a count of the show's seconds that only goes up, whatever turns the playhead takes. The lights and
// the sound are compared by their runs.
type part struct {
	number  int
	track   *audio.Track
	offset  float64
	fades   fades
	coming  bool
	problem string // with the track, now
	said    bool   // one has been logged

	due    time.Time // zero before the first frame
	course playback.Course
	run    float64 // at the course's time
	shown  float64 // the run of the frame, once it has been moved to the sound
	before float64 // that of the frame before

	begin     float64   // the run at which it last set out
	waitUntil time.Time // for the sound to get there
	voice     *voice    // nil while it has none
}

// setTrack keeps the voice over a reload, unless the song has changed.
func (p *part) setTrack(track *audio.Track, written float64) {
	if p.track != nil && p.track != track && !p.track.Same(track) {
		p.release(p.shown, written)
		p.problem, p.said = "", false
	}
	p.track = track
}

// follow takes up a frame.
func (p *part) follow(act *player.Act, written float64) {
	was, now := p.course, act.Course
	expected := min(p.shown-p.run+act.Due.Sub(p.due).Seconds()*was.Speed, was.Left)
	off := around(was.Turn, now.Time-was.After(expected))
	switch p.before = p.shown; {
	case p.due.IsZero() || now.Cuts != was.Cuts || math.Abs(off) > leap || p.coming && p.voice == nil:
		p.release(p.shown, written)
		p.run, p.before = min(p.since(act)*now.Speed, now.Time), 0
		p.setOut(act.Due)
	case was.Speed == 0 && now.Speed > 0:
		p.run += expected + off
		p.setOut(act.Due)
	default:
		p.run += expected + off
	}
	if p.due, p.course, p.shown = act.Due, now, p.run; now.Speed == 0 {
		p.release(p.run, written)
	}
}

// since returns how long before a frame its act set out, so that the sound can start from there.
func (p *part) since(act *player.Act) float64 {
	if !p.due.IsZero() && !p.coming {
		return min(act.Due.Sub(p.due).Seconds(), act.Since/max(act.Speed, 1e-9), leap) // the cut was made after the frame before
	} else if entered := act.Due.Sub(act.Entrance).Seconds(); entered > 0 && entered < leap {
		return entered
	}
	return 0
}

// around returns a difference of two times the shorter way round a turn.
func around(turn playback.Range, seconds float64) float64 {
	if turn.To <= turn.From {
		return seconds
	}
	return math.Remainder(seconds, turn.To-turn.From)
}

func (p *part) setOut(due time.Time) { p.begin, p.waitUntil = p.before, due.Add(longestWait) }

// release leaves the voice to play up to a run, or to fade out at once if it is past that.
func (p *part) release(until, written float64) {
	if v := p.voice; v != nil {
		v.end, v.released, p.voice = min(v.end, max(until, v.runAt(written)+ramp*v.pace().speed)), true, nil
	}
}

// runAt returns where the lights will be when the sound of a time is due to match them.
func (p *part) runAt(heard time.Time) float64 {
	return p.shown + (heard.Sub(p.due).Seconds()+p.offset)*p.course.Speed
}

// fades is how an act comes in, and how the next one takes over.
type fades struct {
	in, out       time.Time // out is zero if none is due to
	inFor, outFor time.Duration
}

func fadesOf(act, next *player.Act) fades {
	f := fades{in: act.Entrance, inFor: act.Crossfade}
	if next != nil {
		f.out, f.outFor = next.Entrance, next.Crossfade
	}
	return f
}

// gain is for a time by the lights' clock.
func (f fades) gain(at time.Time) float64 {
	share := func(from time.Time, over time.Duration) float64 {
		return min(max(float64(at.Sub(from))/float64(over), 0), 1)
	}
	gain := 1.0
	if f.inFor > 0 {
		gain = share(f.in, f.inFor)
	}
	if !f.out.IsZero() {
		gain *= 1 - share(f.out, max(f.outFor, duration(ramp)))
	}
	return gain
}
