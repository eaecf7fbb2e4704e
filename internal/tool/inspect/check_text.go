package inspect

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// WriteText writes all but the warnings and errors.
func (r *Report) WriteText(out io.Writer) {
	line := func(label, format string, args ...any) {
		fmt.Fprintf(out, "%-7s %s\n", label, fault.Printable(fmt.Sprintf(format, args...)))
	}
	s := r.stage
	if s == nil {
		return
	}
	if s.Show != nil && r.Length != nil {
		line("show", "%s: %s, %.6g s", s.Title, spell.Count(len(s.Show.Timeline.Layers), "layer"), *r.Length)
	} else if s.Show != nil {
		line("show", "%s: %s, no end", s.Title, spell.Count(len(s.Show.Timeline.Layers), "layer"))
	}
	if r.Audio != "" {
		line("audio", "%s: %s", r.Audio, timefmt.Format(s.Show.Music.Track.Length))
	}
	if r.Tempo != nil {
		line("tempo", "%s", r.Tempo.describe(r.Audio != ""))
	}
	rig := s.RigPath
	if rig == "" {
		rig = "built in"
	}
	line("rig", "%s: %s in %s", rig, spell.Count(r.Pixels, "pixel"), spell.Count(len(s.Rig.Patch.Fixtures), "fixture"))
	for _, o := range r.Outputs {
		line("output", "%s", o.describe())
		for _, text := range describePatch(r.Patch, o.Name) {
			line("patch", "%s", text)
		}
	}
	for _, f := range r.Fixtures {
		if f.DMX != nil {
			line("dmx", "%s", f.describeDMX())
		}
	}
	if r.BoundBy != "" {
		line("rate", "%.2f fps, held back from %g by %s", r.FPS, r.ShowFPS, r.BoundBy)
	} else {
		line("rate", "%g fps", r.FPS)
	}
	for _, supply := range r.Supplies {
		line("power", "%s", supply.describe(s.Show != nil))
	}
	if r.Frames < r.totalFrames {
		line("sample", "%d of %d frames; --for checks every frame of a stretch", r.Frames, r.totalFrames)
	}
	for index, cue := range r.Cues {
		line("cue", "%s", cue.describe(s.Show.Timeline.Stack != nil, index))
	}
	for _, p := range r.Params {
		line("param", "%s = %s", p.Name, p.Value)
	}
	for at, event := range r.Triggers {
		line("trigger", "%d: %s", at+1, event)
	}
	r.writeInputs(line)
	for _, each := range functionLines(r.reliableFunctions(), func(Function) bool { return true }) {
		line(string(each.Role), "%s", each.Text)
	}
	if r.OK {
		fmt.Fprintln(out, "ok")
	}
}

// writeInputs writes what desks and other programs are to send.
func (r *Report) writeInputs(line func(label, format string, args ...any)) {
	for _, in := range r.DMXIn {
		line("dmx_in", "%s; %s", in.name, in.onLoss)
		for _, row := range in.table() {
			line("", "%s", row)
		}
	}
	patch := r.stage.Rig.Patch
	for _, device := range patch.MIDI {
		line("midi", "%s", describeMIDI(device))
		for _, control := range device.Controls {
			line("", "%s: %s", control.Address, describeControl(control))
		}
	}
	if patch.Timecode != nil {
		line("timecode", "%s", describeTimecode(patch.Timecode))
	}
	if patch.MQTT != nil {
		line("mqtt", "%s", describeMQTT(patch.MQTT))
	}
	for _, in := range r.Inputs {
		line("input", "%s", in.describe())
	}
}

// reliableFunctions returns the functions whose path can be trusted. If the show has faults, a function may
// seem wide only because it failed, so then only those that ran in order are returned.
func (r *Report) reliableFunctions() []Function {
	return slices.DeleteFunc(slices.Clone(r.Functions), func(f Function) bool { return !r.OK && !f.inOrder() })
}

func (c Cue) describe(isLook bool, index int) string {
	text := c.Name + " at " + timefmt.Format(c.At)
	switch {
	case isLook && index == 0:
		text = c.Name + ": up at the start"
	case isLook && c.FadeUp != c.FadeDown:
		text = fmt.Sprintf("%s: fades up in %.5g s and down in %.5g s", c.Name, c.FadeUp, c.FadeDown)
	case isLook:
		text = fmt.Sprintf("%s: fades in %.5g s", c.Name, c.Fade)
	}
	if c.Delay > 0 {
		text += fmt.Sprintf(" after %.5g s", c.Delay)
	}
	if c.Track {
		text += ", tracks"
	}
	if c.Hold {
		text += ", waits for GO"
	}
	if c.Follow != nil {
		text += fmt.Sprintf(", and the next follows in %.5g s", *c.Follow)
	}
	if c.Note != "" {
		text += " (" + c.Note + ")"
	}
	return text
}

func (o Output) describe() string {
	const unbound = 1000 // the rate of a network output with nothing to hold it back
	text := o.Name + ": " + spell.Count(o.Pixels, "LED")
	if o.Hz > 0 {
		text += fmt.Sprintf(" at %g MHz", o.Hz/1e6)
	}
	if o.Hz > 0 || o.DatasheetFPS < unbound {
		return text + fmt.Sprintf(", at most %.2f fps (%.2f by the datasheet)", o.MaxFPS, o.DatasheetFPS)
	} else if o.MaxFPS < unbound {
		return text + fmt.Sprintf(", at most %.2f fps", o.MaxFPS)
	}
	return text
}

// describePatch gives a line for each fixture of an output.
func describePatch(patch []Assignment, output string) (lines []string) {
	for at := 0; at < len(patch); at++ {
		first := patch[at]
		for at+1 < len(patch) && patch[at+1].Fixture == first.Fixture {
			at++
		}
		switch last := patch[at]; {
		case first.Output != output:
		case first.Universe == nil:
			lines = append(lines, fmt.Sprintf("%s: channels %d-%d", first.Fixture, first.First, last.Last))
		case strings.HasPrefix(output, string(wiring.OPC)):
			lines = append(lines, fmt.Sprintf("%s: OPC channel %d, bytes %d-%d", first.Fixture, *first.Universe, first.First, last.Last))
		case *first.Universe == *last.Universe:
			lines = append(lines, fmt.Sprintf("%s: universe %d, channels %d-%d", first.Fixture, *first.Universe, first.First, last.Last))
		default:
			lines = append(lines, fmt.Sprintf("%s: universe %d channel %d to universe %d channel %d", first.Fixture, *first.Universe, first.First, *last.Universe, last.Last))
		}
	}
	return lines
}
