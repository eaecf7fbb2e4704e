package shade

import (
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/lua/wide"
)

// The planner cannot tell a loop that never ends from a long one, and takes long to reach its own
// bounds. So when a frame is pressed for time it gives up early, and the machine tries some pixels.
const (
	hastySteps = 256                   // just after another runaway
	hastyTime  = 30 * time.Millisecond // while an audience waits
)

// effort is what a shader's last plan took.
type effort struct {
	steps int
	time  time.Duration
}

func (rt *Runtime) haste(last effort) (haste wide.Haste) {
	if rt.vm.Wary() {
		haste.Steps = hastySteps + 2*last.steps
	}
	if rt.vm.Live() {
		haste.By = time.Now().Add(max(hastyTime, 2*last.time))
	}
	return haste
}

// probe runs the batch that the plan was last unfit for, or as much as there is time for, and throws the
// colours away. If all goes well, the planner gets all the time that it needs.
func (p *pass) probe() error {
	indexes, until := p.scene.moment.Target.Field(engine.FieldIndex)[p.unfit:], time.Now().Add(hastyTime)
	p.planner.Haste = wide.Haste{}
	for at := 0; at < min(vec.Lanes, len(indexes)) && (at == 0 || time.Now().Before(until)); at++ {
		if err := p.runPixels(int(indexes[at]), int(indexes[at]), pixelLimit.Steps); err != nil {
			p.planner.LowerLimits()
			return err
		}
	}
	return p.prepare()
}
