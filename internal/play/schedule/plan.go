package schedule

import (
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// Stretch is a time for which one slot plays without a break.
type Stretch struct {
	Slot       *Slot
	Day        Date // on which the slot starts; the stretch itself may be after midnight
	Start, End time.Time
}

// Plan returns, in order, what is left of the slots that start on some days once later ones have won.
// Dark is left out.
func (s *Schedule) Plan(first Date, days int, length Lengths) (plan []Stretch) {
	times := s.almanac()
	for day := first; day < first+Date(days); day++ {
		v := s.calendar(day, times).view(length)
		var t time.Time
		for _, own := range v.byStart {
			if own.day != day {
				continue
			} else if t.Before(own.start) {
				t = own.start
			}
			for t.Before(own.end) {
				w := v.winner(t)
				end := v.until(w, t, t.Add(longest*time.Second))
				if w.lit() && w.day == day {
					plan = append(plan, Stretch{w.slot, day, t, end})
				}
				t = end
			}
		}
	}
	slices.SortFunc(plan, func(a, b Stretch) int { return a.Start.Compare(b.Start) })
	return plan
}

// Idle returns a warning for each slot that would never play from a date on, were no show broken.
func (s *Schedule) Idle(from Date) (warnings []error) {
	const cycle = 28*365 + 7 // days, after which dates fall on the same weekdays again
	search := search{s.almanac(), 5_000_000}
	last := from + cycle
	for i, slot := range s.Slots {
		var starts, lasts, plays bool
		later := slices.Clone(s.Slots[i+1:])
		for day := from - 1; day <= last && !plays && search.effort > 0; day++ {
			start, end, ok := search.window(slot, day)
			starts = starts || slot.startsOn(day)
			lasts = lasts || ok
			plays = ok && !search.covers(later, day, start, end)
		}
		switch {
		case plays, search.effort <= 0, slices.ContainsFunc(slot.dates, func(r dateRange) bool { return r.last/perYear >= last.UTC().Year() }):
		case !starts:
			warnings = append(warnings, fault.New(slot.Pos, "this slot never plays: its dates are past, or on none of its days", "change them, or remove it"))
		case !lasts:
			warnings = append(warnings, fault.New(slot.Pos, "this slot never plays: on each of its days it would end before it starts", "change from or to"))
		default:
			warnings = append(warnings, fault.New(slot.Pos, "later slots always win over this one, unless their shows break", "move it below them"))
		}
	}
	return warnings
}

// search is an almanac that counts down the windows that it may still try.
type search struct {
	almanac
	effort int
}

// covers reports whether some slots leave nothing of a window. It moves those that help to the front.
func (s *search) covers(slots []*Slot, day Date, start, end time.Time) bool {
	for i, front := 0, 0; i < len(slots) && start.Before(end); i++ {
		for _, other := range [...]Date{day, day - 1, day + 1} {
			s.effort--
			if from, to, ok := s.window(slots[i], other); ok && !from.After(start) && to.After(start) {
				if i >= front {
					slots[i], slots[front], front = slots[front], slots[i], front+1
				}
				start = to
				i = -1
				break
			}
		}
	}
	return !start.Before(end)
}
