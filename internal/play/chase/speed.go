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
	marks      []mark // the latest, oldest first, across any jumps
	excess     float64
	measuredAt time.Time
	slopes     []float64 // kept to reuse the memory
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
// the middle one is the speed, and their spread shows how far to trust it.
func (s *speedometer) measure() {
	apart := len(s.marks) / 4
	s.slopes = s.slopes[:0]
	for at, later := range s.marks[apart:] {
		const minTime = 1e-3 // seconds; readings that come in a burst have none between them
		s.slopes = append(s.slopes, (later.time-s.marks[at].time)/max(s.marks[at].secondsTo(later.at), minTime))
	}
	slices.Sort(s.slopes)
	quarter := len(s.slopes) / 4
	middle := s.slopes[len(s.slopes)/2]
	margin := speedSlack + s.slopes[len(s.slopes)-1-quarter] - s.slopes[quarter]
	switch {
	case math.Abs(middle-1) <= speedSlack:
		s.excess = 0
	case math.Abs(middle-s.value()) > margin:
		s.excess = min(max(middle, minSpeed), maxSpeed) - 1
	}
}
