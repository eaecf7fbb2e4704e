package discover

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/luaedit"
	"github.com/ledseq/ledseq/internal/text/spell"
)

const (
	// guessedPixels is the length of a strip whose device does not tell its own.
	guessedPixels  = 50
	universePixels = 170
	dmxFPS         = 44 // the most that a DMX line carries
	// What a rig may hold.
	maxPixels   = 4_000_000
	maxFixtures = 10_000
)

// fixture is one line of the rig.
type fixture struct {
	suffix string // follows the device's name
	pixels int
	keys   string // Lua for all but its name and output
}

func strip(suffix string, pixels int, moreKeys string) fixture {
	return fixture{suffix, pixels, fmt.Sprintf("layout = strip(%d)%s", pixels, moreKeys)}
}

// rigWriter writes the devices one after another.
type rigWriter struct {
	strings.Builder
	names    map[string]bool
	pixels   int
	fixtures int
}

// writeRig returns a rig in which comments describe each device. Their texts are printable, and so end no line.
func writeRig(devices []Device) string {
	w := rigWriter{names: map[string]bool{}}
	for at, d := range devices {
		if at > 0 {
			w.WriteString("\n")
		}
		fmt.Fprintf(&w, "-- %s\n", d.summary())
		for _, note := range d.Notes {
			fmt.Fprintf(&w, "-- %s\n", note)
		}
		w.writeFixtures(d)
	}
	return w.String()
}

func (w *rigWriter) writeFixtures(d Device) {
	output, fixtures, advice := d.plan()
	pixels := 0
	for _, f := range fixtures {
		pixels += f.pixels
	}
	if w.pixels+pixels > maxPixels || w.fixtures+len(fixtures) > maxFixtures {
		w.WriteString("-- It is left out, since a rig cannot hold so much.\n")
		return
	}
	w.pixels += pixels
	w.fixtures += len(fixtures)
	if advice != "" {
		fmt.Fprintf(w, "-- %s\n", advice)
	}
	const line = "fixture { name = %s, %s, output = %s }\n"
	name := w.unused(d.Name)
	if len(fixtures) == 1 {
		fmt.Fprintf(w, line, luaedit.Quote(name), fixtures[0].keys, output)
	} else if len(fixtures) > 1 {
		fmt.Fprintf(w, "do\n  local output = %s\n", output) // Lua allows only 200 locals at a time
		for _, f := range fixtures {
			own := name
			if f.suffix != "" {
				own = w.unused(name + f.suffix)
			}
			fmt.Fprintf(w, "  "+line, luaedit.Quote(own), f.keys, "output")
		}
		w.WriteString("end\n")
	}
}

// unused takes a name, with a number after it if it has been taken before.
func (w *rigWriter) unused(wanted string) string {
	name := wanted
	for number := 2; w.names[name]; number++ {
		name = fmt.Sprintf("%s (%d)", wanted, number)
	}
	w.names[name] = true
	return name
}

// plan returns the Lua for a device's output, the fixtures on that, and what is left for their owner to do.
func (d Device) plan() (output string, fixtures []fixture, advice string) {
	host := luaedit.Quote(d.Host)
	switch d.Kind {
	case WLED:
		fixtures = d.wledFixtures()
	case FPP:
		advice = "Enable its channel inputs. Each range is taken to be RGB pixels."
		for _, each := range d.Channels {
			if pixels := (each.Last - each.First + 1) / 3; pixels > 0 {
				fixtures = append(fixtures, strip(fmt.Sprint(" ", each.First), pixels, fmt.Sprint(", start_channel = ", each.First)))
			}
		}
	case ArtNet:
		for _, universe := range d.Universes {
			fixtures = append(fixtures, strip(fmt.Sprint(" ", universe), universePixels, fmt.Sprint(", universe = ", universe)))
		}
		if fixtures != nil {
			advice = "Each universe is taken to be full of RGB pixels. If it has DMX fixtures, describe them before you play."
		}
		return fmt.Sprintf("artnet { host = %s, max_fps = %d }", host, dmxFPS), fixtures, advice
	default:
		return "", nil, ""
	}
	if fixtures == nil {
		fixtures = []fixture{strip("", guessedPixels, "")}
		advice = strings.TrimSpace(fmt.Sprintf("Its length is not known, so put that in place of %d. %s", guessedPixels, advice))
	}
	return fmt.Sprintf("ddp { host = %s }", host), fixtures, advice
}

var kindNames = map[Kind]string{WLED: "WLED", FPP: "Falcon Player", ArtNet: "Art-Net device", Follower: "ledseq follower", MultiSync: "MultiSync device"}

// summary describes a device in one line.
func (d Device) summary() string {
	what := kindNames[d.Kind]
	if d.Kind != Follower && d.Version != "" {
		what += " " + d.Version
	}
	if d.Kind != Follower && d.Model != "" && d.Model != d.Name {
		what += " (" + d.Model + ")"
	}
	line := fmt.Sprintf("%s: %s at %s", d.Name, what, d.Address)
	if d.Host != d.Address.String() {
		line += ", " + d.Host
	}
	return strings.Join(slices.Concat([]string{line}, d.details()), "; ")
}

func (d Device) details() (details []string) {
	switch {
	case d.Kind == WLED && d.Pixels > 0:
		order := "RGB"
		if d.RGBW {
			order = "RGBW"
		}
		details = append(details, spell.Count(d.Pixels, order+" LED"))
		if d.Matrix != nil {
			details = append(details, fmt.Sprintf("a matrix of %d by %d", d.Matrix.Width, d.Matrix.Height))
		}
	case d.Kind == ArtNet && len(d.Universes) == 0:
		details = append(details, "no output ports")
	case d.Kind == ArtNet:
		details = append(details, spell.Count(len(d.Universes), "universe"))
	default:
		for _, each := range d.Channels {
			details = append(details, fmt.Sprintf("channels %d-%d", each.First, each.Last))
		}
	}
	return details
}
