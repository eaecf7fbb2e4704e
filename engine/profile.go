package engine

import "time"

// Costs is where the time of some frames went, summed over all cores.
type Costs struct {
	Layers []LayerCosts
	Store  time.Duration // clamping and rounding the finished picture
}

// LayerCosts is the time that one layer took in each stage.
type LayerCosts struct {
	Begin, Shade, Blend time.Duration
}

// Profile calls frames, and returns the costs of what it renders. Timing slows those frames down.
func (r *Renderer) Profile(frames func()) Costs {
	newCosts := func() *Costs { return &Costs{Layers: make([]LayerCosts, len(r.timeline.layers))} }
	total := newCosts()
	r.costs = total
	for _, w := range r.pool.workers {
		w.costs = newCosts()
	}
	frames()
	for _, w := range r.pool.workers {
		total.Store += w.costs.Store
		for l, layer := range w.costs.Layers {
			total.Layers[l].Shade += layer.Shade
			total.Layers[l].Blend += layer.Blend
		}
		w.costs = nil
	}
	r.costs = nil
	return *total
}
