package schedule

import (
	"cmp"
	"slices"
	"time"
)

// window is a slot on one day, before later slots have won. It covers start <= time < end.
type window struct {
	slot       *Slot
	day        Date
	start, end time.Time
	rank       int // the highest wins
}

func (w *window) lit() bool { return w != nil && len(w.slot.Items) > 0 }

// calendar has every window that bears on a day.
type calendar struct {
	day                    Date
	byRank, byStart, byEnd []*window
}

func (s *Schedule) calendar(today Date, times almanac) *calendar {
	const margin = 5 // days: a window may reach two from its own, and so may the one that cuts it
	c := &calendar{day: today}
	for _, slot := range s.Slots {
		for day := today - margin; day <= today+margin; day++ {
			if start, end, ok := times.window(slot, day); ok {
				c.byRank = append(c.byRank, &window{slot, day, start, end, len(c.byRank)})
			}
		}
	}
	c.byStart = slices.SortedFunc(slices.Values(c.byRank), func(a, b *window) int { return cmp.Or(a.start.Compare(b.start), b.rank-a.rank) })
	c.byEnd = slices.SortedFunc(slices.Values(c.byRank), func(a, b *window) int { return cmp.Or(a.end.Compare(b.end), a.rank-b.rank) })
	return c
}

// view is a calendar without the slots whose shows are all broken. A nil window is the dark under all.
type view struct {
	*calendar
	length Lengths
	asked  map[*Slot]bool
}

func (c *calendar) view(length Lengths) view { return view{c, length, map[*Slot]bool{}} }

// beats reports whether a window would take over from another.
func (v view) beats(w, other *window) bool {
	if other != nil && w.rank <= other.rank {
		return false
	}
	works, known := v.asked[w.slot]
	if !known {
		works = !w.lit() || slices.ContainsFunc(w.slot.Items, func(item *Item) bool {
			_, ok := v.length(item)
			return ok
		})
		v.asked[w.slot] = works
	}
	return works
}

func (v view) winner(t time.Time) *window {
	for _, w := range slices.Backward(v.byRank) {
		if !w.start.After(t) && w.end.After(t) && v.beats(w, nil) {
			return w
		}
	}
	return nil
}

// until returns when the winner at t stops winning, or else the limit.
func (v view) until(w *window, t, limit time.Time) time.Time {
	if w != nil && w.end.Before(limit) {
		limit = w.end
	}
	for _, other := range v.byStart {
		if other.start.After(t) && other.start.Before(limit) && v.beats(other, w) {
			return other.start
		}
	}
	return limit
}

// since returns when the winner at t began to win, or else the limit.
func (v view) since(w *window, t, limit time.Time) time.Time {
	if w != nil && w.start.After(limit) {
		limit = w.start
	}
	for _, other := range slices.Backward(v.byEnd) {
		if !other.end.After(t) && other.end.After(limit) && v.beats(other, w) {
			return other.end
		}
	}
	return limit
}

// interrupted reports whether a window comes back from under another at just that time.
func (v view) interrupted(w *window, t time.Time) bool { return v.since(w, t, t.Add(-1)).Equal(t) }

// dark returns the turn of a time at which nothing plays, within limits.
func (v view) dark(now, earliest, latest time.Time) Turn {
	turn := Turn{End: now}
	for turn.End.Before(latest) {
		w := v.winner(turn.End)
		if w.lit() {
			break
		}
		turn.End = v.until(w, turn.End, latest)
	}
	for t, w := now, v.winner(now); ; {
		turn.Start = v.since(w, t, earliest)
		if turn.Start.Equal(earliest) {
			return turn
		}
		t = turn.Start.Add(-1)
		before := v.winner(t)
		if before.lit() {
			turn.Crossfade = before.slot.Crossfade
			if w != nil {
				turn.Crossfade = cmp.Or(w.slot.Crossfade, turn.Crossfade)
			}
			return turn
		}
		w = before
	}
}
