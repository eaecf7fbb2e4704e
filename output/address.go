package output

import (
	"cmp"
	"fmt"
	"math"
	"net"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/parts"
)

// unboundFPS stands for no bound: no show may ask for more.
const unboundFPS = 1000

// Assignment is some of a fixture's channels, at their place on a network output.
type Assignment struct {
	Fixture, Output string
	Universe        *int // or OPC's channel; nil for DDP
	First, Last     int  // channels, from 1
}

// netPlan is all that is sent to one receiver.
type netPlan struct {
	wiring.Receiver
	name   string
	pos    fault.Pos
	lamps  []lamp
	pieces []piece
	size   int // all its lamps' channels, end to end
	blocks []block
}

// piece is a stretch of those channels, and where it goes.
type piece struct {
	*wiring.Fixture
	from, count  int
	universe, at int  // at counts from 0
	white        bool // its pixels have four channels
	block        int
}

// block is what one packet of sACN, Art-Net or OPC holds, or a run of them of DDP.
type block struct {
	universe, at, length int
	white                bool
}

// cursor is the next free channel of an output.
type cursor struct {
	universe, at int
	follows      bool // a fixture, and so may move on to the next universe
}

func (n *netPlan) address() string { return net.JoinHostPort(n.Host, strconv.Itoa(n.Port)) }

// endpoint is the same for outputs that reach one receiver.
func (n *netPlan) endpoint() string {
	if n.Host == "" {
		return strings.TrimSpace(fmt.Sprint(n.Protocol, " multicast:", n.Port, " ", n.Interface))
	}
	return fmt.Sprint(n.Protocol, " ", n.address())
}

func (p *Plan) netOf(output *wiring.Network) *netPlan {
	twins := 0
	for _, n := range p.nets {
		if n.Receiver == output.Receiver {
			return n
		} else if n.Protocol == output.Protocol && n.Port == output.Port && n.Host == output.Host && n.Interface == output.Interface {
			twins++
		}
	}
	n := &netPlan{Receiver: output.Receiver, pos: output.Pos}
	if n.name = n.endpoint(); twins > 0 {
		n.name += fmt.Sprint(" #", twins+1)
	}
	p.nets = append(p.nets, n)
	return n
}

// place gives a lamp the channels that follow the cursor, or those that it asks for.
func (n *netPlan) place(l lamp, next *cursor) error {
	f, width := l.Fixture, l.run.Width()
	if f.Universe != nil {
		*next = cursor{universe: *f.Universe}
	}
	if f.StartChannel > 0 {
		next.at, next.follows = f.StartChannel-1, false
	}
	_, highest := n.Protocol.Universes()
	size, pixel := math.MaxInt32, width
	if highest > 0 {
		if size = cmp.Or(f.Network.UniverseSize, packet.UniverseChannels); f.Network.UniverseSize > 0 && f.Part.Wire != parts.DMX {
			pixel = 1
		}
		if pixel > size || !next.follows && next.at+pixel > size {
			return fault.New(f.At("start_channel"), fmt.Sprintf("'%s' starts at channel %d and needs %d there, and the universe ends at %d", f.Name, next.at+1, pixel, size),
				"start it earlier, or in the next universe")
		}
	}
	if n.Protocol == wiring.DDP && f.Count > (wiring.MostDDPChannel-next.at)/width {
		return fault.New(f.At("start_channel"), fmt.Sprintf("'%s' runs past channel %d, the last that ledseq sends over DDP", f.Name, wiring.MostDDPChannel), "start at a lower one")
	}
	for left := f.Count * width; left > 0; {
		count := min(left, (size-next.at)/pixel*pixel)
		if count <= 0 {
			*next = cursor{universe: next.universe + 1}
			continue
		} else if highest > 0 && next.universe > highest {
			return fault.New(f.At("universe"), fmt.Sprintf("'%s' runs past universe %d, the last that %s has", f.Name, highest, n.Protocol), "start at a lower one")
		}
		n.pieces = append(n.pieces, piece{Fixture: f, from: n.size, count: count, universe: next.universe, at: next.at, white: width == 4 && f.Part.Wire != parts.DMX})
		left, n.size, next.at = left-count, n.size+count, next.at+count
	}
	n.lamps, next.follows = append(n.lamps, l), true
	switch {
	case n.Protocol == wiring.OPC && n.pieces[len(n.pieces)-1].white:
		return fault.New(f.Pos, fmt.Sprintf("'%s' is RGBW, which OPC cannot carry", f.Name), "use ddp, sacn or artnet")
	case n.Protocol == wiring.OPC && next.at > packet.OPCChannels:
		return fault.New(f.Pos, fmt.Sprintf("'%s' runs past pixel 21,845, the last of an OPC channel", f.Name), "spread the pixels over several channels")
	}
	return nil
}

// settleNets refuses overlaps, and works out each receiver's packets and rate.
func (p *Plan) settleNets() error {
	type owned struct {
		*piece
		net *netPlan
	}
	receivers, endpoints := map[string][]owned{}, []string{}
	for _, n := range p.nets {
		endpoint := strings.Replace(strings.ToLower(n.endpoint()), " localhost:", " 127.0.0.1:", 1)
		if receivers[endpoint] == nil {
			endpoints = append(endpoints, endpoint)
		}
		for at := range n.pieces {
			receivers[endpoint] = append(receivers[endpoint], owned{&n.pieces[at], n})
		}
	}
	for _, endpoint := range endpoints {
		pieces := receivers[endpoint]
		slices.SortStableFunc(pieces, func(a, b owned) int { return cmp.Or(a.universe-b.universe, a.at-b.at) })
		for at, next := range pieces {
			if at > 0 {
				if err := next.net.clash(next.piece, pieces[at-1].piece, pieces[at-1].net == next.net); err != nil {
					return err
				}
			}
			next.net.gather(next.piece)
		}
	}
	for _, n := range p.nets {
		p.describe(n)
	}
	return nil
}

// clash compares a piece with the one before it in order of address.
func (n *netPlan) clash(next, before *piece, together bool) error {
	where, later := "", next.Fixture
	if _, highest := n.Protocol.Universes(); highest > 0 {
		where = fmt.Sprintf(" of universe %d", next.universe)
	} else if n.Protocol == wiring.OPC {
		where = fmt.Sprintf(" of OPC channel %d", next.universe)
	}
	if before.First > next.First {
		later = before.Fixture
	}
	switch {
	case n.Protocol == wiring.OPC && before.universe == 0 && next.universe != 0:
		return fault.New(later.Pos, fmt.Sprintf("'%s' is on OPC channel 0, which is every channel, and so '%s' too", before.Name, next.Name), "give each output a channel from 1")
	case before.universe != next.universe:
	case before.at+before.count > next.at:
		return fault.New(later.Pos, fmt.Sprintf("'%s' and '%s' both have channel %d%s on %s", before.Name, next.Name, next.at+1, where, n.endpoint()),
			"keep one output in a local and give it to both, or set a start_channel or universe")
	case !together && n.Protocol != wiring.DDP:
		return fault.New(later.Pos, fmt.Sprintf("'%s' and '%s' share the packets%s, and their outputs differ", before.Name, next.Name, where),
			"keep one output in a local, and give it to both")
	}
	return nil
}

// gather puts the next piece, in order of address, in a block. DDP alone can leave a gap unsent.
func (n *netPlan) gather(p *piece) {
	last, start := len(n.blocks)-1, block{universe: p.universe}
	if n.Protocol == wiring.DDP {
		start.at, start.white = p.at, p.white
	}
	if last < 0 || n.blocks[last].universe != p.universe || n.blocks[last].white != start.white || start.at > n.blocks[last].at+n.blocks[last].length {
		n.blocks, last = append(n.blocks, start), last+1
	}
	p.block, n.blocks[last].length = last, p.at+p.count-n.blocks[last].at
}

func (p *Plan) describe(n *netPlan) {
	info := Info{Name: n.name, DatasheetFPS: unboundFPS}
	for _, l := range n.lamps {
		longest, runs := l.run, max(l.Runs, 1)
		if longest.Count = (l.Count + runs - 1) / runs; l.Part.Wire != "" {
			info.DatasheetFPS = min(info.DatasheetFPS, longest.RelayedFPS())
		}
		if info.Pixels += l.Count; l.Part.Gain > 0 && l.Part.Gain < 31 {
			p.Advice = append(p.Advice, fault.New(l.Pos, fmt.Sprintf("the controller chooses the gain of %s, whose datasheet allows %d of 31", l.Part.Name, l.Part.Gain),
				"make sure that it is set no higher"))
		}
	}
	info.MaxFPS = cmp.Or(n.MaxFPS, info.DatasheetFPS)
	p.Outputs = append(p.Outputs, info)
	for _, each := range n.pieces {
		assigned := Assignment{Fixture: each.Name, Output: n.name, First: each.at + 1, Last: each.at + each.count}
		if n.Protocol != wiring.DDP {
			assigned.Universe = &each.universe
		}
		p.Patch = append(p.Patch, assigned)
	}
}
