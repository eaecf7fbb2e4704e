package multisync

import (
	"errors"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
)

// Multicast names the protocol's group, on every network that the machine is on.
const Multicast = "multicast"

var (
	port  = strconv.Itoa(syncpacket.Port)
	group = net.UDPAddrFromAddrPort(syncpacket.Group)
)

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

// LocalAddress is like [Address], for an address to listen on. That cannot be a name.
func LocalAddress(text string) (string, error) {
	address, err := Address(text)
	if host, _, _ := net.SplitHostPort(address); host != "" && host != "localhost" && net.ParseIP(host) == nil {
		return "", errors.New("give multicast, or one of this machine's own addresses; the leader is found by what it sends")
	}
	return address, err
}

var errNoNetwork = errors.New("this machine is on no network that can carry multicast")

// networks returns those that can carry IPv4 multicast.
func networks() ([]lan.Network, error) {
	all, _ := lan.Networks() // with none, the error below says enough
	found := lan.Reaching(all, netip.IPv4Unspecified())
	if len(found) == 0 {
		return nil, errNoNetwork
	}
	return found, nil
}
