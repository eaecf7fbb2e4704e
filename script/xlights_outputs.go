package script

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/format/xlights"
	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/hostname"
)

// addStreams has the display's channels sent to its controllers. sending has the settings that the rig gives for all
// of them. A controller that cannot be driven gets one warning, and the rest are sent.
func (l *rigLoader) addStreams(pos fault.Pos, display *xlights.Display, sending wiring.Receiver) {
	d := l.patch.Display
	warned := map[string]bool{}
	taken := map[destination][]wiring.Stream{}
	for _, out := range display.Outputs {
		if out.Protocol == "" || out.Count == 0 {
			continue
		}
		if !out.Active {
			if !slices.Contains(d.Idle, out.Controller) {
				d.Idle = append(d.Idle, out.Controller)
			}
			continue
		}
		stream := newStream(out, sending)
		to := destination{stream.Protocol, strings.ToLower(stream.Host), stream.Universe}
		problem, cure := checkStream(stream, taken[to])
		if problem == "" {
			taken[to] = append(taken[to], stream)
			d.Streams = append(d.Streams, stream)
		} else if !warned[out.Controller] {
			warned[out.Controller] = true
			l.warnings = append(l.warnings, fault.New(out.Pos, fmt.Sprintf("the controller %.80q is not driven: %s", out.Controller, problem), cure))
		}
	}
	if len(d.Streams) == 0 {
		l.warnings = append(l.warnings, fault.New(pos, "outputs is on, but the display has no controller to send to",
			"add a DDP, E1.31 or Art-Net controller in xLights, and keep "+xlights.NetworksFile+" beside its layout"))
	} else {
		l.warnOfUnsent(display)
	}
}

// warnOfUnsent names the models whose channels run past the last controller's.
func (l *rigLoader) warnOfUnsent(display *xlights.Display) {
	const maxNamed = 5
	last := display.Outputs[len(display.Outputs)-1]
	var names []string
	var pos fault.Pos
	for at, model := range display.Models {
		wired := &l.patch.Fixtures[len(l.patch.Fixtures)-len(display.Models)+at]
		if model.Active && model.Last >= last.First+last.Count && wired.Output == nil && wired.Network == nil {
			names = append(names, fault.Quote(model.Name))
			pos = cmp.Or(pos, model.Pos)
		}
	}
	if len(names) > maxNamed {
		names = append(names[:maxNamed], fmt.Sprintf("and %d more", len(names)-maxNamed))
	}
	if names != nil {
		l.warnings = append(l.warnings, fault.New(pos, "these models run past the last controller's channels, so they are not sent in full: "+strings.Join(names, ", "),
			"give them a controller in xLights, or make them inactive"))
	}
}

// destination is a universe of one receiver, or all the channels of a DDP receiver.
type destination struct {
	protocol wiring.Protocol
	host     string
	universe int
}

func newStream(out xlights.Output, sending wiring.Receiver) wiring.Stream {
	protocol := wiring.Protocol(out.Protocol)
	stream := wiring.Stream{
		Controller: out.Controller, Pos: out.Pos, Range: channelmap.Range{First: out.First - 1, Count: out.Count},
		Receiver: wiring.Receiver{Protocol: protocol, Host: out.Host, Port: protocols[protocol].port, Delay: sending.Delay},
	}
	if protocol == wiring.DDP {
		stream.Offset = out.Offset
		return stream
	}
	stream.Universe = out.Universe
	if protocol == wiring.SACN {
		stream.Priority = min(max(out.Priority, 0), maxPriority)
	}
	if out.Host == "" {
		stream.Interface = sending.Interface
	}
	return stream
}

// checkStream says why a stream cannot be sent, given those that go to the same place. It returns "" if it can.
func checkStream(stream wiring.Stream, others []wiring.Stream) (problem, cure string) {
	const correctIt = "correct it on the Controllers tab of xLights"
	lowest, highest := stream.Protocol.Universes()
	address, err := netip.ParseAddr(stream.Host)
	isHost := err == nil && !address.IsUnspecified() && !address.IsMulticast() || hostname.IsValid(stream.Host)
	overlaps := func(other wiring.Stream) bool {
		return other.Offset < stream.Offset+stream.Count && stream.Offset < other.Offset+other.Count
	}
	switch {
	case stream.Protocol != wiring.DDP && highest == 0:
		return fmt.Sprintf("it uses %.40s", stream.Protocol), "use DDP, E1.31 or Art-Net, or give its models outputs of their own"
	case !isHost && (stream.Host != "" || stream.Protocol != wiring.SACN):
		return fmt.Sprintf("its address is %.80q", stream.Host), correctIt
	case highest > 0 && (stream.Universe < lowest || stream.Universe > highest):
		return fmt.Sprintf("its universe %d is not from %d to %d", stream.Universe, lowest, highest), correctIt
	case highest > 0 && stream.Count > packet.UniverseChannels:
		return fmt.Sprintf("its universe %d has %d channels", stream.Universe, stream.Count), correctIt
	}
	if at := slices.IndexFunc(others, overlaps); at >= 0 {
		return fmt.Sprintf("%.80q is sent to the same address and channels", others[at].Controller), correctIt
	}
	return "", ""
}
