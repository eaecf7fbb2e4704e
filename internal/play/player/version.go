package player

import (
	"context"
	"fmt"
	"maps"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
)

// version is the show and rig as they were saved at one time.
type version struct {
	*loader.Stage
	picture   *engine.Picture
	frameCost time.Duration // the slowest recent render; it decays by a quarter each frame
	profiler  profiler
	edit      edit
	rigSum    uint64             // tells one rig from another, for a remote or a crossfade
	groups    []string           // as a remote lists them
	drawn     int                // frames
	faults    []error            // of the clips that have been switched off
	status    output.Status      // of its last frame
	shares    []float64          // each layer's share, 0..1, of the last frame that was timed
	stop      context.CancelFunc // ends any Lua that it is running

	lateWarningsLogged int // how many of the show's

	toldNumbers map[string]bool // the lines that have been logged about which cue or trigger a number means
}

func (v *version) close() {
	v.Close()
	v.stop()
}

// prepare gives the version the renderer that it will play with.
func (v *version) prepare() {
	v.profiler.wrap(v.Show.Timeline, nil)
	v.Renderer = engine.NewRenderer(v.Show.Timeline, v.Rig.Space)
}

func (p *player) newVersion(loaded *loader.Stage, stop context.CancelFunc) *version {
	loaded.Renderer.Close()
	v := &version{Stage: loaded, stop: stop, picture: engine.NewPicture(loaded.Rig.Space.Len())}
	if p.Remote != nil || p.Director != nil {
		v.rigSum = loaded.RigSum()
		v.groups = loaded.Show.Groups()
	}
	return v
}

// swapVersion changes to a new version between two frames, unless it is a draft that would end the play, or its
// outputs cannot be opened.
func (p *player) swapVersion(next *version, elapsed float64) error {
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
		} else if p.unset[each.Name] && each.String() != each.Default { // it was loaded with a slot's value, or an older one
			_ = each.Set(each.Default) // a default always fits
		}
	}
	p.preset = p.preset.carriedTo(next.Show.Params)
	wasRemoved := p.playback.State(elapsed).Removed
	p.playback.Replace(elapsed, next.Show.Timeline, playback.Reload{HasSong: next.Show.Music != nil, SameRig: len(next.picture.R) == len(p.picture.R)})
	if p.dark.Swap(false) {
		p.playback.Seek(elapsed, p.From)
	}
	p.layers.remap(p.Show.Timeline.Layers, next.Show.Timeline.Layers)
	next.Renderer.Adopt(p.Renderer)
	p.logLastFlashes(p.version)
	if p.Director == nil {
		clear(p.flashesLogged)
	}
	p.Renderer.Close()
	p.retired = append(p.retired, p.version)
	if p.rigSum != next.rigSum {
		p.entrance.Crossfade = 0
	}
	p.version = next
	maps.DeleteFunc(p.limitedAt, func(_ string, at float64) bool { return elapsed-at > quietTime })
	p.closeRetired()
	p.announceVersion("reloaded")
	if now := p.playback.State(elapsed); now.Removed && !wasRemoved {
		p.Display.Log(fmt.Sprintf("warning: the running cue %s has been removed or renamed; the stage keeps it until the next GO", now.Cue))
	}
	return nil
}

// announceVersion notes and announces the version that plays from now on.
func (p *player) announceVersion(verb string) {
	if path := p.RigPath; path != "" {
		p.rigPath.Store(&path)
	}
	p.numberVersion()
	if p.dark.Load() || p.Director != nil {
		return
	}
	p.logEdit(p.edit, verb+" "+Summary(p.Stage), false)
	for _, warning := range p.Warnings() {
		p.logEdit(p.edit, "warning: "+warning.Error(), false)
	}
}
