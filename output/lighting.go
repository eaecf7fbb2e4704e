package output

import (
	"math"
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/parts"
)

// strand is the LEDs of one output, or of one virtual fixture.
type strand struct {
	name      string   // the output's; "" for a virtual one
	box       *mailbox // of its output, once that is open
	words     []parts.Word
	darkSince []time.Time
	drawn     []float64 // milliamps, by supply
}

// Lighting turns pictures into what a rig's LEDs are told, within its supplies. It sends nothing.
type Lighting struct {
	lamps    []*lamp
	strands  []*strand // those of the outputs come first, in their order
	supplies []*supply
	loads    []Load
	kernels  *vec.Scratch
	curves   curves
	frame    uint32
}

// NewLighting returns the lighting of every fixture that has an output or a supply.
func (p *Plan) NewLighting() *Lighting {
	g := &Lighting{kernels: vec.NewScratch(), curves: curves{}}
	for _, s := range p.supplies {
		load := Load{Limit: math.Inf(1), Scale: 1}
		if s != nil {
			load.Name, load.Limit = s.Name, s.Amps
		}
		g.supplies = append(g.supplies, &supply{Load: load})
	}
	for _, bus := range p.buses {
		g.addStrand(bus.device(), bus.lamps)
	}
	for _, n := range p.nets {
		g.addStrand(n.name, n.lamps)
	}
	for _, l := range p.virtual {
		g.addStrand("", []lamp{l})
	}
	return g
}

func (g *Lighting) addStrand(name string, lamps []lamp) {
	count := 0
	for _, l := range lamps {
		count += l.Count
	}
	st := &strand{name: name, words: make([]parts.Word, count), darkSince: make([]time.Time, count), drawn: make([]float64, len(g.supplies))}
	g.strands, count = append(g.strands, st), 0
	for _, l := range lamps {
		l.words, l.darkSince, count = st.words[count:][:l.Count], st.darkSince[count:][:l.Count], count+l.Count
		g.curves.offer(&l)
		_, l.idle = l.run.Milliamps(l.words)
		s := g.supplies[l.supply]
		if len(s.shares) == 0 || s.shares[len(s.shares)-1].strand != st {
			s.shares = append(s.shares, share{strand: st})
		}
		own := &s.shares[len(s.shares)-1]
		g.lamps, s.lamps, own.lamps = append(g.lamps, &l), append(s.lamps, &l), append(own.lamps, &l)
		st.drawn[l.supply] += l.idle
	}
}

// adopt carries on from an earlier rig, so that a save wakes no LED and lets go of no limit.
func (g *Lighting) adopt(earlier *Lighting) {
	g.frame = earlier.frame
	for _, st := range g.strands {
		if at := slices.IndexFunc(earlier.strands, func(other *strand) bool { return other.name == st.name }); at >= 0 && st.name != "" {
			copy(st.darkSince, earlier.strands[at].darkSince)
		}
	}
	for at, s := range g.supplies[:min(len(g.supplies), len(earlier.supplies))] {
		s.Scale, s.last = earlier.supplies[at].Scale, earlier.supplies[at].last
	}
}

// held returns the most milliamps that a strand may be drawing from a supply. The frame before counts
// too, since its output may be about to take it.
func (st *strand) held(supply int) float64 {
	if st.box == nil {
		return st.drawn[supply]
	}
	return max(st.box.held(supply), st.drawn[supply])
}

// Light works a frame out. The loads are good until the next call.
func (g *Lighting) Light(picture *engine.Picture, now time.Time) []Load {
	g.frame, g.loads = g.frame+1, g.loads[:0]
	for _, l := range g.lamps {
		l.expose(picture, g.kernels)
	}
	for number, s := range g.supplies {
		for at := range s.shares {
			s.shares[at].held = s.shares[at].strand.held(number)
		}
		s.regulate(instant{now, g.frame})
		for _, sh := range s.shares {
			sh.strand.drawn[number], _ = current(sh.lamps)
		}
		g.loads = append(g.loads, s.Load)
	}
	for _, l := range g.lamps {
		l.settle(now)
	}
	return g.loads
}
