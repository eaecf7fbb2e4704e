package player

// The frame loop is one goroutine, run, which owns the acts, their playheads and the outputs. It takes each frame
// in two steps. Shortly before the frame's deadline it renders the picture, and the frame is then "ready". At the
// deadline it sends the picture, and takes the next deadline from the clock. Deadlines are counted from the
// start, so lateness never adds up, and those that have been missed are skipped.
//
// Between the steps it serves six channels: reloaded versions, an operator's commands, a director's calls, a remote's
// requests, polls, and presets that have been read or written. Shows are loaded on other goroutines, and belong to the loop once it has received them.
//
// At a low rate, the clock's next deadline may be too far off for a command, or may miss a show's entrance. The
// loop then puts in an extra frame: next differs from regular until that has been sent.
//
// These must always hold:
//   - Elapsed time never goes back. A change takes effect at editableFrom, which for a ready frame is that
//     frame's own time.
//   - A ready frame is discarded only for a new version or act. Those wait until it has been sent, unless there
//     is twice the time that rendering it again should take.
//   - An extra frame leaves the slowest output time to finish the frame before.
//   - Nothing that the loop calls on a display, companion or director blocks.
//   - Every version that the loop receives is closed, whether or not it plays.

import (
	"context"
	"math"
	"runtime"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/alarm"
)

// maxLatency is how soon a command or a save is seen, however low the rate. No frame is rendered further
// ahead than this unless it is costly, so none has to be discarded for a command.
const maxLatency = 40 * time.Millisecond

// maxListeningLead is the most by which a frame that follows live sound is begun early, unless it is costly.
const maxListeningLead = 10 * time.Millisecond

// deadline is when a frame is to be sent.
type deadline struct {
	due     time.Time
	elapsed float64 // seconds from the start
}

// loop is the frame loop's state.
type loop struct {
	clock          *engine.Clock
	start          time.Time
	next           deadline // to be sent
	regular        deadline // the clock's next, which is later if next is an extra one
	ready          bool     // next has been rendered, and waits for its deadline
	renderedAt     float64  // the elapsed time of the last frame to be rendered, or of a later change of version
	sentAt         float64  // the elapsed time of the last frame
	waiting        *version // a reload that came too late for the ready frame, or while the show is locked
	directorWaits  bool     // the director has a change that waits for the lock to go
	commandPending bool     // a command has come since the last frame was computed
}

// run computes each frame ahead of its deadline, while the one before is on the wire.
func (p *player) run(ctx context.Context) {
	p.sentAt = -1 / p.FPS
	p.render(ctx)
	p.start = time.Now() // the show starts when its first frame is ready
	p.clock = engine.NewClock(p.start, p.FPS)
	p.tick()
	defer func() {
		if p.waiting != nil {
			p.waiting.close()
		}
	}()
	timer := alarm.New()
	defer timer.Close()
	for {
		versions := p.versions
		if p.waiting != nil && !p.locked {
			versions = nil
		}
		calls := p.directorCalls
		if p.ready && time.Until(p.next.due) < 2*p.frameCost { // a call might discard the frame, with no time to render it again
			calls = nil
		}
		timer.Set(p.wakeAt())
		select {
		case <-ctx.Done():
			return
		case next := <-versions:
			p.hold(next)
		case command, open := <-p.Commands:
			if !open {
				p.Commands = nil
			} else {
				p.handleCommand(command)
			}
		case call := <-calls:
			call()
		case asked := <-p.requests:
			p.answer(asked)
		case answer := <-p.Poller:
			answer <- p.briefSnapshot(p.editableFrom())
		case job := <-p.presetJobs.done:
			p.finishPresetJob(job)
		case <-timer.C:
			switch {
			case ctx.Err() != nil || p.over():
				return
			case p.ready:
				p.send()
				p.advance()
				runtime.Gosched() // the outputs go first, on this core, and do not wait for another to wake
			default:
				p.render(ctx)
			}
		}
		p.takeWaiting()
		p.addCommandFrame()
		p.addEntranceFrame()
	}
}

// hold keeps a version until it can play, in place of any that waits already.
func (p *player) hold(next *version) {
	if p.waiting != nil {
		p.waiting.close()
	}
	p.waiting = next
	if p.locked {
		p.logEdit(next.edit, "the edit waits, since the show is locked", false)
	}
}

// takeWaiting changes to the version that waits, if the show is not locked and there is time.
func (p *player) takeWaiting() {
	next := p.waiting
	if next == nil || p.locked || p.ready && time.Until(p.next.due) < 2*next.frameCost {
		return
	}
	p.waiting = nil
	if err := p.changeVersion(next); err != nil {
		p.Watcher.Retry() // so that saving again, once the device is there, is enough
		p.refuse(next.edit, err)
	}
}

// renderAhead is how long before its deadline a frame is begun.
func (p *player) renderAhead() time.Duration { return max(maxLatency, 2*p.frameCost) }

// wireGap is the least time between frames that every output can take.
func (p *player) wireGap() (gap time.Duration) {
	for _, out := range p.Plan.Outputs {
		gap = max(gap, time.Duration(math.Ceil(1e9/out.MaxFPS)))
	}
	return gap
}

// soonest returns the first time for which a frame can still be computed, and that the wires have room for.
func (p *player) soonest() time.Time {
	free := p.start.Add(time.Duration(math.Ceil(p.sentAt*1e9)) + p.wireGap())
	return time.Now().Add(max(p.renderAhead(), time.Until(free)))
}

// end returns the elapsed seconds at which the player stops, which may be +Inf.
func (p *player) end() float64 { return min(p.For, p.playback.End()) }

// over reports whether the next frame would be at or past the end.
func (p *player) over() bool {
	const slack = 1e-9 // seconds of rounding error
	return p.next.elapsed >= p.For || p.next.elapsed+slack >= p.playback.End()
}

// wakeAt returns when the loop must next render, send or stop.
func (p *player) wakeAt() time.Time {
	switch {
	case p.over(): // stop on time, not at the next frame
		return p.next.due.Add(time.Duration((max(p.end(), p.sentAt) - p.next.elapsed) * float64(time.Second)))
	case p.ready:
		return p.next.due
	case p.hasLiveSource():
		return p.next.due.Add(-max(min(time.Duration(0.25e9/p.FPS), maxListeningLead), 2*p.frameCost))
	case p.rendersLate():
		return p.next.due.Add(-max(time.Duration(0.5e9/p.FPS), 2*p.frameCost))
	}
	return p.next.due.Add(-p.renderAhead())
}

// rendersLate reports whether a frame is begun at most half a frame before its deadline, where otherwise it would be
// begun as soon as the last was sent. A GO that just misses one frame is then on the wire within a frame and a half.
func (p *player) rendersLate() bool {
	show := p.Show.Timeline
	return (show.Stack != nil || len(show.Cues) > 0 || p.hasLiveSource()) && 1/p.FPS <= maxLatency.Seconds()
}

// hasLiveSource reports whether the show follows live sound or has an input. Its frames are then begun only a quarter of a frame
// early, so that they have the latest.
func (p *player) hasLiveSource() bool { return p.Show.Listens() || len(p.Inputs) > 0 }

// editableFrom returns the earliest elapsed time at which a change can still be made.
func (p *player) editableFrom() float64 {
	if p.ready {
		return p.next.elapsed
	} else if p.rendersLate() { // changes still fall on frames, so that followers draw the same ones
		return p.renderedAt
	}
	return min(time.Since(p.start).Seconds(), p.next.elapsed)
}

// tick takes the next deadline from the clock.
func (p *player) tick() {
	p.regular.due, p.regular.elapsed = p.clock.Next(time.Now())
	p.next = p.regular
}

// advance moves on from a frame that has been sent.
func (p *player) advance() {
	extra := p.next != p.regular
	p.sentAt = p.next.elapsed
	p.ready = false
	p.next = p.regular
	if !extra || time.Now().After(p.next.due) {
		p.tick()
	}
}

// addCommandFrame puts in an extra frame if a command would otherwise be slow to show, and the wires have room.
func (p *player) addCommandFrame() {
	if !p.commandPending || p.ready {
		return
	}
	if soon := p.soonest(); p.next.due.Sub(soon) >= max(p.renderAhead(), p.wireGap()) {
		p.next = deadline{soon, soon.Sub(p.start).Seconds()}
	}
}

// changeVersion changes to a version, and to its rate. A ready frame is rendered again, for the same time.
func (p *player) changeVersion(next *version) error {
	present := p.editableFrom()
	if err := p.swapVersion(next, present); err != nil {
		return err
	}
	due := p.next.due
	if soon := p.soonest(); !p.ready && soon.Before(due) {
		due = soon
	}
	p.retune(due, present)
	return nil
}

// retune restarts the clock at the playing version's rate, with its first deadline at due. That frame's
// elapsed time is at least present, in seconds.
func (p *player) retune(due time.Time, present float64) {
	p.clock.Retune(due, p.FPS)
	p.tick()
	p.regular.elapsed = max(p.regular.elapsed, present) // rounding must not step time back
	p.next = p.regular
	p.renderedAt = max(p.renderedAt, present)
	p.ready = false
	p.meter = meter{since: p.regular.elapsed}
}
