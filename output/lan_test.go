package output

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
)

const (
	ddp, sacn, artnet, opc = wiring.DDP, wiring.SACN, wiring.ArtNet, wiring.OPC
	here                   = "127.0.0.1"
)

// to declares an output on line 1, as script would.
func to(protocol wiring.Protocol, changes ...func(*wiring.Network)) *wiring.Network {
	n := &wiring.Network{Pos: line(1), StartChannel: 1, Receiver: wiring.Receiver{Protocol: protocol, Host: here, Port: 1, Priority: 100}}
	n.Universe, _ = protocol.Universes()
	for _, change := range changes {
		change(n)
	}
	return n
}

func universe(u int) func(*wiring.Network)   { return func(n *wiring.Network) { n.Universe = u } }
func packed(size int) func(*wiring.Network)  { return func(n *wiring.Network) { n.UniverseSize = size } }
func channel(c int) func(*wiring.Network)    { return func(n *wiring.Network) { n.StartChannel = c } }
func host(name string) func(*wiring.Network) { return func(n *wiring.Network) { n.Host = name } }
func synced(u int) func(*wiring.Network)     { return func(n *wiring.Network) { n.Sync = u } }
func delay(s float64) func(*wiring.Network)  { return func(n *wiring.Network) { n.Delay = s } }

// remote completes a fixture on a network output. Unless it is given a part, it has none.
func remote(count int, output *wiring.Network, given ...fixture) (f fixture) {
	if len(given) > 0 {
		f = given[0]
	}
	f.Count, f.Network, f.Gamma, f.Brightness = count, output, cmp.Or(f.Gamma, 1), cmp.Or(f.Brightness, 1)
	return f
}

// heard is a packet, read by the protocols' own tables.
type heard struct {
	at            time.Time
	address       string
	place         int // a universe, OPC's channel or DDP's offset
	sequence      int
	marks         string
	data, written []byte
}

func decode(p []byte) (h heard) {
	word := func(at int) int { return int(binary.BigEndian.Uint16(p[at:])) }
	mark := func(when bool, text string) {
		if when {
			h.marks += " " + text
		}
	}
	switch text := string(p[:min(len(p), 13)]); {
	case strings.HasSuffix(text, "ASC-E1.17") && p[21] == 8:
		h = heard{place: word(45), sequence: int(p[44]), marks: " sync"}
	case strings.HasSuffix(text, "ASC-E1.17"):
		h = heard{place: word(113), sequence: int(p[111]), data: p[126:]}
		mark(word(109) != 0, fmt.Sprint("awaits ", word(109)))
		mark(p[112] == 0x40, "end")
	case strings.HasPrefix(text, "Art-Net\x00\x00\x52"):
		h.marks = " sync"
	case strings.HasPrefix(text, "Art-Net"):
		h = heard{place: int(p[14]) + 256*int(p[15]), sequence: int(p[12]), data: p[18:]}
	case p[0]&0xfe == 0x40:
		h = heard{place: word(4)<<16 + word(6), sequence: int(p[1]), data: p[10:]}
		mark(p[2] == 0x1b, "rgbw")
		mark(p[0] == 0x41, "push")
	default:
		h = heard{place: int(p[0]), data: p[4:]}
	}
	h.written = p
	return h
}

// String gives short data in hex, and otherwise its length.
func (h heard) String() string {
	if len(h.data) > 24 {
		return fmt.Sprintf("%d:[%d]%s", h.place, len(h.data), h.marks)
	}
	return fmt.Sprintf("%d:%x%s", h.place, h.data, h.marks)
}

// lan is a network with no sockets.
type lan struct {
	sync.Mutex
	names       map[string]string
	trouble     map[string]string // by address
	heard       []heard
	log         []string
	dials, open int
}

// What may be wrong with a receiver.
const off, deaf, hangsUp, unreachable = "off", "deaf", "hangs up", "unreachable"

type lanConn struct {
	net.Conn
	lan      *lan
	address  string
	stream   bool
	deadline time.Time
	writes   int
}

func (l *lan) dial(ctx context.Context, network, address string) (net.Conn, error) {
	name, _, _ := net.SplitHostPort(address)
	l.Lock()
	defer l.Unlock()
	l.dials++
	c := &lanConn{lan: l, address: cmp.Or(l.names[name], name), stream: network == "tcp"}
	if _, err := netip.ParseAddr(c.address); err != nil {
		return nil, &net.DNSError{Err: "no such host", Name: name, IsNotFound: true}
	} else if c.stream && l.trouble[c.address] == off {
		return nil, syscall.ECONNREFUSED
	} else if c.stream && l.trouble[c.address] == unreachable {
		l.Unlock()
		defer l.Lock()
		<-ctx.Done()
		return nil, ctx.Err()
	}
	l.open++
	return c, nil
}

func (c *lanConn) SetWriteDeadline(t time.Time) error { c.deadline = t; return nil }
func (c *lanConn) RemoteAddr() net.Addr               { return &net.UDPAddr{IP: net.ParseIP(c.address)} }

func (c *lanConn) LocalAddr() net.Addr {
	if c.stream {
		return &net.TCPAddr{}
	}
	return &net.UDPAddr{}
}

func (c *lanConn) Close() error {
	c.lan.with(func() { c.lan.open-- })
	return nil
}

// Write hears of trouble only after the first packet, as a real socket does.
func (c *lanConn) Write(p []byte) (int, error) {
	c.lan.Lock()
	defer c.lan.Unlock()
	switch c.writes++; {
	case c.lan.trouble[c.address] == "":
		h := decode(slices.Clone(p))
		h.at, h.address = time.Now(), c.address
		c.lan.heard = append(c.lan.heard, h)
	case c.writes == 1:
	case c.lan.trouble[c.address] == deaf:
		c.lan.Unlock()
		defer c.lan.Lock()
		time.Sleep(time.Until(c.deadline))
		return 0, os.ErrDeadlineExceeded
	case c.stream:
		return 0, syscall.ECONNRESET
	case c.lan.trouble[c.address] == unreachable:
		return 0, syscall.EHOSTUNREACH
	default:
		c.writes = 0
		return 0, syscall.ECONNREFUSED
	}
	return len(p), nil
}

func (l *lan) with(change func()) {
	l.Lock()
	defer l.Unlock()
	change()
}

// take returns what has been heard since the last call.
func (l *lan) take() (taken []heard) {
	synctest.Wait()
	l.with(func() { taken, l.heard = l.heard, nil })
	return taken
}

// netBench is outputs on a lan, under a fake clock.
type netBench struct {
	bench
	lan *lan
}

func onLAN(t *testing.T, l *lan, rig []fixture, test func(b netBench)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		outputs, err := validPlan(t, rig...).Open(Options{Dial: l.dial, Log: func(line string) { l.with(func() { l.log = append(l.log, line) }) }})
		if err != nil {
			t.Fatal(err)
		}
		b := netBench{bench{T: t, Outputs: outputs}, l}
		defer func() {
			b.close()
			if l.open != 0 {
				t.Errorf("%d sockets are left open", l.open)
			}
		}()
		test(b)
	})
}

// hears lets 20 ms pass, and compares what has been heard since the last call.
func (b netBench) hears(want ...string) []heard {
	b.Helper()
	time.Sleep(20 * time.Millisecond)
	taken := b.lan.take()
	var got []string
	for _, h := range taken {
		got = append(got, h.String())
	}
	if got, want := strings.Join(got, ", "), strings.Join(want, ", "); got != want {
		b.Errorf("\n got %s\nwant %s", got, want)
	}
	return taken
}

// play sends red at 50 fps.
func (b netBench) play(length time.Duration) (health []Health) {
	picture := filled(2000, func(int) [3]float64 { return red })
	for range length / (20 * time.Millisecond) {
		health = b.Send(picture).Health
		time.Sleep(20 * time.Millisecond)
	}
	return health
}

func thrice(packets string) string { return packets + ", " + packets + ", " + packets }
