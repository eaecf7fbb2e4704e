package mdns

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/net/dns/dnsmessage"
)

const (
	// headStart is how long the system's resolver has to itself. A hosts file or a nearby name server answers within
	// it, and then nothing is multicast. A name server that cannot be reached holds a name up for no longer.
	headStart = 150 * time.Millisecond
	// nameTime is how long a name's owner is waited for. With headStart, it is within the 2 s that an output allows.
	nameTime = 1500 * time.Millisecond
	// keepTime is how long an answer, or the lack of one, is used again. It bounds how often a name is asked for,
	// however many outputs have it and however soon they try again.
	keepTime = 3 * time.Second
)

var errNoAnswer = errors.New("no device answers to it")

// resolver looks up .local names. Its functions are fields so that tests can stand in for the network.
type resolver struct {
	lookUpSystem func(ctx context.Context, network, host string) ([]netip.Addr, error)
	dialSystem   func(ctx context.Context, network, address string) (net.Conn, error)
	askName      func(name string) ([]netip.Addr, error)

	mutex    sync.Mutex
	searches map[string]*search // by canonical name
}

var standard = &resolver{
	lookUpSystem: func(ctx context.Context, network, host string) ([]netip.Addr, error) {
		return net.DefaultResolver.LookupNetIP(ctx, network, host) // a program may replace that variable
	},
	dialSystem: new(net.Dialer).DialContext,
	askName:    everywhere.addressesOf,
}

// result is what a name stands for, or why that is not known.
type result struct {
	addresses []netip.Addr
	err       error
	isSystems bool // the addresses are from the system's resolver
}

// search is one asking for a name, which all who want that name share.
type search struct {
	result
	done chan struct{} // closed once the result is set
}

// lookUp asks the system and then the local networks, and returns the first answer. It fails once both have.
func (r *resolver) lookUp(ctx context.Context, network, host string) result {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	system := make(chan result, 1)
	go func(answer chan<- result) {
		addresses, err := r.lookUpSystem(ctx, network, host)
		answer <- result{addresses, err, true}
	}(system)
	select {
	case found := <-system:
		if found.err == nil {
			return found
		}
		system = nil
	case <-time.After(headStart):
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return failure(host, ctx.Err())
	}
	local := r.search(canonical(host))
	reason := errNoAnswer
	for done := local.done; system != nil || done != nil; {
		select {
		case found := <-system:
			if found.err == nil {
				return found
			}
			system = nil
		case <-done:
			addresses, err := local.within(network)
			if err == nil {
				return result{addresses: addresses}
			}
			reason = err
			done = nil
		case <-ctx.Done():
			if errors.Is(ctx.Err(), context.Canceled) {
				reason = ctx.Err()
			}
			return failure(host, reason)
		}
	}
	return failure(host, reason)
}

func failure(host string, reason error) result {
	return result{err: &net.DNSError{Name: host, Err: reason.Error(), UnwrapErr: reason, IsNotFound: errors.Is(reason, errNoAnswer)}}
}

// search returns the search for a name that is under way or lately done, or else starts one.
func (r *resolver) search(name string) *search {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if known := r.searches[name]; known != nil {
		return known
	}
	if r.searches == nil {
		r.searches = map[string]*search{}
	}
	s := &search{done: make(chan struct{})}
	r.searches[name] = s
	go func() {
		s.addresses, s.err = r.askName(name)
		close(s.done)
		time.AfterFunc(keepTime, func() {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			delete(r.searches, name)
		})
	}()
	return s
}

// within returns the addresses of one version of IP, or of both for "ip".
func (s *search) within(network string) (addresses []netip.Addr, err error) {
	if s.err != nil {
		return nil, s.err
	}
	for _, each := range s.addresses {
		if network == "ip" || each.Is4() == (network == "ip4") {
			addresses = append(addresses, each)
		}
	}
	if len(addresses) == 0 {
		return nil, fmt.Errorf("it has no IPv%s address, only %s", network[len("ip"):], s.addresses[0])
	}
	return addresses, nil
}

// addressesOf asks for a name's addresses. It returns as soon as it has one of IPv4, and those of IPv6 only if
// none comes.
func (a asker) addressesOf(name string) ([]netip.Addr, error) {
	ctx, cancel := context.WithTimeout(context.Background(), nameTime)
	defer cancel()
	var found []netip.Addr
	first := []question{{name, dnsmessage.TypeA}}
	last := []question{{name, dnsmessage.TypeA}, {name, dnsmessage.TypeAAAA}}
	err := a.ask(ctx, first, last, func(r response) (enough bool) {
		addresses := r.addressesOf(name)
		if len(addresses) == 0 {
			return false
		}
		found = addresses
		return found[0].Is4()
	})
	if err == nil && len(found) == 0 {
		return nil, errNoAnswer
	}
	return found, err
}
