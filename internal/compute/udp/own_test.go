package udp

import (
	"net"
	"net/netip"
	"testing"
	"testing/synctest"
	"time"
)

func TestOwnPacketsAreKnownByAddressAndPort(t *testing.T) {
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	at := conn.LocalAddr().(*net.UDPAddr).AddrPort()
	synctest.Test(t, func(t *testing.T) {
		closed := MarkOwn(conn)
		if !IsOwn(at) || IsOwn(netip.AddrPortFrom(at.Addr(), at.Port()^1)) || IsOwn(netip.AddrPortFrom(netip.MustParseAddr("192.0.2.1"), at.Port())) {
			t.Error("it is not just that address and port that is ours")
		}
		closed()
		if !IsOwn(at) {
			t.Error("the last packets of a closed socket are not ours")
		}
		time.Sleep(2 * time.Second)
		if IsOwn(at) {
			t.Error("the port is still ours")
		}
	})
}
