package chase

import (
	"math"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/timecode"
)

// These are in seconds.
const (
	// A reading that is up to maxEarly ahead of where running timecode should be, or maxLate behind, is a part of it.
	maxEarly, maxLate = 0.1, 0.25
	// confirmTime is how long any other readings must agree with each other before they are believed. That is three frames
	// of LTC, or two labels of MTC.
	confirmTime = 0.06
	// parkTime is how long one label must be repeated before its sender counts as standing still. Some send each label twice.
	parkTime = 0.12
	// minSilence is the shortest gap in the readings that counts as a break, and maxGap the longest that the slowest sender leaves.
	minSilence, maxGap = 0.25, 1.5
	// runTime is how far back the readings go from which the position is taken.
	runTime = 1.0
)

// mark is a reading, and when it was true.
type mark struct {
	timecode.Reading
	at time.Time
	// time is the sender's seconds since midnight. It goes on rising through the next midnight.
	time float64
}

func (m mark) secondsTo(later time.Time) float64 { return later.Sub(m.at).Seconds() }

func (m mark) sameFrame(other mark) bool { return m.Label == other.Label && m.Rate == other.Rate }

// position is where a sender is.
type position struct {
	state player.TimecodeState
	rate  smpte.Rate
	time  float64 // as in a mark
	speed float64 // at which it runs, or ran until it was lost; 0 if it is parked or reversing
}

// motion is what a sender is believed to be doing.
type motion int

const (
	unheard motion = iota
	parked
	running
	reversing
)

// tracker works out where a sender is from readings that may be late, missing or wrong. Any goroutine may use it.
type tracker struct {
	pulldown bool // as in [wiring.TimecodeInput]

	mutex  sync.Mutex
	motion motion
	anchor mark   // where the sender was at one moment
	last   mark   // the newest reading that was believed
	run    []mark // the latest of those since the sender started or jumped, oldest first
	doubts []mark // readings since the last that was believed, which agree with each other
	speed  speedometer
}

// fps returns how many frames pass in a second at normal speed.
func (t *tracker) fps(rate smpte.Rate) float64 {
	if t.pulldown && (rate == smpte.Rate24 || rate == smpte.Rate30) {
		return rate.FPS() / smpte.Pulldown
	}
	return rate.FPS()
}

// hear takes a reading that was true at a time.
func (t *tracker) hear(reading timecode.Reading, at time.Time) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.settle(at)
	fps := t.fps(reading.Rate)
	frames := float64(reading.Rate.Count(reading.Label)) + reading.Past
	day := float64(reading.Rate.FramesInDay())
	frames += day * math.Round((t.anchor.time*fps-frames)/day)
	m := mark{reading, at, frames / fps}
	switch {
	case m.Kind == timecode.Started:
		t.start(m)
	case t.motion == running && m.sameFrame(t.last):
		t.repeat(m)
	case t.motion == running && t.fits(m):
		t.speed.add(m)
		t.extend(m)
	case t.motion == parked && m.sameFrame(t.last):
		t.doubts = t.doubts[:0]
	default:
		t.doubt(m)
	}
}

// start sets off from a frame that was located. That is only a guess until readings come, so it is no part of the run.
func (t *tracker) start(m mark) {
	t.last = m
	t.doubts = t.doubts[:0]
	if t.motion != running {
		t.motion = running
		t.anchor = m
		t.run = t.run[:0]
		t.speed.reset()
	}
}

// repeat takes a running sender's last frame again.
func (t *tracker) repeat(m mark) {
	t.last.Kind = m.Kind
	if t.last.secondsTo(m.at)*min(t.speed.value(), 1) > parkTime {
		t.park(m)
	}
}

// park stands at the start of a reading's frame.
func (t *tracker) park(m mark) {
	m.time -= m.Past / t.fps(m.Rate)
	m.Past = 0
	t.motion = parked
	t.anchor = m
	t.last = m
}

// runningTime returns where a running sender is at a time.
func (t *tracker) runningTime(at time.Time) float64 {
	return t.anchor.time + t.anchor.secondsTo(at)*t.speed.value()
}

func (t *tracker) fits(m mark) bool {
	early := m.time - t.runningTime(m.at)
	return m.Rate == t.last.Rate && early >= -maxLate && early <= maxEarly
}

// extend adds a reading to the run, and anchors the position afresh. A reading can be late but never early, so those that put
// the sender furthest on are nearest the truth. The furthest of all may be misread, so the second is used.
func (t *tracker) extend(m mark) {
	const minRun = 3
	t.last = m
	t.doubts = t.doubts[:0]
	if len(t.run) > 0 && t.run[len(t.run)-1].secondsTo(m.at) > maxGap {
		t.run = t.run[:0]
	}
	t.run = addMark(t.run, m, runTime, minRun)
	furthest, second := math.Inf(-1), math.Inf(-1)
	for _, each := range t.run {
		time := each.time + each.secondsTo(m.at)*t.speed.value()
		second = max(second, min(time, furthest))
		furthest = max(furthest, time)
	}
	t.anchor = m
	if len(t.run) > 1 {
		t.anchor.time = second
	}
}

// doubt takes a reading that is not where the sender was believed to be, and believes it once enough others have agreed.
func (t *tracker) doubt(m mark) {
	if len(t.doubts) > 0 && !agree(t.doubts[len(t.doubts)-1], m) {
		t.doubts = t.doubts[:0]
	}
	t.doubts = addMark(t.doubts, m, 2*confirmTime, 2)
	first := t.doubts[0]
	isConfirmed := first.secondsTo(m.at) >= confirmTime
	switch {
	case isConfirmed && m.time > first.time:
		t.jump()
	case m.Kind == timecode.Located, isConfirmed && m.time == first.time:
		t.park(m)
	case isConfirmed:
		t.motion = reversing
		t.anchor = m
		t.last = m
	}
}

// agree reports whether one sender could have given a reading and then another, without a jump.
func agree(before, after mark) bool {
	const slack = 0.15 // seconds
	gap := before.secondsTo(after.at)
	moved := after.time - before.time
	switch {
	case before.Rate != after.Rate || gap > maxGap:
		return false
	case gap > minSilence: // so few readings must run at normal speed, to be told from a series of jumps
		return math.Abs(moved-gap) <= slack || moved == 0
	}
	return math.Abs(moved) <= gap*maxSpeed+slack/2
}

// jump starts a new run from the doubts. The speed is kept, unless the sender has stopped meanwhile.
func (t *tracker) jump() {
	doubts := t.doubts
	if t.motion != running || t.last.secondsTo(doubts[0].at) > t.silence() {
		t.speed.reset()
	}
	t.motion = running
	t.run = t.run[:0]
	for _, m := range doubts {
		t.speed.add(m)
		t.extend(m)
	}
}

// silence returns the seconds with no reading that make a break in the timecode.
func (t *tracker) silence() float64 {
	if t.motion != running {
		return minSilence
	}
	return max(minSilence, 2.5*t.speed.gap())
}

// settle draws the conclusions of a silence. A sender whose last word was to name a frame has stopped on that.
func (t *tracker) settle(now time.Time) {
	newest := t.last
	hasDoubt := len(t.doubts) > 0
	if hasDoubt {
		newest = t.doubts[len(t.doubts)-1]
	}
	switch {
	case newest.secondsTo(now) <= t.silence():
	case newest.Kind == timecode.Located, newest.Kind == timecode.Stated && hasDoubt:
		t.park(newest)
	case t.motion == reversing:
		t.motion = parked
	}
}

// position returns where the sender will be at a time. It is taken to run on for freewheel seconds after its last reading.
func (t *tracker) position(due time.Time, freewheel float64) position {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	now := time.Now()
	t.settle(now)
	at := position{rate: t.last.Rate, time: t.anchor.time}
	switch t.motion {
	case unheard:
		at.state = player.TimecodeWaiting
	case parked:
		at.state = player.TimecodeParked
	case reversing:
		at.state = player.TimecodeReversing
	case running:
		at.speed = t.speed.value()
		overrun := max(t.last.secondsTo(due)-max(freewheel, t.silence()), 0)
		at.time = t.runningTime(due) - overrun*at.speed
		at.state = player.TimecodeLocked
		if overrun > 0 {
			at.state = player.TimecodeLost
		} else if t.last.secondsTo(now) > t.silence() {
			at.state = player.TimecodeFreewheeling
		}
	}
	return at
}

// addMark appends a mark to a list, and drops those that are older by more than some seconds, unless fewer than least would be left.
func addMark(marks []mark, m mark, seconds float64, least int) []mark {
	const maxMarks = 200 // which no true sender comes near
	marks = append(marks, m)
	drop := max(len(marks)-maxMarks, 0)
	for len(marks)-drop > least && marks[drop].secondsTo(m.at) > seconds {
		drop++
	}
	return marks[:copy(marks, marks[drop:])]
}
