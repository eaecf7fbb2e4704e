package lan

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"testing"
)

func network(name string, prefixes ...string) Network {
	n := Network{Interface: net.Interface{Name: name}}
	for _, each := range prefixes {
		n.Prefixes = append(n.Prefixes, netip.MustParsePrefix(each))
	}
	return n
}

func TestBroadcastAddresses(t *testing.T) {
	n := network("eth0", "192.0.2.7/25", "2.1.2.3/8", "192.168.5.9/22", "10.0.0.1/32", "10.0.0.2/31", "fe80::1/64")
	if got := fmt.Sprint(n.Broadcasts()); got != "[192.0.2.127 2.255.255.255 192.168.7.255]" {
		t.Errorf("got %s", got)
	}
}

func TestWhereAListenerIsReached(t *testing.T) {
	all := []Network{network("eth0", "fe80::1/64", "192.0.2.7/24", "2.0.0.8/8"), network("wlan0", "198.51.100.7/24"), network("six", "fe80::2/64")}
	for listen, want := range map[string]string{"0.0.0.0": "eth0[192.0.2.7/24]wlan0[198.51.100.7/24]", "2.0.0.8": "eth0[2.0.0.8/8]", "127.0.0.1": ""} {
		got := ""
		for _, each := range Reaching(all, netip.MustParseAddr(listen)) {
			got += each.Name + fmt.Sprint(each.Prefixes)
		}
		if got != want {
			t.Errorf("%s is reached on %s, want %s", listen, got, want)
		}
	}
}

func TestATestIsKeptToLoopback(t *testing.T) {
	if found, err := Networks(); found != nil || !errors.Is(err, ErrNone) {
		t.Errorf("it is given %v and %v", found, err)
	}
	for address, want := range map[string]bool{"127.0.0.2": true, "::1": true, "239.255.0.1": false, "255.255.255.255": false, "192.0.2.255": false} {
		if MaySendTo(netip.MustParseAddr(address)) != want {
			t.Errorf("%s: want %v", address, want)
		}
	}
}

func TestThisMachineHasItsOwnAddressesAndNoOther(t *testing.T) {
	addresses, err := net.InterfaceAddrs()
	if err != nil {
		t.Fatal(err)
	}
	for _, each := range addresses {
		if address, _ := netip.AddrFromSlice(each.(*net.IPNet).IP); !IsThisMachine(address) {
			t.Errorf("%s is not this machine's", address)
		}
	}
	if IsThisMachine(netip.MustParseAddr("239.255.0.1")) {
		t.Error("a group is this machine's")
	}
}
