package schedule

import "time"

const (
	// maxPlaceAge is how long a place is followed, which is longer than any slot.
	maxPlaceAge = 3 * oneDay
	// maxEarly is how far the clock may be before a place's turn, and count as at its start.
	maxEarly = 500 * time.Millisecond
)

// From is At for a player that has come to a place, which may be nil. It also returns the place at that time, which is
// nil in the dark.
//
// While nothing is edited or skipped, it differs from At only as a slot ends: the slot's show may finish, and its
// closing show plays. Otherwise the turn of the place runs its course, and the playlist goes on from there.
func (s *Schedule) From(p *Place, now time.Time, length Lengths) (Turn, *Place) {
	now = now.In(s.Zone)
	a := s.calendarFor(now).newArbiter(length)
	if l := a.playlistOf(p, now); l != nil && p.Origin.Sub(now) < maxEarly {
		if now.Before(p.Origin) {
			now = p.Origin
		}
		return a.follow(l, l.locate(p), p.Seen, now)
	}
	return a.planned(now)
}

// playlistOf returns the playlist that a place is in, or nil if that is of no use at a time.
func (a arbiter) playlistOf(p *Place, now time.Time) *playlist {
	if p == nil || !p.isValid() || now.Sub(p.Seen).Abs() > maxPlaceAge {
		return nil
	}
	l := newPlaylist(a.winner(p.Seen), a.length)
	if l == nil || !l.owns(p) {
		return nil
	}
	l.skipped = p.Skipped
	return l
}

// planned returns the turn and place at a time, as if the slot in force had played from its start with no break.
func (a arbiter) planned(now time.Time) (Turn, *Place) {
	l := newPlaylist(a.winner(now), a.length)
	if l == nil {
		turn := a.darkTurn(now, (a.day-1).at(0, a.zone), (a.day+3).at(0, a.zone))
		turn.Crossfade = min(turn.Crossfade, turn.End.Sub(turn.Start).Seconds())
		return turn, nil
	}
	return a.follow(l, l.first(l.start), now, now)
}

// follow goes on from one turn of a playlist, whose slot was in force when seen, to the turn at a time.
func (a arbiter) follow(l *playlist, from playing, seen, now time.Time) (Turn, *Place) {
	switch edge := a.winsUntil(l.window, seen, now.Add(1)); {
	case !now.Before(edge) && a.endsAt(l.window, edge):
		return a.overtime(l, from, edge, now)
	case a.winner(now) != l.window || from.step < stepOpen:
		return a.planned(now)
	}
	current := l.advance(from, now)
	turn := l.turnOf(current)
	if start := a.winsSince(l.window, now, turn.Start); start.After(turn.Start) || a.resumesAt(l.window, start) {
		turn.Start = start
		turn.Crossfade = l.slot.Crossfade // a slot that resumes fades in with its own, and not the item's
	}
	if edge := a.winsUntil(l.window, now, turn.End.Add(1)); !turn.End.Before(edge) {
		turn.End = edge
		if l.slot.Finish && a.endsAt(l.window, edge) {
			turn.End = l.finishAt(current, edge)
		}
	}
	turn.Crossfade = min(turn.Crossfade, turn.End.Sub(turn.Start).Seconds())
	return turn, l.placeOf(current, now)
}

// endsAt reports whether a window that stops winning at a time has ended, or gone dark. Otherwise it has been interrupted.
func (a arbiter) endsAt(w *window, edge time.Time) bool {
	return edge.Equal(w.end) || !a.winner(edge).hasShows()
}

// overtime is follow for a time after the slot has ended, at edge.
func (a arbiter) overtime(l *playlist, current playing, edge, now time.Time) (Turn, *Place) {
	last := edge.Add(-1)
	if current.step >= stepOpen {
		current = l.advance(current, last)
		current.end = l.finishAt(current, edge)
		if !now.Before(current.end) {
			current = l.closing(current.end)
		}
	}
	if current.step == stepClose {
		current.end = current.origin.Add(current.playTime)
		if !now.Before(current.end) {
			current = playing{step: stepOver, origin: current.end}
		}
	}
	if current.step != stepOver {
		return l.turnOf(current), l.placeOf(current, last)
	}
	over := current.origin
	if next := newPlaylist(a.winner(over), a.length); next != nil && over.After(next.start) && !next.start.Before(edge) {
		return a.follow(next, next.first(over), over, now) // it has waited, and starts from the top
	}
	turn, place := a.planned(now)
	if turn.Start.Before(over) {
		turn.Start = over
	}
	return turn, place
}

// Skip returns the place at which the next show starts at a time, or with back set the one before. It returns nil if there is none.
func (s *Schedule) Skip(p *Place, at time.Time, back bool, length Lengths) *Place {
	a := s.calendarFor(at).newArbiter(length)
	l := a.playlistOf(p, at)
	if l == nil {
		return nil
	}
	l.skipped = true
	current := l.locate(p)
	if edge := a.winsUntil(l.window, p.Seen, l.end); !at.Before(edge) {
		if back {
			return nil
		} else if current.step < stepOpen {
			return l.placeOf(playing{step: stepOver, origin: at}, p.Seen)
		}
		return l.placeOf(l.closing(at), p.Seen)
	}
	next := l.atStep(current.next)
	switch {
	case back && current.step == stepOpen:
		next = l.first(at)
	case back && current.removedFrom != nil:
		next = l.atStep(current.next - 1)
	case back:
		next = l.atStep(current.step - 1)
	}
	next.origin = at
	next.fade = overlap(current.entry, next.entry)
	return l.placeOf(next, at)
}

// Rejoin returns the place for coming back to the schedule at a time. The show that the playlist has come to then starts
// from its beginning, and a slot that has ended by then has no more to play.
func (s *Schedule) Rejoin(p *Place, at time.Time, length Lengths) *Place {
	_, p = s.From(p, at, length)
	if p == nil || p.Seen.Before(at) {
		return nil
	}
	p.Origin = at
	p.Lasts = 0
	p.Loop = false
	p.Crossfade = 0
	return p
}

// RejoinAtChange returns the place for coming back to the schedule at a time that [Schedule.NextChange] gave. A slot that
// ends then has only its closing show left to play. The place is nil if the dark ends then.
func (s *Schedule) RejoinAtChange(at time.Time, length Lengths) *Place {
	_, before := s.From(nil, at.Add(-1), length)
	place := s.Skip(before, at, false, length)
	if place != nil {
		place.Skipped = false
	}
	return place
}

// NextStart returns when a slot with shows next begins, after a time. It is zero if none does for over a year.
func (s *Schedule) NextStart(after time.Time, length Lengths) time.Time {
	const days = 370
	times := s.newTimeResolver()
	first := DateOf(after.In(s.Zone)) - 1
	for day := first; day < first+days; day++ {
		if !s.hasSlotOn(day) {
			continue
		}
		a := s.newCalendar(day, times).newArbiter(length)
		for _, w := range a.byStart {
			if w.day == day && w.start.After(after) && w.hasShows() && a.winner(w.start) == w {
				return w.start
			}
		}
	}
	return time.Time{}
}

func (s *Schedule) hasSlotOn(day Date) bool {
	for _, slot := range s.Slots {
		if len(slot.Items) > 0 && slot.startsOn(day) {
			return true
		}
	}
	return false
}
