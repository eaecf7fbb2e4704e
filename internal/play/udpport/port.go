package udpport

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
)

const (
	maxPacket    = 1 << 16         // in bytes
	socketBuffer = 4 << 20         // in bytes, for a frame that comes in one burst. The system may allow less.
	refreshTime  = 2 * time.Second // between looks for networks that have come or gone
)

// allGroups stands among a port's extras for the socket that reads every group, on a system that has one.
var allGroups = netip.IPv4Unspecified()

// port is the sockets of one address and port number.
type port struct {
	at          netip.AddrPort
	socket      *net.UDPConn
	isContested bool          // another program had the port first
	ended       chan struct{} // closed when the socket has failed or been closed
	err         error         // why it has ended
	joinProblem atomic.Pointer[string]
	running     sync.WaitGroup

	mutex    sync.Mutex
	isClosed bool
	networks []lan.Network               // those on which the extras were opened
	extras   map[netip.Addr]func() error // what closes each broadcast address and multicast group
}

// openPort opens a port and reads it. numberIsOurs says that this process has the same number at another address.
func openPort(at netip.AddrPort, numberIsOurs bool) (*port, error) {
	socket, err := bind(at, false)
	isContested := false
	if errors.Is(err, errInUse) {
		isContested = !numberIsOurs
		socket, err = bind(at, true)
	}
	if err != nil {
		return nil, err
	}
	_ = socket.SetReadBuffer(socketBuffer) // a smaller buffer works too
	p := &port{socket: socket, isContested: isContested, ended: make(chan struct{}), extras: map[netip.Addr]func() error{}}
	p.at = netip.AddrPortFrom(at.Addr(), socket.LocalAddr().(*net.UDPAddr).AddrPort().Port())
	p.running.Go(func() {
		p.err = p.read(socket, !at.Addr().IsUnspecified())
		close(p.ended)
	})
	if !at.Addr().IsLoopback() {
		p.refresh()
		p.running.Go(p.watchNetworks)
	}
	return p, nil
}

// read delivers a socket's packets until it fails or is closed.
func (p *port) read(socket *net.UDPConn, isUnicast bool) error {
	for buffer := make([]byte, maxPacket); ; {
		n, from, err := socket.ReadFromUDPAddrPort(buffer)
		if err != nil {
			return err
		}
		open.deliver(p, isUnicast, buffer[:n], netip.AddrPortFrom(from.Addr().Unmap(), from.Port()))
	}
}

func (p *port) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

func (p *port) watchNetworks() {
	ticker := time.NewTicker(refreshTime)
	defer ticker.Stop()
	for {
		select {
		case <-p.ended:
			return
		case <-ticker.C:
			p.refresh()
		}
	}
}

// refresh opens the broadcast addresses and groups that are wanted, and closes the rest. It opens all again if
// the networks have changed.
func (p *port) refresh() {
	if p.at.Addr().IsLoopback() {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.isClosed {
		return
	}
	all, _ := lan.Networks() // with none, a group's error says so
	networks := lan.Reaching(all, p.at.Addr())
	wanted := p.wantedExtras(networks)
	hasChanged := !slices.EqualFunc(networks, p.networks, lan.Network.Equal)
	p.networks = networks
	for address, closeExtra := range p.extras {
		if hasChanged || !wanted[address] {
			_ = closeExtra() // it was only read
			delete(p.extras, address)
		}
	}
	var problem *string
	for address := range wanted {
		if p.extras[address] != nil || address == allGroups {
			continue
		}
		openExtra := p.openBroadcast
		if address.IsMulticast() {
			openExtra = p.openGroup
		}
		closeExtra, err := openExtra(address)
		if err == nil {
			p.extras[address] = closeExtra
		} else if address.IsMulticast() {
			problem = new(fmt.Sprintf("cannot join its multicast groups: %v", lan.Cause(err)))
		}
	}
	p.joinProblem.Store(problem)
}

// wantedExtras returns the listeners' groups, and the broadcast addresses that the port's own socket does not get.
func (p *port) wantedExtras(networks []lan.Network) map[netip.Addr]bool {
	wanted := map[netip.Addr]bool{}
	for _, l := range open.all() {
		if l.port == p {
			for _, group := range l.groups {
				wanted[group] = true
				wanted[allGroups] = true
			}
		}
	}
	if !p.at.Addr().IsUnspecified() && len(networks) > 0 {
		wanted[lan.Everyone] = true
		for _, broadcast := range networks[0].Broadcasts() {
			wanted[broadcast] = true
		}
	}
	return wanted
}

// close closes the sockets, and waits for their readers.
func (p *port) close() {
	p.mutex.Lock()
	p.isClosed = true
	for _, closeExtra := range p.extras {
		_ = closeExtra() // it was only read
	}
	p.mutex.Unlock()
	_ = p.socket.Close() // nothing waits to be sent
	p.running.Wait()
}
