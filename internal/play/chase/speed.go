package chase

import (
	"math"
	"slices"
	"time"
)

const (
	// minSpeed and maxSpeed bound what is measured. They are those of the command speed.
	minSpeed, maxSpeed = 0.1, 4
	// speedSlack is how far the speed may be from what it is taken to be. The playhead slews away the error, and a song bends.
	speedSlack = 0.004
	// speedTime is the seconds of readings that the speed is taken from, and minSpeedMarks the fewest readings.
	speedTime     = 1.5
	minSpeedMarks = 8
	// measureGap is the least time between two measurements, which bounds the cost of a flood.
	measureGap = 100 * time.Millisecond
)

// speedometer measures how fast timecode runs. Each change of speed jolts the playhead and the song, so the speed is exactly 1 until
// the readings clearly say otherwise, and then stays as it is until they clearly differ from that. The zero value is ready.
type speedometer struct {
	marks      []mark  // the latest, oldest first, across any jumps
	excess     float64 // the speed, less 1
	measuredAt time.Time
	values     []float64 // kept to reuse the memory
}

func (s *speedometer) value() float64 { return 1 + s.excess }

func (s *speedometer) reset() {
	s.marks = s.marks[:0]
	s.excess = 0
}

// gap returns the mean seconds between readings, or 0 if that is not known.
func (s *speedometer) gap() float64 {
	if len(s.marks) < 2 {
		return 0
	}
	return s.marks[0].secondsTo(s.marks[len(s.marks)-1].at) / float64(len(s.marks)-1)
}

func (s *speedometer) add(m mark) {
	if len(s.marks) > 0 && s.marks[len(s.marks)-1].secondsTo(m.at) > maxGap {
		s.marks = s.marks[:0]
	}
	s.marks = addMark(s.marks, m, speedTime, minSpeedMarks)
	if len(s.marks) >= minSpeedMarks && m.at.Sub(s.measuredAt) >= measureGap {
		s.measuredAt = m.at
		s.measure()
	}
}

// measure takes the speed between each reading and one a little later. A jump or a late reading spoils only a few of those, so
// the middle one is the speed. Their spread, and that of the readings about a line at that speed, show how far to trust it.
func (s *speedometer) measure() {
	const minTime = 1e-3 // seconds; readings that come in a burst have none between them
	apart := len(s.marks) / 4
	s.values = s.values[:0]
	for at, later := range s.marks[apart:] {
		s.values = append(s.values, (later.time-s.marks[at].time)/max(s.marks[at].secondsTo(later.at), minTime))
	}
	speed, speedSpread := middleAndSpread(s.values)
	first := s.marks[0]
	s.values = s.values[:0]
	for _, each := range s.marks {
		s.values = append(s.values, each.time-speed*first.secondsTo(each.at))
	}
	_, timeSpread := middleAndSpread(s.values)
	span := max(first.secondsTo(s.marks[len(s.marks)-1].at), minTime)
	switch {
	case math.Abs(speed-1) <= speedSlack:
		s.excess = 0
	case math.Abs(speed-s.value()) > speedSlack+speedSpread+2*timeSpread/span:
		s.excess = min(max(speed, minSpeed), maxSpeed) - 1
	}
}

// middleAndSpread sorts some values, and returns their median and the distance between their quartiles.
func middleAndSpread(values []float64) (middle, spread float64) {
	slices.Sort(values)
	quarter := len(values) / 4
	return values[len(values)/2], values[len(values)-1-quarter] - values[quarter]
}
