// Package player plays a show in real time, and swaps in new versions of it as they are saved.
package player

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/play/watch"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/output"
	"periph.io/x/conn/v3/spi"
)

// Options say what to play, and where.
type Options struct {
	Source   loader.Source
	From     float64 // seconds into the show
	For      float64 // seconds; +Inf for no limit
	Display  Display
	Commands <-chan Command                              // may be nil
	OpenSPI  func(device string) (spi.PortCloser, error) // nil for the real devices
	Watcher  Watcher                                     // nil to watch the disk
	Remote   *Remote                                     // may be nil
	// Director, unless it is nil, takes the place of Source, From and Watcher.
	Director   Director
	Companions []Companion // in the order that they are told of a frame
	// Aligned keeps frames at whole multiples of their period in the show's time, even after a seek.
	Aligned bool
	// Stay keeps the player going for an author. It starts dark if the show cannot be played, and pauses at
	// the show's end.
	Stay bool
}

// Watcher is what the player needs of [watch.Watcher].
type Watcher interface {
	Track(path string)
	Forget()
	Retry()
	Wait(context.Context) bool
}

type player struct {
	Options
	acts
	loop
	outputs   *output.Outputs
	versions  chan *version
	errands   chan func() // a director's
	programme *Programme
	now       atomic.Uint64                     // the bits of the last frame's time since the show's start
	rigPath   atomic.Pointer[string]            // of the rig file that plays, once there is one
	settings  atomic.Pointer[map[string]string] // the params that have been set; the map is never changed
	started   atomic.Bool
	edits
	remoteState
	meter  meter
	loaded func(*loader.Stage) // lets a test change each version; may be nil

	level     float64 // the master, 0..1
	blackout  bool
	limitedAt map[string]float64 // when each supply last dimmed a frame
	dimmed    *engine.Picture
}

// Play plays until the show, the time or the context ends. However it returns, the LEDs are left black.
// A panic comes back as a [*Crash].
func Play(ctx context.Context, options Options) error { return newPlayer(options).play(ctx) }

func newPlayer(options Options) *player {
	p := &player{Options: options, versions: make(chan *version), errands: make(chan func()), level: 1, limitedAt: map[string]float64{}}
	show, _ := options.Source.Paths()
	if p.act = (&act{number: 1, entrance: Entrance{Name: filepath.Base(show)}}); p.Director != nil {
		p.act = &act{}
	}
	p.settings.Store(&options.Source.Set)
	return p
}

func (p *player) play(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if p.Watcher == nil && p.Director == nil {
		disk := watch.New()
		defer disk.Close()
		p.Watcher = disk
	}
	p.connect()
	if err := guarded(func() error { return p.open(ctx) }); p.outputs == nil {
		p.closeAll()
		return err
	}
	reloaded := make(chan error, 1)
	go func() {
		defer cancel() // a player that no longer follows saves had better be started again
		reloaded <- guarded(func() error {
			if p.Director == nil {
				return p.reload(ctx)
			}
			p.Director.Direct(ctx, &Booth{p, ctx})
			return nil
		})
	}()
	err := guarded(func() error {
		p.adopt("playing")
		p.run(ctx)
		return nil
	})
	cancel()
	err = errors.Join(err, guarded(p.outputs.Close)) // first, since a load may be slow to stop
	select {
	case failure := <-reloaded:
		err = errors.Join(err, failure)
	case <-time.After(time.Second): // it is stuck in a read, as of a network folder that has gone
	}
	p.closeAll()
	return err
}

// open loads the first version and opens its outputs, unless the context ends.
func (p *player) open(ctx context.Context) (err error) {
	if p.Director != nil {
		return p.openBlank()
	}
	if p.version, err = p.load(ctx, p.Display.Log); ctx.Err() != nil {
		return nil
	} else if err == nil {
		err = p.openOutputs()
	}
	if err != nil && p.Stay && !errors.As(err, new(loader.UsageError)) {
		err = p.openDark(ctx, err)
	}
	if err != nil {
		return err
	}
	p.prepare()
	if p.transport = playback.New(p.Show.Timeline, p.From); p.Stay {
		p.transport.RestAtEnd()
	}
	p.started.Store(true)
	return nil
}

func (p *player) openOutputs() (err error) {
	p.outputs, err = p.Plan.Open(output.Options{Log: p.Display.Fault, OpenSPI: p.OpenSPI})
	return err
}

// openDark stands a show of nothing in for one that cannot start, and drives the rig only if it can.
func (p *player) openDark(ctx context.Context, cause error) error {
	if p.version != nil {
		p.close()
		p.version = nil
	}
	p.dark.Store(true)
	p.Watcher.Retry()
	p.refuse(edit{number: 1}, cause)
	p.latest = 1
	source := p.Source
	source.Context, source.Print = ctx, nil
	dark, err := source.Dark()
	if err != nil {
		return err
	}
	if p.version = p.newVersion(dark, func() {}); p.openOutputs() == nil {
		return nil
	}
	dark.Unwire()
	return p.openOutputs()
}

// adopt notes and announces the version that plays from now on.
func (p *player) adopt(verb string) {
	if path := p.RigPath; path != "" {
		p.rigPath.Store(&path)
	}
	if p.count(); p.dark.Load() || p.Director != nil {
		return
	}
	p.say(p.edit, verb+" "+Summary(p.Stage), false)
	for _, warning := range p.Plan.Warnings {
		p.say(p.edit, "warning: "+warning.Error(), false)
	}
}

// Summary names a show, and gives its size and rate.
func Summary(s *loader.Stage) string {
	line := fmt.Sprintf("%s: %s at %.4g fps", s.Title, spell.Count(s.Rig.Space.Len(), "pixel"), s.FPS)
	if s.BoundBy != "" {
		line += fmt.Sprintf(", held back from %.4g by %s", s.ShowFPS, s.BoundBy)
	}
	return line
}

// render computes the next frame.
func (p *player) render(ctx context.Context) {
	started := time.Now()
	p.changeActs()
	p.drawAct(ctx, p.act, p.steer(), p.draw)
	p.crossfade(ctx)
	p.drawn++
	took := time.Since(started)
	if p.costs.timing {
		p.costs.frames, p.costs.total = p.costs.frames+1, p.costs.total+took
	}
	p.ready, p.unseen, p.took, p.frameCost = true, false, took, max(took, p.frameCost*3/4)
}

func (p *player) send() {
	picture, elapsed := p.mastered(), p.next.elapsed
	sent := p.outputs.Send(picture)
	p.status = sent
	p.offer(picture)
	p.noteLimits(sent.Loads, elapsed)
	p.noteRate(elapsed)
	p.Display.Show(p.Rig.Space, picture, Status{
		Limiting: limiting(sent.Loads), Trouble: p.trouble(sent.Health),
		Title: p.Title, State: p.state, Length: p.Show.Timeline.Length, Dim: 1 - p.level, Blackout: p.blackout,
		FPS: cmp.Or(p.meter.fps, p.FPS), Slow: p.costs.verdict, BoundBy: p.BoundBy,
		Speed: p.transport.Speed(), Hidden: p.mix.hidden != nil,
	})
}

// mastered returns the picture at the master level.
func (p *player) mastered() *engine.Picture {
	level := p.level
	if p.blackout {
		level = 0
	} else if level == 1 {
		return p.picture
	}
	if p.dimmed == nil || len(p.dimmed.R) != len(p.picture.R) {
		p.dimmed = engine.NewPicture(len(p.picture.R))
	}
	for i := range p.picture.R {
		p.dimmed.R[i], p.dimmed.G[i], p.dimmed.B[i] = p.picture.R[i]*level, p.picture.G[i]*level, p.picture.B[i]*level
	}
	return p.dimmed
}

// swap changes to a new version between two frames, unless it is a draft that would end the play, or its
// outputs cannot be opened.
func (p *player) swap(next *version, elapsed float64) error {
	err := p.endsPlay(next, elapsed)
	if err == nil {
		err = p.outputs.Switch(next.Plan)
	}
	if err != nil {
		next.close()
		return err
	}
	for _, each := range next.Show.Params {
		if value, set := (*p.settings.Load())[each.Name]; set { // perhaps while it was loading
			_ = each.Set(value) // the load has warned of one that no longer fits
		}
	}
	if p.transport.Replace(elapsed, next.Show.Timeline); p.dark.Swap(false) {
		p.transport.Seek(elapsed, p.From)
	}
	p.mix.carry(p.Show.Timeline.Layers, next.Show.Timeline.Layers)
	next.Renderer.Adopt(p.Renderer)
	if p.close(); p.rigSum != next.rigSum {
		p.entrance.Crossfade = 0
	}
	p.version = next
	maps.DeleteFunc(p.limitedAt, func(_ string, at float64) bool { return elapsed-at > quietTime })
	p.adopt("reloaded")
	return nil
}
