package script_test

import (
	"fmt"
	"testing/fstest"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/script"
)

// This loads a rig and a show, and renders two frames as red, green and blue bytes.
func Example() {
	const rigFile = `fixture { name = "shelf", layout = strip(2) }`
	const showFile = `
		layer {
		  clip { length = 10, shader = function(p, t) return p.x, t / 10, 0 end },
		}`

	// Leave Files out to read from the disk.
	options := script.Options{Files: fstest.MapFS{
		"rig.lua":  {Data: []byte(rigFile)},
		"show.lua": {Data: []byte(showFile)},
	}}
	rig, err := script.LoadRig("rig.lua", options)
	if err != nil {
		panic(err)
	}
	show, err := script.LoadShow("show.lua", rig, options)
	if err != nil {
		panic(err)
	}
	defer show.Close()

	renderer := engine.NewRenderer(show.Timeline, rig.Space)
	defer renderer.Close()

	const step = 2.0 // seconds from one frame to the next
	rgb := make([]byte, 3*rig.Space.Len())
	for _, seconds := range []float64{2, 4} {
		if err := renderer.RenderRGB(seconds, step, rgb); err != nil {
			panic(err)
		}
		fmt.Printf("%g s: %d\n", seconds, rgb)
	}
	// Output:
	// 2 s: [0 51 0 255 51 0]
	// 4 s: [0 102 0 255 102 0]
}

// This changes a param between two frames.
func ExampleParam() {
	const showFile = `
		local glow = param { name = "glow", default = 0.8 }
		layer { shader = function(p, t) return glow(), 0, 0 end }`

	rig := script.DefaultRig()
	files := fstest.MapFS{"show.lua": {Data: []byte(showFile)}}
	show, err := script.LoadShow("show.lua", rig, script.Options{Files: files})
	if err != nil {
		panic(err)
	}
	defer show.Close()

	renderer := engine.NewRenderer(show.Timeline, rig.Space)
	defer renderer.Close()

	params := map[string]*script.Param{}
	for _, param := range show.Params {
		params[param.Name] = param
	}

	rgb := make([]byte, 3*rig.Space.Len())
	for frame, value := range []string{"0.2", "0.6"} {
		if err := params["glow"].Set(value); err != nil {
			panic(err)
		}
		if err := renderer.RenderRGB(float64(frame), 1, rgb); err != nil {
			panic(err)
		}
		fmt.Printf("glow %s gives %d\n", params["glow"], rgb[:3])
	}
	// Output:
	// glow 0.2 gives [51 0 0]
	// glow 0.6 gives [153 0 0]
}
