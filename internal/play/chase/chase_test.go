package chase

import (
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/capture"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/timecode"
	"github.com/ledseq/ledseq/script"
)

type lines struct {
	sync.Mutex
	all []string
}

func (l *lines) Fault(line string) { l.Log(line) }

func (l *lines) Log(line string) {
	l.Lock()
	defer l.Unlock()
	l.all = append(l.all, line)
}

func (l *lines) containing(text string) []string {
	l.Lock()
	defer l.Unlock()
	return slices.DeleteFunc(slices.Clone(l.all), func(line string) bool { return !strings.Contains(line, text) })
}

// open gives a chaser a new rig, and returns its input. That has a device which is not there, so the test gives it its readings.
func open(c *Chaser, settings wiring.Timecode) *input {
	settings.From = "mtc"
	settings.Device = "/no/such/device"
	c.Accompany(player.Moment{Playing: player.Act{Stage: &loader.Stage{Rig: &script.Rig{Patch: &wiring.Patch{Timecode: &settings}}}}})
	synctest.Wait()
	return c.inputs.Current()[0]
}

func withChaser(t *testing.T, test func(s *sender, c *Chaser, log *lines)) {
	withSender(t, "", func(s *sender) {
		commands := make(chan player.Command)
		defer close(commands)
		log := &lines{}
		go func() {
			for c := range commands {
				log.Log(fmt.Sprintf("%s is given after %.0f s", c.Verb, s.elapsed()))
				c.Done <- nil
			}
		}()
		c := New(commands, log, nil)
		defer c.Close()
		s.in = open(c, s.settings)
		test(s, c, log)
	})
}

func TestFoundAndLost(t *testing.T) {
	withChaser(t, func(s *sender, c *Chaser, log *lines) {
		s.settings.Found = []command.Command{{Verb: "found"}}
		s.settings.Lost = []command.Command{{Verb: "lost"}}
		off := false
		frame := func(int) { c.Timecode(&s.settings, time.Now(), off) }
		wait := func(until float64) {
			for frame(0); s.elapsed() < until; frame(0) {
				time.Sleep(40 * time.Millisecond)
			}
		}
		wait(1)
		s.run(0, 25, 1, frame)
		wait(4) // a dropout
		s.run(75, 25, 1, frame)
		s.send(timecode.Located, 0)
		wait(6)
		s.run(0, 25, 1, frame)
		wait(11)
		off = true
		s.run(0, 50, 1, frame)
		off = false
		wait(14)
		want := []string{"lost is given after 0 s", "found is given after 1 s", "lost is given after 10 s", "found is given after 13 s"}
		if got := log.containing("is given"); !slices.Equal(got, want) {
			s.Errorf("the commands are %q, want %q", got, want)
		}
		want = []string{"timecode is locked at 01:00:00:02, 25 fps", "timecode is lost at 01:00:03:24, 25 fps", "timecode is locked at 01:00:02:00, 25 fps"}
		if got := log.containing("timecode is"); !slices.Equal(got, want) {
			s.Errorf("the log is %q, want %q", got, want)
		}
	})
}

func TestAReloadKeepsTheInputAndAFailureIsTold(t *testing.T) {
	withChaser(t, func(s *sender, c *Chaser, _ *lines) {
		if open(c, wiring.Timecode{Offset: 1}) != s.in {
			s.Error("a new offset has opened the device again")
		}
		if problem := c.Services()[0].Problem; !strings.Contains(problem, "MTC cannot be read") || !strings.Contains(c.Trouble(), problem) {
			s.Errorf("the problem is %q, and the trouble %q", problem, c.Trouble())
		}
	})
}

func TestALabelAfterYearsOfTimecode(t *testing.T) {
	in := &input{}
	in.tracker.park(mark{Reading: timecode.Reading{Rate: smpte.Rate30}, at: time.Now(), time: 1000*86400 + 3723})
	if got := in.timecode(&wiring.Timecode{}, time.Now()); got.Label != (smpte.Label{Hours: 1, Minutes: 2, Seconds: 3}) || got.Time != 3723 {
		t.Errorf("it is at %+v", got)
	}
}

func TestArtNetKeepsToOneSenderAndStream(t *testing.T) {
	withChaser(t, func(s *sender, _ *Chaser, log *lines) {
		handle := s.in.newArtNetHandler()
		send := func(host, stream, hours byte, k int) {
			packet := append([]byte("Art-Net\x00\x00\x97\x00\x0e\x00"), stream, byte(k%25), byte(k/25), 0, hours, 1)
			handle(packet, netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, host}), uint16(k)))
		}
		for k := range 125 {
			s.until(float64(k) / 25)
			send(1, 3, 5, k)
			if k < 50 {
				send(1, 0, 1, k)
			}
			if send(2, 0, 2, k); k == 49 {
				s.expect(locked, s.elapsed(), 1, 0)
			}
		}
		s.expect(locked, 3600+s.elapsed(), 1, 0)
		send(2, 0, 24, 0)
		handle([]byte("Art-Net\x00\x00\x50"), netip.AddrPort{})
		if len(log.containing("127.0.0.2 sends timecode too")) != 1 || len(log.containing("set stream = 3")) != 1 || s.in.Malformed.Load() != 1 {
			s.Errorf("the log is %q, and %d are malformed", log.containing(""), s.in.Malformed.Load())
		}
	})
}

// ltcSound returns a second of LTC at 25 frames a second from some hour, on the left, and from the next hour on the right.
func ltcSound(hours byte, gains [2]float32) (sound [][2]float32) {
	for k := range byte(25) {
		for half := range 160 {
			for channel := range gains {
				frame := [10]byte{k % 10, k / 10, 0, 0, 0, 0, hours + byte(channel), 0, 0xFC, 0xBF}
				if half%2 == 0 || frame[half/16]>>(half/2%8)&1 == 1 {
					gains[channel] *= -1
				}
			}
			sound = append(sound, slices.Repeat([][2]float32{gains}, 12)...)
		}
	}
	return sound
}

func TestLTCIsTimedByItsPlaceInTheCapture(t *testing.T) {
	for name, c := range map[string]struct {
		channel, block int
		gains          [2]float32
		hours          float64
	}{
		"left": {0, 240, [2]float32{0.5, 0}, 0}, "right, in bursts": {0, 9600, [2]float32{0, 0.5}, 1},
		"both": {0, 1000, [2]float32{0.5, 0.5}, 0}, "right is named": {2, 1000, [2]float32{0.5, 0.5}, 1},
	} {
		withSender(t, name, func(s *sender) {
			s.in.Device = device.New("", nil)
			s.in.Channel = c.channel
			ltc := &ltcCapture{input: s.in}
			ltc.makeDecoders()
			taken := 0
			for frames := range slices.Chunk(ltcSound(1, c.gains), c.block) {
				taken += len(frames)
				s.until(float64(taken) / capture.Rate)
				ltc.take(capture.Block{Frames: frames, End: time.Now()})
			}
			s.expect(locked, 3600*c.hours+1, 1, 0.0001)
			if got := s.in.Received.Load(); math.Abs(float64(got)-24) > 1 {
				s.Errorf("%d frames are counted", got)
			}
		})
	}
}
