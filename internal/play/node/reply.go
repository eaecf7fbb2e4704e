package node

import (
	"net/netip"
	"os"
	"slices"
	"sync"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
)

const (
	maxBindIndex    = 255
	maxRoundReplies = 2 * maxBindIndex // past this, a round's other askers go without
	ddpStatus       = `{"status":{"man":"ledseq","mod":"input"}}`
)

// neighbours has the nodes that are open. To the network, those of one protocol and address are one receiver.
var neighbours nodeList

type nodeList struct {
	mutex   sync.Mutex
	nodes   []*Node
	replies int // how many polls they have answered
}

// add lists a node, and returns what removes it.
func (l *nodeList) add(n *Node) (remove func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.nodes = append(l.nodes, n)
	return func() {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.nodes = slices.DeleteFunc(l.nodes, func(other *Node) bool { return other == n })
	}
}

// want reports whether some node takes a universe by the same protocol and port as a given one.
func (l *nodeList) want(beside *Node, universe int) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.ContainsFunc(l.nodes, func(other *Node) bool {
		return other.protocol == beside.protocol && other.at.Port() == beside.at.Port() && other.status.Load().Universes.has(universe)
	})
}

// toAnswerFor returns the nodes that share a node's protocol and address, if it is the one to answer for them all. It also
// counts that answer.
func (l *nodeList) toAnswerFor(n *Node) (nodes []*Node, replies int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, other := range l.nodes {
		if other.protocol == n.protocol && other.at == n.at {
			nodes = append(nodes, other)
		}
	}
	if nodes[0] != n {
		return nil, 0
	}
	l.replies++
	return nodes, l.replies
}

// answer tells some askers of this receiver. An answer that cannot be sent is no loss, since they ask again.
func (n *Node) answer(send func(reply []byte, to netip.AddrPort) error, askers []asker) {
	sent := 0
	for _, each := range askers {
		nodes, count := neighbours.toAnswerFor(n)
		if nodes == nil || sent >= maxRoundReplies {
			return
		}
		replies := [][]byte{packet.DDPStatus(nil, []byte(ddpStatus))}
		targets := []netip.AddrPort{each.from}
		if n.protocol == wiring.ArtNet {
			replies = pollReplies(nodes, each, count)
			// Art-Net has its one port for answers too, but a program that asks from another may wait there.
			if n.at.Port() == packet.ArtNetPort && each.from.Port() != packet.ArtNetPort {
				targets = append(targets, netip.AddrPortFrom(each.from.Addr(), packet.ArtNetPort))
			}
		}
		for _, target := range targets {
			for _, reply := range replies {
				if send(reply, target) != nil { // the rest would fail as slowly, and the node's clock waits meanwhile
					break
				}
				sent++
			}
		}
	}
}

// pollReplies returns the ArtPollReplies that tell an asker of some nodes' universes.
func pollReplies(nodes []*Node, to asker, count int) (replies [][]byte) {
	address := addressToward(nodes[0].at.Addr(), to.from)
	if !address.Is4() {
		return nil
	}
	host, _ := os.Hostname() // the name does without it
	self := packet.ArtNode{Address: address.As4(), MAC: macOf(address), ShortName: "ledseq", LongName: "ledseq on " + host, Replies: count}
	var universes []int
	isReceiving := map[int]bool{}
	for _, each := range nodes {
		status := each.status.Load()
		for at := range status.Universes.Count {
			universe := status.Universes.First + at
			universes = append(universes, universe)
			isReceiving[universe] = isReceiving[universe] || status.IsReceiving
		}
	}
	slices.Sort(universes)
	for at, ports := range intoReplies(slices.Compact(universes)) {
		if slices.ContainsFunc(ports, to.universes.has) {
			self.IsReceiving = isReceiving[ports[0]]
			replies = append(replies, self.PollReply(nil, byte(at+1), ports))
		}
	}
	return replies
}

// intoReplies shares rising universes among replies. Each has one where there are enough replies for that, since some programs
// read only the first. Those that no reply is left for are left out.
func intoReplies(universes []int) (replies [][]int) {
	const maxPorts = 4
	for _, universe := range universes {
		last := len(replies) - 1
		if len(universes) > maxBindIndex && last >= 0 && len(replies[last]) < maxPorts && replies[last][0]>>4 == universe>>4 {
			replies[last] = append(replies[last], universe)
		} else {
			replies = append(replies, []int{universe})
		}
	}
	return replies[:min(len(replies), maxBindIndex)]
}

// addressToward returns the address at which an asker reaches a node that listens on some address, which may be all.
func addressToward(listen netip.Addr, asker netip.AddrPort) netip.Addr {
	if !listen.IsUnspecified() {
		return listen
	}
	source, _ := lan.SourceFor(asker.Addr()) // with no route it is not IPv4, and no answer is sent
	return source
}

// macOf returns the hardware address of the interface that has an address, or zeros.
func macOf(address netip.Addr) (mac [6]byte) {
	all, _ := lan.Networks() // zeros will do
	for _, each := range lan.Reaching(all, address) {
		copy(mac[:], each.HardwareAddr)
	}
	return mac
}
