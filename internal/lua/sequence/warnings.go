package sequence

import (
	"fmt"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Warnings returns a warning for each sequence in a show whose channels do not match the rig, or whose file looks
// damaged. rigFromSequence says that the rig was made up to hold all the sequence's channels, so it is no mistake
// if the rig has more.
func Warnings(show *engine.Show, rigFromSequence bool) (warnings []error) {
	seen := map[Sequence]bool{}
	eachShader(show, func(each engine.Shader) {
		if s, ok := each.(*shader); ok && !seen[s.Sequence] {
			seen[s.Sequence] = true
			warnings = append(warnings, s.warnings(rigFromSequence)...)
		}
	})
	return warnings
}

// eachShader visits the shader of every clip of a show, and of its scenes and looks. That may be nil.
func eachShader(show *engine.Show, visit func(engine.Shader)) {
	for _, layer := range show.Layers {
		for _, clip := range layer.Clips {
			visit(clip.Shader)
			for _, inner := range clip.Inner() {
				eachShader(inner, visit)
			}
		}
	}
}

func (s Sequence) warnings(rigFromSequence bool) (warnings []error) {
	warn := func(problem, cure string) {
		warnings = append(warnings, fault.New(fault.Pos{File: s.File.Name}, problem, cure))
	}
	has := s.File.Channels - s.First
	wanted := s.Map.Channels
	from := ""
	if s.First > 0 {
		from = fmt.Sprintf(" from channel %d on", s.First+1)
	}
	counts := fmt.Sprintf("the sequence has %d channels%s, and the rig has %d", has, from, wanted)
	// A clip that names a first channel is meant to show only part of the file.
	if has < wanted && !rigFromSequence {
		warn(counts+", so the rest is black", "use the rig that it was made for")
	} else if has > wanted && !fits(has, wanted) && s.First == 0 {
		warn(counts+", so the rest is not shown", "use the rig that it was made for")
	}
	if s.File.Spare > 0 {
		warn(fmt.Sprintf("the sequence has %d bytes after the %d frames of %d channels that its header describes", s.File.Spare, s.File.Frames, s.File.Stored), "if it looks wrong, export it again")
	}
	return warnings
}
