// Package output takes pictures to LEDs: it turns colour into light, has package parts frame it, and
// keeps each bus busy from a goroutine of its own. It knows nothing of Lua.
//
// [Check] judges a rig's wiring with no hardware, and [Plan.Open] then opens its devices.
package output

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/parts"
)

const (
	// leastHz keeps even a short frame from holding a bus for seconds.
	leastHz = 10e3
	// mostGapless is the longest transfer, in bytes, that a Pi's SPI driver does not split.
	mostGapless = 65532
	// piVolts is a Raspberry Pi's logic high.
	piVolts = 3.3
)

// Plan is wiring that has been found valid.
type Plan struct {
	Outputs  []Info
	Warnings []error
	Advice   []error // on the hardware, which is worth saying once and not at every start
	Patch    []Assignment
	buses    []*busPlan
	nets     []*netPlan
	virtual  []lamp           // the fixtures with a supply and no output
	supplies []*wiring.Supply // nil stands for the fixtures with none
}

// Info describes one output.
type Info struct {
	Name         string
	Pixels       int
	Hz           float64 // the SPI clock that is asked for; 0 on a network
	MaxFPS       float64 // counting the bytes really sent
	DatasheetFPS float64
}

type busPlan struct {
	pos         fault.Pos
	number, cs  int // /dev/spidev<number>.<cs>
	hz          float64
	lamps       []lamp
	chain       parts.Chain // a run for each fixture
	declaration *wiring.SPI
}

func (b *busPlan) device() string   { return fmt.Sprintf("/dev/spidev%d.%d", b.number, b.cs) }
func (b *busPlan) wire() parts.Wire { return b.chain[0].Part.Wire }

// gapless reports whether a pause in a frame could latch it.
func (b *busPlan) gapless() bool { return b.wire() != parts.Clocked }

// Check judges a rig's wiring, and opens nothing.
func Check(patch *wiring.Patch) (*Plan, error) {
	plan := &Plan{}
	cursors := map[*wiring.Network]*cursor{}
	for _, fixture := range patch.Fixtures {
		if err := plan.add(&fixture, cursors); err != nil {
			return nil, err
		}
	}
	for _, bus := range plan.buses {
		if err := plan.settle(bus); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(plan.settleNets(), plan.checkSupplies(patch)); err != nil {
		return nil, err
	}
	return plan, nil
}

func (p *Plan) add(f *wiring.Fixture, cursors map[*wiring.Network]*cursor) error {
	if f.Part == nil && f.Network == nil {
		return nil
	} else if f.Part == nil { // only the controller knows
		f.Part = &parts.Part{Name: "its part", Order: "RGB"}
		if len(f.Order) == 4 {
			f.Part.Order = "RGBW"
		}
	}
	run, err := p.runOf(f)
	if err != nil || f.Output == nil && f.Network == nil && f.Supply == nil {
		return err
	}
	if !slices.Contains(p.supplies, f.Supply) {
		p.supplies = append(p.supplies, f.Supply)
	}
	l := lamp{Fixture: f, run: run, supply: slices.Index(p.supplies, f.Supply)}
	if f.Network != nil {
		if cursors[f.Network] == nil {
			cursors[f.Network] = &cursor{universe: f.Network.Universe, at: f.Network.StartChannel - 1}
		}
		return p.netOf(f.Network).place(l, cursors[f.Network])
	} else if f.Output == nil {
		p.virtual = append(p.virtual, l)
		return nil
	}
	bus, err := p.busOf(f.Output)
	if err != nil {
		return err
	}
	bus.lamps, bus.chain = append(bus.lamps, l), append(bus.chain, run)
	if first := bus.lamps[0]; first.Part.Wire != run.Part.Wire {
		return fault.New(f.Pos, fmt.Sprintf("'%s' is %s (%s) and cannot share a bus with '%s', which is %s (%s)",
			f.Name, run.Part.Wire, run.Part.Name, first.Name, first.Part.Wire, first.Part.Name), "give it an spi of its own")
	}
	return nil
}

// checkSupplies refuses a supply that black would overload. Playing starts by waking every LED.
func (p *Plan) checkSupplies(patch *wiring.Patch) error {
	idle := map[*wiring.Supply]float64{}
	for _, f := range patch.Fixtures {
		if f.Supply == nil {
			continue
		} else if idle[f.Supply] += float64(f.Count) * f.Part.IdleMilliamps / 1000; f.Part.IdleMilliamps == 0 {
			p.Advice = append(p.Advice, fault.New(f.At("supply"), fmt.Sprintf("the idle current of %s is not known, so it is not counted", f.Part.Name),
				"leave about 1 mA an LED out of the supply's amps"))
		}
	}
	for _, s := range p.supplies {
		if s != nil && idle[s] >= s.Amps {
			return fault.New(s.Pos, fmt.Sprintf("this supply gives %g A, and its LEDs draw %.3g A even when black", s.Amps, idle[s]), "use a larger one, or share them among several")
		}
	}
	return nil
}

func (p *Plan) runOf(f *wiring.Fixture) (parts.Run, error) {
	part := f.Part
	run := parts.Run{Part: part, Count: f.Count, Order: strings.ToUpper(cmp.Or(f.Order, part.Order)), Gain: part.Gain, HD: part.HD, ZeroEnd: f.EndFrame == "zeros"}
	if f.HD != nil {
		run.HD = *f.HD
	}
	if f.Gain != nil {
		run.Gain = *f.Gain
	}
	wrong := func(key, problem, cure string) (parts.Run, error) { return run, fault.New(f.At(key), problem, cure) }
	if f.Network != nil {
		run.Order, run.HD, run.Relayed = strings.ToUpper(cmp.Or(f.Order, "RGBW"[:len(part.Order)])), false, true
		for _, key := range []string{"gain", "hd", "sleep_after", "end_frame"} {
			if _, given := f.Keys[key]; given {
				return wrong(key, key+" is set, but that is up to the controller", "leave it out")
			}
		}
	}
	switch {
	case part.Wire == parts.DMX && f.Output != nil:
		return wrong("", part.Name+" is a DMX fixture, which SPI cannot drive", "give it an sacn or artnet output")
	case part.Wire == parts.DMX && f.Supply != nil:
		return wrong("supply", "a DMX fixture's current is not known", "leave its supply out")
	case part.Wire == parts.DMX && f.Order != "":
		return wrong("order", "a DMX fixture's channels give its order", "leave it out")
	case len(part.Order) == 4 && (!parts.IsOrder(run.Order) || len(run.Order) != 4):
		return wrong("order", fmt.Sprintf("order is %q", f.Order), `give R, G, B and W once each, as in "GRBW"`)
	case !parts.IsOrder(run.Order) || len(run.Order) != len(part.Order):
		return wrong("order", fmt.Sprintf("order is %q", f.Order), `give R, G and B once each, as in "GRB"`)
	case run.HD && part.MaxGain == 0:
		return wrong("hd", fmt.Sprintf("hd is on, but %s has no gain", part.Name), "use dither instead")
	case (f.WhiteLED != nil || f.NoWhite) && len(part.Order) != 4:
		return wrong("white_led", fmt.Sprintf("white_led is set, but %s has no white die", part.Name), "use white_point instead")
	case f.Gain != nil && part.MaxGain == 0:
		return wrong("gain", fmt.Sprintf("gain is %d, but %s has no gain", run.Gain, part.Name), "use brightness instead")
	case run.Gain > part.MaxGain:
		return wrong("gain", fmt.Sprintf("gain %d is above the absolute maximum of %s, and would damage it", run.Gain, part.Name),
			fmt.Sprintf("use %d or less", part.MaxGain))
	case f.SleepAfter != nil && !part.Sleeps():
		return wrong("sleep_after", fmt.Sprintf("sleep_after is set, but %s cannot sleep", part.Name), "leave it out")
	case f.EndFrame == "ones" && !part.EndsInOnes():
		return wrong("end_frame", fmt.Sprintf(`end_frame is "ones", which would light a surplus %s`, part.Name), "leave it out")
	case run.Gain > part.Gain:
		p.Warnings = append(p.Warnings, fault.New(f.At("gain"), fmt.Sprintf("gain %d is above what the datasheet of %s advises for heat", run.Gain, part.Name),
			fmt.Sprintf("use %d or less, or cool it", part.Gain)))
	}
	return run, nil
}

func (p *Plan) busOf(spi *wiring.SPI) (*busPlan, error) {
	if at := slices.IndexFunc(p.buses, func(b *busPlan) bool { return b.declaration == spi }); at >= 0 {
		return p.buses[at], nil
	}
	bus := &busPlan{pos: spi.Pos, hz: spi.Hz, declaration: spi}
	match := regexp.MustCompile(`^(?:/dev/spidev|spidev|SPI)(\d{1,4}\.\d{1,2})$`).FindStringSubmatch(spi.Port)
	if match == nil {
		return nil, fault.New(spi.Pos, fmt.Sprintf("port is %q", spi.Port), `name an SPI device, such as "/dev/spidev0.0"`)
	}
	if _, err := fmt.Sscanf(match[1], "%d.%d", &bus.number, &bus.cs); err != nil {
		return nil, err
	}
	for _, other := range p.buses {
		if other.number == bus.number { // LEDs have no chip select, so they would get both
			return nil, fault.New(spi.Pos, fmt.Sprintf("%s has the same pins as the spi of line %d", bus.device(), other.pos.Line),
				"keep one spi in a local, and give that to each fixture of the chain")
		}
	}
	p.buses = append(p.buses, bus)
	return bus, nil
}

// settle chooses a bus's clock, and checks what depends on it.
func (p *Plan) settle(bus *busPlan) error {
	if bus.hz = cmp.Or(bus.hz, bus.chain.DefaultHz()); bus.hz == 0 {
		return fault.New(bus.pos, "no clock fits the timing of all the parts on this bus", "give each part an spi of its own")
	} else if bus.hz < leastHz {
		return fault.New(bus.pos, fmt.Sprintf("hz is %g, which is too slow for LEDs", bus.hz), "give it in Hz, as in hz = 4e6")
	}
	for _, run := range bus.chain {
		if part := run.Part; !part.Takes(bus.hz) && bus.wire() == parts.SingleWire {
			return fault.New(bus.pos, fmt.Sprintf("a clock of %g MHz does not fit the timing of %s", bus.hz/1e6, part.Name), "leave hz out")
		} else if !part.Takes(bus.hz) {
			return fault.New(bus.pos, fmt.Sprintf("a clock of %g MHz is above the %g MHz that %s allows", bus.hz/1e6, part.MaxHz/1e6, part.Name),
				fmt.Sprintf("set hz to %ge6 or less", part.MaxHz/1e6))
		}
	}
	if !bus.chain.Takes(bus.hz) {
		return fault.New(bus.pos, "the parts on this bus need different codes", "give each part an spi of its own")
	}
	if first := bus.lamps[0]; first.Part.LogicVolts > piVolts && !bus.declaration.LevelShifter { // each LED drives the next
		p.Advice = append(p.Advice, fault.New(bus.pos, fmt.Sprintf("%s needs %g V for a logic high, and a Pi gives 3.3", first.Part.Name, first.Part.LogicVolts),
			"put a level shifter such as a 74AHCT125 before '"+first.Name+"', and say level_shifter = true here"))
	}
	if size := bus.chain.FrameBytes(bus.hz); bus.gapless() && size > mostGapless {
		return fault.New(bus.pos, fmt.Sprintf("%d %s LEDs need %d bytes a frame, and a Pi sends at most %d without a gap", bus.chain.Len(), bus.wire(), size, mostGapless),
			"spread them over more buses")
	} else if err := bus.fitsBuffer(systemBufsiz()); err != nil {
		p.Warnings = append(p.Warnings, err)
	}
	p.Outputs = append(p.Outputs, Info{
		Name: bus.device(), Pixels: bus.chain.Len(), Hz: bus.hz, MaxFPS: bus.chain.MaxFPS(bus.hz), DatasheetFPS: bus.chain.DatasheetFPS(bus.hz),
	})
	return nil
}

// fitsBuffer refuses a frame that would have to be split, where the pause can latch it.
func (b *busPlan) fitsBuffer(bufsiz int) error {
	if size := b.chain.FrameBytes(b.hz); b.gapless() && size > bufsiz {
		return fault.New(b.pos, fmt.Sprintf("%d %s LEDs need %d bytes in one transfer, and spidev's bufsiz is %d", b.chain.Len(), b.wire(), size, bufsiz),
			"add spidev.bufsiz=65536 to the one line of /boot/firmware/cmdline.txt, after a space, and reboot")
	}
	return nil
}
