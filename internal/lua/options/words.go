package options

// RigWords lists the words that only a rig has, and ShowWords the main ones that only a show has. They are used to
// recognise which kind of script a file is.
var (
	RigWords = []string{
		"fixture", "spi", "ddp", "sacn", "artnet", "opc", "supply", "part", "strip", "ring", "matrix", "points", "line",
		"polyline", "arc", "tree", "map", "xlights", "button", "osc", "dmx_in", "midi", "timecode", "mqtt",
	}
	ShowWords = []string{"show", "layer", "clip", "scene", "sequence", "cue", "param", "fx", "stack", "look", "input"}
)
