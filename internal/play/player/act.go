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

// act is one playing of a show, from when it is queued until it has faded out. It outlasts reloads.
type act struct {
	*version
	retired    []*version // earlier ones, that have a look which is still seen
	number     int
	entrance   Entrance
	playback   *playback.Transport
	state      playback.State // at the frame that was last rendered
	layers     layerFilter
	preset     presetFade
	lastCourse playback.Course // at the frame before, if it has companions or a director
	synced     bool            // another clock has moved it
}

// acts is the show that plays, and those on either side of it. Only a director brings more than one.
type acts struct {
	*act
	leaving, coming *act
	lastNumber      int     // the number of the newest act
	ended           Outcome // of the last act to have been closed after playing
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
		for _, old := range a.retired {
			old.close()
		}
		a.retired = nil
	}
}

// closeRetired closes the earlier versions whose looks have all faded out.
func (a *act) closeRetired() {
	a.retired = slices.DeleteFunc(a.retired, func(old *version) bool {
		done := !a.playback.Uses(old.Show.Timeline)
		if done {
			old.close()
		}
		return done
	})
}

func (a *act) outcome() Outcome { return Outcome{a.number, a.drawn, slices.Clone(a.faults)} }

// closeLeaving closes the leaving act, if there is one.
func (a *acts) closeLeaving() {
	if a.leaving != nil {
		a.leaving.drop()
		a.ended = a.leaving.outcome()
		a.leaving = nil
	}
}

// newPlayback returns a playhead that is where the act's entrance puts it at due. It stops at the show's end.
func (a *act) newPlayback(due time.Time, elapsed float64) *playback.Transport {
	from := a.entrance.From + max(due.Sub(a.entrance.At).Seconds(), 0)
	t := playback.NewAt(a.Show.Timeline, elapsed, from)
	if stack := a.Show.Timeline.Stack; stack != nil && a.entrance.Turn != 0 { // a turn that is joined late has had no GO
		t.Restore(elapsed, stack.Looks[0].Name)
	}
	t.RestAtEnd()
	return t
}

// addEntranceFrame gives an entrance a frame at its very time, so that the new show starts from its first frame on every
// machine. A frame that would come just before is put off, since it might be past the old show's end.
func (p *player) addEntranceFrame() {
	if p.coming == nil || p.ready {
		return
	}
	near := min(0.5/p.FPS, maxLatency.Seconds())
	elapsed := p.coming.entrance.At.Sub(p.start).Seconds()
	if elapsed < p.next.elapsed {
		elapsed = max(elapsed, p.sentAt+max(near, p.wireGap().Seconds()), p.editableFrom())
		if elapsed >= p.next.elapsed {
			return
		}
	} else if elapsed > p.next.elapsed+near {
		return
	}
	p.next = deadline{p.start.Add(time.Duration(math.Ceil(elapsed*1e9)) + 1), elapsed}
}

// startComing makes the coming act the playing one from the next frame, or drops it if its outputs cannot be opened.
func (p *player) startComing() error {
	next := p.coming
	p.coming = nil
	if err := p.outputs.Switch(next.Plan); err != nil {
		next.close()
		return err
	}
	p.logLastFlashes(p.version)
	p.closeLeaving()
	p.leaving = p.act
	p.act = next
	if p.entrance.Name == p.leaving.entrance.Name { // the show has come round again
		p.preset = p.leaving.preset.carriedTo(p.Show.Params)
	}
	if p.leaving.rigSum != p.rigSum { // two rigs' pictures cannot be mixed
		p.entrance.Crossfade = 0
	}
	if p.Show.Music != nil { // what was tapped is not the tempo of this song
		p.tapper = tapper{}
	}
	p.retune(p.next.due, p.next.elapsed)
	p.playback = p.newPlayback(p.next.due, p.next.elapsed)
	if was := p.entrance.Resume; was != nil {
		p.resume(was, p.next.elapsed)
	}
	p.forgetParams()
	p.numberVersion()
	return nil
}

// drawAct draws one act for the next frame. moved is the seconds by which another clock has just moved its playhead.
func (p *player) drawAct(ctx context.Context, a *act, moved float64, draw func(engine.Playhead) error) {
	elapsed := p.next.elapsed
	head := a.playback.Playhead(elapsed, max(elapsed-p.sentAt+moved/a.playback.Speed(), 0))
	before := a.state
	a.state = a.playback.State(elapsed)
	if a.state.Waiting && (!before.Waiting || before.Next != a.state.Next && !a.state.Standby) {
		p.Display.Log(waitingLine(a))
	}
	head.Hidden = a.layers.hidden
	if a == p.act {
		head.LiveBeat = p.liveBeat(head)
	} else if p.beats.tempo.BPM > 0 {
		head.LiveBeat = &p.beats.count
	}
	a.preset.advance(elapsed)
	if err := draw(head); err != nil && ctx.Err() == nil {
		p.recordFaults(a, err)
	}
	p.logLateWarnings(a.version)
}

// recordFaults adds the faults of one frame to an act's, and logs them unless a director will.
func (p *player) recordFaults(a *act, err error) {
	seen := map[string]bool{} // clips may share a function, and so a fault
	for _, fault := range loader.Faults(err) {
		line := fault.Error()
		if seen[line] {
			continue
		}
		seen[line] = true
		a.faults = append(a.faults, fault)
		if p.Director == nil {
			p.logEdit(a.edit, line, true)
		}
	}
}

// fadeProgress returns how far the playing act has faded in by the next frame: 0 at its entrance, 1 or more when done.
func (p *player) fadeProgress() float64 {
	if p.entrance.Crossfade <= 0 {
		return 1
	}
	return max(float64(p.next.due.Sub(p.entrance.At))/float64(p.entrance.Crossfade), 0)
}

// changeActs ends a crossfade that is over, and begins an act that is due.
func (p *player) changeActs() {
	if p.coming != nil && !p.next.due.Before(p.coming.entrance.At) {
		_ = p.startComing() // the director sees that it has gone, and learns why when it tries again
	}
	if p.fadeProgress() >= 1 {
		p.closeLeaving()
	}
}

// crossfade mixes the leaving act into the picture.
func (p *player) crossfade(ctx context.Context) {
	old := p.leaving
	if old == nil {
		return
	}
	p.drawAct(ctx, old, 0, func(head engine.Playhead) error { return old.Renderer.Play(head, old.picture) })
	fadePicture(p.picture, old.picture, p.fadeProgress())
}

// waitingLine says which cue an act waits for. A timeline has stopped at that cue, but a stack is still in the look before.
func waitingLine(a *act) string {
	if a.Show.Timeline.Stack != nil {
		return fmt.Sprintf("in cue %s, and waiting for GO to cue %s", a.state.Cue, a.state.Next)
	}
	return "waiting for GO at cue " + a.state.Next
}
