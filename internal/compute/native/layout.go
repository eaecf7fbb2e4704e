package native

import "slices"

// layOut returns the blocks that can be reached, in the order in which their code is to be written.
//
// That is reverse postorder, which keeps the arms of a choice together and ahead of the block where they meet.
// The likelier successor is visited last, so that it comes right after its branch.
func layOut(g *Graph) []*Block {
	seen := make([]bool, len(g.blocks))
	usual := make([]*Block, 0, len(g.blocks))
	var rare []*Block
	var visit func(*Block)
	visit = func(b *Block) {
		if b == nil || seen[b.number] {
			return
		}
		seen[b.number] = true
		likelier := 0
		if b.end == endBranch && b.next[1].Weight > b.next[0].Weight {
			likelier = 1
		}
		visit(b.next[1-likelier])
		visit(b.next[likelier])
		if b.Weight > 0 || b.number == 0 {
			usual = append(usual, b)
		} else {
			rare = append(rare, b)
		}
	}
	visit(g.blocks[0])
	slices.Reverse(usual)
	slices.Reverse(rare)
	return append(usual, rare...)
}
