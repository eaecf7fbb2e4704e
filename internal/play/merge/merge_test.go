package merge

import (
	"fmt"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/protocol/packet"
)

// network is a universe with a clock, and with sources that are named by a letter.
type network struct {
	*testing.T
	Universe
	now       time.Time
	sequences map[byte]byte
}

func newNetwork(t *testing.T, isArtNet bool) *network {
	return &network{T: t, Universe: Universe{Rules: Rules{IsArtNet: isArtNet, Timeout: 2500 * time.Millisecond}}, now: time.Unix(1e9, 0), sequences: map[byte]byte{}}
}

func (n *network) send(id byte, kind packet.Kind, priority byte, channels ...byte) bool {
	n.sequences[id]++
	return n.Add([16]byte{id}, &packet.Message{Kind: kind, Sequence: n.sequences[id], Priority: priority, Channels: channels}, n.now)
}

func (n *network) pass(seconds float64) {
	n.now = n.now.Add(time.Duration(seconds * 1e9))
	n.Tick(n.now)
}

// expect takes the levels as text, with -1 for a channel that is not driven.
func (n *network) expect(want string) {
	n.Helper()
	levels, isDriven := n.Levels()
	got := []int{}
	for at, level := range levels {
		got = append(got, int(level))
		if isDriven != nil && !isDriven[at] {
			got[at] = -1
		}
	}
	if fmt.Sprint(got) != want {
		n.Errorf("the levels are %v, want %s", got, want)
	}
}

func TestSequenceNumbers(t *testing.T) {
	for _, c := range []struct {
		last, next   byte
		sacn, artNet bool // whether each takes the packet
	}{
		{10, 11, true, true}, {10, 10, false, true}, {10, 9, false, false}, {30, 11, false, false}, {30, 10, true, true},
		{255, 0, true, true}, {255, 1, true, true}, {3, 250, false, false}, {5, 0, false, true},
	} {
		for isArtNet, want := range map[bool]bool{false: c.sacn, true: c.artNet} {
			n := newNetwork(t, isArtNet)
			n.sequences['a'] = c.last - 1
			n.send('a', packet.Levels, 0, 1)
			n.sequences['a'] = c.next - 1
			if n.send('a', packet.Levels, 0, 2) != want {
				t.Errorf("%d after %d, in Art-Net %t: taken is not %t", c.next, c.last, isArtNet, want)
			}
		}
	}
}

func TestPrioritiesAndHighestLevels(t *testing.T) {
	n := newNetwork(t, false)
	n.send('a', packet.Levels, 100, 200, 10, 5)
	n.send('b', packet.Levels, 100, 50, 60)
	n.expect("[200 10 5]") // b may yet say which channels it drives
	n.pass(1.5)
	n.expect("[200 60 5]")
	n.send('b', packet.Levels, 101, 50, 60)
	n.expect("[50 60]")
	if n.send('a', packet.Levels, 100, 201, 10, 5) {
		t.Error("a packet of a lower priority is said to matter")
	}
	for range 3 {
		n.send('b', packet.Terminated, 101, 255, 255)
	}
	n.expect("[201 10 5]")
}

func TestPriorityOfEachAddress(t *testing.T) {
	n := newNetwork(t, false)
	n.send('a', packet.Levels, 100, 10, 20, 30, 40, 50)
	n.send('b', packet.Levels, 200, 1, 2, 99, 99, 99, 99)
	n.send('b', packet.Priorities, 200, 101, 99, 100, 0)
	n.expect("[1 20 99 40 50 -1]")
	for range 3 {
		n.send('a', packet.Levels, 100, 10, 20, 30, 40, 50)
		n.send('b', packet.Levels, 200, 1, 2, 99, 99, 99, 99)
		n.pass(0.9)
	}
	n.expect("[1 2 99 99 99 99]")
}

func TestPrioritiesAloneKeepNoSource(t *testing.T) {
	n := newNetwork(t, false)
	n.send('a', packet.Levels, 100, 10)
	for range 3 {
		n.send('a', packet.Priorities, 100, 100)
		n.pass(0.9)
	}
	n.expect("[]")
}

func TestAPulledCableGivesABackupNoTurn(t *testing.T) {
	n := newNetwork(t, false)
	n.send('a', packet.Levels, 150, 10)
	n.send('b', packet.Levels, 100, 99)
	n.AdmitAll()
	n.pass(0.9)
	n.send('b', packet.Levels, 100, 99)
	n.pass(1.7)
	n.expect("[10]")
	n.pass(0.8)
	n.expect("[]")
}

func TestSourcesAreBounded(t *testing.T) {
	n := newNetwork(t, true)
	n.send('a', packet.Levels, 0, 1, 0, 0)
	n.send('b', packet.Levels, 0, 0, 2, 0)
	n.send('c', packet.Levels, 0, 0, 0, 3)
	n.expect("[1 2 0]")

	n = newNetwork(t, false)
	for id := range byte(100) {
		n.send(id, packet.Levels, 100, id)
	}
	n.pass(1.5)
	n.expect("[7]")
	n.send(200, packet.Levels, 120, 1)
	n.AdmitAll()
	n.expect("[1]")
}
