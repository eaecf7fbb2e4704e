package multisync

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

const (
	// Multicast names the protocol's group, on every network that the machine is on.
	Multicast = "multicast"
	port      = "32320"
	// lookTime is how often addresses and networks are looked up again. At boot there may be none yet.
	lookTime = 2 * time.Second
)

var group = net.UDPAddrFromAddrPort(netip.MustParseAddrPort("239.70.80.80:" + port))

// Address completes HOST, HOST:PORT or a lone PORT, which is on loopback. It leaves [Multicast] as it is.
func Address(text string) (string, error) {
	host, given, err := net.SplitHostPort(text)
	switch {
	case text == Multicast:
		return text, nil
	case strings.Trim(text, "0123456789") == "":
		host = "127.0.0.1"
		given = text
	case err != nil:
		host, given = text, port
	}
	if number, err := strconv.ParseUint(given, 10, 16); err != nil || number == 0 || strings.ContainsAny(host, ":/@, ") {
		return "", errors.New("give multicast, or an IPv4 address or name, with :PORT if that is not " + port)
	}
	return net.JoinHostPort(host, given), nil
}

// LocalAddress is [Address] for one to listen on, which is no name.
func LocalAddress(text string) (string, error) {
	address, err := Address(text)
	if host, _, _ := net.SplitHostPort(address); host != "" && host != "localhost" && net.ParseIP(host) == nil {
		return "", errors.New("give multicast, or one of this machine's own addresses; the leader is found by what it sends")
	}
	return address, err
}

var errNoNetwork = errors.New("this machine is on no network that can carry multicast")

// networks returns those that can carry the group.
func networks() ([]net.Interface, error) {
	all, _ := net.Interfaces() // with none, the error below says enough
	all = slices.DeleteFunc(all, func(each net.Interface) bool {
		addresses, _ := each.Addrs() // likewise
		return each.Flags&(net.FlagUp|net.FlagMulticast|net.FlagLoopback) != net.FlagUp|net.FlagMulticast ||
			!slices.ContainsFunc(addresses, func(a net.Addr) bool {
				network, ok := a.(*net.IPNet)
				return ok && network.IP.To4() != nil
			})
	})
	if len(all) == 0 {
		return nil, errNoNetwork
	}
	return all, nil
}

// health is how one socket is doing. It logs only a change.
type health struct {
	name    string
	log     func(line string)
	mutex   sync.Mutex
	problem string
}

func (h *health) note(err error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	was := h.problem
	if inner := new(os.SyscallError); errors.As(err, &inner) {
		err = inner.Err
	}
	if h.problem = ""; err != nil {
		h.problem = err.Error()
	}
	if err != nil && was == "" {
		h.log(fmt.Sprintf("%s is failing: %v; the show plays on, and it is tried again", h.name, err))
	} else if err == nil && was != "" {
		h.log(h.name + " works again")
	}
}

func (h *health) service() player.Service {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.problem != "" {
		return player.Service{Name: h.name, State: output.Failing, Problem: h.problem}
	}
	return player.Service{Name: h.name, State: output.Working}
}

// pause waits until it is time to look again, and reports whether the context still lives.
func pause(ctx context.Context) bool {
	select {
	case <-time.After(lookTime):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
