package player

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/engine"
)

// layerFilter is which of the show's layers are seen. Its slices are replaced, and never changed.
type layerFilter struct {
	muted, soloed []int  // places from 1, rising
	hidden        []bool // by layer; nil if all are seen
}

// choose replaces the muted or the soloed list with layers that are given by place or name.
func (m *layerFilter) choose(list *[]int, value string, layers []engine.Layer) error {
	var chosen []int
	for item := range strings.SplitSeq(value, ",") {
		place, err := strconv.Atoi(item)
		if err != nil {
			place = 1 + slices.IndexFunc(layers, func(l engine.Layer) bool { return l.Name == item && item != "" })
		}
		if value == "none" {
			break
		}
		if len(layers) == 0 {
			return errors.New("no layers are playing; mend the show first")
		} else if place < 1 || place > len(layers) {
			return fmt.Errorf("the show has no layer %.40q; give names, places from 1 to %d, or none", item, len(layers))
		}
		chosen = append(chosen, place)
	}
	*list = chosen
	m.update(len(layers))
	return nil
}

// update sorts the two lists, and works out from them which of a number of layers are hidden.
func (m *layerFilter) update(layers int) {
	for _, list := range []*[]int{&m.muted, &m.soloed} {
		*list = slices.Compact(slices.Sorted(slices.Values(*list)))
	}
	m.hidden = nil
	if len(m.muted)+len(m.soloed) == 0 {
		return
	}
	for place := 1; place <= layers; place++ {
		m.hidden = append(m.hidden, slices.Contains(m.muted, place) || len(m.soloed) > 0 && !slices.Contains(m.soloed, place))
	}
}

// remap finds the muted and soloed layers again in the next version.
func (m *layerFilter) remap(old, next []engine.Layer) {
	for _, list := range []*[]int{&m.muted, &m.soloed} {
		var found []int
		for _, place := range *list {
			if at := matchLayer(place-1, old, next); at >= 0 {
				found = append(found, at+1)
			}
		}
		*list = found
	}
	m.update(len(next))
}

// matchLayer returns the layer of the same name, or else the one in the same place, unless that is known
// to be another; or -1.
func matchLayer(at int, old, next []engine.Layer) int {
	named := func(layers []engine.Layer, name string) (found []int) {
		for l := range layers {
			if name != "" && layers[l].Name == name {
				found = append(found, l)
			}
		}
		return found
	}
	rank := len(named(old[:at], old[at].Name)) // among the layers of its name
	namesakes := named(next, old[at].Name)
	if rank < len(namesakes) {
		return namesakes[rank]
	} else if at < len(next) && named(old, next[at].Name) == nil {
		return at
	}
	return -1
}
