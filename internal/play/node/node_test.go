package node

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/compute/udp"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/udpport"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/script"
)

// recorder is a consumer and a log.
type recorder struct {
	universes Universes
	lines     chan string
}

func (r *recorder) Hear(m *packet.Message, _ [16]byte, _ time.Time) {
	r.lines <- fmt.Sprintf("%d %d", m.Universe, m.Channels)
}
func (*recorder) Tick(time.Time)         {}
func (r *recorder) Condition() Condition { return Condition{Universes: r.universes, Problem: "silent"} }
func (r *recorder) Log(line string)      { r.lines <- line }
func (r *recorder) Fault(line string)    { r.lines <- line }

func (r *recorder) await(t *testing.T, want string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
	defer cancel()
	select {
	case got := <-r.lines:
		if !strings.Contains(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	case <-ctx.Done():
		t.Fatalf("%q never came", want)
	}
}

func start(t *testing.T, at netip.AddrPort, universes Universes) (*Node, *recorder) {
	r := &recorder{universes: universes, lines: make(chan string, 16)}
	n := New("test", wiring.ArtNet, at, func() Consumer { return r })
	set := device.NewSet(nil, r, func(rig *wiring.Patch, keep device.Keep[int, *Node]) {
		if rig.Fixtures != nil {
			keep(0, func() *Node { return n })
		}
	})
	t.Cleanup(set.Close)
	set.Follow(player.Moment{Playing: player.Act{Stage: &loader.Stage{Rig: script.DefaultRig()}}})
	r.await(t, "is ready")
	return n, r
}

func dial(t *testing.T, to netip.AddrPort) *net.UDPConn {
	conn, err := net.DialUDP("udp4", nil, net.UDPAddrFromAddrPort(to))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(10 * time.Second))
	return conn
}

func TestNodesOnOnePort(t *testing.T) {
	port, err := udpport.Listen(netip.MustParseAddrPort("127.0.0.1:0"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer port.Close()
	n, first := start(t, port.Address(), Universes{First: 0x123, Count: 2})
	_, second := start(t, port.Address(), Universes{First: 4, Count: 1})
	own := dial(t, port.Address())
	defer udp.MarkOwn(own)()
	desk := dial(t, port.Address())

	_, _ = own.Write(packet.ArtDmx(nil, 0x124, 1, []byte{9, 9}))
	_, _ = desk.Write(packet.ArtDmx(nil, 4, 1, []byte{1, 2}))
	_, _ = desk.Write(packet.ArtDmx(nil, 0x124, 1, []byte{3, 4}))
	first.await(t, "292 [3 4]")
	second.await(t, "4 [1 2]")

	_, _ = desk.Write([]byte("Art-Net\x00\x00\x20\x00\x0e\x20\x00\x01\x23\x00\x00")) // a poll for the universes up to 0x123
	reply := make([]byte, 300)
	for _, want := range []string{"[127 0 0 1] 0 0 4 1", "[127 0 0 1] 1 2 3 2"} { // the address, net, subnet, universe and bind index
		size, err := desk.Read(reply)
		if got := fmt.Sprintf("%d %d %d %d %d", reply[10:14], reply[18], reply[19], reply[190], reply[211]); err != nil || size != 239 || got != want {
			t.Fatalf("the reply has %d bytes and %s, want %s; %v", size, got, want, err)
		}
	}

	_, _ = desk.Write([]byte("junk"))
	first.await(t, "it is not Art-Net")
	if s := n.Service(); s.Received != 1 || s.Malformed != 1 {
		t.Errorf("the service is %+v", s)
	}
}

func TestANeighboursPacketsAreNoReasonForSilence(t *testing.T) {
	port, err := udpport.Listen(netip.MustParseAddrPort("127.0.0.1:0"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer port.Close()
	n, _ := start(t, port.Address(), Universes{First: 4, Count: 1})
	start(t, port.Address(), Universes{First: 10, Count: 2})
	causeAfter := func(packets ...[]byte) string {
		for _, each := range packets {
			n.hear(each, netip.MustParseAddrPort("127.0.0.1:1"))
		}
		n.mutex.Lock()
		defer n.mutex.Unlock()
		return n.causeOfSilence(port, n.stray)
	}
	pixels := packet.ArtDmx(nil, 11, 1, []byte{1, 2})
	if got := causeAfter(pixels, []byte("Art-Net\x00\x00\x52\x00\x0e\x00\x00")); !strings.Contains(got, `listen = "0.0.0.0"`) {
		t.Errorf("beside a frame and its sync, the cause is %q", got)
	}
	if got := causeAfter(packet.ArtDmx(nil, 5, 1, []byte{1, 2}), pixels); got != "packets come for universe 5" {
		t.Errorf("with a desk on the wrong universe, the cause is %q", got)
	}
}

func TestAFloodOfPollsGetsFewAnswers(t *testing.T) {
	var a answers
	answered := 0
	now := time.Unix(1e9, 0)
	for port := range uint16(10_000) {
		now = now.Add(time.Millisecond)
		a.add(asker{from: netip.AddrPortFrom(netip.IPv6Loopback(), port)}, now)
		answered += len(a.takeDue(now))
	}
	if answered < 9*8 || answered > 10*8 {
		t.Errorf("%d were answered in 10 s", answered)
	}
}

func TestAnAskerThatCannotBeReachedGetsOneTry(t *testing.T) {
	n := New("test", wiring.ArtNet, netip.MustParseAddrPort("127.0.0.1:1"), nil)
	all := Universes{Count: 100}
	n.status.Store(&Condition{Universes: all})
	defer neighbours.add(n)()
	gone, there := netip.MustParseAddrPort("127.0.0.2:1"), netip.MustParseAddrPort("127.0.0.3:1")
	tries := map[netip.AddrPort]int{}
	n.answer(func(_ []byte, to netip.AddrPort) error {
		tries[to]++
		return map[netip.AddrPort]error{gone: os.ErrDeadlineExceeded}[to]
	}, []asker{{gone, all}, {there, all}})
	if tries[gone] != 1 || tries[there] != 100 {
		t.Errorf("the tries are %v", tries)
	}
}

func TestManyUniversesShareReplies(t *testing.T) {
	var universes []int
	for universe := 14; universe < 2000; universe++ {
		universes = append(universes, universe)
	}
	if got := fmt.Sprint(intoReplies(universes[:3])); got != "[[14] [15] [16]]" {
		t.Errorf("three go as %s", got)
	}
	if got := intoReplies(universes); len(got) != 255 || fmt.Sprint(got[:2]) != "[[14 15] [16 17 18 19]]" {
		t.Errorf("they go in %d replies, from %v", len(got), got[:2])
	}
}
