package script

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

const emptyLayer = "layer { shader = function() end }"

func inMemory(source string) Options {
	return Options{Files: fstest.MapFS{"a.lua": {Data: []byte(source)}}}
}

func TestShowDefaults(t *testing.T) {
	show, err := LoadShow("a.lua", DefaultRig(), inMemory(emptyLayer))
	if err != nil {
		t.Fatal(err)
	}
	defer show.Close()
	if got := show.Timeline; got.FPS != 60 || !got.Loop || !math.IsInf(got.Length, 1) {
		t.Errorf("%+v", got)
	}
}

func TestPrintsOnceThoughTheTempoComesLate(t *testing.T) {
	for bpm, want := range map[int]string{120: "a.lua:1: 2", 60: "a.lua:1: 4"} {
		var lines []string
		options := inMemory(fmt.Sprintf("print(bars(1)) show { bpm = %d } %s", bpm, emptyLayer))
		options.Print = func(line string) { lines = append(lines, line) }
		show, err := LoadShow("a.lua", DefaultRig(), options)
		if err != nil || !slices.Equal(lines, []string{want}) {
			t.Fatal(lines, err)
		}
		show.Close()
	}
}

func TestWiring(t *testing.T) {
	rig, err := LoadRig("a.lua", inMemory(`local bus = spi { port = "SPI1.0", hz = 2e6 }
		fixture { name = "arch", part = "n0m67s13ic", layout = strip(3), output = bus, sleep_after = false,
			gain = 0, gamma = 1, brightness = 0.5, order = "RGB", end_frame = "zeros" }
		fixture { part = "NOM67S13IC", layout = ring(4), output = bus }
		fixture { layout = strip(1) }`))
	if err != nil {
		t.Fatal(err)
	}
	a, b, c := rig.Patch.Fixtures[0], rig.Patch.Fixtures[1], rig.Patch.Fixtures[2]
	got := fmt.Sprintln(a.Name, a.Part.Name, a.Output.Port, a.Output.Hz, *a.SleepAfter, *a.Gain, a.Gamma, a.Brightness, a.Order, a.EndFrame, a.At("gain"))
	if got != "arch NOM67S13IC SPI1.0 2e+06 +Inf 0 1 0.5 RGB zeros a.lua:3\n" {
		t.Error(got)
	}
	if b.Output != a.Output || b.First != 3 || b.Count != 4 || b.Gain != nil || b.Brightness != 1 || c.Output != nil || c.First != 7 {
		t.Errorf("%+v\n%+v", b, c)
	}
}

// chdirToFiles creates the files in a temporary folder, and makes that the working directory. Content that starts
// with "->" makes a symbolic link instead.
func chdirToFiles(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		} else if target, ok := strings.CutPrefix(content, "->"); !ok {
			if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if err := os.Symlink(target, name); err != nil {
			t.Skip(err)
		}
	}
}

func TestFilesOnDisk(t *testing.T) {
	chdirToFiles(t, map[string]string{
		"outside.lua": "", "a/colours.lua": "", "a/out.lua": "->../outside.lua", "a/folder.lua/x": "", "b/link.lua": "->../a/good.lua",
		"a/good.lua": `require "colours" ` + emptyLayer, "a/leaves.lua": `require "out"`, "a/slip.lua": `require "colors"`,
	})
	for _, c := range []struct{ path, want, reads string }{
		{"a/good.lua", "<nil>", "a/colours.lua"},
		{"b/link.lua", "<nil>", "a/colours.lua"},
		{"a/leaves.lua", "a/leaves.lua:1: require \"out\" leads out", "a/out.lua"},
		{"a/slip.lua", "a/slip.lua:1: there is no file colors.lua to require; did you mean 'colours.lua'?", "a/colors.lua"},
		{"a/none.lua", "a/none.lua: there is no such file", "a/none.lua"},
		{"a/folder.lua", "a/folder.lua: it cannot be read: it is not a regular file", "a/folder.lua"},
	} {
		var reads []string
		show, err := LoadShow(c.path, DefaultRig(), Options{Read: func(path string) { reads = append(reads, filepath.ToSlash(path)) }})
		if err == nil {
			show.Close()
		}
		if !strings.HasPrefix(filepath.ToSlash(fmt.Sprint(err)), c.want) || !slices.Contains(reads, c.reads) {
			t.Errorf("%s: %v, after reading %v", c.path, err, reads)
		}
	}
}

func TestIsRig(t *testing.T) {
	chdirToFiles(t, map[string]string{"rig": "fixture { layout = strip(1) }", "show": emptyLayer, "both": "fixture {} layer {}", "broken": "fixture {", "own": "osc = 1 print(osc)",
		"stack": "stack { look { on = strip(1) } }", "rig with a module": `require "pins" fixture { layout = strip(input) }`, "show with a module": `require "all" build(midi)`})
	for name, want := range map[string]bool{"rig": true, "show": false, "both": false, "broken": false, "missing": false, "own": false,
		"stack": false, "rig with a module": true, "show with a module": false} {
		if IsRig(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}
