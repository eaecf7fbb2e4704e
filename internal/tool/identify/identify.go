// Package identify shows patterns that reveal a string's colour order, length and direction, and words
// the rig line for it. It lights few LEDs, and dimly, since the supply may not be known.
package identify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/output"
	"periph.io/x/conn/v3/spi"
)

const (
	// Milliamps of light: for one LED, and for all that are lit together.
	eachMilliamps, allMilliamps = 1.5, 100
	mostDuty                    = 64
	// refresh keeps frames going, so that a supply's limit lets go and a failed bus is tried again.
	refresh = 100 * time.Millisecond
)

// Options are how a run meets the world.
type Options struct {
	Answers io.Reader // nil to cycle through the patterns, and ask nothing
	For     float64   // seconds to cycle for; +Inf for one round
	Talk    io.Writer // for questions and explanations; it is written to from any goroutine
	Out     io.Writer // for the rig line
	// OpenSPI opens a device. With nil, that is the real one.
	OpenSPI func(device string) (spi.PortCloser, error)
}

// pattern gives the lit LEDs, counted from 1, each with the one wire channel that is on, from 0.
type pattern map[int]int

type session struct {
	*Target
	Options
	ctx     context.Context
	outputs *output.Outputs
	picture *engine.Picture
}

// Run shows the patterns and prints the rig line. However it ends, it leaves the LEDs black.
func Run(ctx context.Context, target *Target, options Options) (err error) {
	s := &session{Target: target, Options: options, ctx: ctx}
	if s.outputs, err = target.plan.Open(output.Options{OpenSPI: options.OpenSPI, Log: func(line string) { s.say("%s", line) }}); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.outputs.Close()) }()
	s.say("Sending to the first %d LEDs of %s on %s.", s.reach, s.fixture.Part.Name, s.plan.Outputs[0].Name)
	if s.Answers == nil {
		s.cycle()
		return nil
	}
	found, err := s.interview()
	if err != nil {
		return err
	}
	s.say("")
	if s.inRig() {
		s.say("At %s, give '%s' order = %q and reverse = %v, and keep its other keys. It has %d LEDs, and the rig says %d.",
			s.fixture.Pos, s.fixture.Name, found.order, found.reverse, found.count, s.fixture.Count)
		s.say("As a plain strip on its own, it would be:")
	} else {
		s.say("Put this in rig.lua:")
	}
	_, err = fmt.Fprintln(s.Out, s.line(found))
	return err
}

func (s *session) say(format string, args ...any) {
	fmt.Fprintln(s.Talk, fault.Printable(fmt.Sprintf(format, args...)))
}

// show lights a pattern, and nothing else.
func (s *session) show(lit pattern) {
	milliamps := min(eachMilliamps, allMilliamps/float64(len(lit)))
	level := min(max(math.Floor(255*milliamps/s.fullMilliamps), 1), mostDuty) / 255
	s.picture = engine.NewPicture(s.pixels)
	for led, channel := range lit {
		for at, plane := range [...][]float64{s.picture.R, s.picture.G, s.picture.B} {
			if at == channel || channel == 3 { // output moves all of a grey to the fourth channel
				plane[s.first+led-1] = level
			}
		}
	}
	s.outputs.Send(s.picture)
}

// await keeps the pattern on the wire until something arrives. It fails with io.EOF if nothing can.
func await[T string | time.Time](s *session, from <-chan T) (value T, err error) {
	ticker := time.NewTicker(refresh)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return value, s.ctx.Err()
		case <-ticker.C:
			s.outputs.Send(s.picture)
		case got, open := <-from:
			if !open {
				return value, io.EOF
			}
			return got, nil
		}
	}
}

// alone lights one wire channel of the first few LEDs. With several, a part of the wrong width shows itself.
func (s *session) alone(channel int) pattern {
	lit := pattern{}
	for led := range min(s.reach, 4) {
		lit[led+1] = channel
	}
	return lit
}
