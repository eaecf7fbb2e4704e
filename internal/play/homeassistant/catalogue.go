package homeassistant

import (
	"encoding/json"
	"maps"
	"slices"
)

// These keep the discovery message, and Home Assistant's list of entities, to a size that both can bear.
const (
	maxControls = 250
	// maxCatalogueBytes bounds the controls' own JSON. Their entities take about twice that, and 600 bytes each.
	maxCatalogueBytes = 128 << 10
)

// catalogue is the controls that have an entity, by key: those of the playing show, and those that other shows had when
// they last played.
type catalogue map[string]control

// learn records the controls that a show has now, in place of those that it had.
func (c catalogue) learn(show string, controls []control) {
	has := map[string]bool{}
	for _, each := range controls {
		key := each.key()
		has[key] = true
		each.Shows = c[key].Shows
		if !slices.Contains(each.Shows, show) {
			each.Shows = append(slices.Clip(each.Shows), show)
		}
		c[key] = each
	}
	c.drop(func(key, owner string) bool { return owner == show && !has[key] })
}

// drop takes each control from the shows that no longer have it, and deletes it if that leaves none.
func (c catalogue) drop(isGone func(key, show string) bool) {
	for key, each := range c {
		each.Shows = slices.DeleteFunc(slices.Clone(each.Shows), func(show string) bool { return isGone(key, show) })
		c[key] = each
		if len(each.Shows) == 0 {
			delete(c, key)
		}
	}
}

// trim deletes the controls that there is no room for, and returns how many. Those that are preferred are kept first,
// in their order.
func (c catalogue) trim(preferred []string) (deleted int) {
	kept := map[string]bool{}
	size := 0
	for _, key := range slices.Concat(preferred, slices.Sorted(maps.Keys(c))) {
		each, exists := c[key]
		if !exists || kept[key] {
			continue
		}
		bytes := len(encode(each))
		if len(kept) == maxControls || size+bytes > maxCatalogueBytes {
			delete(c, key)
			deleted++
			continue
		}
		kept[key] = true
		size += bytes
	}
	return deleted
}

// encode returns a value's JSON. This package's values hold nothing that can fail, since a param's numbers are finite.
func encode[T any](value T) string {
	text, _ := json.Marshal(value)
	return string(text)
}
