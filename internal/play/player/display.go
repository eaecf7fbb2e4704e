package player

import (
	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
)

// Display is where the player shows what it does. No method may block or panic, and the first two are called
// from any goroutine.
type Display interface {
	Log(line string)
	Fault(line string)
	Show(*engine.Rig, *engine.Picture, Status)
}

// Status is the state of playback that goes with a frame to a [Display].
type Status struct {
	Title string
	playback.State
	Length   float64 // seconds; may be +Inf
	Dim      float64 // 1 less the master level
	Quiet    float64 // 1 less the volume
	Test     command.Test
	Tempo    LiveTempo
	Timecode Timecode
	Blackout bool
	Speed    float64 // the master; 0 is 1
	Hidden   bool    // a layer is muted, or another soloed
	Locked   bool
	Override string             // as in a [Programme]
	Timeline *engine.Show       // for its cues; it never changes, and may be nil
	Dims     map[string]float64 // the fixtures and groups that are below 1; the map is never changed
	Limiting output.Load        // the supply that is dimming most; its Name is "" if none is
	Trouble  string             // with an output, or a [Troubled] companion
	Slow     string             // what makes the show drop frames
	FPS      float64
	BoundBy  string
}
