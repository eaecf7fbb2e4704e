package multisync

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
	"github.com/ledseq/ledseq/script"
)

func unhex(text string) []byte {
	data, _ := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	return data
}

var (
	// a.fseq at frame 40 and 1.0 s, by the layout of Falcon Player's ControlProtocol.txt.
	example = unhex("46 50 50 44 01 11 00 02 00 28 00 00 00 00 00 80 3F 61 2E 66 73 65 71 00")
	// By the layout in docs/sync.md: session 7, sent at 2 s; act 1 is "a", at 0.5 s when the clock was at 1, and turns at 4.
	bulletin1 = unhex(`46505044 05 bd00 6c656473657100 01 0700000000000000 0000000000000040
		01000000 00000000 00 000000000000f03f 000000000000e03f 000000000000f03f 000000000000f07f 0000000000000000 0000000000001040
		0000000000000000 0000000000000000 0000000000000000 6100` + strings.Repeat("00", 82))
	one, other = netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")
)

func TestABulletinGivesTheCourse(t *testing.T) {
	m, err := syncpacket.Decode(bulletin1)
	if err != nil {
		t.Fatal(err)
	}
	if b := m.Bulletin; courseAt(b.Playing, b.Look, b.Sent).Time != 1.5 || courseAt(b.Playing, b.Look, 5).Time != 0.5 {
		t.Errorf("the bulletin is read as %+v", b)
	}
}

func TestPacketsOfNoUseAreCountedAndDropped(t *testing.T) {
	f := NewFollower()
	f.Hear(example[:10], one)
	f.Hear(bulletin1[:100], one)
	f.Hear(question, one) // a ping
	if f.malformed != 2 || f.received != 1 || !f.heard.IsZero() {
		t.Errorf("%d are malformed, and %d valid", f.malformed, f.received)
	}
}

func TestAFollowerKeepsToOneLeader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := NewFollower()
		f.Hear(example, one)
		for _, want := range []string{"a.fseq", "a"} {
			time.Sleep(2 * time.Second)
			f.Hear(bulletin1, other)
			if playing, _, _, _ := f.Now(time.Now()); playing.Name != want {
				t.Errorf("it plays %q, want %q", playing.Name, want)
			}
		}
	})
}

type recorder struct{ syncs []string }

func (r *recorder) Send(packet []byte) {
	if m, _ := syncpacket.Decode(packet); m.Blank {
		r.syncs = append(r.syncs, "blank")
	} else if s := m.Sync; s != nil && s.Action == syncpacket.ActionSync && math.Abs(float64(s.Seconds)*40-float64(s.Frame)) < 0.01 {
		r.syncs = append(r.syncs, fmt.Sprint(s.Frame))
	} else if s != nil {
		r.syncs = append(r.syncs, fmt.Sprint([]string{"start", "stop", "sync", "open"}[s.Action], ":", s.Name, s.Frame))
	}
}

func (*recorder) Services() []player.Service { return nil }
func (*recorder) Close()                     {}

func TestALeaderKeepsTheProtocolsOrderAndCadence(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sent, show := &recorder{}, &engine.Show{FPS: 40, Length: 1.5, Loop: true}
		leader, playhead := Lead(sent), playback.New(show, 0)
		for k := range 70 {
			leader.Accompany(player.Moment{Playing: player.Act{
				Number: 1, Name: "a.fseq", Stage: &loader.Stage{Show: &script.Show{Timeline: show}}, Due: time.Now(), Course: playhead.Course(float64(k) / 40),
			}})
			time.Sleep(25 * time.Millisecond)
		}
		leader.Close()
		const want = "open:a.fseq0 start:a.fseq0 0 4 8 12 16 20 24 28 32 42 52 stop:a.fseq0 open:a.fseq0 start:a.fseq0 0 4 8 stop:a.fseq0 blank"
		if got := strings.Join(sent.syncs, " "); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	})
}

// packetLog keeps the name in each packet, marked as a bulletin's or a plain one's.
type packetLog struct {
	recorder
	names []string
}

func (l *packetLog) Send(packet []byte) {
	if m, _ := syncpacket.Decode(packet); m.Bulletin != nil {
		l.names = append(l.names, "bulletin "+m.Bulletin.Playing.Name)
	} else if m.Sync != nil {
		l.names = append(l.names, "plain "+m.Sync.Name)
	}
}

func TestOnlyBulletinsCarryASequencesFolders(t *testing.T) {
	for name, plain := range map[string]string{"songs/sub.fseq": "sub.fseq", "../a/B.FSEQ": "B.FSEQ", "tree/show.lua": "tree/show.lua"} {
		synctest.Test(t, func(t *testing.T) {
			sent, show := &packetLog{}, &engine.Show{FPS: 40, Length: 1.5, Loop: true}
			leader, playhead := Lead(sent), playback.New(show, 0)
			for k := range 70 {
				first := len(sent.names)
				leader.Accompany(player.Moment{Playing: player.Act{
					Number: 1, Name: name, Stage: &loader.Stage{Show: &script.Show{Timeline: show}}, Due: time.Now(), Course: playhead.Course(float64(k) / 40),
				}})
				time.Sleep(25 * time.Millisecond)
				synctest.Wait()
				if burst := sent.names[first:]; plain != name && len(burst) > 0 && burst[0] != "bulletin "+name {
					t.Errorf("at frame %d, a follower that has just joined hears %q", k, burst)
				}
			}
			leader.Close()
			want := []string{"bulletin ", "bulletin " + name, "plain " + plain}
			if got := slices.Compact(slices.Sorted(slices.Values(sent.names))); !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

func TestAddress(t *testing.T) {
	for text, want := range map[string]string{
		"multicast": Multicast, "pi2": "pi2:32320", "192.0.2.7:9": "192.0.2.7:9", "9": "127.0.0.1:9", ":9": ":9",
		"": "", "0": "", "pi:x": "", "pi:70000": "", "::1": "", "[::1]:9": "", "udp://pi": "", "a,b": "",
	} {
		if got, err := Address(text); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestALocalNameIsExplained(t *testing.T) {
	usual := net.DefaultResolver
	defer func() { net.DefaultResolver = usual }()
	net.DefaultResolver = &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		return nil, errors.New("there is no name server")
	}}
	follower := &target{address: "no-such-pi.local:32320"}
	if _, err := follower.routes(t.Context()); err == nil || !strings.Contains(err.Error(), "its name cannot be looked up (no network is up)") {
		t.Errorf("got %v", err)
	}
}

func TestSocketsOnLoopback(t *testing.T) {
	taken, err := net.ListenPacket("udp4", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address, log, f := taken.LocalAddr().String(), make(chan string, 10), NewFollower()
	listener := Listen(address, f, func(line string) { log <- line })
	defer listener.Close()
	if line := <-log; !strings.Contains(line, "is failing") || taken.Close() != nil {
		t.Fatal(line)
	} else if line = <-log; !strings.Contains(line, "works again") {
		t.Fatal(line)
	}
	sender := Dial([]string{address}, func(line string) { t.Error(line) })
	defer sender.Close()
	sender.Send([]byte("noise"))
	sender.Send(example)
	<-f.Changed()
	if got := listener.Services()[0]; got.Received != 1 || got.Malformed != 1 || got.State != "working" {
		t.Errorf("%+v", got)
	}
	asker, err := net.Dial("udp4", address)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = asker.Close() }()
	_ = asker.SetDeadline(time.Now().Add(10 * time.Second))
	_, _ = asker.Write(question)
	if size, err := asker.Read(make([]byte, 400)); size != 301 {
		t.Errorf("a question is answered with %d bytes, and %v", size, err)
	}
}

func FuzzFollower(f *testing.F) {
	f.Add(example, bulletin1)
	f.Add(bulletin1, example)
	f.Fuzz(func(t *testing.T, first, second []byte) {
		follower := NewFollower()
		playhead := playback.New(&engine.Show{Length: 10, Loop: true, Cues: []engine.Cue{{Name: "wait", At: 1, Hold: true}}}, 0)
		for k, packet := range [][]byte{first, second} {
			follower.Hear(packet, one)
			playing, _, _, _ := follower.Now(time.Now())
			if course, known := follower.Course(playing.ID, time.Now(), 0.1); known {
				playhead.Follow(float64(k), 1, course)
			}
			if head := playhead.Playhead(float64(k)+0.5, 0.5); !(head.Time >= 0 && head.Time <= 10 && head.Held >= 0) {
				t.Errorf("the playhead is %+v", head)
			}
		}
	})
}
