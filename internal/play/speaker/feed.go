package speaker

import (
	"context"
	"fmt"
	"math"
	"time"
)

// The stream is signed 16-bit little-endian stereo. That is a promise.
const (
	streamRate  = 48000
	sampleBytes = 4
)

// These are seconds of the stream.
const (
	blockTime  = 0.01 // is mixed at a time
	pipeLead   = 0.1  // waits in the pipe, so that the sink never waits for a busy processor
	greedyLead = 0.35 // is written ahead of what is heard, for a sink that would take any amount
)

const (
	pollTime   = 5 * time.Millisecond
	startTime  = 10 * time.Second // for a sink to take its first sound
	stallTime  = 3 * time.Second  // for it to take more
	provenTime = 3 * time.Second  // after which it is said to work
	lingerTime = 5 * time.Second  // that it is kept for with no music
)

// runSink starts a sink, and feeds it until it fails or is no longer needed. proven says that it worked for a while.
func (s *Speaker) runSink(ctx context.Context, command Command) (proven bool, err error) {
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
	return s.feed(ctx, out, command)
}

// feed polls a sink, and keeps the stream mixed a little ahead of what it has taken.
func (s *Speaker) feed(ctx context.Context, out sink, command Command) (proven bool, err error) {
	mixer := newMixer(s.rate)
	now := time.Now()
	needed := now // when there last was music
	moved := now  // when the sink last took more
	patience := startTime
	furthest := 0.0 // seconds of the stream that it has taken
	for ctx.Err() == nil && now.Sub(needed) < lingerTime {
		taken, err := out.taken()
		now = time.Now() // after asking, since a sink that seems early misleads the clock
		if err != nil {
			return proven, err
		}
		if taken > furthest {
			furthest = taken
			moved = now
			patience = stallTime
		} else if now.Sub(moved) > patience {
			return proven, fmt.Errorf("has taken no sound for %v", patience)
		}
		if s.hasMusic() {
			needed = now
		}
		upTo, hurry := s.updateClock(now, furthest)
		if pcm := s.mix(mixer, upTo); pcm != nil {
			if time.Since(now) > 2*pollTime { // the sink may have run dry, which new sound would hide
				if taken, err := out.taken(); err == nil {
					s.updateClock(time.Now(), max(taken, furthest))
				}
			}
			out.play(pcm)
		}
		if !proven && furthest > maxBuffer+provenTime.Seconds() {
			proven = true
			s.markWorking(command)
		}
		if hurry {
			time.Sleep(time.Millisecond)
		} else {
			time.Sleep(pollTime)
		}
	}
	if ctx.Err() != nil {
		s.mutex.Lock()
		s.releaseAll()
		s.songs = nil
		s.mutex.Unlock()
		out.play(s.mix(mixer, s.written+blockTime)) // the ramp down
	}
	return proven, nil
}

// markWorking clears any problem with a sink that has proved to work, and warns if it keeps no time.
func (s *Speaker) markWorking(command Command) {
	s.report("")
	if s.clock.greedy {
		s.Log(fmt.Sprintf("warning: %s takes sound faster than it could play it, so the lights keep their own time", command.name()))
	}
}

// updateClock tells the clock what the sink has taken, and returns how much of the stream should have been written.
// In a hurry, the sink is starting or filling its buffer, and the time of that must be caught closely.
func (s *Speaker) updateClock(now time.Time, taken float64) (upTo float64, hurry bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.clock.update(now, taken) {
		s.releaseAll() // each song gets a new voice, where its lights are
	}
	if s.clock.greedy || s.clock.reported {
		return s.clock.heard + greedyLead, false
	}
	return taken + pipeLead, taken == 0 || taken >= s.written
}

// releaseAll fades every song's voice out at once. The caller holds the mutex.
func (s *Speaker) releaseAll() {
	for _, sg := range s.songs {
		sg.release(math.Inf(-1), s.written)
	}
}

// mix returns the stream's next blocks, up to a place.
func (s *Speaker) mix(m *mixer, upTo float64) (pcm []byte) {
	for s.written < upTo {
		for _, seg := range s.nextSegments() {
			if err := m.add(seg); err != nil {
				s.reportTrack(seg.song, err)
			}
			if seg.last {
				seg.decoder.close()
			}
		}
		pcm = m.flush(pcm)
	}
	return pcm
}

// reportTrack records that a song cannot be read, and logs that once for each track.
func (s *Speaker) reportTrack(sg *song, err error) {
	s.mutex.Lock()
	said := sg.logged
	sg.problem = err.Error()
	sg.logged = true
	s.mutex.Unlock()
	if !said {
		s.Fault("the music is silent, and the show plays on: " + err.Error())
	}
}

// reset forgets a stream, and all that was playing in it.
func (s *Speaker) reset(fresh clock) {
	s.mutex.Lock()
	voices := s.voices
	s.releaseAll()
	s.voices = nil
	s.clock = fresh
	s.written = 0
	s.mutex.Unlock()
	for _, v := range voices {
		v.decoder.close()
	}
	s.cache.empty()
}
