package options

// The words that only a rig has, and the chief ones that only a show has. Each kind of file is told by them.
var (
	RigWords = []string{
		"fixture", "spi", "ddp", "sacn", "artnet", "opc", "supply", "part", "strip", "ring", "matrix", "points", "line",
		"polyline", "arc", "tree", "map", "button", "osc",
	}
	ShowWords = []string{"show", "layer", "clip", "scene", "sequence", "cue", "param", "fx"}
)
