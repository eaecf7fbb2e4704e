package wide

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/object"
	"github.com/ledseq/ledseq/internal/plan"
)

// A table that changes from frame to frame is not copied. Each pixel looks in it when the plan runs, so
// the cost follows the pixels and not the size of the state. The plan provides for the kinds of value
// that pixels have found at that place in the source before. Any other kind stops it, to be planned again.
//
// Pixels can find numbers, booleans, nil, and tables to look further into. If they find anything else,
// or do more with a table than that, the outermost table is copied after all.

// liveKinds is what a live read can give, in the order of their codes.
var liveKinds = [...]kind{kindNil, kindBool, kindNumber, kindLive}

// foundOther stands for everything else, among the kinds that a read has found.
const foundOther kinds = 1 << kindUserData

// lengthKey, as the key of a live read, asks for the table's length.
var lengthKey = value{kind: kindNever}

// liveReads is those of the plan in hand.
type liveReads struct {
	reads     []*liveRead
	readCount int
	// roots is the places in the source at which pixels look into tables that are the same for all.
	roots      []*node
	readsState bool
}

func (l *liveReads) reset() {
	l.readCount = 0
	l.roots = l.roots[:0]
	l.readsState = false
}

// liveRead is one pass over the pixels, in which each looks up a key in a table. It is a [plan.Source].
type liveRead struct {
	table, key value // each is the same for all pixels, or else comes with the batch
	// inherits says that a missing key would go on to a metatable.
	inherits bool
	// givesCode says that it gives the place in liveKinds of what is found, and not its number or id.
	givesCode bool
	expected  kinds
	found     atomic.Uint32 // all the kinds of a batch in which some were not expected

	heap       *object.Heap
	globals    *object.Table
	site, root *node
	guard      plan.Mask
	result     value
}

// learn has the next plan provide for what has been found.
func (r *liveRead) learn() {
	found := kinds(r.found.Load())
	r.site.found |= found &^ foundOther
	r.root.copies = r.root.copies || found&foundOther != 0
}

// isLive reports whether a table from outside is to be read where it lies, at the place in hand.
func (p *Planner) isLive(table value) bool {
	t := table.ref.Table()
	return t.Volatile && !p.site.copies && t != p.library.machine.Globals()
}

// needCopy starts the plan again, with a copy of the table that some live tables were found in.
func (p *Planner) needCopy(live value) {
	p.roots[int(live.number)].copies = true
	panic(replan)
}

func (p *Planner) liveTables(ids plan.Num, root int) value {
	if ids.Uniform() { // no pixel is running
		return null
	}
	return value{kind: kindLive, id: ids.Node, number: float64(root)}
}

// readLive looks up a key, which is a number or the same for all pixels, in a volatile table or in live ones.
func (p *Planner) readLive(table, key value, inherits bool) value {
	switch {
	case !p.running():
		return null
	case key.kind == kindLive:
		p.needCopy(key)
	case key.kind != kindNumber && key != lengthKey && !key.isForeign():
		p.needCopy(table)
	}
	if result, ok := p.recallRead(table, key, inherits); ok {
		return result
	}
	root := int(table.number)
	if table.kind == kindTable {
		root = p.noteRoot()
	}
	expected := p.site.found
	if key == lengthKey {
		expected = numbers
	}
	read, numbersOrIDs := p.addRead(table, key, root, expected)
	read.inherits = inherits
	var options [len(liveKinds)]value
	for code, k := range liveKinds {
		options[code] = p.liveOption(k, expected, numbersOrIDs, root)
	}
	switch bits.OnesCount32(uint32(expected)) {
	case 0: // no pixel has come this way yet, and the first that does will stop the plan
		p.b.Guard = plan.None
	case 1:
		read.result = options[slices.IndexFunc(options[:], func(option value) bool { return option != never })]
	default:
		codes, index := p.addRead(table, key, root, expected)
		codes.givesCode = true
		read.result = p.newMixed(index, p.newOptions(options[:]))
	}
	return read.result
}

func (p *Planner) liveOption(k kind, expected kinds, numbersOrIDs plan.Num, root int) value {
	switch {
	case !k.in(expected):
		return never
	case k == kindBool:
		return boolean(p.b.Equal(numbersOrIDs, plan.Const(1)))
	case k == kindNumber:
		return number(numbersOrIDs)
	case k == kindLive:
		return p.liveTables(numbersOrIDs, root)
	}
	return null
}

func (p *Planner) noteRoot() int {
	if !slices.Contains(p.roots, p.site) {
		p.roots = append(p.roots, p.site)
	}
	return slices.Index(p.roots, p.site)
}

// recallRead finds a recent read of the same thing, by the same pixels or by all.
func (p *Planner) recallRead(table, key value, inherits bool) (value, bool) {
	const lately = 32
	for _, r := range slices.Backward(p.reads[max(p.readCount-lately, 0):p.readCount]) {
		if r.table == table && r.key == key && r.inherits == inherits && !r.givesCode && (r.guard == plan.All || r.guard == p.b.Guard) {
			return r.result, true
		}
	}
	return null, false
}

func (p *Planner) addRead(table, key value, root int, expected kinds) (*liveRead, plan.Num) {
	if p.readCount == len(p.reads) {
		p.reads = append(p.reads, &liveRead{})
	}
	machine, r := p.library.machine, p.reads[p.readCount]
	*r = liveRead{
		table: table, key: key, expected: expected,
		heap: machine.Heap, globals: machine.Globals(), site: p.site, root: p.roots[root], guard: p.b.Guard,
	}
	p.readCount++
	p.readsState = true
	p.spend(4)
	p.traps = append(p.traps, trap{read: r})
	keys := plan.Num{}
	if key.kind == kindNumber {
		keys = key.num()
	}
	return r, p.b.Lookup(r, plan.Num{Node: table.id}, keys, len(p.traps)-1)
}
