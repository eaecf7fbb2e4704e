// Package schedule reads a schedule file, and works out from the time alone what should play.
package schedule

import (
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/play/sun"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Schedule is a loaded schedule file. Any goroutine may use it.
type Schedule struct {
	Path  string
	Zone  *time.Location
	Place *sun.Place // nil unless it is given
	Slots []*Slot    // later ones win
	// Missing has a fault for each named file that is not there.
	Missing  []error
	Warnings []error

	lately atomic.Pointer[calendar] // the one that At last used
}

// Slot is a time of day, the days on which it starts, and what it plays.
type Slot struct {
	Pos       fault.Pos
	Name      string  // may be ""
	Items     []*Item // none for a slot that keeps the lights dark
	Crossfade float64 // seconds
	Shuffle   bool

	from, to timeOfDay
	days     weekdays
	dates    []dateRange // none for every date
}

// Item is a show in a slot's playlist.
type Item struct {
	Pos       fault.Pos
	Name      string  // as written, with slashes
	Path      string  // to load; a folder is resolved to its show.lua
	Duration  float64 // seconds; 0 for the show's own length
	Crossfade float64 // seconds by which it overlaps the item before
	Set       map[string]string
	Missing   bool // its file was not there when the schedule was loaded
}

// Lengths gives a show's own length in seconds, which may be +Inf. A show that is not ok is skipped.
type Lengths = func(*Item) (seconds float64, ok bool)

// Turn is a stretch of time in which one show plays, or none.
type Turn struct {
	Slot   *Slot     // nil for dark
	Item   *Item     // nil for dark
	Origin time.Time // when the show's time is 0; zero for dark
	// The turn takes over at Start, and the next one at End. Dark is cut off a few days either way.
	Start, End time.Time
	Crossfade  float64 // seconds over which it replaces the turn before, from Start; it is done by End
	Loop       bool    // it lasts longer than the show, which repeats
}

// Rig returns the path of rig.lua beside the schedule, whether or not it exists.
func (s *Schedule) Rig() string { return filepath.Join(filepath.Dir(s.Path), "rig.lua") }

// At returns the turn that a time is in. It asks only for the lengths that bear on that turn: those of
// its slot, and enough of its neighbours' to know that they play.
func (s *Schedule) At(now time.Time, length Lengths) Turn {
	now = now.In(s.Zone)
	today := DateOf(now)
	c := s.lately.Load()
	if c == nil || c.day != today {
		c = s.calendar(today, s.almanac())
		s.lately.Store(c)
	}
	v := c.view(length)
	w := v.winner(now)
	var turn Turn
	if w.lit() {
		turn = w.turn(now, length)
		start := v.since(w, now, turn.Start)
		end := v.until(w, now, turn.End)
		if start.After(turn.Start) || v.interrupted(w, start) {
			turn.Crossfade = w.slot.Crossfade
		}
		turn.Start, turn.End = start, end
	} else {
		turn = v.dark(now, (today-1).at(0, s.Zone), (today+3).at(0, s.Zone))
	}
	turn.Crossfade = min(turn.Crossfade, turn.End.Sub(turn.Start).Seconds())
	return turn
}
