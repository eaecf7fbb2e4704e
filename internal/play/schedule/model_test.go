package schedule

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

// modelSlot is a slot as someone would work it who looks at the wall clock once a minute. Its times are
// in minutes.
type modelSlot struct {
	from, to, crossfade int
	days                [7]bool
	play                []string

	on                bool
	endsAt, madeUpFor int // on the wall clock; or in minutes left, for a slot that the clocks skipped
	item, into        int
}

var modelMinutes = map[string]int{"a": 2, "b": 14, "c": 50, "endless": 1 << 20}

func randomSlot(random *rand.Rand) *modelSlot {
	clock := func() int { return []int{random.IntN(17), random.IntN(96)}[random.IntN(2)] * 15 } // often near a change
	slot := &modelSlot{from: clock(), to: clock(), crossfade: random.IntN(3) * random.IntN(9)}
	for range 9 {
		slot.days[random.IntN(7)] = true
	}
	for range random.IntN(5) {
		slot.play = append(slot.play, []string{"a", "b", "b", "c", "c", "endless", "broken", "broken"}[random.IntN(8)])
	}
	return slot
}

func (m *modelSlot) String() string {
	var days, play string
	for day, on := range m.days {
		if on {
			days += fmt.Sprintf("%q,", time.Weekday(day))
		}
	}
	for _, name := range m.play {
		play += fmt.Sprintf("%q,", name)
	}
	return fmt.Sprintf(`slot { from = "%d:%02d", to = "%d:%02d", days = { %s }, crossfade = %d, play = { %s } }`, m.from/60, m.from%60, m.to/60, m.to%60, days, 60*m.crossfade, play)
}

// tick takes a minute in which the latest that the wall clock has shown goes from one reading to another.
// It returns the show that the slot would play, or "" for dark.
func (m *modelSlot) tick(before, wall int) (show string, wins bool) {
	working := slices.DeleteFunc(slices.Clone(m.play), func(name string) bool { return name == "broken" })
	m.into, m.madeUpFor = m.into+1, m.madeUpFor-1
	for shown := before + 1; shown <= wall; shown++ {
		if shown%1440 == m.from && m.days[(shown/1440+4)%7] {
			lasts := (m.to-m.from+1439)%1440 + 1
			m.on, m.endsAt, m.item, m.into = true, shown+lasts, 0, 0
			if m.endsAt <= wall {
				m.madeUpFor = lasts
			}
		}
	}
	m.on = m.on && (wall < m.endsAt || m.madeUpFor > 0)
	if !m.on || len(working) == 0 {
		return "", m.on && len(m.play) == 0
	}
	next := (m.item + 1) % len(working)
	if own := modelMinutes[working[m.item]]; len(working) > 1 && m.into == own-min(m.crossfade, own/2, modelMinutes[working[next]]/2) {
		m.item, m.into = next, 0
	}
	return working[m.item], true
}

func TestAgainstAMinuteByMinuteModel(t *testing.T) {
	minutes := func(item *Item) (float64, bool) { return 60 * float64(modelMinutes[item.Name]), item.Name != "broken" }
	changes := [][2]string{
		{"Europe/London", "2026-03-29"}, {"Europe/London", "2026-10-25"}, {"Australia/Sydney", "2026-04-05"}, {"Australia/Sydney", "2026-10-04"},
		{"America/Santiago", "2026-04-05"}, {"America/Santiago", "2026-09-06"}, {"Australia/Lord_Howe", "2026-10-04"}, {"Pacific/Kiritimati", "2027-01-01"},
	}
	for seed := range 48 {
		random, change := rand.New(rand.NewPCG(uint64(seed), 0)), changes[seed%len(changes)]
		text, slots := []string{fmt.Sprintf("location { timezone = %q }", change[0])}, make([]*modelSlot, 1+random.IntN(5))
		for i := range slots {
			slots[i] = randomSlot(random)
			text = append(text, slots[i].String())
		}
		s, middle := load(t, strings.Join(text, "\n")), moment(t, change[1]+" 00:00:00Z")
		plan := s.Plan(DateOf(middle)-3, 6, minutes)
		var last Turn
		for now, wall := middle.Add(-60*time.Hour), 0; now.Before(middle.Add(30 * time.Hour)); now = now.Add(time.Minute) {
			_, offset := now.In(s.Zone).Zone()
			before, shown := wall, int((now.Unix()+int64(offset))/60)
			wall = max(wall, shown)
			if before == 0 {
				continue
			}
			var want Turn
			for i, slot := range slots {
				if show, wins := slot.tick(before, wall); show != "" {
					want = Turn{Slot: s.Slots[i], Item: &Item{Name: show}, Origin: now.Add(-time.Duration(slot.into) * time.Minute)}
				} else if wins {
					want = Turn{}
				}
			}
			if now.Before(middle.Add(-30 * time.Hour)) { // the model has not seen the start of every slot yet
				continue
			}
			got := s.At(now, minutes)
			inPlan := slices.IndexFunc(plan, func(p Stretch) bool { return !now.Before(p.Start) && now.Before(p.End) })
			var wrong string
			switch goesOn := got.Item == last.Item && got.Origin.Equal(last.Origin); {
			case got.Slot != want.Slot || !got.Origin.Equal(want.Origin) || got.Item != nil && got.Item.Name != want.Item.Name:
				wrong = fmt.Sprintf("the model has %+v", want)
			case now.Before(got.Start) || !now.Before(got.End):
				wrong = "that is not now"
			case !last.End.IsZero() && (goesOn == last.End.Equal(now) || goesOn == got.Start.Equal(now)), goesOn && got.Item != nil && got != last:
				wrong = fmt.Sprintf("a minute ago it was %+v", last)
			case (inPlan >= 0) != (want.Slot != nil) || inPlan >= 0 && plan[inPlan].Slot != want.Slot:
				wrong = fmt.Sprintf("the plan is %v", plan)
			}
			last = got
			if wrong != "" {
				t.Fatalf("seed %d at %v: got %+v, but %s\n%s", seed, now, got, wrong, strings.Join(text, "\n"))
			}
		}
	}
}
