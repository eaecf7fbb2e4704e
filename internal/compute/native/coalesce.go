package native

import (
	"cmp"
	"slices"
)

// groups are sets of values that are never live at once, and will share a location. One value leads each group.
type groups struct {
	lives  []lifetime // by value; a leader's is that of its whole group, and the others' are empty
	toward []Value    // by value, one that is nearer to its leader, or 0 for a leader
}

// coalesce groups parameters with their arguments where it can, starting with the heaviest jumps.
func coalesce(f *function, lives []lifetime) *groups {
	var jumps []*block
	for _, b := range f.blocks {
		if b.end == endJump && len(b.operands) > 0 {
			jumps = append(jumps, b)
		}
	}
	slices.SortFunc(jumps, func(a, b *block) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.first, b.first))
	})
	g := &groups{lives: lives, toward: make([]Value, len(lives))}
	for _, b := range jumps {
		for i, argument := range b.operands {
			if f.isVariable(argument) {
				g.join(b.next[0].parameters[i], argument, b.weight)
			}
		}
	}
	return g
}

func (g *groups) leader(v Value) Value {
	leader := v
	for g.toward[leader] != 0 {
		leader = g.toward[leader]
	}
	for v != leader {
		next := g.toward[v]
		g.toward[v] = leader
		v = next
	}
	return leader
}

// join merges the groups at the two ends of a move, unless they overlap. The move then costs nothing anywhere.
func (g *groups) join(parameter, argument Value, weight float64) {
	kept := g.leader(parameter)
	merged := g.leader(argument)
	into, from := &g.lives[kept], &g.lives[merged]
	if kept != merged {
		if into.spans.overlaps(from.spans) {
			return
		}
		into.spans = into.spans.union(from.spans)
		into.saving += from.saving
		*from = lifetime{}
		g.toward[merged] = kept
	}
	into.saving -= (useCost + definitionCost) * weight
}
