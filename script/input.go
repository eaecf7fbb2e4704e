package script

import (
	"fmt"
	"time"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sequence"
	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	lua "github.com/yuin/gopher-lua"
)

// maxInputs limits the inputs of a show, since each reads every packet that comes to its port.
const maxInputs = 32

// senderTimeout is the seconds after which a silent sender has gone, as E1.31 has it.
const senderTimeout = 2.5

// inputHandle is the handle that the word input returns.
type inputHandle struct{ sequence.Input }

func (*inputHandle) String() string { return "an input" }

// inputWord implements input { ... }, which is a shader of the pixels that another program sends.
func (l *showLoader) inputWord(L *lua.LState) int {
	given := options.Read(l.VM, "input", "protocol", "listen", "port", "universe", "universe_size", "start_channel", "channels", "gamma", "timeout")
	l.inputCount++
	if l.inputCount > maxInputs {
		given.Fail("", "the show is over the limit of 32 inputs", "keep one in a local, and use that in several clips")
	}
	in := sequence.Input{Pos: given.Pos, Width: 3}
	in.Gamma = given.Number("gamma", 1, options.Range{Low: 0.1, High: 5, Wanted: "the gamma that the sender has applied, from 0.1 to 5"})
	given.Choice("channels", "rgb", "rgbw", "fixture")
	switch given.Text("channels", "") {
	case "rgbw":
		in.Width = 4
		l.timeline.HasWhite = true
	case "fixture":
		l.mapInput(&in)
	}
	in.Stream = readStream(given, max(in.Width, 3))
	return returnHandle(L, &inputHandle{in})
}

// mapInput makes an input give each pixel the channels that it has in a sequence.
func (l *showLoader) mapInput(in *sequence.Input) {
	in.Width = 0
	in.Map = channelmap.ThreeAPixel(l.rig.Space.Len())
	if l.rig.Patch != nil { // a program may have made a rig with no wiring
		in.Map = wiring.ChannelMap(l.rig.Patch)
	}
	for pixel := range l.rig.Space.Len() {
		if !l.rig.Space.Skipped(pixel) {
			in.LEDs++
		}
	}
	l.timeline.HasWhite = l.timeline.HasWhite || in.Map.HasWhite()
}

// readStream reads where an input's channels come from. Unless it has a universe_size, a universe holds as many whole pixels
// of some width as fit, as that of an output does.
func readStream(given options.Table, width int) wiring.InputStream {
	protocol := readProtocol(given, wiring.DDP, wiring.SACN, wiring.ArtNet)
	s := wiring.InputStream{Protocol: protocol, Listen: readListen(given, uint16(protocols[protocol].port)), Timeout: readTimeout(given, senderTimeout)}
	s.Skip = int(given.Number("start_channel", 1, channelRange(protocol))) - 1
	if protocol == wiring.DDP {
		for _, key := range []string{"universe", "universe_size"} {
			if given.Has(key) {
				given.Fail(key, "ddp has no universes", "use start_channel alone")
			}
		}
		return s
	}
	s.Universe = readUniverse(given, protocol)
	s.Size = packet.UniverseChannels / width * width
	s.FirstSize = (packet.UniverseChannels - s.Skip) / width * width
	if given.Has("universe_size") {
		s.Size = int(given.Required("universe_size", wholeRange(width, packet.UniverseChannels)))
		s.FirstSize = s.Size - s.Skip
	}
	if s.FirstSize < 1 {
		given.Fail("start_channel", fmt.Sprintf("from channel %d on, the first universe has no room for a pixel", s.Skip+1), "start in the next universe")
	}
	return s
}

// readProtocol reads the key protocol, which must be one of some.
func readProtocol(given options.Table, among ...wiring.Protocol) wiring.Protocol {
	var names []string
	for _, protocol := range among {
		names = append(names, string(protocol))
	}
	if !given.Has("protocol") {
		given.Wrong("protocol", fmt.Sprintf("say how it is sent, as in protocol = %q", names[0]))
	}
	return among[given.Choice("protocol", names...)]
}

// readUniverse reads the key universe, which is the protocol's lowest by default.
func readUniverse(given options.Table, protocol wiring.Protocol) int {
	lowest, highest := protocol.Universes()
	return int(given.Number("universe", float64(lowest), wholeRange(lowest, highest)))
}

// readTimeout reads the key timeout. Its default is in seconds.
func readTimeout(given options.Table, otherwise float64) time.Duration {
	return time.Duration(float64(time.Second) * given.Number("timeout", otherwise, options.Range{Low: 0.1, High: 86400, Wanted: "seconds, from 0.1 to 86400"}))
}
