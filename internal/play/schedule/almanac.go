package schedule

import (
	"time"

	"github.com/ledseq/ledseq/internal/play/sun"
)

const oneDay = 24 * time.Hour

// Date is a day of the calendar, counted from 1970-01-01.
type Date int

// DateOf returns the date that a time has in its own zone.
func DateOf(t time.Time) Date { return dateFor(t.Date()) }

func dateFor(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / 86400)
}

// UTC returns the date's midnight in UTC, from which to read its month or weekday.
func (d Date) UTC() time.Time { return time.Unix(int64(d)*86400, 0).UTC() }

func (d Date) String() string { return d.UTC().Format(time.DateOnly) }

// at returns the first moment at which a zone's clocks show a time of the date, or later. So a time
// that they skip is the moment of the change, and one that they repeat is the first of the two.
func (d Date) at(clock time.Duration, zone *time.Location) time.Time {
	wall := d.UTC().Add(clock)
	for t := wall.Add(-oneDay).In(zone); ; {
		_, offset := t.Zone()
		shown := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if shown.Before(t) {
			return t
		}
		_, change := t.ZoneBounds()
		if _, then := shown.Zone(); !change.After(t) && then != offset { // ZoneBounds loses the last day of a leap year
			change = t.Add(time.Hour)
		}
		if !change.After(t) || shown.Before(change) {
			return shown
		}
		t = change
	}
}

// almanac turns times of day into moments, and remembers the sun's.
type almanac struct {
	zone  *time.Location
	place *sun.Place
	known map[sunKey]sunTime
}

type sunKey struct {
	day   Date
	event sun.Event
}

type sunTime struct {
	at     time.Time
	course sun.Course
}

func (s *Schedule) almanac() almanac { return almanac{s.Zone, s.Place, map[sunKey]sunTime{}} }

// moment returns a time of day on a date, and whether it is a sun time for which the sun stays up.
func (a almanac) moment(t timeOfDay, day Date) (at time.Time, staysUp bool) {
	if !t.bySun {
		return day.at(t.offset, a.zone), false
	}
	found, ok := a.known[sunKey{day, t.event}]
	if !ok {
		found.at, found.course = a.place.Time(t.event, day.at(oneDay/2, a.zone))
		a.known[sunKey{day, t.event}] = found
	}
	return found.at.Add(t.offset), found.course == sun.StaysUp
}

// window returns the times of a slot that starts on a date, if it does.
func (a almanac) window(slot *Slot, day Date) (start, end time.Time, ok bool) {
	if !slot.startsOn(day) {
		return start, end, false
	}
	from := slot.from
	to := slot.to
	endDay := day
	if crossesMidnight(from, to) {
		endDay++
	}
	start, neverSets := a.moment(from, day)
	end, neverRises := a.moment(to, endDay)
	if neverSets && from.event.Evening() || neverRises && !to.event.Evening() { // it is for a night that does not come
		return start, end, false
	}
	if !from.bySun && !to.bySun && end.Equal(start) { // the clocks skip all of it
		end = start.Add(time.Duration(endDay-day)*oneDay + to.offset - from.offset)
	}
	return start, end, end.After(start)
}
