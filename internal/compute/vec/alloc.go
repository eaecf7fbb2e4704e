package vec

import "unsafe"

const (
	// Lanes is the most values that a kernel takes at once. At 2 kB a batch, a shader's working
	// set stays in a first-level cache.
	Lanes = 256
	// blockLanes is the least that a kernel takes: it does or skips whole blocks.
	blockLanes = 32
	cacheLine  = 64 // bytes
)

// Alloc returns zeros that start on a cache line, with spare capacity for a kernel to run on to
// the end of a block, wherever in the slice it starts.
func Alloc(count int) []float64 {
	const perLine = cacheLine / 8
	room := make([]float64, count+blockLanes+perLine)
	skip := int(-uintptr(unsafe.Pointer(&room[0])) % cacheLine / 8)
	return room[skip : skip+count]
}
