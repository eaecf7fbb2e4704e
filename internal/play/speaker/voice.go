package speaker

import (
	"math"
	"slices"

	"github.com/ledseq/ledseq/internal/play/playback"
)

const (
	ramp     = 0.005 // seconds over which a sound starts or stops, so that it does not click
	mostBend = 0.01  // of the speed, to follow lights that another clock moves; a sixth of a semitone
	bendTime = 2.0   // seconds in which that would make an error good
	memory   = 30.0  // seconds of the stream for which a voice's pace is remembered; more than any offset
)

// voice is a part's sound, from where it set out until it is stopped or cut.
type voice struct {
	passage
	paces    []pace // the newest last
	released bool
	offset   float64
	fades    fades
}

// pace says that a voice is at a run at a place in the stream, and goes on from there at a speed.
type pace struct{ place, run, speed float64 }

// route gives the show's time at each run.
type route struct {
	course playback.Course // which never stops
	run    float64         // at its time
}

func (r route) timeAt(run float64) float64 { return r.course.After(run - r.run) }

// runAt returns where the voice is at a place in the stream.
func (v *voice) runAt(place float64) float64 {
	at := len(v.paces) - 1
	for at > 0 && v.paces[at].place > place {
		at--
	}
	return v.paces[at].run + (place-v.paces[at].place)*v.paces[at].speed
}

func (v *voice) pace() pace { return v.paces[len(v.paces)-1] }

func (v *voice) setSpeed(place, speed float64) {
	if speed != v.pace().speed {
		v.paces = append(v.paces, pace{place, v.runAt(place), speed})
	}
	for len(v.paces) > 1 && v.paces[1].place < place-memory {
		v.paces = v.paces[1:]
	}
}

// cast gives a part a voice, if it is time to.
func (s *Speaker) cast(p *part) {
	lights, awaited := p.runAt(s.clock.when(s.written)), s.awaited(p)
	early := (p.begin - lights) / p.course.Speed // seconds of the stream
	switch {
	case p.course.Speed == 0, !s.clock.running && (!awaited || p.coming):
		return
	case p.coming && early > 2*blockTime: // its time may yet change
		return
	}
	first := pace{s.written + math.Round(max(early, 0)*s.rate)/s.rate, p.begin, p.course.Speed}
	if early < 0 && !awaited {
		first.run = lights
	}
	p.voice = &voice{paces: []pace{first}, passage: passage{part: p, tape: &tape{track: p.track, shelf: &s.shelf}, begin: first.run}}
	s.voices = append(s.voices, p.voice)
}

// steer keeps a part's voice to the lights' course and speed, and to the lights themselves if they do not follow it.
func (s *Speaker) steer(p *part) {
	speed := p.course.Speed
	if p.voice != nil && s.led {
		behind := (p.runAt(s.clock.when(s.written)) - p.voice.runAt(s.written)) / speed
		if math.Abs(behind) > astray {
			p.release(math.Inf(-1), s.written)
		} else {
			speed *= 1 + min(max(behind/bendTime, -mostBend), mostBend)
		}
	}
	if p.voice == nil {
		s.cast(p)
	}
	v := p.voice
	if v == nil {
		return
	} else if v.tape.reader != nil {
		p.problem = ""
	}
	v.setSpeed(s.written, speed)
	v.end, v.offset, v.fades = p.run+p.course.Left, p.offset, p.fades
	// A sound that is behind the lights needs the old route, since a course does not say what came before it.
	if v.route.course.Turn != p.course.Turn || math.Abs(around(p.course.Turn, v.route.timeAt(p.run)-p.course.Time)) > 1e-6 {
		v.route = route{p.course, p.run}
		v.route.course.Left = math.Inf(1)
	}
}

// compose returns what each voice plays in the stream's next block.
func (s *Speaker) compose() (passages []passage) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, p := range s.parts {
		s.steer(p)
	}
	from, to := s.written, s.written+blockTime
	for _, v := range s.voices {
		gain := func(place float64) float64 { return v.fades.gain(s.clock.when(place).Add(duration(v.offset))) }
		v.run, v.speed, v.gains = v.runAt(from), v.pace().speed, [2]float64{gain(from), gain(to)}
		v.last = v.released && (v.runAt(to) >= v.end || v.end <= v.begin)
		passages = append(passages, v.passage)
	}
	s.voices, s.written = slices.DeleteFunc(s.voices, func(v *voice) bool { return v.last }), math.Round(to*s.rate)/s.rate
	return passages
}
