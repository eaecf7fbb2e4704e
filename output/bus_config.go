package output

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/parts"
)

const (
	// minHz keeps even a short frame from holding a bus for seconds.
	minHz = 10e3
	// maxGapless is the longest transfer, in bytes, that a Pi's SPI driver does not split.
	maxGapless = 65532
	// piVolts is a Raspberry Pi's logic high.
	piVolts = 3.3
)

// busConfig is one SPI bus, and the fixtures that are chained on it.
type busConfig struct {
	pos         fault.Pos
	number, cs  int // /dev/spidev<number>.<cs>
	hz          float64
	fixtures    []litFixture
	chain       parts.Chain // a run for each fixture
	declaration *wiring.SPI
}

func (b *busConfig) device() string   { return fmt.Sprintf("/dev/spidev%d.%d", b.number, b.cs) }
func (b *busConfig) wire() parts.Wire { return b.chain[0].Part.Wire }

// gapless reports whether a pause in a frame could latch it.
func (b *busConfig) gapless() bool { return b.wire() != parts.Clocked }

// busOf returns the configuration for an spi of the rig, and adds one if it is new.
func (p *Plan) busOf(spi *wiring.SPI) (*busConfig, error) {
	if at := slices.IndexFunc(p.buses, func(b *busConfig) bool { return b.declaration == spi }); at >= 0 {
		return p.buses[at], nil
	}
	bus := &busConfig{pos: spi.Pos, hz: spi.Hz, declaration: spi}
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

// chooseClock sets hz if the rig gives none, and checks that every part on the bus can take it.
func (b *busConfig) chooseClock() error {
	b.hz = cmp.Or(b.hz, b.chain.DefaultHz())
	if b.hz == 0 {
		return fault.New(b.pos, "no clock fits the timing of all the parts on this bus", "give each part an spi of its own")
	}
	if b.hz < minHz {
		return fault.New(b.pos, fmt.Sprintf("hz is %g, which is too slow for LEDs", b.hz), "give it in Hz, as in hz = 4e6")
	}
	for _, run := range b.chain {
		if part := run.Part; !part.Takes(b.hz) && b.wire() == parts.SingleWire {
			return fault.New(b.pos, fmt.Sprintf("a clock of %g MHz does not fit the timing of %s", b.hz/1e6, part.Name), "leave hz out")
		} else if !part.Takes(b.hz) {
			return fault.New(b.pos, fmt.Sprintf("a clock of %g MHz is above the %g MHz that %s allows", b.hz/1e6, part.MaxHz/1e6, part.Name),
				fmt.Sprintf("set hz to %ge6 or less", part.MaxHz/1e6))
		}
	}
	if !b.chain.Takes(b.hz) {
		return fault.New(b.pos, "the parts on this bus need different codes", "give each part an spi of its own")
	}
	return nil
}

// checkBus chooses a bus's clock, checks what depends on it, and adds the bus to the plan's Outputs.
func (p *Plan) checkBus(bus *busConfig) error {
	if err := bus.chooseClock(); err != nil {
		return err
	}
	if first := bus.fixtures[0]; first.Part.LogicVolts > piVolts && !bus.declaration.LevelShifter { // each LED drives the next
		p.Advice = append(p.Advice, fault.New(bus.pos, fmt.Sprintf("%s needs %g V for a logic high, and a Pi gives 3.3", first.Part.Name, first.Part.LogicVolts),
			"put a level shifter such as a 74AHCT125 before '"+first.Name+"', and say level_shifter = true here"))
	}
	if size := bus.chain.FrameBytes(bus.hz); bus.gapless() && size > maxGapless {
		return fault.New(bus.pos, fmt.Sprintf("%d %s LEDs need %d bytes a frame, and a Pi sends at most %d without a gap", bus.chain.Len(), bus.wire(), size, maxGapless),
			"spread them over more buses")
	}
	if err := bus.fitsBuffer(systemBufsiz()); err != nil {
		p.Warnings = append(p.Warnings, err)
	}
	p.Outputs = append(p.Outputs, Info{
		Name: bus.device(), Pixels: bus.chain.Len(), Hz: bus.hz, MaxFPS: bus.chain.MaxFPS(bus.hz), DatasheetFPS: bus.chain.DatasheetFPS(bus.hz),
	})
	return nil
}

// fitsBuffer refuses a frame that would have to be split, where the pause can latch it.
func (b *busConfig) fitsBuffer(bufsiz int) error {
	if size := b.chain.FrameBytes(b.hz); b.gapless() && size > bufsiz {
		return fault.New(b.pos, fmt.Sprintf("%d %s LEDs need %d bytes in one transfer, and spidev's bufsiz is %d", b.chain.Len(), b.wire(), size, bufsiz),
			"add spidev.bufsiz=65536 to the one line of /boot/firmware/cmdline.txt, after a space, and reboot")
	}
	return nil
}
