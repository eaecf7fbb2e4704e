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
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
	"github.com/ledseq/ledseq/script"
)

// FrameHeader is the bytes of a remote's frame that come before its colours.
const FrameHeader = 12

const (
	frameGap      = time.Second/60 - time.Microsecond // at least, between a remote's frames; the microsecond allows for rounding
	maxFrameBytes = 32e6                              // a second, to a remote
	timingGap     = 250 * time.Millisecond            // between frames whose layers are timed
)

// Targets is the part of a [script.Show] that any goroutine may use.
type Targets interface {
	Pixels(name string) ([]int, error)
	ThinnedRig(counts []int) (*script.Rig, []int)
}

// Snapshot is a player's state at one time. Nothing in it changes afterwards.
type Snapshot struct {
	Stage               loader.Stage // with no Show, Renderer or Flashes, which are the frame loop's
	Timeline            *engine.Show
	Music               *audio.Music // may be nil
	Beats               *script.BeatGrid
	Groups              []string
	Targets             Targets
	ShowFile            string // as [Entrance.Name]
	Version, RigVersion int

	playback.State
	Speed, Level  float64
	Volume        float64
	Test          command.Test
	Tempo         LiveTempo
	Timecode      Timecode
	Blackout      bool
	Dims          map[string]float64 // the fixtures and groups that are below 1
	Locked        bool
	EditWaits     bool // a version has loaded, and waits for the lock to go
	Range         *playback.Range
	Muted, Soloed []int // places from 1
	Params        []param.Param
	Preset        *Recall // nil until one is recalled
	// PresetsVersion counts the presets that have been saved or deleted.
	PresetsVersion int

	FPS       float64 // reached
	Slow      string
	FrameTime time.Duration
	Shares    []float64 // each layer's share of that, 0..1; nil until a frame has been timed
	Shaders   []script.ShaderReport
	Functions []script.FunctionReport
	output.Status
	Programme *Programme // nil with no director
	Services  []Service
	Errors    []error
	Warnings  []error // those of the director and of the frames; the Stage has the rest
	Stale     bool    // the newest edit was refused
}

// remoteState is what the frame loop keeps for a [Remote].
type remoteState struct {
	requests  <-chan request // nil without one
	took      time.Duration  // the last frame's drawing
	timeNext  bool           // the next frame's layers are to be timed
	timedAt   time.Time
	offeredAt time.Time
	kernels   *vec.Scratch
}

// connectRemote routes the log to a remote, if there is one, and has its drafts wake the watcher.
func (p *player) connectRemote() {
	if r := p.Remote; r != nil {
		p.requests = r.requests
		p.kernels = vec.NewScratch()
		p.Display = teeDisplay{p.Display, r}
		p.Watcher = draftWatcher{p.Watcher, r.draftChanges, &p.wokeForDraft}
	}
}

// numberVersion numbers a version that is taking over.
func (p *player) numberVersion() {
	if r := p.Remote; r != nil {
		r.version++
		if r.rigVersion == 0 || r.rigSum != p.rigSum {
			r.rigVersion++
			r.rigSum = p.rigSum
		}
	}
}

func (p *player) answer(asked request) {
	returned := false
	defer func() {
		if !returned { // it is on the way to a crash
			trySend(asked.answer, answer{err: ErrBusy})
		}
	}()
	reply := func(err error) {
		if err != nil {
			asked.answer <- answer{err: err}
		} else {
			asked.answer <- answer{Snapshot: p.snapshot(p.editableFrom())}
		}
	}
	if c := asked.command; c != nil {
		p.carryOut(c.Verb, c.Value, reply)
	} else {
		reply(nil)
	}
	returned = true
	p.timeNext = p.timeNext || p.shares == nil || time.Since(p.timedAt) >= timingGap
}

func (p *player) snapshot(elapsed float64) *Snapshot {
	s := p.briefSnapshot(elapsed)
	s.Version = p.Remote.version
	s.RigVersion = p.Remote.rigVersion
	if !p.dark.Load() && p.entrance.Name != "" {
		s.Shaders = p.Show.Shaders()
		s.Functions = p.Show.Functions()
	}
	s.Warnings = slices.Concat(p.directorWarnings, p.FrameWarnings())
	return s
}

// briefSnapshot leaves out what only a remote has, and what takes longer the more clips a show has.
func (p *player) briefSnapshot(elapsed float64) *Snapshot {
	t := p.playback
	s := &Snapshot{
		Stage: *p.Stage, Timeline: p.Show.Timeline, Music: p.Show.Music, Beats: p.Show.Beats,
		State: t.State(elapsed), Speed: t.Speed(), Level: p.level, Blackout: p.blackout.on, Dims: p.dims, Locked: p.locked, EditWaits: p.locked && (p.waiting != nil || p.directorWaits), Range: t.Repeated(),
		Volume: p.volume, Test: p.tester.Test, Tempo: p.liveTempo(),
		Groups: p.groups, Targets: p.Show, ShowFile: p.entrance.Name, Muted: p.layers.muted, Soloed: p.layers.soloed,
		FPS: cmp.Or(p.meter.fps, p.FPS), Slow: p.profiler.cause, FrameTime: p.took, Shares: p.shares,
		Status: output.Status{Loads: slices.Clone(p.status.Loads), Health: slices.Clone(p.status.Health), Problems: slices.Clone(p.status.Problems)},
	}
	s.Stage.Show = nil
	s.Stage.Renderer = nil
	s.Stage.Flashes = nil
	for _, each := range p.Show.Params {
		s.Params = append(s.Params, *each)
	}
	for _, each := range p.Companions {
		s.Services = append(s.Services, each.Services()...)
	}
	s.Preset = p.preset.describe(elapsed)
	s.PresetsVersion = p.presetJobs.changes
	s.Programme = p.programme
	s.Timecode = p.timecode
	if refused := p.refused.Load(); refused != nil && refused.number > p.edit.number {
		s.Errors = refused.faults
		s.Stale = true
	}
	s.Errors = slices.Concat(s.Errors, p.faults)
	return s
}

// offerFrame gives the frame that is being sent to a remote that is watching, in place of one not yet taken.
func (p *player) offerFrame(picture *engine.Picture) {
	r := p.Remote
	pixels := len(picture.R)
	if r == nil || !r.watched.Load() {
		return
	} else if gap := p.next.due.Sub(p.offeredAt); gap < frameGap || gap.Seconds() < 3*float64(pixels)/maxFrameBytes {
		return
	}
	p.offeredAt = p.next.due
	frame := PackFrame(p.kernels, r.rigVersion, p.state.Time, picture)
	select {
	case <-r.frames:
	default:
	}
	trySend(r.frames, frame)
}

// PackFrame lays a picture out as docs/api.md says. showTime is in seconds.
func PackFrame(kernels *vec.Scratch, rigVersion int, showTime float64, picture *engine.Picture) []byte {
	pixels := len(picture.R)
	frame := make([]byte, FrameHeader+3*pixels)
	binary.LittleEndian.PutUint32(frame, uint32(rigVersion))
	binary.LittleEndian.PutUint64(frame[4:], math.Float64bits(showTime))
	for from := 0; from < pixels; from += vec.Lanes {
		kernels.PackRGB(frame[FrameHeader+3*from:], picture.R[from:min(from+vec.Lanes, pixels)], picture.G[from:], picture.B[from:])
	}
	return frame
}
