package wide

import (
	"maps"
	"slices"

	"github.com/ledseq/ledseq/internal/lua/object"
)

// mostIdlePlans is for how many plans a snapshot is kept that none of them has used.
const mostIdlePlans = 64

// snapshot is the columns that were copied from one table, and from the tables within it. They are good
// until any of those is written to. The table is then marked as volatile, and is read where it lies.
type snapshot struct {
	object.Watch
	columns []*column
	entries int
	used    int // the last plan that did
}

// copies is a planner's columns.
type copies struct {
	columns   []*column // by id
	spare     []*column
	snapshots []*snapshot
	// passing has the columns that were made of the plan's own tables, and cannot be found again.
	passing snapshot
	recipes map[recipe]*column
	entries int
	plans   int
}

// snapshotOf returns the snapshot for the rows of a table, a string, or a pick.
func (p *Planner) snapshotOf(of value) *snapshot {
	if of.kind == kindPick {
		return p.columnOf(of).snapshot
	}
	s := &snapshot{Watch: object.Watch{Root: of.ref.Table()}, used: p.plans}
	p.snapshots = append(p.snapshots, s)
	return s
}

func (p *Planner) passingSnapshot() *snapshot { return &p.passing }

// watch notes that a snapshot depends on a table.
func (p *Planner) watch(s *snapshot, t *object.Table) {
	p.noteTable(t)
	if s != &p.passing {
		s.Add(t)
	}
}

func (p *Planner) newColumn(s *snapshot) *column {
	if len(p.spare) == 0 {
		p.spare = append(p.spare, &column{id: len(p.columns)})
		p.columns = append(p.columns, p.spare[0])
	}
	c := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	*c = column{id: c.id, snapshot: s, options: append(c.options[:0], null), numbers: c.numbers, strays: c.strays[:0]}
	s.columns = append(s.columns, c)
	return c
}

// dropStaleColumns starts a plan.
func (p *Planner) dropStaleColumns() {
	idle := mostIdlePlans
	if p.entries > mostEntries/2 {
		idle = 0
	}
	p.dropColumns(func(s *snapshot) bool { return s.Changed || p.plans-s.used > idle })
	p.plans++
}

func (p *Planner) forgetColumns() { p.dropColumns(func(*snapshot) bool { return true }) }

func (p *Planner) dropColumns(stale func(*snapshot) bool) {
	spare := len(p.spare)
	p.release(&p.passing)
	p.snapshots = slices.DeleteFunc(p.snapshots, func(s *snapshot) bool {
		if !stale(s) {
			return false
		}
		s.Drop()
		p.release(s)
		return true
	})
	if len(p.spare) > spare {
		maps.DeleteFunc(p.recipes, func(_ recipe, c *column) bool { return c.snapshot == nil })
	}
}

func (p *Planner) release(s *snapshot) {
	for _, c := range slices.Backward(s.columns) {
		c.snapshot = nil
		p.spare = append(p.spare, c)
	}
	p.entries -= s.entries
	s.columns = s.columns[:0]
	s.entries = 0
}

// markRecipes keeps what the recipes name from being collected, and so from being taken for another value.
func (p *Planner) markRecipes(mark func(object.Value)) {
	for key := range p.recipes {
		mark(key.with.ref)
	}
}
