// Package player plays a show in real time, and swaps in new versions of it as they are saved.
package player

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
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
	Poller   Poller                                      // may be nil
	// Director, unless it is nil, takes the place of Source, From and Watcher.
	Director   Director
	Companions []Companion // in the order that they are told of a frame
	// Aligned keeps frames at whole multiples of their period in the show's time, even after a seek.
	Aligned bool
	// Stay keeps the player going for an author. It starts dark if the show cannot be played, and pauses at
	// the show's end.
	Stay bool
	// NoChase plays without the rig's timecode. The command chase changes it.
	NoChase bool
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
	outputs       *output.Outputs
	versions      chan *version
	directorCalls chan func() // a director's calls, for the frame loop to run
	orders        chan *Order // for the director
	unanswered    []*Order
	presetJobs    presetJobs
	programme     *Programme
	showTime      atomic.Uint64                     // the last frame's seconds into the show, as float64 bits
	rigPath       atomic.Pointer[string]            // of the rig file that plays, once there is one
	settings      atomic.Pointer[map[string]string] // the params that have been set; the map is never changed
	unset         map[string]bool                   // the params that have been put back to their defaults; only the frame loop uses it
	started       atomic.Bool
	edits
	remoteState
	meter            meter
	flashesLogged    map[string]int // how many warnings of flashing have been logged, by the show's file
	directorWarnings []error
	onLoad           func(*loader.Stage) // lets a test change each version; may be nil

	levels
	volume    float64 // 0..1
	tester    tester
	tapper    tapper
	beats     beatCounter
	timecode  Timecode           // at the frame that was last rendered
	locked    bool               // nothing but a command may change the stage
	noted     StageState         // as the director was last told
	limitedAt map[string]float64 // the elapsed seconds at which each supply last dimmed a frame

	loggedWarnings []string // the late warnings that have been logged under a director
}

// Play plays until the show, the time or the context ends. However it returns, the LEDs are left black.
// A panic comes back as a [*Crash].
func Play(ctx context.Context, options Options) error { return newPlayer(options).play(ctx) }

func newPlayer(options Options) *player {
	p := &player{Options: options, versions: make(chan *version), directorCalls: make(chan func()), levels: levels{level: 1}, limitedAt: map[string]float64{}}
	p.orders = make(chan *Order, maxOrders)
	p.presetJobs = newPresetJobs()
	p.volume = 1
	p.flashesLogged = map[string]int{}
	show, _ := options.Source.Paths()
	p.act = &act{number: 1, entrance: Entrance{Name: filepath.Base(show)}}
	if p.Director != nil {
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
	p.connectRemote()
	if err := catchPanic(func() error { return p.open(ctx) }); p.outputs == nil {
		p.closeAll()
		return err
	}
	reloaded := make(chan error, 1)
	go func() {
		defer cancel() // a player that no longer follows saves had better be started again
		reloaded <- catchPanic(func() error {
			if p.Director == nil {
				return p.reload(ctx)
			}
			p.Director.Direct(ctx, &Controller{p, ctx})
			return nil
		})
	}()
	go workOnPresets(ctx, p.presetJobs.todo, p.presetJobs.done)
	err := catchPanic(func() error {
		p.announceVersion("playing")
		defer p.refuseOrders()
		defer p.refusePresetJobs()
		p.run(ctx)
		p.logLastFlashes(p.version)
		return nil
	})
	cancel()
	err = errors.Join(err, catchPanic(p.outputs.Close)) // first, since a load may be slow to stop
	select {
	case failure := <-reloaded:
		err = errors.Join(err, failure)
	case <-time.After(time.Second): // it is stuck in a read, as of a network folder that has gone
	}
	p.closeAll()
	return err
}

// Summary names a show, and gives its size and rate.
func Summary(s *loader.Stage) string {
	line := fmt.Sprintf("%s: %s at %.4g fps", s.Title, spell.Count(s.Rig.Space.Len(), "pixel"), s.FPS)
	if s.BoundBy != "" {
		line += fmt.Sprintf(", held back from %.4g by %s", s.ShowFPS, s.BoundBy)
	}
	return line
}
