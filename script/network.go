package script

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/text/hostname"
	lua "github.com/yuin/gopher-lua"
)

// networkHandle is the handle that the words ddp, sacn, artnet and opc return.
type networkHandle struct{ *wiring.Network }

func (n networkHandle) String() string { return "an output for " + string(n.Protocol) }

// protocols has each network protocol's default port, and the keys that its word takes besides the common ones.
var protocols = map[wiring.Protocol]struct {
	port int
	keys []string
}{
	wiring.DDP:    {4048, nil},
	wiring.SACN:   {5568, []string{"universe", "universe_size", "multicast", "interface", "priority", "sync", "cid"}},
	wiring.ArtNet: {6454, []string{"universe", "universe_size", "sync"}},
	wiring.OPC:    {7890, []string{"channel"}},
}

const maxPriority = 200 // of sACN

var delayRange = options.Range{High: 5, Wanted: "seconds, from 0 to 5"}

// channelRange returns the values that start_channel may have in a protocol.
func channelRange(protocol wiring.Protocol) options.Range {
	switch protocol {
	case wiring.DDP:
		return wholeRange(1, wiring.MaxDDPChannel)
	case wiring.OPC:
		return wholeRange(1, packet.OPCChannels)
	}
	return wholeRange(1, packet.UniverseChannels)
}

// newNetworkWord returns the word that declares an output of a protocol, such as ddp { ... }.
func (l *rigLoader) newNetworkWord(protocol wiring.Protocol) lua.LGFunction {
	return func(L *lua.LState) int {
		given := options.Read(l.VM, string(protocol), slices.Concat([]string{"host", "port", "start_channel", "delay", "max_fps"}, protocols[protocol].keys)...)
		lowest, highest := protocol.Universes()
		n := &wiring.Network{
			Pos: given.Pos, StartChannel: int(given.Number("start_channel", 1, channelRange(protocol))),
			Universe:     int(given.Number("universe", float64(lowest), wholeRange(lowest, highest)) + given.Number("channel", 0, wholeRange(0, 255))),
			UniverseSize: int(given.Number("universe_size", 0, wholeRange(1, packet.UniverseChannels))),
			Receiver: wiring.Receiver{
				Protocol: protocol, Host: readHost(given), Port: int(given.Number("port", float64(protocols[protocol].port), wholeRange(1, 65535))),
				Interface: given.Text("interface", ""), Priority: int(given.Number("priority", 100, wholeRange(0, maxPriority))), CID: readCID(given),
				Delay:  given.Number("delay", 0, delayRange),
				MaxFPS: given.Number("max_fps", 0, options.Range{Low: 0.1, High: 1000, Wanted: "frames a second, from 0.1 to 1000"}),
			},
		}
		if n.Host != "" && n.Interface != "" {
			given.Fail("interface", "an interface is chosen only for multicast", "add multicast = true, or leave it out")
		}
		// sACN synchronises on a universe, which is the output's own for sync = true. Art-Net is just on or off.
		if protocol == wiring.SACN && given.Get("sync").Type() == lua.LTNumber {
			n.Sync = int(given.Required("sync", wholeRange(lowest, highest)))
		} else if given.Bool("sync", false) {
			n.Sync = 1
			if protocol == wiring.SACN {
				n.Sync = n.Universe
			}
		}
		return returnHandle(L, networkHandle{n})
	}
}

// readHost returns the receiver's address or name, which is 127.0.0.1 by default, or "" for multicast.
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
	case !hostname.IsValid(host):
		given.Wrong("host", `give just an address or a name, such as "192.168.1.50", and any port as port =`)
	}
	return host
}

// readCID reads the UUID by which an sACN source identifies itself. It returns zeros if none is given.
func readCID(given options.Table) (cid [16]byte) {
	bytes, err := hex.DecodeString(strings.ReplaceAll(given.Text("cid", ""), "-", ""))
	copy(cid[:], bytes)
	if given.Has("cid") && (err != nil || len(bytes) != len(cid) || cid == [16]byte{}) {
		given.Wrong("cid", "give a UUID: 32 hexadecimal digits, with or without dashes")
	}
	return cid
}

// readAddress reads the keys universe, start_channel and runs, which say where a fixture is on its network output.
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
		f.Universe = new(int(given.Required("universe", wholeRange(lowest, highest))))
	}
	f.StartChannel = int(given.Number("start_channel", 0, channelRange(f.Network.Protocol)))
	f.Runs = int(given.Number("runs", 1, ledCountRange))
}
