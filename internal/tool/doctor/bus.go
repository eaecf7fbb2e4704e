package doctor

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/parts"
)

// bus is what a rig asks of one SPI bus. With no rig, it has no wire and no frame.
type bus struct {
	number, cs int
	wire       parts.Wire
	frame      int // bytes
}

func (b bus) device() string   { return fmt.Sprintf("/dev/spidev%d.%d", b.number, b.cs) }
func (b bus) singleWire() bool { return b.wire == parts.SingleWire }

// busesOf is all that knows what kinds of output there are. Only SPI needs anything of the Pi.
func busesOf(rig *loader.Stage) (buses []bus) {
	var declared []*wiring.SPI
	chains := map[*wiring.SPI]parts.Chain{}
	for _, f := range rig.Rig.Patch.Fixtures {
		if f.Output == nil {
			continue
		} else if !slices.Contains(declared, f.Output) {
			declared = append(declared, f.Output)
		}
		chains[f.Output] = append(chains[f.Output], parts.Run{Part: f.Part, Count: f.Count, Order: f.Part.Order, ZeroEnd: f.EndFrame == "zeros"})
	}
	for _, spi := range declared {
		chain := chains[spi]
		b := bus{wire: chain[0].Part.Wire}
		_, _ = fmt.Sscanf(strings.TrimLeftFunc(spi.Port, func(r rune) bool { return !unicode.IsDigit(r) }), "%d.%d", &b.number, &b.cs) // the plan has checked it
		for _, out := range rig.Plan.Outputs {
			if out.Name == b.device() {
				b.frame = chain.FrameBytes(out.Hz)
			}
		}
		buses = append(buses, b)
	}
	return buses
}
