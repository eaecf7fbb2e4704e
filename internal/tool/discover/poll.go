package discover

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/net/ipv4"
)

const (
	// repeatAfter is when a question is sent once more, in case it or an answer was lost.
	repeatAfter    = time.Second
	sendTime       = 100 * time.Millisecond
	maxPacketBytes = 1500
	// bufferBytes holds the replies of many nodes, which come all at once and one for each universe.
	bufferBytes = 1 << 20
)

// poll is a question that is broadcast, and is answered to the protocol's own port.
type poll struct {
	name     string
	question []byte
	port     uint16
	group    netip.Addr // where the question goes too, and answers may; not valid if the protocol has none
	hear     func(packet []byte, from netip.Addr)
}

// poll asks twice, and hands on the answers until the context ends.
func (s *survey) poll(ctx context.Context, p poll) {
	sockets, err := s.listen(p)
	if err != nil {
		s.warn("nothing was asked by %s: %v", p.name, lan.Cause(err))
		return
	}
	var readers sync.WaitGroup
	for _, socket := range sockets {
		_ = socket.SetReadBuffer(bufferBytes) // the usual size will do for most
		readers.Go(func() { read(socket, p.hear) })
	}
	s.send(sockets[0], p)
	select {
	case <-time.After(repeatAfter):
		s.send(sockets[0], p)
		<-ctx.Done()
	case <-ctx.Done():
	}
	for _, socket := range sockets {
		_ = socket.Close() // UDP has nothing to flush
	}
	readers.Wait()
}

func read(socket *net.UDPConn, hear func(packet []byte, from netip.Addr)) {
	buffer := make([]byte, maxPacketBytes)
	for {
		size, from, err := socket.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err == nil { // on Windows, a packet that is too long is an error
			hear(buffer[:size], from.Addr().Unmap())
		}
	}
}

// listen opens the sockets for a poll's answers. The first is also the one to send from.
//
// If another program has the port, sharing all of it would take that program's packets away, and with them perhaps
// a running show's desk or leader. So then only the addresses that it has left free are taken, and those for many.
func (s *survey) listen(p poll) ([]*net.UDPConn, error) {
	whole, portErr := net.ListenUDP("udp4", &net.UDPAddr{Port: int(p.port)})
	if portErr == nil {
		s.join(whole, p.group)
		return []*net.UDPConn{whole}, nil
	}
	sender, err := net.ListenUDP("udp4", nil)
	if err != nil {
		return nil, err
	}
	own, isComplete := s.listenToOwnAddresses(p.port)
	shared := s.listenToSharedAddresses(p)
	const cause = "UDP port %d cannot be had (%v), so "
	switch {
	case isComplete:
	case len(shared) == 0:
		s.warn(cause+"most %s answers could not be heard; stop the program that has it, or ask from another machine", p.port, lan.Cause(portErr), p.name)
	case !p.group.IsValid(): // with a group, devices answer to that too
		s.warn(cause+"%s devices that answer to this machine alone may be missing; stop the program that has it, or ask from another machine", p.port, lan.Cause(portErr), p.name)
	}
	return append(append([]*net.UDPConn{sender}, own...), shared...), nil
}

// listenToOwnAddresses opens a port at each of this machine's addresses that answers may come to, and reports whether
// all of them were free.
func (s *survey) listenToOwnAddresses(port uint16) (sockets []*net.UDPConn, isComplete bool) {
	addresses := map[netip.Addr]bool{}
	for _, network := range s.networks {
		for _, prefix := range network.IPv4() {
			addresses[prefix.Addr()] = true
		}
	}
	for host := range s.hosts {
		if source, ok := lan.SourceFor(host); ok {
			addresses[source] = true
		}
	}
	for address := range addresses {
		if socket, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(netip.AddrPortFrom(address, port))); err == nil {
			sockets = append(sockets, socket)
		}
	}
	return sockets, len(sockets) == len(addresses)
}

// listenToSharedAddresses opens a poll's port at its group and at the broadcast addresses, as far as it can.
func (s *survey) listenToSharedAddresses(p poll) (sockets []*net.UDPConn) {
	networks := s.networks
	if len(s.hosts) > 0 { // even a node that is asked directly may answer by broadcast
		networks, _ = lan.Nearby()
	}
	if len(networks) == 0 {
		return nil
	}
	addresses := []netip.Addr{lan.Everyone}
	for _, network := range networks {
		addresses = append(addresses, network.Broadcasts()...)
	}
	if p.group.IsValid() && len(s.hosts) == 0 {
		addresses = append(addresses, p.group)
	}
	for _, address := range addresses {
		socket, err := lan.ListenShared(netip.AddrPortFrom(address, p.port))
		if err != nil {
			continue
		}
		s.join(socket, address)
		sockets = append(sockets, socket)
	}
	return sockets
}

// join joins a group on each network. It does nothing for an address that is no group's.
func (s *survey) join(socket *net.UDPConn, group netip.Addr) {
	if group.IsMulticast() {
		_ = lan.Join(socket, group, s.networks) // answers come by unicast too
	}
}

// send sends a poll's question to each host, and to each network's broadcast addresses and group.
func (s *survey) send(socket *net.UDPConn, p poll) {
	sendTo := func(address netip.Addr, where string) {
		_ = socket.SetWriteDeadline(time.Now().Add(sendTime)) // it fails only on a closed socket
		if _, err := socket.WriteToUDPAddrPort(p.question, netip.AddrPortFrom(address, p.port)); err != nil {
			s.warn("%s was not asked by %s: %v", where, p.name, lan.Cause(err))
		}
	}
	for address, host := range s.hosts {
		sendTo(address, host)
	}
	for _, network := range s.networks {
		for _, address := range network.Broadcasts() {
			sendTo(address, network.Name)
		}
		if p.group.IsValid() && ipv4.NewPacketConn(socket).SetMulticastInterface(&network.Interface) == nil {
			sendTo(p.group, network.Name)
		}
	}
}
