package inspect

import (
	"fmt"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
)

// Input is what another program is to send for one of a show's inputs.
type Input struct {
	Protocol     string `json:"protocol"`
	Listen       string `json:"listen"`
	Universe     *int   `json:"universe"`      // the first; nil for DDP
	Universes    int    `json:"universes"`     // 0 for DDP
	UniverseSize int    `json:"universe_size"` // 0 for DDP
	StartChannel int    `json:"start_channel"`
	Channels     int    `json:"channels"`

	name   string
	pixels int // 0 if they differ in their channels
}

// describeInputs lists a stage's inputs, and warns of any that needs more universes than its protocol has.
func describeInputs(s *loader.Stage) (list []Input, warnings []error) {
	list = []Input{}
	for _, in := range s.Inputs {
		stream := in.Stream
		described := Input{Protocol: string(stream.Protocol), Listen: stream.Listen.String(), StartChannel: stream.Skip + 1, Channels: in.Channels, name: stream.String()}
		if in.Width > 0 {
			described.pixels = in.Channels / in.Width
		}
		if stream.Protocol != wiring.DDP {
			described.Universe = &stream.Universe
			described.Universes = stream.Universes(in.Channels)
			described.UniverseSize = stream.Size
			if _, highest := stream.Protocol.Universes(); stream.Universe+described.Universes-1 > highest {
				warnings = append(warnings, fault.New(in.Pos, fmt.Sprintf("this input passes universe %d, so its last pixels stay clear", highest), "start at a lower one"))
			}
		}
		list = append(list, described)
	}
	return list, warnings
}

func (in Input) describe() string {
	text := in.name + ": "
	if in.pixels > 0 {
		text += spell.Count(in.pixels, "pixel") + ", "
	}
	text += spell.Count(in.Channels, "channel")
	if in.Universes > 1 {
		text += fmt.Sprintf(", in %d universes of %d", in.Universes, in.UniverseSize)
	}
	return text
}
