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
	cutoffSteps = 256                   // just after another runaway
	cutoffTime  = 30 * time.Millisecond // while an audience waits
)

// effort is what a shader's last plan took.
type effort struct {
	steps int
	time  time.Duration
}

func (rt *Runtime) cutoff(last effort) (cutoff wide.Cutoff) {
	if rt.vm.AfterRunaway() {
		cutoff.Steps = cutoffSteps + 2*last.steps
	}
	if rt.vm.Live() {
		cutoff.By = time.Now().Add(max(cutoffTime, 2*last.time))
	}
	return cutoff
}

// probe runs the batch that the plan was last unfit for, or as much as there is time for, and throws the
// colours away. If all goes well, the planner gets all the time that it needs.
func (p *pass) probe() error {
	indexes := p.scene.moment.Target.Field(engine.FieldIndex)[p.unfit:]
	until := time.Now().Add(cutoffTime)
	p.planner.Cutoff = wide.Cutoff{}
	for at := 0; at < min(vec.Lanes, len(indexes)) && (at == 0 || time.Now().Before(until)); at++ {
		if err := p.runPixels(int(indexes[at]), int(indexes[at]), pixelLimit.Steps); err != nil {
			p.planner.LowerLimits()
			return err
		}
	}
	return p.prepare()
}
