// Package speaker plays the music of a player's shows through a sink command, and keeps the lights to what is heard.
//
// The frame loop only leaves word of where each act is (part.go). A goroutine of the speaker's own gives each a
// voice, mixes those into one stream, and feeds that to the sink (feed.go). From what the sink takes, it knows
// which second of the stream is being heard (clock.go), and so where in its show each voice is.
package speaker

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

// MostOffset is the seconds that [Options.Offset] may be, either way.
const MostOffset = 10

// Options say how to play.
type Options struct {
	Sink   Command // nil for the first usual one that works
	Offset float64 // seconds by which the lights are delayed, on top of a show's own
	// These are called from any goroutine, and must not block.
	Log, Fault func(line string)
}

// Speaker is a [player.Companion]. It starts no program until a show has music.
type Speaker struct {
	Options
	rate  float64 // frames a second in the stream
	start func(context.Context, Command) (sink, error)
	wake  chan struct{}
	stop  context.CancelFunc
	done  chan struct{}
	shelf shelf // the feeder's

	mutex   sync.Mutex // is never held over decoding, or over a sink
	parts   []*part    // the acts that have music
	voices  []*voice   // theirs, and those that are dying away
	led     bool
	clock   clock
	written float64 // seconds of the stream that have been mixed
	problem string  // with the sink; "" while it works
}

// New returns a speaker, which must be closed.
func New(options Options) *Speaker { return newSpeaker(options, streamRate, startProcess) }

func newSpeaker(options Options, rate float64, start func(context.Context, Command) (sink, error)) *Speaker {
	ctx, stop := context.WithCancel(context.Background())
	s := &Speaker{Options: options, rate: rate, start: start, wake: make(chan struct{}, 1), stop: stop, done: make(chan struct{})}
	go s.serve(ctx)
	return s
}

// Close ends the sound and the sink.
func (s *Speaker) Close() {
	s.stop()
	select {
	case <-s.done:
	case <-time.After(3 * drainTime): // it is stuck in a read, as of a network folder that has gone
	}
}

// Accompany notes where the acts are, and returns how far the one that plays is behind its sound.
func (s *Speaker) Accompany(moment player.Moment) (ahead float64) {
	if slices.Equal(s.Sink, Command{Silent}) {
		return 0
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	before := s.parts
	s.parts, s.led = nil, moment.Led
	var next *player.Act
	for _, act := range [...]*player.Act{moment.Coming, &moment.Playing, moment.Leaving} {
		if act == nil {
			continue
		}
		if music := act.Stage.Show.Music; music != nil {
			p := &part{number: act.Number}
			if at := slices.IndexFunc(before, func(p *part) bool { return p.number == act.Number }); at >= 0 {
				p = before[at]
				before = slices.Delete(before, at, at+1)
			}
			p.coming, p.offset, p.fades = act == moment.Coming, music.Offset+s.Offset, fadesOf(act, next)
			p.setTrack(music.Track, s.written)
			p.follow(act, s.written)
			if s.parts = append(s.parts, p); act == &moment.Playing && !moment.Led {
				ahead = s.lead(p)
			}
		}
		next = act
	}
	for _, gone := range before {
		gone.release(gone.shown, s.written)
	}
	if len(s.parts) > 0 {
		select {
		case s.wake <- struct{}{}:
		default:
		}
	}
	return ahead
}

// lead moves a part's lights to its sound, but never back past what they have shown.
func (s *Speaker) lead(p *part) (ahead float64) {
	const stale = 500 * time.Millisecond // the feeder has not looked at the sink for so long, so it is stuck
	target := p.run
	switch {
	case p.course.Speed == 0:
	case p.voice != nil && s.clock.running && time.Since(s.clock.at) < stale:
		place := s.clock.place(p.due)
		if s.awaited(p) { // the feeder may still be finding the place in the song
			place = min(place, s.written)
		}
		target = max(p.voice.runAt(place-p.offset), p.before)
	case s.awaited(p):
		target = p.before
	default: // the lights go on alone, and a new voice will have to find them
		p.release(math.Inf(-1), s.written)
	}
	if p.shown = target; p.shown > p.begin+astray {
		p.waitUntil = time.Time{}
	}
	return target - p.run
}

// awaited says whether a part's lights wait for its sound to set out.
func (s *Speaker) awaited(p *part) bool {
	return !s.led && s.problem == "" && (p.coming || time.Now().Before(p.waitUntil))
}

// Services reports on the sound, while a show has music.
func (s *Speaker) Services() []player.Service {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.parts) == 0 {
		return nil
	}
	service := player.Service{Name: "sound", State: output.Working, Problem: s.problem}
	for _, p := range s.parts {
		if service.Problem == "" {
			service.Problem = p.problem
		}
	}
	if service.Problem != "" {
		service.State = output.Failing
	}
	return []player.Service{service}
}
