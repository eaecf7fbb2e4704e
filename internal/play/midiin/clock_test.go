package midiin

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/midi"
)

var epoch = time.Unix(1e9, 0)

func after(seconds float64) time.Time { return epoch.Add(time.Duration(seconds * 1e9)) }

// beatAt returns a tempo's count of beats at a time.
func beatAt(tempo player.LiveTempo, at time.Time) float64 {
	return tempo.Count + at.Sub(tempo.Beat).Minutes()*tempo.BPM
}

// delay returns when a clock that was sent at a time is read, in seconds.
type delay func(sent float64, random *rand.Rand) float64

func uniform(most float64) delay {
	return func(sent float64, random *rand.Rand) float64 { return sent + most*random.Float64() }
}

func bunched(every float64) delay {
	return func(sent float64, random *rand.Rand) float64 {
		return math.Ceil(sent/every)*every + 0.0005*random.Float64()
	}
}

// stalling reads nothing for the first part of every three seconds.
func stalling(length float64) delay {
	return func(sent float64, random *rand.Rand) float64 {
		return max(sent, 3*math.Floor(sent/3)+length) + 0.001*random.Float64()
	}
}

// worstErrors plays 32 beats, at a tempo for each beat, and returns the worst errors from one of them on, in beats a minute and in ms.
func worstErrors(bpmAt func(beat float64) float64, read delay, fromBeat float64) (bpmError, phaseError float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var c clock
	c.handle(midi.Message{Kind: midi.Start}, epoch)
	sent := 1.0
	arrived := 0.0
	for n := range 32 * 24 {
		beat := float64(n) / 24
		bpm := bpmAt(beat)
		arrived = max(arrived, read(sent, random))
		c.handle(midi.Message{Kind: midi.Clock}, after(arrived))
		if tempo := c.tempo(after(arrived)); beat >= fromBeat {
			bpmError = max(bpmError, math.Abs(tempo.BPM-bpm))
			phaseError = max(phaseError, math.Abs(beatAt(tempo, after(sent))-beat)*60_000/bpm)
		}
		sent += 2.5 / bpm
	}
	return bpmError, phaseError
}

func TestClockUnderJitter(t *testing.T) {
	steady := func(bpm float64) func(float64) float64 { return func(float64) float64 { return bpm } }
	step := func(from, to float64) func(float64) float64 {
		return func(beat float64) float64 { return map[bool]float64{true: from, false: to}[beat < 16] }
	}
	ramp := func(beat float64) float64 { return 100 + beat }
	for _, c := range []struct {
		name                 string
		bpmAt                func(float64) float64
		read                 delay
		fromBeat, bpm, phase float64
	}{
		{"no jitter", steady(128), uniform(0), 0.5, 1e-4, 1e-3},
		{"slowest", steady(20), uniform(0.001), 4, 0.01, 1},
		{"fastest", steady(500), uniform(0.001), 8, 0.2, 1},
		{"1 ms", steady(128), uniform(0.001), 4, 0.02, 0.5},
		{"10 ms", steady(128), uniform(0.010), 4, 0.2, 3},
		{"buffers of 1024 samples", steady(120), bunched(1024.0 / 48000), 4, 0.2, 3},
		{"buffers that slip in 26 beats", steady(117), bunched(1024.0 / 48000), 4, 2, 25},
		{"smaller ones", steady(156), bunched(256.0 / 48000), 4, 1, 7},
		{"bunches of 50 ms", steady(128), bunched(0.05), 4, 0.5, 10},
		{"stalls of 300 ms", steady(128), stalling(0.3), 4, 0.05, 1},
		{"a beat after 120 to 140", step(120, 140), uniform(0.001), 17, 1, 3},
		{"a beat after 140 to 70", step(140, 70), uniform(0.001), 17, 1, 3},
		{"two beats after 120 to 121", step(120, 121), uniform(0.001), 18, 0.3, 3},
		{"two beats after 120 to 140, with 10 ms", step(120, 140), uniform(0.010), 18, 2, 12},
		{"two beats after 140 to 120, with 10 ms", step(140, 120), uniform(0.010), 18, 2, 12},
		{"two beats after 120 to 140, in bunches", step(120, 140), bunched(0.05), 18, 5, 20},
		{"a ramp", ramp, uniform(0.001), 4, 1.5, 4},
	} {
		bpm, phase := worstErrors(c.bpmAt, c.read, c.fromBeat)
		t.Logf("%s: %.3f bpm, %.2f ms", c.name, bpm, phase)
		if !(bpm <= c.bpm && phase <= c.phase) {
			t.Errorf("%s: the errors are %.3f bpm and %.2f ms, want at most %g and %g", c.name, bpm, phase, c.bpm, c.phase)
		}
	}
}

// sequencer sends at 125 bpm, so its clocks are 20 ms apart.
type sequencer struct {
	*testing.T
	clock
	now time.Time
}

func (s *sequencer) send(kind midi.Kind, data ...byte) {
	m := midi.Message{Kind: kind}
	copy(m.Data[:], data)
	s.handle(m, s.now)
}

func (s *sequencer) run(clocks int) {
	for range clocks {
		s.now = s.now.Add(20 * time.Millisecond)
		s.send(midi.Clock)
	}
}

func (s *sequencer) expect(what string, beat float64) {
	s.Helper()
	if got := s.tempo(s.now); !got.IsCounted || math.Abs(got.BPM-125) > 1e-6 || math.Abs(beatAt(got, s.now)-beat) > 1e-6 {
		s.Errorf("%s: got beat %g of %+v, want beat %g at 125", what, beatAt(got, s.now), got, beat)
	}
}

func TestClockKeepsThePlaceInTheSong(t *testing.T) {
	s := &sequencer{T: t, now: epoch}
	s.run(11)
	if got := s.tempo(s.now); got.BPM != 0 {
		t.Errorf("under half a beat gives %+v", got)
	}
	s.run(20)
	if got := s.tempo(s.now); math.Abs(got.BPM-125) > 1e-6 || got.IsCounted {
		t.Errorf("clocks with no start give %+v, want 125 and no count", got)
	}
	s.now = s.now.Add(-7 * time.Millisecond)
	s.send(midi.Start)
	s.run(1)
	s.expect("the first clock after a start", 0)
	s.run(47)
	s.send(midi.Stop)
	s.run(13)
	s.expect("clocks in a stop", 2.5)
	s.send(midi.Stop)
	s.send(midi.Continue)
	s.run(1)
	s.expect("continue", 2)
	s.send(midi.Stop)
	s.send(midi.SongPosition, 1, 1) // 129 sixteenths
	s.run(30)
	s.send(midi.Continue)
	s.run(1)
	s.expect("continue from a song position", 32.25)
	s.send(midi.SongPosition, 16, 0)
	s.run(1000*24 + 1)
	s.expect("a song position while it plays", 1004)

	s.now = s.now.Add(510 * time.Millisecond)
	if got := s.tempo(s.now); got.BPM != 0 {
		t.Errorf("after the clocks have stopped, there is still %+v", got)
	}
	s.send(midi.Start)
	s.run(1)
	s.expect("a start after a silence", 0)
}

func TestAFloodOfClocksIsNoTempo(t *testing.T) {
	s := &sequencer{T: t, now: epoch}
	s.run(48)
	for range 1000 {
		s.now = s.now.Add(time.Millisecond)
		s.send(midi.Clock)
	}
	if got := s.tempo(s.now); got.BPM != 0 {
		t.Errorf("got %+v", got)
	}
}

func BenchmarkClockFit(b *testing.B) {
	s := &sequencer{now: epoch}
	b.ReportAllocs()
	for b.Loop() {
		s.run(1)
		s.tempo(s.now)
	}
}
