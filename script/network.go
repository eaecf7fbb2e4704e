package script

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/parts"
	lua "github.com/yuin/gopher-lua"
)

// network is what the words of the protocols return.
type network struct{ *wiring.Network }

func (n network) String() string { return "an output for " + string(n.Protocol) }

var protocols = map[wiring.Protocol]struct {
	port int
	keys []string
}{
	wiring.DDP:    {4048, nil},
	wiring.SACN:   {5568, []string{"universe", "universe_size", "multicast", "interface", "priority", "sync", "cid"}},
	wiring.ArtNet: {6454, []string{"universe", "universe_size", "sync"}},
	wiring.OPC:    {7890, []string{"channel"}},
}

// hostName has a letter in its last label, so that a mistyped address is not taken for one.
var hostName = regexp.MustCompile(`^([\w-]+\.)*[\w-]*[A-Za-z][\w-]*\.?$`)

func whole(low, high int) options.Range {
	return options.Range{Low: float64(low), High: float64(high), Whole: true, Wanted: fmt.Sprintf("a whole number from %d to %d", low, high)}
}

func channelsOf(protocol wiring.Protocol) options.Range {
	switch protocol {
	case wiring.DDP:
		return whole(1, wiring.MostDDPChannel)
	case wiring.OPC:
		return whole(1, packet.OPCChannels)
	}
	return whole(1, packet.UniverseChannels)
}

func (l *rigLoader) networkWord(protocol wiring.Protocol) lua.LGFunction {
	return func(L *lua.LState) int {
		given := options.Read(l.VM, string(protocol), slices.Concat([]string{"host", "port", "start_channel", "delay", "max_fps"}, protocols[protocol].keys)...)
		lowest, highest := protocol.Universes()
		n := &wiring.Network{
			Pos: given.Pos, StartChannel: int(given.Number("start_channel", 1, channelsOf(protocol))),
			Universe:     int(given.Number("universe", float64(lowest), whole(lowest, highest)) + given.Number("channel", 0, whole(0, 255))),
			UniverseSize: int(given.Number("universe_size", 0, whole(1, packet.UniverseChannels))),
			Receiver: wiring.Receiver{
				Protocol: protocol, Host: readHost(given), Port: int(given.Number("port", float64(protocols[protocol].port), whole(1, 65535))),
				Interface: given.Text("interface", ""), Priority: int(given.Number("priority", 100, whole(0, 200))), CID: readCID(given),
				Delay:  given.Number("delay", 0, options.Range{High: 5, Wanted: "seconds, from 0 to 5"}),
				MaxFPS: given.Number("max_fps", 0, options.Range{Low: 0.1, High: 1000, Wanted: "frames a second, from 0.1 to 1000"}),
			},
		}
		if n.Host != "" && n.Interface != "" {
			given.Fail("interface", "an interface is chosen only for multicast", "add multicast = true, or leave it out")
		}
		if protocol == wiring.SACN && given.Get("sync").Type() == lua.LTNumber {
			n.Sync = int(given.Required("sync", whole(lowest, highest)))
		} else if given.Bool("sync", false) {
			n.Sync = 1
			if protocol == wiring.SACN {
				n.Sync = n.Universe
			}
		}
		return handle(L, network{n})
	}
}

func readHost(given options.Table) string {
	if given.Bool("multicast", false) {
		if given.Has("host") {
			given.Fail("host", "this output has both a host and multicast", "keep one")
		}
		return ""
	}
	host := given.Text("host", "127.0.0.1")
	switch address, err := netip.ParseAddr(host); {
	case err == nil && address.IsMulticast():
		given.Wrong("host", "give a receiver's own address; for sACN's groups, write multicast = true")
	case err == nil && !address.IsUnspecified():
	case !hostName.MatchString(host):
		given.Wrong("host", `give just an address or a name, such as "192.168.1.50", and any port as port =`)
	}
	return host
}

func readCID(given options.Table) (cid [16]byte) {
	bytes, err := hex.DecodeString(strings.ReplaceAll(given.Text("cid", ""), "-", ""))
	copy(cid[:], bytes)
	if given.Has("cid") && (err != nil || len(bytes) != len(cid) || cid == [16]byte{}) {
		given.Wrong("cid", "give a UUID: 32 hexadecimal digits, with or without dashes")
	}
	return cid
}

// readAddress reads a fixture's own place on its network output.
func readAddress(given options.Table, f *wiring.Fixture) {
	for _, key := range []string{"universe", "start_channel", "runs"} {
		if given.Has(key) && f.Network == nil {
			given.Fail(key, key+" is set, but the fixture has no network output", "leave it out")
		} else if given.Has(key) {
			f.Keys[key] = given.At(key)
		}
	}
	if f.Network == nil {
		return
	}
	if lowest, highest := f.Network.Protocol.Universes(); given.Has("universe") && highest == 0 {
		given.Fail("universe", fmt.Sprintf("%s has no universes", f.Network.Protocol), "use start_channel alone")
	} else if given.Has("universe") {
		f.Universe = new(int(given.Required("universe", whole(lowest, highest))))
	}
	f.StartChannel = int(given.Number("start_channel", 0, channelsOf(f.Network.Protocol)))
	f.Runs = int(given.Number("runs", 1, ledCount))
}

// readChannels makes a part a DMX fixture.
func readChannels(given options.Table, p *parts.Part) {
	const cure = `list what each does, as in { "dimmer", "red", "green", "blue", 0 }, where a number is a fixed value`
	list, _ := given.Get("channels").(*lua.LTable)
	if list == nil || list.MaxN() == 0 || list.MaxN() > packet.UniverseChannels || options.HasKeys(list) {
		given.Wrong("channels", cure)
	}
	roles := []string{"red", "green", "blue", "white", "dimmer"}
	lit := false
	for at, item := range options.List(list) {
		name := strings.ToLower(item.String())
		role := slices.IndexFunc(roles, func(role string) bool { return name == role || name == role[:1] })
		if value, ok := whole(0, 255).Read(item); ok {
			p.Channels = append(p.Channels, parts.Channel{Value: byte(value)})
		} else if role >= 0 {
			p.Channels = append(p.Channels, parts.Channel{Role: parts.Role(roles[role])})
			lit = true
		} else {
			given.Fail("channels", fmt.Sprintf("channel %d is %s, which is neither a role nor a value from 0 to 255", at+1, sandbox.Describe(item)), spell.Cure(name, roles))
		}
	}
	if !lit {
		given.Fail("channels", "every channel is fixed, so a show could do nothing with it", cure)
	}
	p.Wire = parts.DMX
	p.Order = "RGB"
	if p.HasColour() && slices.Contains(p.Channels, parts.Channel{Role: parts.White}) {
		p.Order = "RGBW"
	}
}
