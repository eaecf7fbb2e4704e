package speaker

import (
	"context"
	"fmt"
	"math"
	"time"
)

// The stream is signed 16-bit little-endian stereo. That is a promise.
const (
	streamRate = 48000
	frameBytes = 4
)

// These are seconds of the stream.
const (
	blockTime  = 0.01 // is mixed at a time
	cushion    = 0.1  // waits in the pipe, so that the sink never waits for a busy processor
	greedyLead = 0.35 // is written ahead of what is heard, for a sink that would take any amount
)

const (
	pollTime   = 5 * time.Millisecond
	startTime  = 10 * time.Second // for a sink to take its first sound
	stallTime  = 3 * time.Second  // for it to take more
	provenTime = 3 * time.Second  // after which it is said to work
	lingerTime = 5 * time.Second  // that it is kept for with no music
)

// use runs a sink from start to end.
func (s *Speaker) use(ctx context.Context, command Command) (proven bool, err error) {
	out, err := s.start(ctx, command)
	if err != nil {
		return false, err
	}
	defer func() {
		s.reset(clock{})
		if words := out.close(); words != "" && err != nil {
			err = fmt.Errorf("%w, saying %s", err, words)
		}
	}()
	s.reset(clock{reported: command.reports()})
	mixer, now := newMixer(s.rate), time.Now()
	needed, moved, patience, furthest := now, now, startTime, 0.0
	for ctx.Err() == nil && now.Sub(needed) < lingerTime {
		taken, err := out.taken()
		if now = time.Now(); err != nil { // in that order, since a sink that seems early misleads the clock
			return proven, err
		} else if taken > furthest {
			furthest, moved, patience = taken, now, stallTime
		} else if now.Sub(moved) > patience {
			return proven, fmt.Errorf("has taken no sound for %v", patience)
		}
		if s.wanted() {
			needed = now
		}
		upTo, hurry := s.look(now, furthest)
		if pcm := s.mix(mixer, upTo); pcm != nil {
			if time.Since(now) > 2*pollTime { // the sink may have run dry, which new sound would hide
				if taken, err := out.taken(); err == nil {
					s.look(time.Now(), max(taken, furthest))
				}
			}
			out.play(pcm)
		}
		if !proven && furthest > mostBuffer+provenTime.Seconds() {
			proven = true
			s.approve(command)
		}
		if hurry {
			time.Sleep(time.Millisecond)
		} else {
			time.Sleep(pollTime)
		}
	}
	if ctx.Err() != nil {
		s.mutex.Lock()
		s.hush()
		s.parts = nil
		s.mutex.Unlock()
		out.play(s.mix(mixer, s.written+blockTime)) // the ramp down
	}
	return proven, nil
}

func (s *Speaker) approve(command Command) {
	if s.report(""); s.clock.greedy {
		s.Log(fmt.Sprintf("warning: %s takes sound faster than it could play it, so the lights keep their own time", command.name()))
	}
}

// look tells the clock what the sink has taken, and returns how much of the stream should have been written.
// In a hurry, the sink is starting or filling its buffer, and the time of that must be caught closely.
func (s *Speaker) look(now time.Time, taken float64) (upTo float64, hurry bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.clock.look(now, taken) {
		s.hush() // each part gets a new voice, where its lights are
	}
	if s.clock.greedy || s.clock.reported {
		return s.clock.heard + greedyLead, false
	}
	return taken + cushion, taken == 0 || taken >= s.written
}

func (s *Speaker) hush() {
	for _, p := range s.parts {
		p.release(math.Inf(-1), s.written)
	}
}

// mix returns the stream's next blocks, up to a place.
func (s *Speaker) mix(m *mixer, upTo float64) (pcm []byte) {
	for s.written < upTo {
		for _, p := range s.compose() {
			if err := m.add(p); err != nil {
				s.spoil(p.part, err)
			}
			if p.last {
				p.tape.close()
			}
		}
		pcm = m.flush(pcm)
	}
	return pcm
}

func (s *Speaker) spoil(p *part, err error) {
	s.mutex.Lock()
	said := p.said
	p.problem, p.said = err.Error(), true
	s.mutex.Unlock()
	if !said {
		s.Fault("the music is silent, and the show plays on: " + err.Error())
	}
}

// reset forgets a stream, and all that was playing in it.
func (s *Speaker) reset(fresh clock) {
	s.mutex.Lock()
	voices := s.voices
	s.hush()
	s.voices, s.clock, s.written = nil, fresh, 0
	s.mutex.Unlock()
	for _, v := range voices {
		v.tape.close()
	}
	s.shelf.empty()
}
