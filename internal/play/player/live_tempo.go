package player

import (
	"math"
	"time"

	"github.com/ledseq/ledseq/engine"
)

// The least and most that the count of beats may move in a frame, as a share of what the tempo alone would move it. So it
// never goes back, and it is on the beat again within two thirds of one.
const minBeatPace, maxBeatPace = 0.25, 2

// LiveTempo is a tempo from outside the show, which c.beat follows in place of the show's own. It is in real time, so the
// master speed does not change it.
type LiveTempo struct {
	BPM    float64   // beats a minute; 0 for none
	Beat   time.Time // when any one beat falls, in the past or the future
	Source string    // one word for the status, such as "tap"

	// IsCounted says that the source knows its place in a song, and Count is then how many beats came before Beat.
	// c.beat takes that count, so that bars line up too.
	IsCounted bool
	Count     float64
}

// countAt returns the tempo's count of beats at a time.
func (t LiveTempo) countAt(at time.Time) float64 { return t.Count + at.Sub(t.Beat).Minutes()*t.BPM }

// TempoSource is a companion that may know the tempo, as a microphone does.
type TempoSource interface {
	// Tempo is asked before each frame, after Accompany, and for each snapshot.
	// A tapped tempo wins, and then the first companion that has one.
	Tempo() LiveTempo
}

// beatCounter counts the beats of a live tempo, on from those of the show.
type beatCounter struct {
	tempo   LiveTempo // that the last frame followed
	count   float64   // at that frame
	elapsed float64   // of that frame, in seconds
}

// advance moves the count on to a frame that is due at a time, toward the nearest that is whole on the tempo's beats.
// It jumps to the count of a source that has one, if that is over half a beat away.
func (c *beatCounter) advance(due time.Time, elapsed float64) {
	perSecond := c.tempo.BPM / 60
	step := max(elapsed-c.elapsed, 0) * perSecond
	phase := c.tempo.countAt(due)
	if c.tempo.IsCounted && math.Abs(phase-(c.count+step)) > 0.5 {
		c.count = phase
		return
	}
	behind := math.Remainder(phase-(c.count+step), 1)
	c.count += min(max(step+behind, step*minBeatPace), step*maxBeatPace)
}

// liveTempo returns the tempo that c.beat should follow. Its BPM is 0 if that is the show's own.
func (p *player) liveTempo() LiveTempo {
	if p.tapper.tempo.BPM > 0 {
		return p.tapper.tempo
	}
	for _, each := range p.Companions {
		if source, ok := each.(TempoSource); ok {
			if tempo := source.Tempo(); tempo.BPM > 0 {
				return tempo
			}
		}
	}
	return LiveTempo{}
}

// liveBeat returns the playing act's count of live beats at the next frame, or nil if there is no live tempo. The count stands
// still in a pause.
func (p *player) liveBeat(head engine.Playhead) *float64 {
	c := &p.beats
	wasLive := c.tempo.BPM > 0
	c.tempo = p.liveTempo()
	switch {
	case c.tempo.BPM == 0:
		return nil
	case !wasLive && c.tempo.IsCounted && !p.state.Paused:
		c.count = c.tempo.countAt(p.next.due)
	case !wasLive:
		c.count = p.Show.Beat(head)
	case !p.state.Paused:
		c.advance(p.next.due, p.next.elapsed)
	}
	c.elapsed = p.next.elapsed
	return &c.count
}
