package engine

import (
	"slices"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// voice is what is remembered of an actor for as long as it plays without a break.
type voice struct {
	*actor
	cast  *cast
	spot  spot
	frame int // the last that it played in

	timing
	speed *Speed
	again bool

	pass  Pass // nil unless it is shading this frame
	unfit atomic.Bool
	scene stack

	// These have an entry for each of the target's pixels, after one for no pixel.
	below, last, next planes
	belowFrame        int
	records           bool // into next
}

// timing is how far a voice has come. Times are in seconds of the layer that it is in.
type timing struct {
	turn, age    float64
	heldAt, held float64 // the layer's held time when the turn began, and since then
	showHeldAt   float64 // the playhead's Held when the turn began
	// For a scene: its layer's held time in the last frame, and the sum of that at the scene's speed.
	outerHeld, innerHeld float64
	paces                []pace // the first is the clip's own
}

// voice returns an actor's voice, moved on to a time in one of its turns.
func (c *cast) voice(a *actor, at spot, turn, age float64, w when) *voice {
	v := c.voices[a]
	if v == nil {
		v = &voice{actor: a, cast: c, timing: timing{turn: turn, heldAt: w.held, showHeldAt: c.now.Held, outerHeld: w.held, paces: make([]pace, 1)}}
		if earlier := c.inherited[a.billing]; earlier != nil {
			v.inherit(earlier)
			delete(c.inherited, a.billing)
		}
		c.voices[a], c.live = v, append(c.live, v)
	}
	if turn != v.turn || age < v.age-timeSlack && c.now.Delta >= 0 {
		v.heldAt, v.showHeldAt, v.paces = w.held, c.now.Held, append(v.paces[:0], pace{})
	}
	v.again = v.frame > 0 && c.now.Delta <= 0
	v.spot, v.frame, v.turn, v.age, v.held = at, c.frame, turn, age, w.held-v.heldAt
	return v
}

func (v *voice) inherit(earlier *voice) {
	v.timing = earlier.timing
	v.paces = slices.Clone(v.paces)
	for at := range v.paces {
		v.paces[at].restart(v.age + v.held)
		v.paces[at].speed = nil
	}
	if earlier.records && len(earlier.next[0]) == v.target.Len()+1 {
		v.last, v.next, v.records = earlier.last, earlier.next, true
	}
}

// begin starts the voice's shader on this frame.
func (v *voice) begin(speed *Speed, length float64, w when) {
	c := v.cast
	time, rate, ok := v.run(speed)
	if !ok {
		return
	}
	if v.records && c.now.Delta > 0 {
		v.last, v.next = v.next, v.last
	}
	again := v.again || v.begun == c.frames // of the takes in a jump, only the newest moves a shader's state on
	v.begun = c.frames
	pass, err := v.shader.Begin(Moment{
		Target: v.target, Time: time, Delta: w.delta * rate, Length: length, Progress: v.age / length,
		ShowTime: c.now.Time, Held: c.now.Held - v.showHeldAt,
		Again: again, Workers: len(c.crew.painters), voice: v,
	})
	if c.sound(err, &v.off) {
		v.pass, c.shaded = pass, append(c.shaded, v)
	}
}

func (v *voice) end() {
	if v.pass != nil {
		v.pass.End()
		v.pass = nil
	}
}

// fit makes room for some values in each plane.
func (p *planes) fit(count int) {
	if len(p[0]) != count {
		for plane := range p {
			p[plane] = vec.Alloc(count)
		}
	}
}

// Below returns the red, green and blue of the layers under the clip's. Entry 0 is black, and the
// target's pixels follow. Call it during [Shader.Begin] or [Pass.Revise].
func (m Moment) Below() [3][]float64 {
	v := m.voice
	if v.belowFrame != v.frame && v.pass == nil {
		v.belowFrame = v.frame
		v.below.fit(v.target.Len() + 1)
		painted := v.cast.flatten(v.spot)
		for plane, values := range v.below[:alphaPlane] {
			if painted == nil {
				clear(values)
				continue
			}
			for _, run := range v.target.runs {
				copy(values[1+run.offset:][:run.count], painted[plane][run.pixel:])
			}
		}
	}
	v.below.fit(v.target.Len() + 1) // one that is first asked for in Revise comes a frame late
	return [3][]float64(v.below[:alphaPlane])
}

// Previous returns the red, green, blue and alpha that the shader gave in the frame before, clamped,
// with entries as [Moment.Below] has them. They are all 0 in the first frame that asks.
func (m Moment) Previous() [4][]float64 {
	v := m.voice
	v.last.fit(v.target.Len() + 1)
	v.next.fit(v.target.Len() + 1)
	v.records = true
	return v.last
}
