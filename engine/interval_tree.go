package engine

import (
	"cmp"
	"math"
	"slices"
)

// intervalTree finds the clips that play at a time without looking at the others. The entries, sorted by
// start, are read as a balanced tree whose root is the middle one.
type intervalTree struct {
	entries []clipEntry
	lastEnd []float64 // seconds: the latest end in the subtree under each entry
}

// build makes the tree ready to search, once all its entries are in.
func (t *intervalTree) build() {
	slices.SortStableFunc(t.entries, func(a, b clipEntry) int { return cmp.Compare(a.At, b.At) })
	t.lastEnd = make([]float64, len(t.entries))
	t.index(0, len(t.entries))
}

// index fills lastEnd for the subtree of entries from..to, and returns its latest end.
func (t *intervalTree) index(from, to int) float64 {
	if from >= to {
		return math.Inf(-1)
	}
	middle := (from + to) / 2
	t.lastEnd[middle] = max(t.entries[middle].end, t.index(from, middle), t.index(middle+1, to))
	return t.lastEnd[middle]
}

// search appends those of the entries from..to that cover a time.
func (t *intervalTree) search(found []*clipEntry, time float64, from, to int) []*clipEntry {
	middle := (from + to) / 2
	if from >= to || t.lastEnd[middle] <= time {
		return found
	}
	found = t.search(found, time, from, middle)
	entry := &t.entries[middle]
	if entry.At > time {
		return found
	}
	if time < entry.end {
		found = append(found, entry)
	}
	return t.search(found, time, middle+1, to)
}
