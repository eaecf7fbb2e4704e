package udpport

import (
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"
)

var anyPort = netip.MustParseAddrPort("127.0.0.1:0")

func listen(t *testing.T, at netip.AddrPort) (*Listener, chan string) {
	t.Helper()
	heard := make(chan string, 8)
	l, err := Listen(at, func(packet []byte, _ netip.AddrPort) { heard <- string(packet) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(l.Close)
	return l, heard
}

func expect(t *testing.T, heard chan string, want string) {
	t.Helper()
	select {
	case got := <-heard:
		if got != want {
			t.Fatalf("heard %q, want %q", got, want)
		}
	case <-time.After(10 * time.Second):
		t.Fatalf("%q never came", want)
	}
}

func TestListenersShareAPortUntilTheLastLeaves(t *testing.T) {
	first, firstHeard := listen(t, anyPort)
	at := first.Address()
	second, secondHeard := listen(t, at)
	if second.Hindrance() != "" {
		t.Errorf("our own listener is a hindrance: %s", second.Hindrance())
	}
	_ = first.Send([]byte("both"), at)
	expect(t, firstHeard, "both")
	expect(t, secondHeard, "both")

	first.Close()
	_ = second.Send([]byte("one"), at)
	expect(t, secondHeard, "one")
	if len(firstHeard) > 0 {
		t.Error("a closed listener was called")
	}

	second.Close()
	socket, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(at))
	if err != nil {
		t.Fatalf("the port is still held: %v", err)
	}
	_ = socket.Close()
}

func TestAProgramThatSharesIsAHindrance(t *testing.T) {
	other, err := bind(anyPort, true)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = other.Close() }()
	l, _ := listen(t, other.LocalAddr().(*net.UDPAddr).AddrPort())
	if !strings.Contains(l.Hindrance(), "another program") {
		t.Errorf("the hindrance is %q", l.Hindrance())
	}
}

func TestAProgramThatDoesNotShareIsExplained(t *testing.T) {
	other, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(anyPort))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = other.Close() }()
	_, err = Listen(other.LocalAddr().(*net.UDPAddr).AddrPort(), nil)
	if err == nil || !strings.Contains(err.Error(), "stop the program that has the port") {
		t.Errorf("got %v", err)
	}
}

func TestLoopbackJoinsNothing(t *testing.T) {
	l, _ := listen(t, anyPort)
	l.Join([]netip.Addr{netip.MustParseAddr("239.255.0.1")})
	if len(l.port.extras) != 0 || l.Hindrance() != "" {
		t.Errorf("it has %d more sockets, and says %q", len(l.port.extras), l.Hindrance())
	}
}
