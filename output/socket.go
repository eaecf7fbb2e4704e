package output

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/ledseq/ledseq/internal/compute/alarm"
	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/compute/udp"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/text/hostname"
	"golang.org/x/net/ipv4"
)

const (
	dialTime = 2 * time.Second
	// writeTime is how long a receiver may refuse to take more of a frame.
	writeTime = 300 * time.Millisecond
)

var errNotListening = errors.New("nothing is listening there")

// socket is a connection to a receiver.
type socket struct {
	net.Conn
	writer    *udp.Writer // unless it is nil, this has taken over from Conn, which only gives the addresses
	refusedAt time.Time   // when the host last said that nothing is listening
	sleeper   alarm.Sleeper
	burst     []udp.Datagram // kept to reuse its memory
	disown    func()         // the result of udp.MarkOwn, by which an input knows our own packets; may be nil

	// These are set if it is for multicast.
	group   *net.UDPConn // the same as Conn
	groupOf func(universe int) netip.Addr
	port    uint16
}

// dial opens a socket with the given function, or if that is nil with the system's.
func (n *receiverConfig) dial(ctx context.Context, dial func(ctx context.Context, network, address string) (net.Conn, error)) (*socket, error) {
	if n.Host == "" {
		return n.openMulticast()
	}
	ctx, cancel := context.WithTimeout(ctx, dialTime)
	defer cancel()
	network := "udp"
	if n.Protocol.IsTCP() {
		network = "tcp"
	}
	if _, err := netip.ParseAddr(n.Host); err != nil && network == "udp" {
		network = "udp4" // UDP cannot tell which of a name's addresses answers, and controllers have IPv4
	}
	isOwn := dial == nil // a caller's connection is written to as it is, since the caller may still use it
	if isOwn {
		dial = mdns.DialContext
	}
	conn, err := dial(ctx, network, n.address())
	if err != nil {
		return nil, cmp.Or(hostname.Fault(err), reason(err))
	}
	if stream, ok := conn.(*net.TCPConn); ok { // a large buffer would only hold old frames
		_ = stream.SetWriteBuffer(max(2*n.size, 16<<10))
	}
	if datagrams, ok := conn.(*net.UDPConn); ok && isOwn {
		return &socket{Conn: conn, disown: udp.MarkOwn(datagrams), writer: udp.TakeOver(datagrams)}, nil
	}
	return &socket{Conn: conn}, nil
}

// reason drops the addresses from a socket's error.
func reason(err error) error {
	var errno syscall.Errno
	var timeout net.Error
	switch {
	case errors.Is(err, syscall.ECONNREFUSED):
		return errNotListening
	case errors.Is(err, syscall.EPIPE), errors.Is(err, syscall.ECONNRESET):
		return errors.New("it has closed the connection")
	case errors.As(err, &errno):
		return errno
	case errors.As(err, &timeout) && timeout.Timeout():
		return errors.New("it does not answer, or has stopped reading")
	}
	return err
}

func (n *receiverConfig) openMulticast() (*socket, error) {
	via, err := findInterface(n.Interface)
	if err != nil {
		return nil, err
	}
	conn, err := net.ListenUDP("udp4", nil)
	if err != nil {
		return nil, reason(err)
	}
	if via != nil {
		if err := ipv4.NewPacketConn(conn).SetMulticastInterface(via); err != nil {
			return nil, errors.Join(reason(err), conn.Close())
		}
	}
	groupOf := packet.Group
	if n.rehearsed {
		groupOf = func(int) netip.Addr { return loopback }
	}
	return &socket{Conn: conn, disown: udp.MarkOwn(conn), writer: udp.TakeOver(conn), group: conn, groupOf: groupOf, port: uint16(n.Port)}, nil
}

// findInterface takes a name or an address. For "" it returns nil.
func findInterface(wanted string) (*net.Interface, error) {
	if wanted == "" {
		return nil, nil
	}
	all, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, each := range all {
		addresses, _ := each.Addrs()
		if each.Name == wanted || slices.ContainsFunc(addresses, func(a net.Addr) bool { return strings.HasPrefix(a.String(), wanted+"/") }) {
			return &each, nil
		}
		names = append(names, each.Name)
	}
	return nil, fmt.Errorf("there is no interface %q, only %s", wanted, strings.Join(names, ", "))
}

// send writes a frame's packets at a pace that takes no longer than limit, which may fall meanwhile.
func (s *socket) send(k *packer, limit func() time.Duration) error {
	pace := newPace(len(k.packets), len(k.bytes), limit())
	var last time.Time
	from := 0
	for at := 0; at < len(k.packets); at += pace.burst {
		pace = pace.hurried(at, limit())
		switch {
		case at == 0 || k.config.unpaced:
		case s.writer != nil:
			s.sleeper.Until(pace.dueAfter(at, last))
		default: // single writes are slow enough to catch up with, and Go's timers too coarse to do otherwise
			s.sleeper.Until(pace.due(at))
		}
		last = time.Now()
		start := from
		s.burst = s.burst[:0]
		for _, p := range k.packets[at:min(at+pace.burst, len(k.packets))] {
			s.burst = append(s.burst, udp.Datagram{Size: p.end - from, To: s.destination(p.universe)})
			from = p.end
		}
		if err := s.writeBurst(k.bytes[start:from], s.burst); err != nil {
			return reason(err)
		}
	}
	return nil
}

// destination returns where a universe is sent, if the socket is for multicast.
func (s *socket) destination(universe int) netip.AddrPort {
	if s.group == nil {
		return netip.AddrPort{}
	}
	return netip.AddrPortFrom(s.groupOf(universe), s.port)
}

// writeBurst sends packets that lie end to end, with no pause.
func (s *socket) writeBurst(bytes []byte, packets []udp.Datagram) error {
	if s.writer == nil {
		if err := s.SetWriteDeadline(time.Now().Add(writeTime)); err != nil {
			return err
		}
	}
	for len(packets) > 0 {
		count, err := s.write(bytes, packets)
		if errors.Is(err, syscall.ECONNREFUSED) { // the refusal was of an earlier packet, and kept these from being sent
			s.refusedAt = time.Now()
			count, err = s.write(bytes, packets)
		}
		if errors.Is(err, syscall.ECONNREFUSED) && s.LocalAddr().Network() != "tcp" {
			count = 1 // it is given up
		} else if err != nil {
			return err
		}
		for _, p := range packets[:count] {
			bytes = bytes[p.Size:]
		}
		packets = packets[count:]
	}
	return nil
}

// write sends one or more of the first packets, and returns how many.
func (s *socket) write(bytes []byte, packets []udp.Datagram) (count int, err error) {
	switch first := packets[0]; {
	case s.writer != nil:
		return s.writer.Write(bytes, packets, writeTime)
	case s.group != nil:
		_, err = s.group.WriteToUDPAddrPort(bytes[:first.Size], first.To)
	default:
		_, err = s.Write(bytes[:first.Size])
	}
	return 1, err
}

// Close closes the socket.
func (s *socket) Close() error {
	s.sleeper.Close()
	if s.disown != nil {
		defer s.disown()
	}
	if s.writer != nil {
		return s.writer.Close()
	}
	return s.Conn.Close()
}

// abandon closes a socket that has failed, with whatever old frames it still holds.
func (s *socket) abandon() {
	if stream, ok := s.Conn.(*net.TCPConn); ok {
		_ = stream.SetLinger(0)
	}
	_ = s.Close() // it has failed already
}
