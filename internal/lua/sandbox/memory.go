package sandbox

import (
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// mostGrowth is the bytes that the live heap may grow by in loading, and again in playing.
const mostGrowth = 300 << 20

// memory watches the heap for one state. The heap says when something has grown too far. What has
// grown is then found by comparing what each function can reach with what it could a while before.
type memory struct {
	gauge    gauge
	most     int64 // mostGrowth, or less in tests
	loading  bool
	opened   int64      // the heap before the state was made
	baseline int64      // the least that the heap has been
	cycles   int64      // when the baseline was taken
	reviewed int64      // the growth at the last review
	active   []*account // that have run since the last few

	calls      atomic.Int64 // rises as each call begins and ends, so it is odd during one
	newerCalls int64        // the sum of the newer states', at the last review
}

// remembered is the reviews for which a function stays in view after it has run. A review may fall in
// the middle of any call, and two within one frame, so none must rest on the time since the last alone.
const remembered = 3

// holdings is what a function keeps, as of the last review, and what it has done lately.
type holdings struct {
	bytes   int64 // 0 until it has been weighed
	gained  int64
	reviews int   // that it stays in view for; 0 if it is not active
	makes   bool  // tables or functions
	assigns int64 // 1 if it assigns to a variable from outside
	grows   int64 // the bytes of the longest table or string that it has added to
	blamed  bool
}

// grow notes that the running line adds to a long table or string. It is the best line to blame.
func (b *budget) grow(bytes int) {
	b.account.grows = max(b.account.grows, int64(bytes))
	if b.account.blamed {
		b.refuseMemory(b.vm.Where())
	}
}

func (b *budget) refuseMemory(pos fault.Pos) {
	b.vm.Raise(pos, "this uses more memory than the limit of 300 MB", "make sure that its tables and strings stop growing")
}

// watchMemory reports whether it has taken long.
func (b *budget) watchMemory() bool {
	m := &b.memory
	if b.account.blamed {
		b.refuseMemory(b.vm.Where())
	}
	now := m.gauge.read()
	if now.cycles > m.cycles+1 { // an earlier cycle may have begun before the baseline was taken
		m.baseline = min(m.baseline, now.live)
	}
	if now.used > max(m.baseline+m.most*5/4, now.live+m.most/4) || m.loading && now.live > m.baseline+m.most {
		if !m.loading {
			collectSoon()
		} else {
			runtime.GC() // no frame waits for a load
			if m.gauge.read().live > m.baseline+m.most {
				b.refuseMemory(b.vm.Where())
			}
			return true
		}
	}
	if b.vm.successor != nil { // which measures its own values
		return false
	}
	growth := now.live - m.baseline
	m.reviewed = min(m.reviewed, growth)
	if m.loading || growth < max(m.most/2, m.reviewed+m.most/8) {
		return false
	}
	b.review(growth, m.answers(now))
	return true
}

// rebase starts to count growth from here.
func (m *memory) rebase(loading bool) {
	now := m.gauge.read()
	m.loading = loading
	m.baseline = now.used
	m.cycles = now.cycles
}

// review estimates what each active function holds and, if the heap is over the limit, blames those that
// have gained most.
func (b *budget) review(growth int64, answers bool) {
	const (
		allVisits, leastVisits = 50_000, 1000
		// A number that is kept may pin a block of 32, so what is weighed can fall this far short.
		shortfall = 16
	)
	m := &b.memory
	var gained, largest int64
	var unfathomed []*account
	for _, a := range m.active {
		visits := max(allVisits/len(m.active), leastVisits)
		bytes, whole := estimateSize(a.fn, nil, visits)
		if a.bytes == 0 { // what it has had all along is no gain
			a.bytes, whole = bytes, true
		}
		gain := max(bytes-a.bytes, 0)
		a.bytes = bytes
		if a == b.account { // its locals count only where they are more than a call's passing work
			if with, all := estimateSize(a.fn, b.registry.array[:b.registry.top], visits); with-bytes > m.most/8 || !all {
				bytes, gain, whole = with, gain+max(with-bytes, 0), all
			}
		}
		a.gained = gain + a.gained/2
		gained += gain
		largest = max(largest, bytes)
		if !whole && a.makes {
			unfathomed = append(unfathomed, a)
		}
	}
	switch {
	case growth <= m.most || !answers && largest <= m.most:
	case gained >= (growth-m.reviewed)/shortfall:
		gainers := leaders(m.active, func(a *account) int64 { return a.gained })
		blame(keepers(gainers))
	default: // a chain of tables is too long to follow
		blame(keepers(unfathomed))
	}
	m.reviewed, m.active = growth, slices.DeleteFunc(m.active, func(a *account) bool {
		a.reviews, a.grows = a.reviews-1, a.grows/2
		if a.reviews == 0 || a.blamed && a != b.account {
			a.holdings = holdings{bytes: a.bytes, blamed: a.blamed}
		}
		return a.reviews == 0
	})
	b.accountOf(b.account.fn)
}

// keepers leaves out, of those that reach what has grown, the ones that seem only to read it.
func keepers(accounts []*account) []*account {
	const scratch = 64 << 10 // bytes that a list made afresh in each frame may well have
	accounts = leaders(accounts, func(a *account) int64 { return a.grows / scratch })
	return leaders(accounts, func(a *account) int64 { return a.assigns })
}

// leaders returns the accounts that score at least half as much as the highest.
func leaders(accounts []*account, score func(*account) int64) []*account {
	var highest int64
	for _, a := range accounts {
		highest = max(highest, score(a))
	}
	return slices.DeleteFunc(slices.Clone(accounts), func(a *account) bool { return 2*score(a) < highest })
}

func blame(accounts []*account) {
	for _, a := range accounts {
		a.blamed = true
	}
}
