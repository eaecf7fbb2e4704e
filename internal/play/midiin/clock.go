package midiin

import (
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/midi"
)

const (
	clocksPerBeat      = 24
	clocksPerSixteenth = 6
	minBPM, maxBPM     = 19.5, 600

	// maxClockGap is the silence after which a clock has stopped. It is four clocks at the lowest tempo.
	maxClockGap = 500 * time.Millisecond
)

// clock follows a device's MIDI clock and its place in the song. Any goroutine may use it.
type clock struct {
	mutex sync.Mutex
	clockState
}

type clockState struct {
	arrivals [maxClocks]time.Time // a ring of when the latest clocks were read
	total    int                  // clocks since their run began, of which arrivals has the last
	isFitted bool                 // fitted takes in all of those

	// next is the place of the next clock, in clocks. It counts on through a stop, so that the beats go on.
	next      int64
	isPlaced  bool // a start or a song position has said where next is
	isStopped bool
	resumeAt  int64 // the place from which the song continues
	canResume bool  // a stop or a song position has set resumeAt
	hasPlace  bool  // a start or a song position has come, so resumeAt is a true place in the song

	fitted   player.LiveTempo
	fittedAt time.Time // when the last clock that it takes in was read
}

// forget drops all that is known, since a device that was unplugged may have missed anything.
func (c *clock) forget() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.clockState = clockState{}
}

// handle takes a system message.
func (c *clock) handle(m midi.Message, at time.Time) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch m.Kind {
	case midi.Clock:
		if c.total > 0 && at.Sub(c.arrival(0)) > maxClockGap {
			c.total = 0
		}
		if c.total == 2*maxClocks {
			c.total = maxClocks // the same place in the ring
		}
		c.arrivals[c.total%maxClocks] = at
		c.total++
		c.next++
		c.isFitted = false
	case midi.Start:
		c.hasPlace = true
		c.resume(0)
	case midi.Continue:
		if c.canResume {
			c.resume(c.resumeAt)
		}
	case midi.Stop:
		if !c.isStopped {
			c.resumeAt = c.next
		}
		c.isStopped = true
		c.canResume = true
	case midi.SongPosition:
		c.locate(clocksPerSixteenth * int64(m.Wide()))
	}
}

// resume makes the next clock that of a place. A sender may restart its clock's timer then, so a new run begins.
func (c *clockState) resume(place int64) {
	c.next = place
	c.isPlaced = c.hasPlace
	c.total = 0
	c.isStopped = false
	c.canResume = false
}

// locate takes a song position. A song that is playing, as at the end of a loop, goes on from there at once.
func (c *clockState) locate(place int64) {
	c.hasPlace = true
	if !c.isStopped {
		c.resume(place)
	}
	c.resumeAt = place
	c.canResume = true
}

// arrival returns when a clock was read, counting back from the last, which is 0.
func (c *clockState) arrival(back int) time.Time { return c.arrivals[(c.total-1-back)%maxClocks] }

// tempo returns the tempo, which has a BPM of 0 if no clock is running. The fit is made here, so that a flood of clocks costs
// only one fit a frame.
func (c *clock) tempo(now time.Time) player.LiveTempo {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.isFitted && c.total > 0 {
		c.fit()
		c.isFitted = true
	}
	if now.Sub(c.fittedAt) > maxClockGap {
		return player.LiveTempo{}
	}
	return c.fitted
}

// fit works out the tempo from the latest clocks. If they are too few it keeps the last tempo, and only moves its beat.
func (c *clockState) fit() {
	var buffer [maxClocks]float64
	times := buffer[:min(c.total, maxClocks)]
	last := c.arrival(0)
	for n := range times {
		times[n] = c.arrival(len(times) - 1 - n).Sub(last).Seconds()
	}
	var even evenClocks
	switch {
	case len(times) >= minClocks:
		even = fitClocks(times)
	case c.fitted.BPM > 0:
		even = fitPhase(times, 60/c.fitted.BPM/clocksPerBeat)
	}
	bpm := 60 / even.period / clocksPerBeat
	if bpm < minBPM || bpm > maxBPM {
		return
	}
	place := c.next - 1
	sinceBeat := float64(place%clocksPerBeat) * even.period
	c.fittedAt = last
	c.fitted = player.LiveTempo{
		BPM: bpm, Beat: last.Add(time.Duration((even.last - sinceBeat) * float64(time.Second))), Source: "midi",
		IsCounted: c.isPlaced, Count: float64(place / clocksPerBeat),
	}
}
