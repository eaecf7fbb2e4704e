package player

import (
	"context"
	"math"
	"time"

	"github.com/ledseq/ledseq/engine"
)

// promptly is how soon a command or a save shows, however low the rate. No frame is computed further
// ahead than this unless it is costly, so none has to be taken back.
const promptly = 40 * time.Millisecond

// frame is a deadline.
type frame struct {
	due     time.Time
	elapsed float64 // seconds from the start
}

// loop is the frame loop's state.
type loop struct {
	clock   *engine.Clock
	start   time.Time
	next    frame   // to be sent
	regular frame   // the clock's next, which is later if next is an extra one
	ready   bool    // next has been computed, and is the frame in hand
	sent    float64 // the elapsed time of the last frame
	unseen  bool    // a command has come since the last frame was computed
}

// run computes each frame ahead of its deadline, while the one before is on the wire.
func (p *player) run(ctx context.Context) {
	p.sent = -1 / p.FPS
	p.render(ctx)
	p.start = time.Now() // the show starts when its first frame is ready
	p.clock = engine.NewClock(p.start, p.FPS)
	p.tick()
	var waiting *version // it came too late for the frame in hand
	defer func() {
		if waiting != nil {
			waiting.close()
		}
	}()
	for timer := time.NewTimer(0); ; {
		versions := p.versions
		if waiting != nil {
			versions = nil
		}
		errands := p.errands
		if p.ready && time.Until(p.next.due) < 2*p.frameCost { // one might have the frame in hand computed again
			errands = nil
		}
		timer.Reset(time.Until(p.wakeAt()))
		select {
		case <-ctx.Done():
			return
		case waiting = <-versions:
		case command, open := <-p.Commands:
			if !open {
				p.Commands = nil
			} else if p.obey(command, p.present()) {
				p.unseen = true
			}
		case errand := <-errands:
			errand()
		case asked := <-p.requests:
			p.answer(asked)
		case <-timer.C:
			switch {
			case ctx.Err() != nil || p.over():
				return
			case p.ready:
				p.send()
				p.advance()
			default:
				p.render(ctx)
			}
		}
		if waiting != nil && (!p.ready || time.Until(p.next.due) >= 2*waiting.frameCost) {
			next := waiting
			waiting = nil
			if err := p.takeUp(next); err != nil {
				p.Watcher.Retry() // so that saving again, once the device is there, is enough
				p.refuse(next.edit, err)
			}
		}
		p.hurry()
		p.expect()
	}
}

// lead is how long before its deadline a frame is begun.
func (p *player) lead() time.Duration { return max(promptly, 2*p.frameCost) }

// wireGap is the least time between frames that every output can take.
func (p *player) wireGap() (gap time.Duration) {
	for _, out := range p.Plan.Outputs {
		gap = max(gap, time.Duration(math.Ceil(1e9/out.MaxFPS)))
	}
	return gap
}

// soonest returns the first time for which a frame can still be computed, and that the wires have room for.
func (p *player) soonest() time.Time {
	free := p.start.Add(time.Duration(math.Ceil(p.sent*1e9)) + p.wireGap())
	return time.Now().Add(max(p.lead(), time.Until(free)))
}

func (p *player) end() float64 { return min(p.For, p.transport.End()) }

func (p *player) over() bool {
	const slack = 1e-9 // seconds of rounding error
	return p.next.elapsed >= p.For || p.next.elapsed+slack >= p.transport.End()
}

func (p *player) wakeAt() time.Time {
	switch {
	case p.over(): // stop on time, not at the next frame
		return p.next.due.Add(time.Duration((max(p.end(), p.sent) - p.next.elapsed) * float64(time.Second)))
	case p.ready:
		return p.next.due
	}
	return p.next.due.Add(-p.lead())
}

// present returns the earliest elapsed time at which a change can still be made.
func (p *player) present() float64 {
	if p.ready {
		return p.next.elapsed
	}
	return min(time.Since(p.start).Seconds(), p.next.elapsed)
}

func (p *player) tick() {
	p.regular.due, p.regular.elapsed = p.clock.Next(time.Now())
	p.next = p.regular
}

// advance moves on from a frame that has been sent.
func (p *player) advance() {
	extra := p.next != p.regular
	if p.sent, p.ready, p.next = p.next.elapsed, false, p.regular; !extra || time.Now().After(p.next.due) {
		p.tick()
	}
}

// hurry puts in an extra frame if a command would otherwise be slow to show, and the wires have room.
func (p *player) hurry() {
	if !p.unseen || p.ready {
		return
	}
	if soon := p.soonest(); p.next.due.Sub(soon) >= max(p.lead(), p.wireGap()) {
		p.next = frame{soon, soon.Sub(p.start).Seconds()}
	}
}

// takeUp changes to a version, and to its rate. A frame in hand is computed again, for the same time.
func (p *player) takeUp(next *version) error {
	present := p.present()
	if err := p.swap(next, present); err != nil {
		return err
	}
	due := p.next.due
	if soon := p.soonest(); !p.ready && soon.Before(due) {
		due = soon
	}
	p.retune(due, present)
	return nil
}

// retune goes on at the present version's rate, from a deadline that is no earlier than an elapsed time.
func (p *player) retune(due time.Time, present float64) {
	p.clock.Retune(due, p.FPS)
	p.tick()
	p.regular.elapsed = max(p.regular.elapsed, present) // rounding must not step time back
	p.next, p.ready, p.meter = p.regular, false, meter{since: p.regular.elapsed}
}
