package player

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
)

// act is one show's time on the stage, through any number of versions.
type act struct {
	*version
	number    int
	entrance  Entrance
	transport *playback.Transport
	state     playback.State // of the frame in hand
	mix       mix
	last      playback.Course // at the frame before, if it has companions or a director
	steered   bool            // another clock has moved it
}

// acts is the show that plays, and those on either side of it. Only a director brings more than one.
type acts struct {
	*act
	leaving, coming *act
	entered         int // the last number given
	ended           Outcome
}

func (a *acts) closeAll() {
	for _, each := range []*act{a.act, a.leaving, a.coming} {
		each.drop()
	}
}

// drop closes an act, which may be nil or have no version.
func (a *act) drop() {
	if a != nil && a.version != nil {
		a.close()
	}
}

func (a *act) outcome() Outcome { return Outcome{a.number, a.drawn, slices.Clone(a.faults)} }

// dismiss closes the leaving act, if there is one.
func (a *acts) dismiss() {
	if a.leaving != nil {
		a.leaving.close()
		a.ended, a.leaving = a.leaving.outcome(), nil
	}
}

// newTransport starts an act where its entrance puts it at a time. It rests at its end, until the next comes.
func (a *act) newTransport(due time.Time, elapsed float64) *playback.Transport {
	t := playback.NewAt(a.Show.Timeline, elapsed, a.entrance.From+max(due.Sub(a.entrance.At).Seconds(), 0))
	t.RestAtEnd()
	return t
}

// expect gives an entrance a frame at its very time, so that the new show starts from its first frame on every
// machine. A frame that would come just before is put off, since it might be past the old show's end.
func (p *player) expect() {
	if p.coming == nil || p.ready {
		return
	}
	near, elapsed := min(0.5/p.FPS, promptly.Seconds()), p.coming.entrance.At.Sub(p.start).Seconds()
	if elapsed < p.next.elapsed {
		if elapsed = max(elapsed, p.sent+max(near, p.wireGap().Seconds()), p.present()); elapsed >= p.next.elapsed {
			return
		}
	} else if elapsed > p.next.elapsed+near {
		return
	}
	p.next = frame{p.start.Add(time.Duration(math.Ceil(elapsed*1e9)) + 1), elapsed}
}

// takeOver brings on the coming act for the next frame, or drops it if its outputs cannot be opened.
func (p *player) takeOver() error {
	next := p.coming
	p.coming = nil
	if err := p.outputs.Switch(next.Plan); err != nil {
		next.close()
		return err
	}
	p.dismiss()
	if p.act, p.leaving = next, p.act; p.leaving.rigSum != p.rigSum { // two rigs' pictures cannot be mixed
		p.entrance.Crossfade = 0
	}
	p.retune(p.next.due, p.next.elapsed)
	p.transport = p.newTransport(p.next.due, p.next.elapsed)
	p.settings.Store(new(map[string]string))
	p.count()
	return nil
}

// drawAct draws one act's part of the next frame.
func (p *player) drawAct(ctx context.Context, a *act, moved float64, draw func(engine.Playhead) error) {
	elapsed := p.next.elapsed
	head, before := a.transport.Playhead(elapsed, max(elapsed-p.sent+moved/a.transport.Speed(), 0)), a.state
	if a.state = a.transport.State(elapsed); a.state.Waiting && (!before.Waiting || before.Next != a.state.Next) {
		p.Display.Log(fmt.Sprintf("waiting for GO at cue %s", a.state.Next))
	}
	head.Hidden = a.mix.hidden
	if err := draw(head); err != nil && ctx.Err() == nil {
		said := map[string]bool{} // clips may share a function
		for _, fault := range loader.Faults(err) {
			if line := fault.Error(); !said[line] {
				if said[line], a.faults = true, append(a.faults, fault); p.Director == nil {
					p.say(a.edit, line, true)
				}
			}
		}
	}
}

// share returns how far the playing act has replaced the one before, by the next frame.
func (p *player) share() float64 {
	if p.entrance.Crossfade <= 0 {
		return 1
	}
	return max(float64(p.next.due.Sub(p.entrance.At))/float64(p.entrance.Crossfade), 0)
}

// changeActs ends a crossfade that is over, and begins an act that is due.
func (p *player) changeActs() {
	if p.coming != nil && !p.next.due.Before(p.coming.entrance.At) {
		_ = p.takeOver() // the director sees that it has gone, and learns why when it tries again
	}
	if p.share() >= 1 {
		p.dismiss()
	}
}

// crossfade mixes the leaving act into the picture.
func (p *player) crossfade(ctx context.Context) {
	old := p.leaving
	if old == nil {
		return
	}
	p.drawAct(ctx, old, 0, func(head engine.Playhead) error { return old.Renderer.Play(head, old.picture) })
	share := p.share()
	for _, pair := range [...][2][]float64{{p.picture.R, old.picture.R}, {p.picture.G, old.picture.G}, {p.picture.B, old.picture.B}} {
		for pixel, was := range pair[1] {
			pair[0][pixel] = was + (pair[0][pixel]-was)*share
		}
	}
}
