package runner

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"net/netip"
	"os"
	"path/filepath"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/play/multisync"
	"github.com/ledseq/ledseq/internal/play/player"
)

var leaderAddress = netip.MustParseAddr("192.0.2.1")

// air loses a tenth of the packets, and delays the others by 1 to 9 ms, so that some overtake.
type air struct {
	followers []*box
	random    *rand.Rand
	plainOnly bool // as from Falcon Player
	cut       atomic.Bool
}

func (a *air) Send(packet []byte) {
	for _, b := range a.followers {
		if a.random.Float64() >= 0.1 && !a.cut.Load() && (!a.plainOnly || packet[4] != 5) {
			time.AfterFunc(ms+time.Duration(a.random.Int64N(int64(8*ms))), func() { b.follower.Hear(packet, leaderAddress) })
		}
	}
}

func (*air) Services() []player.Service { return nil }
func (*air) Close()                     {}

// troupe returns a leader and two followers, which have the same shows and no schedule. None has been started.
func troupe(t *testing.T, slots string, files ...string) (leader *box, network *air) {
	network = &air{random: rand.New(rand.NewPCG(8, 5))}
	for range 2 {
		b := newBox(t, files...)
		b.follower, network.followers = multisync.NewFollower(), append(network.followers, b)
	}
	leader = newBox(t, append(files, "schedule.lua", london+slots)...)
	leader.setClock("2026-12-21T17:00:00.123Z")
	lead := multisync.Lead(network)
	leader.companions = []player.Companion{lead}
	t.Cleanup(func() {
		leader.stop()
		lead.Close()
	})
	return leader, network
}

// matches checks that, for a while, each of a follower's frames is one that the leader shows within some time of it.
func (b *box) matches(leader *box, span, within time.Duration) {
	b.Helper()
	from := time.Now()
	b.wait(span + within)
	leader.mutex.Lock()
	defer leader.mutex.Unlock()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	count := 0
	for _, f := range b.frames {
		if f.at.Before(from) || f.at.Sub(from) > span {
			continue
		}
		first := sort.Search(len(leader.frames), func(k int) bool { return f.at.Sub(leader.frames[k].at) <= within })
		found := false
		for _, l := range leader.frames[first:] {
			found = found || l.at.Sub(f.at) <= within && max(math.Abs(l.r-f.r), math.Abs(l.g-f.g), math.Abs(l.b-f.b)) < 0.005
		}
		if count++; !found {
			b.Fatalf("%v in, it shows %+v, and the leader %+v", f.at.Sub(from), f, leader.frames[first])
		}
	}
	if count < int(span.Seconds()*19) {
		b.Errorf("only %d frames came in %v", count, span)
	}
}

func TestFollowersKeepStep(t *testing.T) {
	// Each frame differs from the one before by 0.05.
	shows := []string{"a.lua", plain("length = 7.3", "triangle(t / 2), 0, t / 10"), "sub/b.lua", plain("length = 5", "0, triangle(t / 2), t / 10")}
	const playlist = `slot { from = "17:00", crossfade = 1, play = { "a.lua", "sub/b.lua" } }`
	inBubble(t, "through a playlist, with a late joiner", func(t *testing.T) {
		leader, network := troupe(t, playlist, shows...)
		early, late := network.followers[0].run("."), network.followers[1]
		leader.run(".").wait(200 * ms)
		early.matches(leader, 12*time.Second, 5*ms)
		late.run(".").wait(100 * ms)
		late.matches(leader, 25*time.Second, 5*ms)
		late.said(1, "following 192.0.2.1")
	})
	inBubble(t, "frame for frame, through cuts between rates", func(t *testing.T) {
		counter := func(fps, length string) string {
			return strings.Replace(plain("length = "+length, "math.floor(t * "+fps+" + 0.5) / 100, "+fps+" / 100, 0"), "20", fps, 1)
		}
		leader, network := troupe(t, `slot { from = "17:00", play = { "a.lua", "b.lua", "c.lua", "d.lua" } }`,
			"a.lua", counter("60", "1"), "b.lua", counter("40", "1"), "c.lua", counter("50", "1.004"), "d.lua", counter("30", "1.025"))
		last := map[float64]float64{60: 59, 40: 39, 50: 49, 30: 30} // a frame is left out if it would last under half its time
		follower := network.followers[0].run(".")
		leader.run(".").wait(time.Second)
		for _, b := range []*box{leader, follower} {
			first := len(b.seen())
			b.wait(20 * time.Second)
			for k, frames := first, b.seen(); k < len(frames); k++ {
				was, is := frames[k-1], frames[k]
				number, fps, want := math.Round(was.r*100), math.Round(was.g*100), math.Round(was.r*100)+1
				if number == last[fps] {
					want = 0
				}
				if math.Round(is.r*100) != want || (is.g != was.g) != (want == 0) {
					t.Fatalf("after frame %g at %g fps comes %.0f at %.0f", number, fps, is.r*100, is.g*100)
				}
			}
		}
		follower.matches(leader, 5*time.Second, 5*ms)
	})
	inBubble(t, "with the protocol's own packets alone", func(t *testing.T) {
		leader, network := troupe(t, `slot { from = "17:00", play = "long.lua" }`, "long.lua", plain("length = 100", "triangle(t / 2), 0, t / 100"))
		network.plainOnly = true
		leader.run(".").wait(5 * time.Second)
		b := network.followers[0].run(".")
		b.matches(leader, 10*time.Second, 10*ms)
		leader.do("seek", "3")
		b.wait(1500 * ms)
		b.matches(leader, 5*time.Second, 10*ms)
	})
	inBubble(t, "through what an operator does", func(t *testing.T) {
		leader, network := troupe(t, `slot { from = "17:00", play = "play.lua" }`, "play.lua",
			plain("length = 60", "triangle(t / 2), triangle(c.time / 2), c.time / 60")+` cue { name = "wait", at = 2, hold = true } cue { name = "end", at = 40, crossfade = 0 }`)
		b := network.followers[0].run(".")
		leader.run(".").wait(200 * ms)
		b.matches(leader, 4*time.Second, 50*ms)
		for _, command := range [][2]string{
			{"go"}, {"pause", "on"}, {"seek", "20"}, {"pause", "off"}, {"speed", "1.5"}, {"speed", "1"}, {"cue", "end"}, {"loop", "10,11"}, {"loop", "off"}, {"seek", "59"},
		} {
			t.Log(command)
			leader.do(command[0], command[1])
			b.wait(120 * ms)
			b.matches(leader, 3500*ms, 50*ms)
		}
	})
	inBubble(t, "a leader that vanishes, and comes back", func(t *testing.T) {
		leader, network := troupe(t, `slot { from = "17:00", play = "a.lua" }`, shows...)
		alone, scheduled := network.followers[0].run("."), network.followers[1]
		scheduled.write("schedule.lua", `slot { play = "own.lua" }`)
		scheduled.write("own.lua", plain("", "1, 1, 1"))
		leader.run(".")
		scheduled.run(".").wait(time.Second)
		network.cut.Store(true)
		scheduled.matches(leader, 5*time.Second, 5*ms) // as far as the show's end
		alone.matches(leader, 20*time.Second, 5*ms)
		alone.said(1, "has gone silent")
		scheduled.shows(1, 1, 1)
		network.cut.Store(false)
		scheduled.wait(1500 * ms)
		scheduled.matches(leader, 2*time.Second, 5*ms)
	})
}

// syncFor is a sync packet, as the protocol lays it out.
func syncFor(action byte, name string, frame uint32, seconds float32) []byte {
	packet := binary.LittleEndian.AppendUint16([]byte("FPPD\x01"), uint16(11+len(name)))
	packet = binary.LittleEndian.AppendUint32(append(packet, action, 0), frame)
	return append(binary.LittleEndian.AppendUint32(packet, math.Float32bits(seconds)), name+"\x00"...)
}

func TestAFollowerOfFalconPlayer(t *testing.T) {
	follower := func(t *testing.T) *box {
		b := newBox(t, "a.lua", plain("length = 100", "1, 0, 0"))
		b.follower = multisync.NewFollower()
		return b.run(".")
	}
	// lead sends a sync twice a second, from a time on, and returns the largest and least steps between frames.
	lead := func(b *box, from float32, seconds int) (least, most float64) {
		first := len(b.seen())
		for k := range 2 * seconds {
			b.follower.Hear(syncFor(2, "a.lua", 0, from+float32(k)/2), leaderAddress)
			b.wait(500 * ms)
		}
		least = math.Inf(1)
		for k, frames := first, b.seen(); k < len(frames); k++ {
			pace := (frames[k].Time - frames[k-1].Time) / frames[k].at.Sub(frames[k-1].at).Seconds()
			least, most = min(least, pace), max(most, pace)
		}
		return least, most
	}
	inBubble(t, "slews small errors, and jumps large ones", func(t *testing.T) {
		b := follower(t)
		b.follower.Hear(syncFor(2, "a.lua", 180, 0), leaderAddress) // at the show's 20 fps
		b.wait(time.Second)
		b.isAt(10)
		for _, step := range []struct {
			from   float32
			jumped bool
		}{{10.125, false}, {20, false}, {50, true}, {2, true}} {
			if least, most := lead(b, step.from, 10); (least < 0.85 || most > 1.15) != step.jumped {
				t.Errorf("toward %g it ran at from %g to %g", step.from, least, most)
			}
			b.isAt(float64(step.from) + 10)
		}
		b.follower.Hear(syncFor(1, "a.lua", 0, 0), leaderAddress)
		b.wait(300 * ms)
		b.shows(0, 0, 0)
	})
	inBubble(t, "a name selects only a show in the folder", func(t *testing.T) {
		b := follower(t)
		outside := newBox(t).write("secret.lua", plain("", "1, 1, 1"))
		up, _ := filepath.Rel(b.folder, outside)
		b.write(".hidden/a.lua", plain("", "1, 1, 1"))
		b.write("a.txt", plain("", "1, 1, 1"))
		b.must(os.Symlink(outside, filepath.Join(b.folder, "link.lua")))
		b.must(os.Symlink(filepath.Dir(outside), filepath.Join(b.folder, "away")))
		names := []string{outside, up, "sub/../" + up, `..\a.lua`, "link.lua", "away/secret.lua", ".hidden/a.lua", "a.txt", "later.lua", "\x1b[2J.lua"}
		for _, name := range names {
			b.follower.Hear(syncFor(2, name, 0, 1), leaderAddress)
			b.wait(1200 * ms)
		}
		b.said(len(names), "the leader plays")
		b.said(0, "playing")
		b.follower.Hear(syncFor(2, "later.lua", 0, 1), leaderAddress)
		b.save("later.lua", plain("", "0, 1, 0"))
		b.wait(100 * ms)
		b.shows(0, 1, 0)
	})
}

func TestAFollowerAmongOddities(t *testing.T) {
	shows := []string{"a.lua", plain("length = 20", "triangle(t / 2), 0, t / 20"), "b.lua", plain("length = 20", "1, 1, 1")}
	start := func(t *testing.T) (leader, follower *box, network *air) {
		leader, network = troupe(t, `slot { from = "17:00", play = "a.lua" }`, shows...)
		follower = network.followers[0].run(".")
		leader.run(".").wait(time.Second)
		return leader, follower, network
	}
	inBubble(t, "a second leader on the same machine, which outlasts the first", func(t *testing.T) {
		leader, b, network := start(t)
		second, lead := newBox(t, shows...), multisync.Lead(&air{followers: network.followers, random: rand.New(rand.NewPCG(1, 2))})
		second.companions = []player.Companion{lead}
		exit := sync.OnceFunc(func() {
			second.stop()
			lead.Close()
		})
		defer exit()
		second.run("b.lua")
		b.matches(leader, 5*time.Second, 5*ms)
		network.cut.Store(true)
		b.wait(1500 * ms)
		b.shows(1, 1, 1)
		exit()
		b.wait(100 * ms)
		b.shows(0, 0, 0)
		network.cut.Store(false) // after an exit, the next is followed at once
		b.wait(250 * ms)
		b.matches(leader, time.Second, 25*ms)
	})
	inBubble(t, "its own commands", func(t *testing.T) {
		leader, b, _ := start(t)
		for _, command := range [][2]string{{"pause", "on"}, {"seek", "9"}, {"speed", "2"}, {"loop", "5,6"}} {
			if _, err := b.remote.Do(t.Context(), command[0], command[1]); err == nil {
				t.Errorf("it took %s", command)
			}
		}
		b.do("level", "1")
		b.matches(leader, 2*time.Second, 5*ms)
	})
	inBubble(t, "its file goes missing", func(t *testing.T) {
		leader, b, _ := start(t)
		b.save("a.lua", removed)
		b.matches(leader, 3*time.Second, 5*ms)
	})
	inBubble(t, "it is given a schedule once the leader has gone", func(t *testing.T) {
		_, b, network := start(t)
		network.cut.Store(true)
		b.wait(5 * time.Second)
		b.save("schedule.lua", `slot { play = "b.lua" }`)
		b.wait(15 * time.Second)
		b.shows(1, 1, 1)
	})
	inBubble(t, "Falcon Player starts its sequence again", func(t *testing.T) {
		b := newBox(t, shows...)
		b.follower = multisync.NewFollower()
		b.run(".").follower.Hear(syncFor(2, "b.lua", 0, 7), leaderAddress)
		b.wait(time.Second)
		for _, action := range []byte{1, 3, 0} { // stop, open, start
			b.follower.Hear(syncFor(action, "b.lua", 0, 0), leaderAddress)
			if b.changes(50*ms) > 0 {
				t.Errorf("it blinks at action %d", action)
			}
		}
		b.wait(950 * ms)
		b.isAt(1)
	})
}
