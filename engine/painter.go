package engine

import (
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// planes is red, green, blue and alpha.
type planes [4][]float64

const alphaPlane = 3

// painter draws tiles of the rig for one worker. It takes a tile through every layer before it
// starts the next, so that the work stays in cache however large the rig is.
type painter struct {
	*Renderer
	kernels *vec.Scratch
	batch   Batch
	costs   *Costs // nil unless profiling
	lap     time.Time

	from, count int // the tile in hand, in rig pixels
	sheet       *sheet
	ones        []float64
	leaving     planes // the takes that a jump is fading from

	_ [128]byte // keeps the next painter off this one's cache lines
}

func newPainter(r *Renderer, worker int) *painter {
	p := &painter{Renderer: r, kernels: vec.NewScratch(), batch: Batch{Worker: worker}, ones: vec.Alloc(vec.Lanes)}
	p.sheet = newSheet(p, false)
	p.leaving.fit(vec.Lanes)
	p.kernels.Do(vec.Copy, p.ones, vec.Uniform(1))
	return p
}

func (p *painter) paint(tile int) {
	p.from = tile * vec.Lanes
	p.count = min(vec.Lanes, p.pixels-p.from)
	if p.costs != nil {
		p.lap = time.Now()
	}
	s, job := p.sheet, &p.job
	if job.planes != nil {
		s.covers = job.stack != &p.cast.root
		s.paint(job.stack, job.strokes)
		s.fillBlack()
		for plane, values := range job.planes {
			p.kernels.Clamp(values[p.from:p.from+p.count], s.below[plane])
		}
		s.covers = false
		return
	}
	for _, c := range slices.Backward(p.before) {
		p.paintTake(c)
		s.fillBlack()
		s.below, p.leaving = p.leaving, s.below
	}
	p.paintTake(p.cast)
	if p.store(); p.costs != nil {
		p.charge(&p.costs.Store)
	}
}

// paintTake paints a take, mixed with those before it.
func (p *painter) paintTake(c *cast) {
	if p.sheet.paint(&c.root, len(c.root.strokes)); c.now.Before != nil {
		p.sheet.blend(BlendNormal, &p.leaving, vec.Uniform(1-unit(c.now.Share)))
	}
}

func (p *painter) charge(account *time.Duration) {
	spent := time.Since(p.lap)
	*account += spent
	p.lap = p.lap.Add(spent)
}

func (p *painter) store() {
	switch s, job := p.sheet, &p.job; {
	case job.picture != nil:
		s.fillBlack()
		for plane, channel := range [...][]float64{job.picture.R, job.picture.G, job.picture.B} {
			p.kernels.Clamp(channel[p.from:p.from+p.count], s.below[plane])
		}
	case s.black:
		clear(job.bytes[3*p.from : 3*(p.from+p.count)])
	default:
		p.kernels.PackRGB(job.bytes[3*p.from:], s.below[0][:p.count], s.below[1], s.below[2])
	}
}
