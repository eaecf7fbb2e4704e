package loader

import (
	"os"
	"path/filepath"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/script"
)

// stripFor returns the rig of a sequence that has none: a virtual strip that holds all its channels.
// A file that cannot be opened gets one pixel, and loading it as the show tells why.
func stripFor(path string) *script.Rig {
	pixels := 1
	if opened, err := sandbox.OpenFile(os.DirFS(filepath.Dir(path)), filepath.Base(path)); err == nil {
		if file, err := fseq.OpenFile(path, opened); err == nil {
			pixels = (file.Channels + 2) / 3
		}
		_ = opened.Close() // it was only read
	}
	return &script.Rig{
		Space: engine.NewRig([]engine.Fixture{{Name: "strip", Layout: engine.Strip(pixels)}}),
		Patch: &wiring.Patch{Fixtures: []wiring.Fixture{{Name: "strip", Count: pixels}}},
	}
}
