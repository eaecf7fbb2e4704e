package udpport

import (
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
)

// open has the listeners of the whole process, since that is what the system gives a port to.
var open registry

// registry keeps one port for each address that has listeners.
type registry struct {
	mutex     sync.Mutex                  // held while ports open and close
	listeners atomic.Pointer[[]*Listener] // replaced and never changed, so that packets need no lock
}

func (r *registry) all() []*Listener {
	if listeners := r.listeners.Load(); listeners != nil {
		return *listeners
	}
	return nil
}

// add gives a listener the port at an address, which it opens if need be.
func (r *registry) add(l *Listener, at netip.AddrPort) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	numberIsOurs := false
	for _, other := range r.all() {
		numberIsOurs = numberIsOurs || other.port.at.Port() == at.Port()
		if other.port.at == at && !other.port.hasEnded() {
			l.port = other.port
		}
	}
	if l.port == nil {
		p, err := openPort(at, numberIsOurs)
		if err != nil {
			return err
		}
		l.port = p
	}
	r.listeners.Store(new(append(slices.Clone(r.all()), l)))
	return nil
}

// remove drops a listener, and closes its port unless another has that too.
func (r *registry) remove(l *Listener) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	rest := slices.DeleteFunc(slices.Clone(r.all()), func(other *Listener) bool { return other == l })
	r.listeners.Store(&rest)
	if slices.ContainsFunc(rest, func(other *Listener) bool { return other.port == l.port }) {
		l.port.refresh()
		return
	}
	l.port.close()
}

// deliver hands a packet to a port's listeners. The system gives a unicast packet only to the socket with the very address,
// so such a packet also goes to those who listen on every address.
func (r *registry) deliver(to *port, isUnicast bool, packet []byte, from netip.AddrPort) {
	for _, l := range r.all() {
		at := l.port.at
		if l.port == to || isUnicast && at.Addr().IsUnspecified() && at.Port() == to.at.Port() {
			l.hear(packet, from)
		}
	}
}
