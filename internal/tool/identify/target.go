package identify

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/output"
	"github.com/ledseq/ledseq/parts"
)

const (
	// MostCount keeps every tenth LED, at the least duty, within about allMilliamps.
	MostCount = 10_000
	// generousCount is how many LEDs are sent to, if the bus and the supply allow.
	generousCount = 2000
	leastFPS      = 5
	// gentleGain is safe on every listed part, so naming the wrong one does no harm.
	gentleGain = 8
)

// Target is a string to identify, with wiring that has been found valid.
type Target struct {
	fixture       wiring.Fixture // as declared; with flags alone, its Count is 0
	plan          *output.Plan
	first, pixels int     // its first pixel in the picture, and the picture's size
	reach         int     // the LEDs that are sent to
	fullMilliamps float64 // of one channel, at the gain that is sent
	further       string  // how to reach more LEDs
}

func (t *Target) inRig() bool { return t.fixture.Count > 0 }

// OnPort returns a string that no rig describes. A count of 0 is as many as is reasonable.
func OnPort(partName, port string, count int) (*Target, error) {
	part, ok := parts.Lookup(partName)
	if !ok {
		return nil, fmt.Errorf("there is no part %q; %s", partName, spell.Cure(partName, parts.Names()))
	}
	return newTarget([]wiring.Fixture{wiredTo(port, wiring.Fixture{Name: "strip", Part: part})}, 0, count)
}

// InRig returns a fixture of a rig. The name may be "" where only one has an output.
func InRig(patch *wiring.Patch, name string, count int) (*Target, error) {
	var names []string
	for _, f := range patch.Fixtures {
		if isWired(f) {
			names = append(names, f.Name)
		}
	}
	if name == "" && len(names) == 1 {
		name = names[0]
	}
	at := slices.IndexFunc(patch.Fixtures, func(f wiring.Fixture) bool { return f.Name == name })
	switch {
	case at >= 0 && !isWired(patch.Fixtures[at]):
		return nil, fault.New(patch.Fixtures[at].Pos, fmt.Sprintf("'%s' is not on an spi", name), "give it one as its output, or use --part")
	case len(names) == 0:
		return nil, fault.New(fault.Pos{}, "no fixture of the rig is on an spi", "give one an output, or use --part")
	case name == "":
		return nil, fault.New(fault.Pos{}, "the rig has several fixtures, so --fixture is needed", spell.Cure("", names))
	case at < 0:
		return nil, fault.New(fault.Pos{}, fmt.Sprintf("the rig has no fixture %q", name), spell.Cure(name, names))
	}
	return newTarget(patch.Fixtures, at, count)
}

func newTarget(fixtures []wiring.Fixture, at, count int) (*Target, error) {
	f := fixtures[at]
	t := &Target{fixture: f, further: "run it again with a larger --count"}
	next := slices.IndexFunc(fixtures[at+1:], func(other wiring.Fixture) bool { return chained(f, other) })
	if next >= 0 { // any further LED is another fixture's
		t.further = fmt.Sprintf("'%s' follows it, so raise its count in the rig and run it again", fixtures[at+1+next].Name)
		if count > f.Count {
			return nil, fault.New(f.Pos, fmt.Sprintf("--count is %d, and '%s' has %d LEDs", count, f.Name, f.Count), t.further)
		}
		count = f.Count
	}
	shortest, err := t.wire(fixtures, at, 1)
	if err != nil {
		return nil, err
	}
	if count == 0 { // a longer frame gets a new warning once it is over spidev's bufsiz
		count = max(1, sort.Search(affordable(fixtures, f), func(less int) bool {
			plan, err := t.wire(fixtures, at, less+1)
			return err != nil || len(plan.Warnings) > len(shortest.Warnings) || plan.Outputs[0].MaxFPS < leastFPS
		}))
	}
	if t.plan, err = t.wire(fixtures, at, max(count, f.Count)); err != nil { // or a supply would miss some
		return nil, err
	}
	return t, nil
}

// affordable returns the most LEDs to send to. Those that may not be there count against a supply too, so
// they get only half of what it has to spare.
func affordable(fixtures []wiring.Fixture, f wiring.Fixture) int {
	if f.Supply == nil || f.Part.IdleMilliamps == 0 {
		return generousCount
	}
	spare := 1000 * f.Supply.Amps
	for _, other := range fixtures {
		if other.Supply == f.Supply {
			spare -= float64(other.Count) * other.Part.IdleMilliamps
		}
	}
	return int(min(float64(f.Count)+spare/2/f.Part.IdleMilliamps, generousCount))
}

// wire makes the target reach so many LEDs, and checks a rig of it and of what shares its chain or supply.
func (t *Target) wire(fixtures []wiring.Fixture, at, reach int) (*output.Plan, error) {
	var patch wiring.Patch
	t.reach = reach
	t.pixels = 0
	for index, f := range fixtures {
		switch {
		case index == at:
			f = plain(f, reach)
			t.first = t.pixels
			run := parts.Run{Part: f.Part}
			if f.Gain != nil {
				run.Gain = *f.Gain
			}
			t.fullMilliamps = run.FullMilliamps()
		case chained(t.fixture, f): // its gain too, since with a wrong count its words reach other LEDs
			f = plain(f, f.Count)
		case f.Supply != nil && f.Supply == t.fixture.Supply: // it is sent nothing, and still draws its idle current
			f = (wiring.Fixture{Pos: f.Pos, Name: f.Name, Count: f.Count, Part: f.Part, Supply: f.Supply, Gamma: 1})
			if f.Part.Sleeps() {
				f.SleepAfter = new(math.Inf(1))
			}
		default:
			continue
		}
		f.First, f.EndFrame = t.pixels, "zeros" // ones would light the LED after the last
		patch.Fixtures = append(patch.Fixtures, f)
		t.pixels += f.Count
	}
	return output.Check(&patch)
}

// plain takes off every correction, so that red, green, blue and grey go to the wire's channels in turn.
func plain(f wiring.Fixture, count int) wiring.Fixture {
	f.Count = count
	f.Order = "RGBW"[:len(f.Part.Order)]
	f.Gamma = 1
	f.Brightness = 1
	f.HD = new(false)
	f.Dither = false
	f.WhitePoint = nil
	f.WhiteLED = nil
	f.NoWhite = false
	if gain := min(f.Part.Gain, gentleGain); f.Gain != nil {
		f.Gain = new(min(gain, max(*f.Gain, 1)))
	} else if gain > 0 {
		f.Gain = &gain
	}
	return f
}
