package schedule

import (
	"cmp"
	"math"
	"math/rand/v2"
	"time"
)

const (
	shortest = 0.01       // seconds that an item lasts, however short its show
	longest  = 100 * 3600 // outlasts any window, so it stands for no end
	// cycleTurns is about how many turns go by before a shuffle's orders repeat. A round's length
	// depends on its order, so without a cycle the present could only be found by walking to it.
	cycleTurns = 2000
)

// entry is an item whose show works.
type entry struct {
	*Item
	own   time.Duration // the length of its show
	lasts time.Duration // how long it is to play
}

func span(seconds float64) time.Duration {
	if !(seconds < longest) {
		seconds = longest
	}
	return time.Duration(math.Round(seconds * 1e9))
}

// overlap is how long before the end of an entry the next one starts.
func overlap(before, next entry) time.Duration {
	return min(span(next.Crossfade), before.lasts/2, next.lasts/2)
}

// turn returns the item that plays at a given moment, and when it starts and ends, as if no other slot
// interrupted this one. Its End may be past the window's.
func (w *window) turn(now time.Time, length Lengths) Turn {
	entries := make([]entry, 0, len(w.slot.Items))
	for _, item := range w.slot.Items {
		if own, ok := length(item); ok {
			entries = append(entries, entry{item, span(own), span(max(cmp.Or(item.Duration, own), shortest))})
		}
	}
	turn := Turn{Slot: w.slot, Origin: w.start, Start: w.start, End: w.end, Crossfade: w.slot.Crossfade}
	switch len(entries) {
	case 0: // the last of them broke a moment ago
		turn.Slot = nil
		turn.Origin = time.Time{}
		return turn
	case 1:
		turn.Item, turn.Loop = entries[0].Item, w.end.Sub(w.start) > entries[0].own
		return turn
	}
	order := newOrder(len(entries), w.slot.Shuffle, w.start)
	elapsed := now.Sub(w.start)
	this := entries[order.next()]
	for at, turns := time.Duration(0), 1; ; turns++ {
		next := entries[order.next()]
		fade := overlap(this, next)
		end := at + this.lasts - fade
		if end > elapsed {
			turn.Item = this.Item
			turn.Loop = this.lasts > this.own
			turn.Origin, turn.Start, turn.End = w.start.Add(at), w.start.Add(at), w.start.Add(end)
			return turn
		}
		at, this, turn.Crossfade = end, next, fade.Seconds()
		if turns == order.rounds*len(entries) {
			at = elapsed - elapsed%end // skip the whole cycles
		}
	}
}

// order deals the places of a playlist's entries, round after round.
type order struct {
	rounds  int // in a cycle
	shuffle bool
	seed    uint64

	round, dealt int
	places       []int
}

func newOrder(n int, shuffle bool, start time.Time) *order {
	o := &order{rounds: 1, shuffle: shuffle, seed: uint64(start.Unix()), places: make([]int, n)}
	if shuffle && n > 2 { // two can only take turns
		o.rounds = max(2, cycleTurns/n)
	}
	o.arrange(o.rounds - 1)
	o.dealt = n
	return o
}

// arrange puts the places in the order of a round.
func (o *order) arrange(round int) {
	o.round = round
	o.dealt = 0
	var random rand.PCG
	random.Seed(o.seed, uint64(round))
	for i := range o.places {
		j := i
		if o.shuffle {
			j = int(random.Uint64() % uint64(i+1))
		}
		o.places[i] = o.places[j]
		o.places[j] = i
	}
}

func (o *order) next() int {
	if o.dealt == len(o.places) {
		last := o.places[o.dealt-1]
		o.arrange((o.round + 1) % o.rounds)
		if o.places[0] == last { // no item may play twice running; the swap leaves this round's last item in place
			o.places[0], o.places[1] = o.places[1], o.places[0]
		}
	}
	o.dealt++
	return o.places[o.dealt-1]
}
