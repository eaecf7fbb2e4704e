package player

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/output"
)

// Controller is a director's way to the frame loop. Each call waits for a gap between frames, or for the player
// to stop. The player owns any [loader.Stage] that it is given, whatever the outcome.
type Controller struct {
	player *player
	ctx    context.Context
}

// ErrGone is for an act that is no longer playing, or a player that has stopped.
var ErrGone = errors.New("it no longer plays")

// do runs a call on the frame loop, and waits for its result.
func (b *Controller) do(call func(p *player) error) error {
	done := make(chan error, 1)
	select {
	case b.player.directorCalls <- func() {
		err := ErrGone
		defer func() { done <- err }() // even on the way to a crash
		err = call(b.player)
	}:
		return <-done
	case <-b.ctx.Done():
		return ErrGone
	}
}

// doWithShow is do for a call that takes over a loaded show. It closes the show if the player has stopped.
func (b *Controller) doWithShow(loaded *loader.Stage, call func(p *player, next *version) error) error {
	next := b.player.newVersion(loaded, func() {})
	taken := false
	next.prepare()
	err := b.do(func(p *player) error {
		taken = true
		return call(p, next)
	})
	if !taken {
		next.close()
	}
	return err
}

// Enter has a show take over, in place of any other that is waiting to. If its time has come and its
// outputs cannot be opened, that is the error; a later one is just dropped.
func (b *Controller) Enter(loaded *loader.Stage, entrance Entrance) (number int, err error) {
	err = b.doWithShow(loaded, func(p *player, next *version) error {
		p.coming.drop()
		p.lastNumber++
		number = p.lastNumber
		p.coming = &act{version: next, number: number, entrance: entrance}
		if time.Now().Before(entrance.At) {
			return nil
		} else if soon := p.soonest(); !p.ready && soon.Before(p.next.due) {
			p.next = deadline{soon, soon.Sub(p.start).Seconds()}
		}
		return p.startComing()
	})
	return number, err
}

// Retime moves the entrance of a show that is waiting to take over, if it still is.
func (b *Controller) Retime(number int, at time.Time) {
	_ = b.do(func(p *player) error { // a player that has stopped has none
		if p.coming != nil && p.coming.number == number {
			p.coming.entrance.At = at
		}
		return nil
	})
}

// Withdraw drops the show that is waiting to take over, if it still is.
func (b *Controller) Withdraw() {
	_ = b.do(func(p *player) error { // a player that has stopped has dropped it too
		p.coming.drop()
		p.coming = nil
		return nil
	})
}

// Replace changes the playing act to another version of its show, as a reload does.
func (b *Controller) Replace(number int, loaded *loader.Stage) error {
	return b.doWithShow(loaded, func(p *player, next *version) error {
		if p.number != number {
			next.close()
			return ErrGone
		} else if len(p.faults) > 0 { // an operator's value may be the cause, and the director knows which to keep
			p.settings.Store(new(map[string]string))
		}
		return p.changeVersion(next)
	})
}

// CanOpen reports whether a rig's outputs can be opened. Nothing is sent to them, and the frame loop is not involved.
func (b *Controller) CanOpen(plan *output.Plan) bool {
	outputs, err := plan.Open(output.Options{OpenSPI: b.player.OpenSPI})
	return err == nil && outputs.Close() == nil
}

// SetLevel sets the master level, 0..1.
func (b *Controller) SetLevel(level float64) {
	_ = b.do(func(p *player) error { // a player that has stopped needs none
		p.level = level
		return nil
	})
}

// Look returns how the acts are going, and gives the status the director's programme and faults.
func (b *Controller) Look(programme Programme, faults []error) (progress Progress, err error) {
	err = b.do(func(p *player) error {
		p.programme = &programme
		if len(faults) == 0 {
			p.refused.Store(nil)
		} else {
			p.refused.Store(&refusal{math.MaxInt, faults})
		}
		progress = Progress{Playing: p.outcome(), Ended: p.ended, Time: p.state.Time}
		if p.coming != nil {
			progress.Coming = p.coming.number
		}
		return nil
	})
	return progress, err
}

// Drafted gets a value when a remote has changed the drafts. It is nil with no remote.
func (b *Controller) Drafted() <-chan struct{} {
	if b.player.Remote == nil {
		return nil
	}
	return b.player.Remote.draftChanges
}

// Display returns the player's display, whose lines go to any remote too.
func (b *Controller) Display() Display { return b.player.Display }
