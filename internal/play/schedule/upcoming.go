package schedule

import "time"

// Upcoming returns the stretch that is playing at a time, or else the next to start. found is false if nothing plays
// within a year.
func (s *Schedule) Upcoming(now time.Time, length Lengths) (next Stretch, found bool) {
	const reach = 2 // days from the date on which a slot starts to the last on which it may play
	if len(s.Slots) == 0 {
		return next, false
	}
	today := DateOf(now.In(s.Zone))
	last := today + 366
	for day := today - reach; day <= last; day++ {
		for _, stretch := range s.Plan(day, 1, length) {
			if stretch.End.After(now) && (!found || stretch.Start.Before(next.Start)) {
				next = stretch
				found = true
				last = min(last, day+reach)
			}
		}
	}
	return next, found
}

// NextChange returns when the slot that plays at a time stops, or in the dark when one next plays. It is zero if none does
// within a year.
func (s *Schedule) NextChange(after time.Time, length Lengths) time.Time {
	stretch, _ := s.Upcoming(after, length)
	if stretch.Start.After(after) {
		return stretch.Start
	}
	return stretch.End
}
