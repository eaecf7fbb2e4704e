package identify

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"
)

// dwell is the seconds that a pattern is shown for, unless a round would then not fit.
const dwell = 4.0

type step struct {
	lit     pattern
	meaning string
}

func (s *session) steps() (steps []step) {
	for channel := range len(s.fixture.Part.Order) {
		steps = append(steps, step{s.alone(channel), fmt.Sprintf("order %d: the colour of the first LEDs is letter %[1]d of order.", channel+1)})
	}
	ruler := pattern{}
	for led := 10; led <= s.reach; led += 10 {
		ruler[led] = 0
		if led%100 == 0 {
			ruler[led] = 1
		}
	}
	return append(steps,
		step{ruler, "length: every tenth LED is lit, and every hundredth has the colour of order 2. Count 10 for each lit LED, and add the dark ones after the last."},
		step{pattern{1: 0}, "direction: the first LED on the wire is lit. If shows should start at the other end, add reverse = true."},
	)
}

// cycle shows each pattern in turn, and says what it means. An interruption is a normal end.
func (s *session) cycle() {
	steps := s.steps()
	each := min(dwell, s.For/float64(len(steps)))
	turns := float64(len(steps))
	if each == dwell && !math.IsInf(s.For, 1) {
		turns = s.For / dwell
	}
	s.say("Note what you see, and correct order and strip() in the rig line. Green, red, blue is order = \"GRB\".")
	s.say("If the LEDs go on past %d, %s.", s.reach, s.further)
	guess := finding{order: strings.ToUpper(cmp.Or(s.fixture.Order, s.fixture.Part.Order)), count: cmp.Or(s.fixture.Count, s.reach)}
	fmt.Fprintln(s.Out, s.line(guess), "-- order, length and direction are guesses")
	for turn := 0; float64(turn) < turns; turn++ {
		now := steps[turn%len(steps)]
		s.show(now.lit)
		s.say("%s", now.meaning)
		if _, err := await(s, time.After(time.Duration(each*min(turns-float64(turn), 1)*float64(time.Second)))); err != nil {
			return
		}
	}
}
