package player

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/ledseq/ledseq/engine"
)

// render computes the next frame.
func (p *player) render(ctx context.Context) {
	started := time.Now()
	p.changeActs()
	p.drawAct(ctx, p.act, p.syncPlayhead(), p.draw)
	p.noteFlashes()
	p.crossfade(ctx)
	p.closeRetired()
	p.drawn++
	took := time.Since(started)
	if p.profiler.timing {
		p.profiler.frames++
		p.profiler.total += took
	}
	p.ready = true
	p.renderedAt = p.next.elapsed
	p.commandPending = false
	p.took = took
	p.frameCost = max(took, p.frameCost*3/4)
}

// send gives the ready frame to the outputs, any remote and the display.
func (p *player) send() {
	elapsed := p.next.elapsed
	picture, level := p.pictureToSend(elapsed)
	sent := p.outputs.SendDimmed(picture, level)
	p.status = sent
	p.offerFrame(picture)
	p.noteLimits(sent.Loads, elapsed)
	p.noteRate(elapsed)
	p.noteStage()
	p.Display.Show(p.Rig.Space, picture, Status{
		Limiting: limiting(sent.Loads), Trouble: p.trouble(sent),
		Title: p.Title, State: p.state, Length: p.Show.Timeline.Length, Dim: 1 - p.level, Blackout: p.blackout.on,
		FPS: cmp.Or(p.meter.fps, p.FPS), Slow: p.profiler.cause, BoundBy: p.BoundBy,
		Speed: p.playback.Speed(), Hidden: p.layers.hidden != nil, Locked: p.locked, Override: cmp.Or(p.programme, &Programme{}).Override,
		Timeline: p.Show.Timeline, Dims: p.dims, Timecode: p.timecode,
		Quiet: 1 - p.volume, Test: p.tester.Test, Tempo: p.beats.tempo,
	})
}

// draw renders a frame, and times its layers if the state has been asked for.
func (p *player) draw(head engine.Playhead) (err error) {
	p.showTime.Store(math.Float64bits(head.Time))
	if !p.timeNext {
		return p.Renderer.Play(head, p.picture)
	}
	p.timeNext = false
	p.timedAt = time.Now()
	costs := p.Renderer.Profile(func() { err = p.Renderer.Play(head, p.picture) })
	total := costs.Store + 1 // a fake clock leaves them all 0
	for _, layer := range costs.Layers {
		total += layer.Begin + layer.Shade + layer.Blend
	}
	p.shares = make([]float64, len(costs.Layers))
	for l, layer := range costs.Layers {
		p.shares[l] = float64(layer.Begin+layer.Shade+layer.Blend) / float64(total)
	}
	return err
}
