// Package bench has the workloads behind the manual's figures.
package bench

import (
	"bytes"
	"os"
	"path"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/script"
)

// smallWall returns the files of a folder of workloads, with a size at which gopher-lua is quick.
func smallWall(t *testing.T, folder string) fstest.MapFS {
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	files := fstest.MapFS{}
	for _, entry := range entries {
		data, err := os.ReadFile(path.Join(folder, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files[entry.Name()] = &fstest.MapFile{Data: data}
	}
	files["size.lua"].Data = []byte("return { w = 12, h = 10, n = 120 }")
	return files
}

func render(t *testing.T, name string, options script.Options) []byte {
	const frames = 20
	rig, err := script.LoadRig("rig.lua", options)
	if err != nil {
		t.Fatal(err)
	}
	show, err := script.LoadShow(name, rig, options)
	if err != nil {
		t.Fatal(err)
	}
	defer show.Close()
	renderer := engine.NewRenderer(show.Timeline, rig.Space)
	defer renderer.Close()
	size := 3 * rig.Space.Len()
	rgb := make([]byte, frames*size)
	for frame := range frames {
		if err := renderer.RenderRGB(float64(frame)/10, 0.1, rgb[frame*size:][:size]); err != nil {
			t.Fatal(err)
		}
	}
	return rgb
}

func TestWorkloadsWithStateMatchTheInterpreter(t *testing.T) {
	for _, folder := range []string{"stateful", "effects"} {
		files := smallWall(t, folder)
		for name := range files {
			if slices.Contains([]string{"rig.lua", "size.lua", "dice.lua"}, name) {
				continue
			}
			t.Run(name, func(t *testing.T) {
				got, want := render(t, name, script.Options{Files: files}), render(t, name, script.Options{Files: files, Interpret: true})
				if !bytes.Equal(got, want) || slices.Max(want) == 0 {
					t.Errorf("the pictures differ, or are black: the brightest byte is %d", slices.Max(want))
				}
			})
		}
	}
}
