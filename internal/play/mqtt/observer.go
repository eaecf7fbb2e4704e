package mqtt

import (
	"fmt"
	"maps"
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/format/presets"
	"github.com/ledseq/ledseq/internal/play/homeassistant"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/output"
)

const (
	meterGap   = 10 * time.Second // between readings of the meters, each of which Home Assistant stores
	presetsGap = 5 * time.Second  // between reads of the presets, in case another program has changed them
)

// observer adds to the player's snapshots what takes time or a disk to learn.
type observer struct {
	meters    homeassistant.Meters // the last reading
	meteredAt time.Time
	sums      homeassistant.Meters // of the snapshots since then
	count     float64

	presets        []string
	presetsPath    string
	presetsVersion int
	presetsReadAt  time.Time
}

func (o *observer) view(s *player.Snapshot, light *homeassistant.Light) homeassistant.View {
	o.meter(s)
	o.readPresets(s)
	return homeassistant.View{Snapshot: s, Presets: o.presets, Problem: fault.Printable(problemOf(s)), Meters: o.meters, Light: light.State(s)}
}

// meter adds a snapshot to the sums. It takes a reading when that is due, or at once if the rig has other supplies.
func (o *observer) meter(s *player.Snapshot) {
	amps := map[string]float64{}
	for _, load := range s.Loads {
		amps[load.Name] += load.Amps
	}
	isNewRig := !maps.EqualFunc(amps, o.meters.Amps, func(_, _ float64) bool { return true })
	if isNewRig || o.count == 0 {
		o.sums = homeassistant.Meters{Amps: map[string]float64{}}
		o.count = 0
	}
	o.count++
	o.sums.FPS += s.FPS
	for supply, each := range amps {
		o.sums.Amps[supply] += each
	}
	if !isNewRig && time.Since(o.meteredAt) < meterGap {
		return
	}
	o.meters = homeassistant.Meters{FPS: math.Round(10*o.sums.FPS/o.count) / 10, Amps: map[string]float64{}}
	for supply, sum := range o.sums.Amps {
		o.meters.Amps[supply] = math.Round(100*sum/o.count) / 100
	}
	o.meteredAt = time.Now()
	o.count = 0
}

// readPresets keeps the names that it has while the file is broken, so that a slip in an edit removes no entity.
func (o *observer) readPresets(s *player.Snapshot) {
	path := s.Stage.PresetsPath
	if len(s.Params) == 0 {
		path = ""
	}
	if path == o.presetsPath && s.PresetsVersion == o.presetsVersion && time.Since(o.presetsReadAt) < presetsGap {
		return
	}
	if path != o.presetsPath {
		o.presets = nil
	}
	o.presetsPath = path
	o.presetsVersion = s.PresetsVersion
	o.presetsReadAt = time.Now()
	if path == "" {
		return
	}
	list, err := presets.Read(path)
	if err != nil {
		return
	}
	o.presets = nil
	for _, each := range list {
		o.presets = append(o.presets, each.Name)
	}
}

// problemOf returns the first thing that is wrong, with its reason, or "".
func problemOf(s *player.Snapshot) string {
	for at, health := range s.Health {
		if health != output.Working && at < len(s.Stage.Plan.Outputs) {
			return fmt.Sprintf("%s %s: %s", s.Stage.Plan.Outputs[at].Name, health, s.Problems[at])
		}
	}
	if len(s.Errors) > 0 {
		return s.Errors[0].Error()
	}
	for _, each := range s.Services {
		if each.State != output.Working {
			return fmt.Sprintf("%s %s: %s", each.Name, each.State, each.Problem)
		}
	}
	if s.Slow != "" {
		return "the show is slow: " + s.Slow
	}
	return ""
}
