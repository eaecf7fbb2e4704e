package player

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
	"github.com/ledseq/ledseq/script"
)

const (
	frameHeader = 12 // bytes
	// Frames for a remote are no closer than this, less some rounding, and come to no more bytes a second.
	frameGap, mostFrameBytes = time.Second/60 - time.Microsecond, 32e6
	timingGap                = 250 * time.Millisecond // between frames whose layers are timed
)

// Snapshot is a player's state at one time. Nothing in it changes afterwards.
type Snapshot struct {
	Stage               loader.Stage // with no Show or Renderer, which are the frame loop's
	Timeline            *engine.Show
	Music               *audio.Music // may be nil
	Version, RigVersion int

	playback.State
	Cue           string // the last one passed
	Speed, Level  float64
	Blackout      bool
	Range         *playback.Range
	Muted, Soloed []int // places from 1
	Params        []param.Param

	FPS       float64 // reached
	Slow      string
	FrameTime time.Duration
	Shares    []float64 // each layer's part of that; nil until a frame has been timed
	Shaders   []script.ShaderReport
	Functions []script.FunctionReport
	output.Status
	Programme *Programme // nil with no director
	Services  []Service
	Errors    []error
	Stale     bool // the newest edit was refused
}

// remoteState is what the frame loop keeps for a [Remote].
type remoteState struct {
	requests  <-chan request // nil without one
	took      time.Duration  // the last frame's drawing
	timeNext  bool
	timedAt   time.Time
	offeredAt time.Time
	kernels   *vec.Scratch
}

func (p *player) connect() {
	if r := p.Remote; r != nil {
		p.requests, p.kernels = r.requests, vec.NewScratch()
		p.Display, p.Watcher = echo{p.Display, r}, draftWatcher{p.Watcher, r.nudges, &p.nudged}
	}
}

// count numbers a version that is taking over.
func (p *player) count() {
	if r := p.Remote; r != nil {
		if r.version++; r.rigVersion == 0 || r.rigSum != p.rigSum {
			r.rigVersion, r.rigSum = r.rigVersion+1, p.rigSum
		}
	}
}

func (p *player) answer(asked request) {
	reply := answer{err: ErrBusy}
	defer func() { asked.answer <- reply }() // even on the way to a crash
	elapsed := p.present()
	if c := asked.command; c != nil {
		if err := p.do(c.Verb, c.Value, elapsed); err != nil {
			reply.err = err
			return
		}
		p.unseen = true
	}
	reply = answer{Snapshot: p.snapshot(elapsed)}
	p.timeNext = p.timeNext || p.shares == nil || time.Since(p.timedAt) >= timingGap
}

func (p *player) snapshot(elapsed float64) *Snapshot {
	t := p.transport
	s := &Snapshot{
		Stage: *p.Stage, Timeline: p.Show.Timeline, Music: p.Show.Music, Version: p.Remote.version, RigVersion: p.Remote.rigVersion,
		State: t.State(elapsed), Speed: t.Speed(), Level: p.level, Blackout: p.blackout, Range: t.Repeated(),
		Muted: p.mix.muted, Soloed: p.mix.soloed,
		FPS: cmp.Or(p.meter.fps, p.FPS), Slow: p.costs.verdict, FrameTime: p.took, Shares: p.shares,
		Status: output.Status{Loads: slices.Clone(p.status.Loads), Health: slices.Clone(p.status.Health)},
	}
	s.Stage.Show, s.Stage.Renderer, s.Cue = nil, nil, t.Passed(s.State)
	for _, each := range p.Show.Params {
		s.Params = append(s.Params, *each)
	}
	for _, each := range p.Companions {
		s.Services = append(s.Services, each.Services()...)
	}
	if s.Programme = p.programme; !p.dark.Load() && p.entrance.Name != "" {
		s.Shaders = p.Show.Shaders()
		s.Functions = p.Show.Functions()
	}
	if refused := p.refused.Load(); refused != nil && refused.number > p.edit.number {
		s.Errors, s.Stale = refused.faults, true
	}
	s.Errors = slices.Concat(s.Errors, p.faults)
	return s
}

// draw renders a frame, and times its layers if the state has been asked for.
func (p *player) draw(head engine.Playhead) (err error) {
	if p.now.Store(math.Float64bits(head.Time)); !p.timeNext {
		return p.Renderer.Play(head, p.picture)
	}
	p.timeNext, p.timedAt = false, time.Now()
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

// offer gives the frame that is being sent to a remote that is watching, in place of one not yet taken.
func (p *player) offer(picture *engine.Picture) {
	r, pixels := p.Remote, len(picture.R)
	if r == nil || !r.watched.Load() {
		return
	} else if gap := p.next.due.Sub(p.offeredAt); gap < frameGap || gap.Seconds() < 3*float64(pixels)/mostFrameBytes {
		return
	}
	p.offeredAt = p.next.due
	frame := make([]byte, frameHeader+3*pixels)
	binary.LittleEndian.PutUint32(frame, uint32(r.rigVersion))
	binary.LittleEndian.PutUint64(frame[4:], math.Float64bits(p.state.Time))
	for from := 0; from < pixels; from += vec.Lanes {
		p.kernels.PackRGB(frame[frameHeader+3*from:], picture.R[from:min(from+vec.Lanes, pixels)], picture.G[from:], picture.B[from:])
	}
	select {
	case <-r.frames:
	default:
	}
	offer(r.frames, frame)
}
