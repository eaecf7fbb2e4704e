package inspect

import (
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/lua/shade"
)

// A sample's effort is counted in wide pixels and not in time, so that a busy machine gives the same verdict.
const (
	samplePixels = 60e6
	// frameOverhead is what any frame counts for, on top of its pixels.
	frameOverhead = 1000

	inOrderShader     = 8
	inOrderFrame      = 12
	interpretedShader = 100
	interpretedFrame  = 400

	// withoutCompiler multiplies the effort of in-order code where there can be no native code. Elsewhere, portable
	// code is mostly code that does too little to be compiled, so it counts for no more than native.
	withoutCompiler = 4
)

// frameEffort returns what one frame counts for. A frame function is taken to work on every pixel. Clips often
// take turns, so only the costliest function of each role counts.
func frameEffort(functions []Function, pixels int, kernels string) float64 {
	slowdown := 1.0
	if kernels == vec.PortableName {
		slowdown = withoutCompiler
	}
	shader := 1.0
	frame := 0.0
	for _, f := range functions {
		switch {
		case !f.inOrder():
		case f.Role == shade.AsShader && f.Path == shade.Interpreted:
			shader = interpretedShader
		case f.Role == shade.AsShader:
			shader = max(shader, slowdown*inOrderShader)
		case f.Role == shade.AsFrame && f.Path == shade.Interpreted:
			frame = interpretedFrame
		case f.Role == shade.AsFrame:
			frame = max(frame, slowdown*inOrderFrame)
		}
	}
	return (shader+frame)*float64(pixels) + frameOverhead
}
