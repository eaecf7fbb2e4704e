package engine

import (
	"math"
	"slices"
)

// Stack is a list of looks that an operator steps through. It is played by a clip, and [Playhead.Looks] says where it is.
type Stack struct {
	Looks []*Look // at least one
}

// Look is one state of a stack. Times are in seconds.
type Look struct {
	Name, Note string
	File       string // where it is written, for people
	Line       int

	Scene    *Show     // its layers, whose time starts when it begins to come in; there may be none
	Track    bool      // its layers lie over those of the look before, which play on
	Settings []Setting // they lie under those of its layers
	// Timecode, unless it is "", is the frame at which its scene starts while a player chases timecode, as in "01:00:00:00".
	Timecode string

	Delay            float64 // from GO until it begins to come in
	FadeUp, FadeDown float64 // how long the channels take that get brighter, and those that get darker
	Follow           float64 // from when it has come up until the next look comes by itself; +Inf to wait for GO

	// Transition, if not nil, orders the pixels of its fade, as that of a [Clip] does.
	Transition Shader
	Target     *Target
	Softness   float64
}

// LookFade is one picture of a stack, and how far that has replaced the pictures before it.
type LookFade struct {
	Looks []*Look   // as [Stack.Chain] gives them; they may be of an earlier version of the show, on the same rig
	Ages  []float64 // for each, the seconds that it has played
	// Up and Down are 0..1, for the channels that get brighter and those that get darker. The first picture's are not read.
	Up, Down float64
	Age      float64 // the seconds that the fade has run
}

// unattendedWait is the seconds for which a look waits for GO when there is no operator.
const unattendedWait = 2

// FadeTime returns the seconds that the look takes to come up, once it has begun.
func (l *Look) FadeTime() float64 { return max(l.FadeUp, l.FadeDown) }

// Chain returns the looks that are seen in the one at an index, from the bottom up: it, and those that it tracks.
func (s *Stack) Chain(index int) []*Look {
	first := index
	for first > 0 && s.Looks[first].Track {
		first--
	}
	return s.Looks[first : index+1]
}

// Times returns when each look begins to come in if there is no operator, and last of all when the final one has had
// its time. The first is up at 0. Each is given its fade, and then its Follow or else 2 s.
func (s *Stack) Times() []float64 {
	times := make([]float64, 0, len(s.Looks)+1)
	now := 0.0
	for at, look := range s.Looks {
		if at > 0 {
			now += look.Delay
		}
		times = append(times, now)
		if at > 0 {
			now += look.FadeTime()
		}
		if math.IsInf(look.Follow, 1) {
			now += unattendedWait
		} else {
			now += look.Follow
		}
	}
	return append(times, now)
}

// unattended appends the fades of a stack that has no operator, at a time. times is the result of [Stack.Times].
func (s *Stack) unattended(fades []LookFade, times []float64, now float64) []LookFade {
	passed, _ := slices.BinarySearch(times[:len(s.Looks)], now+timeSlack)
	current := max(passed-1, 0)
	first := current
	if current > 0 && now-times[current] < s.Looks[current].FadeTime() {
		first--
	}
	for index := first; index <= current; index++ {
		fades = slices.Grow(fades, 1)[:len(fades)+1]
		fade := &fades[len(fades)-1] // its Ages may have memory to reuse
		fade.Looks = s.Chain(index)
		fade.Age = max(now-times[index], 0)
		fade.Up = ramp(fade.Age, s.Looks[index].FadeUp)
		fade.Down = ramp(fade.Age, s.Looks[index].FadeDown)
		fade.Ages = fade.Ages[:0]
		for _, began := range times[index+1-len(fade.Looks) : index+1] {
			fade.Ages = append(fade.Ages, max(now-began, 0))
		}
	}
	return fades
}

// Inner returns the timelines that a clip plays: its scene, or the scene of each look of its stack.
func (c *Clip) Inner() (scenes []*Show) {
	if c.Scene != nil {
		return []*Show{c.Scene}
	}
	if c.Stack != nil {
		for _, look := range c.Stack.Looks {
			scenes = append(scenes, look.Scene)
		}
	}
	return scenes
}
