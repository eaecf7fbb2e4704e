package mapfile

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// mostVisits bounds the nodes that all submodels may cover, as "1-4000000" is so short to write.
const mostVisits = 32_000_000

// span is a run of nodes, from 1, in either direction.
type span struct{ from, to int }

// readSubmodels makes a group of each submodel. One that cannot be read costs only itself.
func (r *reader) readSubmodels(g *grid, submodels []element) error {
	visits := 0
	for _, sub := range submodels {
		if sub.isBuffer() {
			visits += len(g.cells)
		} else {
			walkRanges(sub, func(s span) {
				visits = min(mostVisits+1, visits+1+max(0, min(max(s.from, s.to), len(g.leds))-min(s.from, s.to)))
			})
		}
		if visits > mostVisits {
			return r.fail(sub.line, "remove some submodels", "with %s, the submodels cover more than the limit of 32 million nodes",
				quote(sub.attribute("name")))
		}
	}
	named := map[string]bool{}
	held := make([]bool, len(r.LEDs)) // by the group in hand
	for _, sub := range submodels {
		group := Group{Name: sub.attribute("name")}
		if group.Name == "" || named[group.Name] {
			r.warn(sub.line, "give it a name of its own", "submodel %s is left out, as its name is empty or taken", quote(group.Name))
			continue
		}
		add := func(led int32) {
			if !held[led] {
				held[led] = true
				group.LEDs = append(group.LEDs, int(led))
			}
		}
		var bad string
		if sub.isBuffer() {
			bad = addBuffer(g, sub, add)
			slices.Sort(group.LEDs)
		} else {
			bad = r.addRanges(g, sub, add)
		}
		for _, led := range group.LEDs {
			held[led] = false
		}
		switch {
		case bad != "":
			r.warn(sub.line, `write ranges as "1-5,9", and a sub-buffer as "0x0x50x100"`,
				"submodel %s is left out, as %s cannot be read", quote(group.Name), quote(bad))
		case len(group.LEDs) == 0:
			r.warn(sub.line, "give it some, or remove it", "submodel %s is left out, as it has no nodes", quote(group.Name))
		default:
			named[group.Name] = true
			r.Groups = append(r.Groups, group)
		}
	}
	return nil
}

func (e element) isBuffer() bool { return strings.EqualFold(e.attribute("type"), "subbuffer") }

// addRanges adds the LEDs that a submodel lists. It returns the text that it cannot read, if any.
func (r *reader) addRanges(g *grid, sub element, add func(int32)) string {
	var absent numberList
	bad := walkRanges(sub, func(s span) {
		if last := len(g.leds); max(s.from, s.to) > last {
			absent.add(max(s.from, s.to))
			if min(s.from, s.to) > last {
				return
			}
			s = span{min(s.from, last), min(s.to, last)}
		}
		for node, step := s.from, cmp.Compare(s.to, s.from); ; node += step {
			if led := g.leds[node-1]; led >= 0 { // the grid has warned of its own holes
				add(led)
			}
			if node == s.to {
				return
			}
		}
	})
	if !absent.empty() {
		r.warn(sub.line, "correct its ranges", "submodel %s names node %s, but the model ends at %d",
			quote(sub.attribute("name")), &absent, len(g.leds))
	}
	return bad
}

// walkRanges visits the spans of line0, line1 and so on. It returns the text that it cannot read, if any.
func walkRanges(sub element, visit func(span)) string {
	type strand struct {
		number int
		ranges string
	}
	var strands []strand
	for _, attribute := range sub.Attr {
		digits, isLine := strings.CutPrefix(strings.ToLower(attribute.Name.Local), "line")
		if n, ok := whole(digits); isLine && ok {
			strands = append(strands, strand{n, attribute.Value})
		}
	}
	slices.SortStableFunc(strands, func(a, b strand) int { return cmp.Compare(a.number, b.number) })
	for _, s := range strands {
		for item := range strings.SplitSeq(s.ranges, ",") {
			item = strings.TrimSpace(item)
			if item == "" {
				continue
			}
			first, last, isRange := strings.Cut(item, "-")
			if !isRange {
				last = first
			}
			from, fromOK := whole(first)
			to, toOK := whole(last)
			if !fromOK || !toOK || to < 0 {
				return item
			}
			if from > 0 || to > 0 { // 0 is a gap in the submodel's own layout
				visit(span{max(from, 1), max(to, 1)})
			}
		}
	}
	return ""
}

// addBuffer adds the LEDs inside "left x bottom x right x top", in per cent of the grid with its
// layers side by side. It returns the text that it cannot read, if any.
func addBuffer(g *grid, sub element, add func(int32)) string {
	text := sub.attribute("subBuffer")
	edges := [4]float64{0, 0, 100, 100}
	for i, part := range strings.SplitN(text, "x", len(edges)+1) {
		if text == "" || i == len(edges) { // what follows is an offset, which picks no nodes
			break
		}
		var ok bool
		edges[i], ok = number(strings.Replace(strings.TrimSpace(part), ",", ".", 1))
		if !ok {
			return text
		}
	}
	// As in xLights, a low edge is rounded, a high edge is cut, and both are inside.
	width := float64(g.cols * g.layers)
	height := float64(g.rows)
	left := math.Round(min(edges[0], edges[2]) * width / 100)
	right := max(edges[0], edges[2]) * width / 100
	bottom := math.Round(min(edges[1], edges[3]) * height / 100)
	top := max(edges[1], edges[3]) * height / 100
	for _, c := range g.cells {
		x := float64(int(c.layer)*g.cols + int(c.col))
		y := float64(g.rows - 1 - int(c.row))
		if x >= left && x <= right && y >= bottom && y <= top {
			add(g.leds[c.node-1])
		}
	}
	return ""
}
