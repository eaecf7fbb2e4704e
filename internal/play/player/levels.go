package player

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// levels is what an operator dims the picture with.
type levels struct {
	level    float64 // the master, 0..1
	blackout blackout
	// dims has a level below 1 for some fixtures and groups, by name. The map is never changed, only replaced.
	dims map[string]float64

	gains    []float64    // by pixel, the product of its dims; nil if there are none
	gainsFor *version     // the version whose rig and groups those were worked out for
	dimmer   *vec.Scratch // made on first use
}

// blackout is a switch that may take time to act. Its times are elapsed seconds.
type blackout struct {
	on            bool
	from          float64 // the share of the light that got through when it was switched
	began, length float64
}

// share returns how much of the light gets through at a time, 0..1.
func (b blackout) share(elapsed float64) float64 {
	to := 1.0
	if b.on {
		to = 0
	}
	if elapsed >= b.began+b.length || b.length == 0 {
		return to
	}
	return b.from + (to-b.from)*max(elapsed-b.began, 0)/b.length
}

func (p *player) setLevel(value string) error {
	level, ok := parseLevel(value, p.level)
	if !ok {
		return fmt.Errorf("level is given %.40q; give a number from 0 to 1, a percentage, or +0.1 or -0.1", value)
	}
	p.level = level
	if p.Director != nil {
		p.Director.NoteLevel(level)
	}
	return nil
}

// setBlackout takes on, off or toggle, and then perhaps the seconds of a fade. Seconds alone switch it on.
func (p *player) setBlackout(value string, elapsed float64) error {
	position, seconds, timed := strings.Cut(strings.ReplaceAll(value, " ", ","), ",")
	if _, isTime := timefmt.Parse(position); isTime && !timed {
		seconds = position
		position = "on"
		timed = true
	}
	on, err := parseSwitch("blackout", position, p.blackout.on)
	if err != nil {
		return err
	}
	length := p.Show.Timeline.BlackoutFade
	if timed {
		var ok bool
		length, ok = timefmt.Parse(seconds)
		if !ok {
			return fmt.Errorf("blackout is given a fade of %.40q; give seconds, such as 3", seconds)
		}
	}
	if on != p.blackout.on || timed { // a button that repeats "on" must not start the fade afresh
		p.blackout = blackout{on: on, from: p.blackout.share(elapsed), began: elapsed, length: length}
	}
	return nil
}

// setDim takes a fixture or group and its level, with =, a comma or a space between them.
func (p *player) setDim(value string) error {
	cut := strings.LastIndexAny(value, "=, ")
	if cut < 1 {
		return fmt.Errorf("dim is given %.40q; give a fixture or group and a level, as in 'dim pars 0.5'", value)
	}
	name := value[:cut]
	was, isDimmed := p.dims[name]
	if !isDimmed {
		was = 1
		if _, err := p.Show.Pixels(name); err != nil {
			return err
		}
	}
	level, ok := parseLevel(value[cut+1:], was)
	if !ok {
		return fmt.Errorf("dim is given a level of %.40q; give a number from 0 to 1, a percentage, or +0.1 or -0.1", value[cut+1:])
	}
	dims := map[string]float64{}
	maps.Copy(dims, p.dims)
	dims[name] = level
	if level == 1 {
		delete(dims, name)
	}
	p.setDims(dims)
	return nil
}

func (p *player) setDims(dims map[string]float64) {
	p.dims = dims
	p.gainsFor = nil
}

// pixelGains returns the product of each pixel's dims, or nil if there are none. A name that this version lacks dims nothing.
func (p *player) pixelGains() []float64 {
	if p.gainsFor == p.version {
		return p.gains
	}
	p.gainsFor = p.version
	p.gains = nil
	for _, name := range slices.Sorted(maps.Keys(p.dims)) {
		pixels, _ := p.Show.Pixels(name)
		if p.gains == nil && len(pixels) > 0 {
			p.gains = slices.Repeat([]float64{1}, len(p.picture.R))
		}
		for _, pixel := range pixels {
			p.gains[pixel] *= p.dims[name]
		}
	}
	return p.gains
}

// dimmedPicture applies the operator's levels to the picture, and returns it with the master level that it is at. It
// works in place, since a picture is sent only once and is then drawn afresh.
func (p *player) dimmedPicture(elapsed float64) (*engine.Picture, float64) {
	level := p.level * p.slotLevel() * p.blackout.share(math.Max(elapsed, 0))
	gains := p.pixelGains()
	if level == 1 && gains == nil {
		return p.picture, 1
	}
	if p.dimmer == nil {
		p.dimmer = vec.NewScratch()
	}
	if level != 1 {
		dimPicture(p.dimmer, p.picture, level)
	}
	dimPixels(p.dimmer, p.picture, gains)
	return p.picture, level
}

// slotLevel returns that of the playing act, mixed with that of one that is leaving. The dark has none of its own, so
// that a fade to it or from it keeps the show's.
func (p *player) slotLevel() float64 {
	now := p.entrance.Levels.orFull().Level
	if p.leaving == nil || p.leaving.entrance.Name == "" {
		return now
	}
	before := p.leaving.entrance.Levels.orFull().Level
	if p.entrance.Name == "" {
		return before
	}
	return before + (now-before)*min(p.fadeProgress(), 1)
}
