package inputs

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/script"
	"periph.io/x/conn/v3/gpio"
)

// bench is inputs on a fake clock, with one fake pin, one fake socket, and a player that refuses the cue "none".
type bench struct {
	*testing.T
	*Inputs
	wire    *fakePin
	packets chan string

	mutex   sync.Mutex
	refusal error // of any opening
	notes   map[string][]string
}

func onBench(t *testing.T, test func(b *bench)) {
	synctest.Test(t, func(t *testing.T) {
		commands := make(chan player.Command)
		b := &bench{T: t, packets: make(chan string), notes: map[string][]string{}}
		b.Inputs, b.wire = New(commands, b), &fakePin{bench: b, level: gpio.High, edges: make(chan bool, 16)}
		b.openPin = func(c wiring.Contact) (pin, error) { return b.wire, b.open(c.Pin, c.Pull) }
		b.listen = func(at netip.AddrPort) (net.PacketConn, error) {
			return &fakeSocket{bench: b, closed: make(chan bool)}, b.open(int(at.Port()), at.Addr().String())
		}
		go func() {
			for c := range commands {
				b.note("commands", strings.TrimSpace(c.Verb+" "+c.Value))
				c.Done <- map[string]error{"none": errors.New("the show has no cue none")}[c.Value]
			}
		}()
		defer close(commands)
		defer b.Close()
		test(b)
	})
}

func (b *bench) open(number int, how string) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.refusal == nil {
		b.notes["devices"] = append(b.notes["devices"], fmt.Sprint("open ", number, " ", how))
	}
	return b.refusal
}

func (b *bench) refuse(err error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.refusal = err
}

func (b *bench) note(kind, line string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.notes[kind] = append(b.notes[kind], line)
}

func (b *bench) Log(line string)   { b.note("log", line) }
func (b *bench) Fault(line string) { b.note("faults", line) }

// taken lets things settle, and returns the notes of a kind since it was last asked.
func (b *bench) taken(kind string) []string {
	time.Sleep(time.Second / 2)
	synctest.Wait()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	defer delete(b.notes, kind)
	return b.notes[kind]
}

func (b *bench) expect(kind, want string) {
	b.Helper()
	if got := strings.Join(b.taken(kind), "; "); got != want {
		b.Errorf("the %s are %q, want %q", kind, got, want)
	}
}

func moment(t *testing.T, lua string) player.Moment {
	files := fstest.MapFS{"rig.lua": {Data: []byte("fixture { layout = strip(1) } " + lua)}}
	rig, err := script.LoadRig("rig.lua", script.Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	return player.Moment{Playing: player.Act{Stage: &loader.Stage{Rig: rig}}}
}

func (b *bench) play(rig string) {
	b.Accompany(moment(b.T, rig))
	time.Sleep(time.Second)
}

type fakePin struct {
	*bench
	level gpio.Level
	edges chan bool
	deaf  bool // waiting for an edge fails at once
}

// flip changes the level, and does so again after each of some milliseconds.
func (p *fakePin) flip(gaps ...float64) {
	for _, gap := range append([]float64{0}, gaps...) {
		time.Sleep(time.Duration(gap * float64(time.Millisecond)))
		p.mutex.Lock()
		p.level = !p.level
		p.mutex.Unlock()
		select {
		case p.edges <- true:
		default:
		}
	}
}

func (p *fakePin) Read() gpio.Level {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.level
}

func (p *fakePin) WaitForEdge(timeout time.Duration) bool {
	if timeout <= 0 {
		p.Errorf("periph misreads a timeout of %v", timeout)
	} else if p.deaf {
		return false
	}
	select {
	case <-p.edges:
		return true
	case <-time.After(timeout):
		return false
	}
}

func (p *fakePin) Close() { p.note("devices", "close pin") }

type fakeSocket struct {
	net.PacketConn
	bench  *bench
	closed chan bool
	once   sync.Once
}

func (s *fakeSocket) ReadFrom(into []byte) (int, net.Addr, error) {
	select {
	case packet := <-s.bench.packets:
		return copy(into, packet), &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 9}, nil
	case <-s.closed:
		return 0, nil, net.ErrClosed
	}
}

func (s *fakeSocket) Close() error {
	s.once.Do(func() {
		s.bench.note("devices", "close port")
		close(s.closed)
	})
	return nil
}
