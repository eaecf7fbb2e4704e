package player

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/output"
)

const (
	// trialTime bounds trying a new version's other clips, so that a save shows within 150 ms.
	trialTime = 30 * time.Millisecond
	// secondThoughts is how long a broken save has to be completed before its fault is printed.
	secondThoughts = 100 * time.Millisecond
)

// version is the show and rig as they were saved at one time.
type version struct {
	*loader.Stage
	picture   *engine.Picture
	frameCost time.Duration // lately, at the most
	costs     costs
	edit      edit
	rigSum    uint64             // tells one rig from another, for a remote or a crossfade
	drawn     int                // frames
	faults    []error            // of the clips that have been switched off
	status    output.Status      // of its last frame
	shares    []float64          // each layer's part of the last frame that was timed
	stop      context.CancelFunc // ends any Lua that it is running
}

func (v *version) close() {
	v.Close()
	v.stop()
}

// prepare gives the version the renderer that it will play with.
func (v *version) prepare() {
	v.costs.wrap(v.Show.Timeline, nil)
	v.Renderer = engine.NewRenderer(v.Show.Timeline, v.Rig.Space)
}

// load returns a version to try. Until prepare, it keeps to one core, and leaves the others to the one that plays.
func (p *player) load(ctx context.Context, printLine func(string)) (*version, error) {
	source := p.Source
	ctx, stop := context.WithCancel(ctx)
	source.Context = ctx
	source.Print, source.Read = printLine, p.Watcher.Track
	source.Set, source.Reloading = *p.settings.Load(), p.started.Load()
	if path := p.rigPath.Load(); path != nil {
		source.Rig = *path // if it is missing in mid-save, the default rig must not put the LEDs out
	}
	loaded, err := source.Load()
	if err != nil {
		stop()
		return nil, err
	}
	if p.loaded != nil {
		p.loaded(loaded)
	}
	return p.newVersion(loaded, stop), nil
}

func (p *player) newVersion(loaded *loader.Stage, stop context.CancelFunc) *version {
	loaded.Renderer.Close()
	v := &version{Stage: loaded, stop: stop, picture: engine.NewPicture(loaded.Rig.Space.Len())}
	if p.Remote != nil || p.Director != nil {
		v.rigSum = loaded.RigSum()
	}
	return v
}

// reload hands the frame loop each version that is saved and sound. It fails only with a [*Crash].
func (p *player) reload(ctx context.Context) error {
	for saved := p.Watcher.Wait(ctx); saved; saved = saved || p.Watcher.Wait(ctx) {
		var next *version
		var err error
		p.Watcher.Forget()
		p.latest++
		this := edit{p.latest, p.nudged.Load()}
		if next, saved, err = p.loadUnlessSaved(ctx, this); errors.As(err, new(*Crash)) {
			return err
		} else if saved {
			continue
		} else if err != nil {
			if p.Watcher.Retry(); this.draft { // which is never caught half written
				p.refuse(this, err)
				continue
			}
			brief, cancel := context.WithTimeout(ctx, secondThoughts)
			if saved = p.Watcher.Wait(brief); !saved && ctx.Err() == nil {
				p.refuse(this, err)
			}
			cancel()
			continue
		}
		select {
		case p.versions <- next:
		case <-ctx.Done():
			next.close()
		}
	}
	return nil
}

// loadUnlessSaved loads and tries a version, and gives up on it if a newer one is saved meanwhile.
func (p *player) loadUnlessSaved(ctx context.Context, this edit) (next *version, saved bool, err error) {
	lifetime, abandon := context.WithCancel(ctx)
	watching, finished := context.WithCancel(ctx)
	watched, newer := make(chan error), false
	go func() {
		watched <- guarded(func() error {
			if newer = p.Watcher.Wait(watching); newer {
				abandon()
			}
			return nil
		})
	}()
	next, err = p.loadTried(lifetime, this)
	finished()
	if err = cmp.Or(<-watched, err); err == nil && !newer {
		next.stop, next.edit = abandon, this
		return next, false, nil
	}
	if abandon(); next != nil {
		next.close()
	}
	return nil, newer, err
}

func (p *player) loadTried(ctx context.Context, this edit) (v *version, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the version that plays has no part in it
			v, err = nil, fmt.Errorf("a fault in ledseq stopped the reload: %v", cause)
		}
	}()
	quiet := false
	printLine := func(line string) {
		if !quiet {
			p.say(this, line, false)
		}
	}
	if v, err = p.load(ctx, printLine); err != nil {
		return nil, err
	}
	quiet = true
	defer func() { quiet = false }()
	if v.frameCost, err = v.Try(math.Float64frombits(p.now.Load()), trialTime, v.picture); err != nil {
		v.close()
		return nil, err
	}
	if !v.Show.Stateful() {
		v.prepare()
		return v, nil
	}
	// The trial may have changed what its shaders remember, so a fresh copy plays.
	cost := v.frameCost
	v.close()
	if v, err = p.load(ctx, printLine); err == nil {
		v.frameCost = cost
		v.prepare()
	}
	return v, err
}
