package engine_test

import (
	"fmt"

	"github.com/ledseq/ledseq/engine"
)

// wipe is a shader that turns its target orange, from left to right, over the length of its clip.
type wipe struct{}

// Begin works out what all the pixels of one frame share.
func (wipe) Begin(moment engine.Moment) (engine.Pass, error) {
	pass := wipePass{
		x:    moment.Target.Field(engine.FieldX),
		edge: moment.Progress,
	}
	return pass, nil
}

// wipePass is one frame of a wipe.
type wipePass struct {
	x    []float64 // where each pixel is, from 0 on the left to 1 on the right
	edge float64   // how far the wipe has come
}

// Shade may run on several goroutines at once, so it writes to nothing but the batch.
func (p wipePass) Shade(batch *engine.Batch) bool {
	for i := range batch.Count {
		batch.R[i] = 1
		batch.G[i] = 0.4
		batch.B[i] = 0

		// The layers below show through where alpha is 0.
		batch.A[i] = 0
		if p.x[batch.First+i] < p.edge {
			batch.A[i] = 1
		}
	}
	return true
}

// Revise is never called, because Shade never returns false.
func (wipePass) Revise() error { return nil }

// End has nothing to free.
func (wipePass) End() {}

// This plays a shader that is written in Go on a strip of four LEDs, which lie at an x of 0, 1/3, 2/3 and 1.
func Example() {
	rig := engine.NewRig([]engine.Fixture{{Name: "shelf", Layout: engine.Strip(4)}})
	shelf, err := rig.Target("shelf")
	if err != nil {
		panic(err)
	}

	clip := engine.Clip{Shader: wipe{}, Target: shelf, Length: 4}
	show := &engine.Show{
		FPS:    1,
		Length: 4,
		Layers: []engine.Layer{{Clips: []engine.Clip{clip}}},
	}
	renderer := engine.NewRenderer(show, rig)
	defer renderer.Close()

	rgb := make([]byte, 3*rig.Len())
	for frame := range 4 {
		seconds := float64(frame) / show.FPS
		if err := renderer.RenderRGB(seconds, 1/show.FPS, rgb); err != nil {
			panic(err)
		}
		fmt.Printf("%g s: % x\n", seconds, rgb)
	}
	// Output:
	// 0 s: 00 00 00 00 00 00 00 00 00 00 00 00
	// 1 s: ff 66 00 00 00 00 00 00 00 00 00 00
	// 2 s: ff 66 00 ff 66 00 00 00 00 00 00 00
	// 3 s: ff 66 00 ff 66 00 ff 66 00 00 00 00
}
