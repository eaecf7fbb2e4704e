package sequence

import (
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/model/dmx"
)

// reach is the part of a rig's channels that one target has.
type reach struct {
	target   *engine.Target
	pixels   []float64 // the index in the rig of each of the target's pixels, rising
	from, to int       // the channels that those pixels lie between
	wholeRig bool      // only then does a clip play the channels that no pixel owns
	controls []int     // indexes into the map's Controls
	profiled []profiledPixel
}

// profiledPixel is a pixel that is a DMX fixture with slots.
type profiledPixel struct {
	*dmx.Profile
	channel, slot int // its first of each
}

// findProfiled returns those of some pixels, which rise, that have slots.
func findProfiled(pixels []float64, channels *channelmap.Map) (found []profiledPixel) {
	for _, run := range channels.Runs {
		f := run.Format.DMX
		for pixel := run.Pixel; f != nil && pixel < run.Pixel+run.Count; pixel++ {
			if _, ok := slices.BinarySearch(pixels, float64(pixel)); ok {
				found = append(found, profiledPixel{f.Profile, run.ChannelOf(pixel), f.SlotOf(pixel)})
			}
		}
	}
	return found
}

func newReach(target *engine.Target, channels *channelmap.Map, wholeRig bool) *reach {
	r := &reach{target: target, pixels: target.Field(engine.FieldPixel), to: channels.Channels, wholeRig: wholeRig}
	for at, control := range channels.Controls {
		if _, found := slices.BinarySearch(r.pixels, float64(control.Pixel)); found {
			r.controls = append(r.controls, at)
		}
	}
	r.profiled = findProfiled(r.pixels, channels)
	if wholeRig {
		return r
	}
	r.from = channels.Channels
	r.to = 0
	first := int(r.pixels[0])
	last := int(r.pixels[len(r.pixels)-1])
	for _, run := range channels.Runs[channels.RunAt(first):] {
		if run.Pixel > last {
			break
		}
		r.from = min(r.from, run.ChannelOf(max(first, run.Pixel)))
		r.to = max(r.to, run.ChannelOf(min(last, run.Pixel+run.Count-1))+len(run.Format.Channels))
	}
	r.from = min(r.from, r.to) // if none of its pixels has channels
	return r
}

// pass is one frame of a sequence, on one target.
type pass struct {
	deck *Deck
	*reach
	channelMap *channelmap.Map
	curve      *curve
	clear      bool   // the sequence has ended, and the layers below show through
	channels   []byte // those of its reach
}

// clearBatch lets the layers below show through.
func clearBatch(b *engine.Batch) {
	b.Opaque = false
	for _, plane := range [...][]float64{b.R, b.G, b.B, b.A} {
		clear(plane[:b.Count])
	}
}

func (p *pass) Shade(b *engine.Batch) bool {
	if p.clear {
		clearBatch(b)
		return true
	}
	b.Opaque = true
	pixels := p.pixels[b.First:][:b.Count]
	runs := p.channelMap.Runs[p.channelMap.RunAt(int(pixels[0])):]
	for at := 0; at < len(pixels); {
		pixel := int(pixels[at])
		switch {
		case len(runs) > 0 && pixel >= runs[0].Pixel+runs[0].Count:
			runs = runs[1:]
		case len(runs) > 0 && pixel >= runs[0].Pixel:
			at = p.shadeRun(b, at, &runs[0])
		default: // the pixel has no channels
			b.R[at], b.G[at], b.B[at] = 0, 0, 0
			at++
		}
	}
	return true
}

// shadeRun colours a batch from an index onward, for as long as its pixels are in a run. It returns the next index.
func (p *pass) shadeRun(b *engine.Batch, at int, run *channelmap.Run) int {
	pixels := p.pixels[b.First:][:b.Count]
	end := float64(run.Pixel + run.Count)
	if run.Format == channelmap.RGB && !run.OneNode {
		levels := &p.curve.levels
		for ; at < len(pixels) && pixels[at] < end; at++ {
			rgb := p.channels[run.Channel-p.from+3*(int(pixels[at])-run.Pixel):][:3]
			b.R[at], b.G[at], b.B[at] = levels[rgb[0]], levels[rgb[1]], levels[rgb[2]]
		}
		return at
	}
	hasWhite := run.Format.Has(channelmap.White)
	for ; at < len(pixels) && pixels[at] < end; at++ {
		rgb, white := run.Format.Decode(p.channels[run.ChannelOf(int(pixels[at]))-p.from:])
		if p.curve != straight {
			rgb = [3]float64{p.curve.apply(rgb[0]), p.curve.apply(rgb[1]), p.curve.apply(rgb[2])}
			white = p.curve.apply(white)
		}
		b.R[at], b.G[at], b.B[at] = rgb[0], rgb[1], rgb[2]
		if hasWhite && b.White != nil { // a look that outlives its show may be drawn with no white
			b.White[at] = white
			b.Grey[at] = min(rgb[0], rgb[1], rgb[2])
		}
	}
	return at
}

// SetChannels passes on the channels that are no pixel's colour.
func (p *pass) SetChannels(into *engine.Direct, weight float64) {
	if p.clear {
		return
	}
	for len(into.Controls) < len(p.channelMap.Controls) {
		into.Controls = append(into.Controls, -1)
	}
	for _, at := range p.controls {
		into.Controls[at] = straight.levels[p.channels[p.channelMap.Controls[at].Channel-p.from]]
	}
	if !p.wholeRig {
		return
	}
	at := 0
	for _, lights := range p.channelMap.OtherLights {
		into.Lights = append(into.Lights, make([]float64, max(at+lights.Count-len(into.Lights), 0))...)
		for _, value := range p.channels[lights.First:][:lights.Count] {
			into.Lights[at] += weight * straight.levels[value]
			at++
		}
	}
}

// SetSlots passes on the named channels and lights of DMX fixtures.
func (p *pass) SetSlots(values []float64) {
	for _, f := range p.profiled {
		if !p.clear && f.slot+len(f.Slots) <= len(values) { // a look may outlive its show
			f.ReadSlots(values[f.slot:], p.channels[f.channel-p.from:])
		}
	}
}

func (*pass) Revise() error { return nil }

func (p *pass) End() {
	p.deck.freePasses = append(p.deck.freePasses, p)
	p.deck.openPasses--
}
