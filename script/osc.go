package script

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/osc"
	"github.com/ledseq/ledseq/internal/text/hostname"
	lua "github.com/yuin/gopher-lua"
)

const (
	maxOSCPorts    = 8
	oscAddressCure = `write it as in "/1/fader1", with no / at its end and none of ? * [ ] { }`
)

// oscWord implements osc { ... }, which declares a UDP port that takes Open Sound Control. A key that contains a
// slash is an OSC address, and its value says what that address does.
func (l *rigLoader) oscWord(L *lua.LState) int {
	table, _ := L.Get(1).(*lua.LTable)
	var addresses []string
	for _, key := range l.extractKeys(table, isOSCAddressKey) {
		addresses = append(addresses, key.String())
	}
	given := options.Read(l.VM, "osc", "port", "listen", "prefix", "feedback")
	port := wiring.OSC{Pos: given.Pos, Listen: readListen(given, 8000)}
	host := port.Listen.Addr()
	if given.Get("prefix") != lua.LFalse {
		port.Prefix = given.Text("prefix", "/ledseq")
		if !osc.IsAddress(port.Prefix) {
			given.Wrong("prefix", oscAddressCure)
		}
	}
	port.Feedback = readFeedback(given)
	for _, other := range l.patch.OSC {
		if at := other.Listen.Addr(); other.Listen.Port() == port.Listen.Port() && (at == host || at.IsUnspecified() || host.IsUnspecified()) {
			given.Fail("port", fmt.Sprintf("port %d has an osc already, on line %d", port.Listen.Port(), other.Pos.Line), "put all its addresses in that one, or use another port")
		}
	}
	if len(l.patch.OSC) == maxOSCPorts || len(addresses) > maxControls {
		given.Fail("", "the rig is over the limit of 8 OSC ports, with 1000 addresses each", "keep fewer")
	}
	for _, address := range addresses {
		at := l.findQuotedText(given.Pos, address, maxControls)
		if !osc.IsAddress(address) {
			l.Raise(at, fmt.Sprintf("%.60q is not an OSC address", address), oscAddressCure)
		}
		port.Controls = append(port.Controls, l.readControl(at, address, table.RawGetString(address)))
	}
	l.patch.OSC = append(l.patch.OSC, port)
	for _, from := range l.patch.OSC {
		target, err := netip.ParseAddrPort(from.Feedback.Target)
		if err == nil && slices.ContainsFunc(l.patch.OSC, func(to wiring.OSC) bool { return to.Listen == target }) {
			l.Raise(from.Pos, fmt.Sprintf("feedback goes to %v, which is the rig's own OSC port", target), "give the port that the remote listens on")
		}
	}
	return 0
}

// readFeedback reads the key feedback, which is a boolean, the port that senders listen on, or "HOST:PORT".
func readFeedback(given options.Table) wiring.Feedback {
	switch value := given.Get("feedback").(type) {
	case *lua.LNilType:
		return wiring.Feedback{}
	case lua.LBool:
		return wiring.Feedback{ToSenders: bool(value)}
	case lua.LNumber:
		return wiring.Feedback{ToSenders: true, Port: uint16(given.Number("feedback", 0, wholeRange(1, 65535)))}
	case lua.LString:
		host, port, _ := net.SplitHostPort(string(value)) // on an error both are ""
		if host == "localhost" {
			host = "127.0.0.1"
		}
		address, notAddress := netip.ParseAddr(host)
		isHost := notAddress == nil && !address.IsUnspecified() || hostname.IsValid(host)
		if number, err := strconv.ParseUint(port, 10, 16); err == nil && number > 0 && isHost {
			return wiring.Feedback{Target: net.JoinHostPort(host, port)}
		}
	}
	given.Wrong("feedback", `give a host and port, as in "localhost:9000"; or, to answer whoever sends, the port that they listen on, or true`)
	return wiring.Feedback{}
}

// isOSCAddressKey reports whether a key of osc is meant as an address.
func isOSCAddressKey(key lua.LValue) bool {
	name, _ := key.(lua.LString)
	return strings.Contains(string(name), "/")
}
