package options

import (
	"slices"

	"github.com/ledseq/ledseq/internal/lua/luasrc"
)

// RigWords lists the words that only a rig has, and ShowWords the main ones that only a show has. They are used to
// recognise which kind of script a file is.
var (
	RigWords = slices.Concat([]string{
		"fixture", "spi", "ddp", "sacn", "artnet", "opc", "supply", "part", "strip", "ring", "matrix", "points", "line",
		"polyline", "arc", "tree", "map", "button", "osc",
	}, addedRigWords)
	ShowWords = slices.Concat([]string{"show", "layer", "clip", "scene", "sequence", "cue", "param", "fx"}, addedShowWords)
)

// These became words after scripts could have used their names as variables. Every new word belongs here.
var (
	addedRigWords  = []string{"xlights", "dmx_in", "midi", "timecode", "mqtt"}
	addedShowWords = []string{"stack", "look", "input"}
)

// Uses reports whether a file uses any of some words, and not a variable of its own by that name. A word that was added later
// does not count in a file that may have such a variable from a module, or through _G.
func Uses(chunk *luasrc.Chunk, words ...string) bool {
	reads := func(name string) bool {
		return !chunk.Assigned[name] && slices.ContainsFunc(chunk.Reads, func(use luasrc.Use) bool { return use.Name == name })
	}
	hasHiddenGlobals := reads("require") || reads("_G")
	return slices.ContainsFunc(words, func(word string) bool {
		isAdded := slices.Contains(addedRigWords, word) || slices.Contains(addedShowWords, word)
		mayBeVariable := isAdded && hasHiddenGlobals
		return reads(word) && !mayBeVariable
	})
}
