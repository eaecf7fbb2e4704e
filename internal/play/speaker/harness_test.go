package speaker

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/player"
)

const (
	testRate = 4000 // of the stream, so that a quarter of an hour is soon mixed
	ms       = time.Millisecond
	dial     = 64.0 // seconds in which the phase of a telling song goes round
	loudness = 0.8
)

// wav returns a 16-bit stereo file.
func wav(rate int, length float64, sound func(time float64) (left, right float64)) []byte {
	frames := int(math.Round(length * float64(rate)))
	data := []byte("RIFF")
	for _, word := range []int{36 + 4*frames, 0x45564157, 0x20746d66, 16, 2<<16 | 1, rate, 4 * rate, 16<<16 | 4, 0x61746164, 4 * frames} {
		data = binary.LittleEndian.AppendUint32(data, uint32(word))
	}
	for i := range frames {
		left, right := sound(float64(i) / float64(rate))
		data = binary.LittleEndian.AppendUint16(data, uint16(int16(math.Round(left*32768))))
		data = binary.LittleEndian.AppendUint16(data, uint16(int16(math.Round(right*32768))))
	}
	return data
}

// telling is a song of which each sample tells its time, as the angle between left and right.
func telling(time float64) (left, right float64) {
	sin, cos := math.Sincos(2 * math.Pi * time / dial)
	return loudness * cos, loudness * sin
}

// told returns the time of a sample of that song, or NaN if it is not at its full loudness.
func told(left, right float64) float64 {
	if math.Abs(math.Hypot(left, right)-loudness) > 0.001 {
		return math.NaN()
	}
	return math.Mod(math.Atan2(right, left)/2/math.Pi*dial+dial, dial)
}

// card is a kind of simulated sink. It fills its buffer a period at a time, and plays by a crystal of its own.
type card struct {
	fast           float64 // 0.001 for 0.1%
	buffer, period float64 // seconds
	opening        time.Duration
}

var usualCard = card{fast: 0.001, buffer: 0.2, period: 0.0464, opening: 83 * ms}

// device is a card that has been opened.
type device struct {
	card
	mutex           sync.Mutex
	at              time.Time
	pcm             []byte
	played          float64 // seconds
	stalled, closed bool
	failure         error
}

// advance returns with the mutex held.
func (d *device) advance() (unlock func()) {
	d.mutex.Lock()
	if now := time.Now(); now.After(d.at) {
		if !d.stalled && d.failure == nil && !d.closed {
			d.played = min(d.played+now.Sub(d.at).Seconds()*(1+d.fast), d.length())
		}
		d.at = now
	}
	return d.mutex.Unlock
}

func (d *device) length() float64 { return float64(len(d.pcm)/sampleBytes) / testRate }

func (d *device) play(pcm []byte) {
	defer d.advance()()
	if len(d.pcm)+len(pcm) > cap(d.pcm) {
		d.pcm = slices.Grow(d.pcm, 3*len(d.pcm))
	}
	d.pcm = append(d.pcm, pcm...)
}

func (d *device) taken() (float64, error) {
	defer d.advance()()
	if time.Now().Before(d.at) {
		return 0, d.failure
	}
	return min(math.Floor(d.played/d.period)*d.period+d.buffer, d.length()), d.failure
}

func (d *device) close() string {
	defer d.advance()()
	d.closed = true
	return "no such device"
}

func (d *device) frame(index int) (left, right float64) {
	pair := binary.LittleEndian.Uint32(d.pcm[sampleBytes*index:])
	return float64(int16(pair)) / 32768, float64(int16(pair>>16)) / 32768
}

// heard returns the sample that is sounding.
func (d *device) heard() (left, right float64) {
	defer d.advance()()
	if d.stalled || d.failure != nil || d.closed || d.played == 0 || d.played >= d.length()-1e-9 {
		return 0, 0
	}
	return d.frame(int(d.played * testRate))
}

// sighting is a frame of the lights, and the sound at that time.
type sighting struct {
	at, lights, sound float64 // seconds; sound is NaN if the song is not heard
}

// hall has a speaker with simulated sinks, under a fake clock. It is the display and watcher of a real player.
type hall struct {
	*testing.T
	*Speaker
	began    time.Time
	commands chan player.Command
	saves    chan struct{}
	result   chan error

	mutex       sync.Mutex
	card        card
	opening     time.Duration   // of the file of an act
	broken      map[string]bool // by the sink's name
	tried       []string
	devices     []*device
	seen        []sighting
	log, faults []string
}

func inHall(t *testing.T, name string, kind card, test func(h *hall)) {
	t.Run(name, func(t *testing.T) {
		t.Chdir(t.TempDir())
		synctest.Test(t, func(t *testing.T) {
			h := &hall{T: t, card: kind, began: time.Now(), broken: map[string]bool{}}
			h.commands, h.saves, h.result = make(chan player.Command), make(chan struct{}), make(chan error, 1)
			h.Speaker = newSpeaker(Options{Sink: Command{"card"}, Log: h.Log, Fault: h.Fault}, testRate, h.open)
			defer h.Close()
			test(h)
		})
	})
}

func (h *hall) with(change func()) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	change()
}

func (h *hall) open(_ context.Context, command Command) (sink, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	d := &device{card: h.card, at: time.Now().Add(h.card.opening)}
	if h.tried = append(h.tried, command.name()); h.broken[command.name()] {
		d.failure = errors.New("has ended")
	}
	h.devices = append(h.devices, d)
	return d, nil
}

func (h *hall) device() (d *device) {
	h.with(func() {
		if d = new(device); len(h.devices) > 0 {
			d = h.devices[len(h.devices)-1]
		}
	})
	return d
}

func (h *hall) Log(line string)   { h.with(func() { h.log = append(h.log, line) }) }
func (h *hall) Fault(line string) { h.with(func() { h.faults = append(h.faults, line) }) }
func (*hall) Track(string)        {}
func (*hall) Forget()             {}
func (*hall) Retry()              {}

func (h *hall) Wait(ctx context.Context) bool {
	select {
	case <-h.saves:
		return true
	case <-ctx.Done():
		return false
	}
}

func (h *hall) Show(_ *engine.Rig, _ *engine.Picture, status player.Status) {
	h.see(status.Time)
}

func (h *hall) see(lights float64) {
	h.seen = append(h.seen, sighting{time.Since(h.began).Seconds(), lights, told(h.device().heard())})
}

func (h *hall) must(err error) {
	if h.Helper(); err != nil {
		h.Fatal(err)
	}
}

func (h *hall) write(file string, data []byte) { h.must(os.WriteFile(file, data, 0o600)) }

func (h *hall) writeShow(settings, rest string) {
	h.write("show.lua", []byte("show { audio = 'song.wav', "+settings+" }\nlayer { shader = function() end }\n"+rest))
}

// tellingSongs are kept by their length, since they are slow to make under the race detector.
var tellingSongs = map[float64][]byte{}

// play starts a show with a telling song of some length, for some seconds.
func (h *hall) play(settings, rest string, song, seconds float64) {
	if tellingSongs[song] == nil {
		tellingSongs[song] = wav(testRate, song, telling)
	}
	h.write("song.wav", tellingSongs[song])
	h.start(settings, rest, seconds)
}

func (h *hall) start(settings, rest string, seconds float64) {
	h.write("rig.lua", []byte("fixture { layout = strip(1) }"))
	h.writeShow(settings, rest)
	options := player.Options{For: seconds, Display: h, Watcher: h, Commands: h.commands, Companions: []player.Companion{h.Speaker}}
	options.Source.Show = "show.lua"
	go func() { h.result <- player.Play(h.Context(), options) }()
}

func (h *hall) until(seconds float64) { time.Sleep(duration(seconds) - time.Since(h.began)) }

func (h *hall) do(at float64, verb, value string) {
	h.until(at)
	h.commands <- player.Command{Verb: verb, Value: value}
}

// finish waits for the player to return, and compares the faults that were printed.
func (h *hall) finish(faults ...string) {
	h.Helper()
	h.must(<-h.result)
	if h.Close(); !slices.EqualFunc(h.faults, faults, strings.Contains) {
		h.Errorf("the faults are %q, want %q", h.faults, faults)
	}
}

func (h *hall) between(from, to float64) []sighting {
	h.Helper()
	seen := slices.DeleteFunc(slices.Clone(h.seen), func(s sighting) bool { return s.at < from || s.at >= to })
	if len(seen) == 0 {
		h.Fatalf("no frame was shown from %g to %g s", from, to)
	}
	return seen
}

// expectInStep checks that the song is heard, some seconds ahead of the lights, in a show that turns after a length.
// Only at a turn may the sound be blurred.
func (h *hall) expectInStep(from, to, ahead, turn float64) (worst float64) {
	const within = 0.02
	h.Helper()
	for _, s := range h.between(from, to) {
		off := math.Abs(math.Remainder(s.sound-s.lights-ahead, turn))
		if math.IsNaN(off) && math.Abs(math.Remainder(s.lights+ahead, turn)) < within+2*ramp {
			continue
		} else if !(off <= within) {
			h.Fatalf("at %.3f s the lights are at %.4f, and the sound at %.4f", s.at, s.lights, s.sound)
		}
		worst = max(worst, off)
	}
	return worst
}

// expectPace checks the lights' speed from each frame to the next.
func (h *hall) expectPace(from, to, turn, least, most float64) {
	h.Helper()
	seen := h.between(from, to)
	for i, s := range seen[1:] {
		if pace := math.Remainder(s.lights-seen[i].lights, turn) / (s.at - seen[i].at); pace < least-1e-6 || pace > most+1e-6 {
			h.Fatalf("at %.3f s the lights go from %.4f to %.4f, at a speed of %.4f", s.at, seen[i].lights, s.lights, pace)
		}
	}
}

func (h *hall) expectSilence(from, to float64) {
	h.Helper()
	for _, s := range h.between(from, to) {
		if !math.IsNaN(s.sound) {
			h.Fatalf("at %.3f s the song is heard, at %.3f", s.at, s.sound)
		}
	}
}

// expectPlayed checks the stretches of the song that the last sink was given, as starts and ends by turns, and
// that none of them clicks. Ramps hide up to 25 ms at each end. Ends may be up to late seconds later.
func (h *hall) expectPlayed(late float64, want ...float64) {
	h.Helper()
	d, got := h.device(), []float64{}
	for i, before := 1, math.NaN(); i < len(d.pcm)/sampleBytes; i++ {
		left, right := d.frame(i)
		lastLeft, lastRight := d.frame(i - 1)
		now := told(left, right)
		if step := math.Hypot(left-lastLeft, right-lastRight); step > 0.3 && !(now < 0.001) {
			h.Errorf("the sound steps by %.2f, at frame %d", step, i)
		}
		if math.Abs(now-before) < 0.002 {
			got[len(got)-1] = now
		} else if n := len(got); !math.IsNaN(now) {
			if n > 0 && got[n-1]-got[n-2] < 0.01 { // passed through in a ramp
				got = got[:n-2]
			}
			got = append(got, now, now)
		}
		before = now
	}
	fits := len(got) == len(want)
	for i := 0; fits && i < len(got); i++ {
		fits = got[i] > want[i]-0.025 && got[i] < want[i]+0.025+late*float64(i%2)
	}
	if !fits {
		h.Errorf("the sink was given %.3f, want %.3f", got, want)
	}
}
