package player

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
)

// Director chooses what a player plays, and loads and reloads it. The player starts dark, with no outputs.
type Director interface {
	// Direct runs on a goroutine of its own, until the context ends.
	Direct(context.Context, *Booth)
	// NoteParam and NoteLevel are told what an operator changes. The frame loop calls them, so they must not block.
	NoteParam(show string, now param.Param)
	NoteLevel(level float64)
}

// Entrance says how a show comes on.
type Entrance struct {
	Name      string    // of its file; "" for the dark
	At        time.Time // which may have passed
	From      float64   // the show's time at At
	Crossfade time.Duration
	// Leader, unless it is nil, says where another machine has the show at a time, if that is known. fps is
	// the show's own, for a leader that counts frames. The frame loop calls it.
	Leader func(due time.Time, fps float64) (playback.Course, bool)
}

// Programme is what a director is playing. Its JSON keys are a promise.
type Programme struct {
	Show  string     `json:"show"`
	Files []string   `json:"files"` // that the show has read whole
	Next  string     `json:"next"`
	Until *time.Time `json:"until"` // nil if no change is in sight
}

// Outcome is how an act's present version has played.
type Outcome struct {
	Number int // of the act, as [Booth.Enter] gave it; 0 is none
	Frames int
	Faults []error // of its clips, which the director is to log
}

// Progress is how the acts are going.
type Progress struct {
	Playing Outcome
	Ended   Outcome // of the last act to have left the stage
	Coming  int
	Time    float64 // in the playing show
}

// Booth is a director's way to the frame loop. Each call waits for a gap between frames, or for the player
// to stop. A stage that it is given is the player's from then on, whatever the outcome.
type Booth struct {
	player *player
	ctx    context.Context
}

// ErrGone is for an act that is no longer playing, or a player that has stopped.
var ErrGone = errors.New("it no longer plays")

func (b *Booth) do(errand func(p *player) error) error {
	done := make(chan error, 1)
	select {
	case b.player.errands <- func() {
		err := ErrGone
		defer func() { done <- err }() // even on the way to a crash
		err = errand(b.player)
	}:
		return <-done
	case <-b.ctx.Done():
		return ErrGone
	}
}

// hand gives a stage to an errand.
func (b *Booth) hand(loaded *loader.Stage, errand func(p *player, next *version) error) error {
	next, taken := b.player.newVersion(loaded, func() {}), false
	next.prepare()
	err := b.do(func(p *player) error {
		taken = true
		return errand(p, next)
	})
	if !taken {
		next.close()
	}
	return err
}

// Enter has a show take over, in place of any other that is waiting to. If its time has come and its
// outputs cannot be opened, that is the error; a later one is just dropped.
func (b *Booth) Enter(loaded *loader.Stage, entrance Entrance) (number int, err error) {
	err = b.hand(loaded, func(p *player, next *version) error {
		p.coming.drop()
		p.entered++
		number, p.coming = p.entered, &act{version: next, number: p.entered, entrance: entrance}
		if time.Now().Before(entrance.At) {
			return nil
		} else if soon := p.soonest(); !p.ready && soon.Before(p.next.due) {
			p.next = frame{soon, soon.Sub(p.start).Seconds()}
		}
		return p.takeOver()
	})
	return number, err
}

// Retime moves the entrance of a show that is waiting to take over, if it still is.
func (b *Booth) Retime(number int, at time.Time) {
	_ = b.do(func(p *player) error { // a player that has stopped has none
		if p.coming != nil && p.coming.number == number {
			p.coming.entrance.At = at
		}
		return nil
	})
}

// Withdraw drops the show that is waiting to take over, if it still is.
func (b *Booth) Withdraw() {
	_ = b.do(func(p *player) error { // a player that has stopped has dropped it too
		p.coming.drop()
		p.coming = nil
		return nil
	})
}

// Replace changes the playing act to another version of its show, as a reload does.
func (b *Booth) Replace(number int, loaded *loader.Stage) error {
	return b.hand(loaded, func(p *player, next *version) error {
		if p.number != number {
			next.close()
			return ErrGone
		} else if len(p.faults) > 0 { // an operator's value may be the cause, and the director knows which to keep
			p.settings.Store(new(map[string]string))
		}
		return p.takeUp(next)
	})
}

// CanOpen reports whether a rig's outputs can be opened. Nothing is sent to them, and the frame loop has no part in it.
func (b *Booth) CanOpen(plan *output.Plan) bool {
	outputs, err := plan.Open(output.Options{OpenSPI: b.player.OpenSPI})
	return err == nil && outputs.Close() == nil
}

// SetLevel sets the master level, 0..1.
func (b *Booth) SetLevel(level float64) {
	_ = b.do(func(p *player) error { // a player that has stopped needs none
		p.level = level
		return nil
	})
}

// Look returns how the acts are going, and gives the status the director's programme and faults.
func (b *Booth) Look(programme Programme, faults []error) (progress Progress, err error) {
	err = b.do(func(p *player) error {
		if p.programme = &programme; len(faults) == 0 {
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
func (b *Booth) Drafted() <-chan struct{} {
	if b.player.Remote == nil {
		return nil
	}
	return b.player.Remote.nudges
}

// Display returns the player's, whose lines go to any remote too.
func (b *Booth) Display() Display { return b.player.Display }

// openBlank starts a directed player.
func (p *player) openBlank() error {
	blank, err := loader.Source{}.Blank()
	if err != nil {
		return err
	}
	p.version = p.newVersion(blank, func() {})
	p.prepare()
	p.transport = playback.New(p.Show.Timeline, 0)
	return p.openOutputs()
}
