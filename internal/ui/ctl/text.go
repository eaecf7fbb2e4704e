package ctl

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/text/timefmt"
	"github.com/ledseq/ledseq/internal/tool/inspect"
	"github.com/ledseq/ledseq/internal/ui/studio"
)

// Write prints a status for people to read. It leaves out whatever has its usual value.
func Write(out io.Writer, s *studio.Status) {
	w := statusWriter{out}
	w.playback(s)
	w.timecode(s)
	w.controls(s)
	w.performance(s)
	w.devices(s)
	w.faults(s)
}

// statusWriter prints the sections of a status, as lines that each start with a label.
type statusWriter struct{ out io.Writer }

func (w statusWriter) line(label, text string) {
	fmt.Fprintf(w.out, "%-9s %s\n", label, fault.Printable(text))
}

func (w statusWriter) lineIf(when bool, label, text string) {
	if when {
		w.line(label, text)
	}
}

// playback prints what is playing, where it has got to, and what comes next.
func (w statusWriter) playback(s *studio.Status) {
	time := timefmt.Format(s.Time)
	if s.Length != nil {
		time += " of " + timefmt.Format(*s.Length)
	}
	if s.Paused {
		time += ", paused"
	}
	if s.Waiting {
		time += ", waiting for GO"
	}
	w.line("show", s.Title)
	w.lineIf(s.Run == nil || s.Run.Show != "", "time", time)
	if run := s.Run; run != nil && run.Until != nil {
		w.line("next", cmp.Or(run.Next, "dark")+run.Until.Format(" at 15:04:05 on Mon 2 Jan"))
	}
	if run := s.Run; run != nil {
		w.lineIf(run.Override != "", "manual", overrideTexts[run.Override]+"; 'resume' returns to the schedule")
		if slot := run.Slot; slot != nil && (slot.Level < 1 || slot.Volume < 1) {
			w.line("slot", fmt.Sprintf("level %g, volume %g", slot.Level, slot.Volume))
		}
	}
	w.lineIf(s.Cue != "", "cue", s.Cue)
	w.lineIf(s.CueRemoved, "removed", "an edit has removed that cue, and the stage keeps it until the next")
	w.lineIf(s.FadeLeft > 0, "fade", fmt.Sprintf("%d%%, with %.1f s left", int(100*s.Fade), s.FadeLeft))
	w.lineIf(s.NextCue != "", "next cue", s.NextCue)
	w.lineIf(s.Standby, "standby", s.NextCue)
	if s.FollowLeft != nil {
		w.line("follow", fmt.Sprintf("in %.1f s", *s.FollowLeft))
	}
}

// timecode prints what the rig's timecode is doing, and why the show may be standing still or going its own way.
func (w statusWriter) timecode(s *studio.Status) {
	t := s.Timecode
	if t == nil {
		return
	}
	text := fmt.Sprintf("%s: %s", t.From, t.State)
	if t.Label != "" {
		text += fmt.Sprintf(" at %s, %.5g fps", t.Label, t.FPS)
	}
	switch {
	case !t.Chase:
		text += "; chase is off"
	case !t.Chasing:
		text += "; the show keeps its own time"
	case t.Time < 0:
		text += "; the show starts in " + timefmt.Format(-t.Time)
	case s.Length != nil && t.Time >= *s.Length:
		text += "; the show has ended"
	}
	w.line("timecode", text)
}

// controls prints what an operator can change.
func (w statusWriter) controls(s *studio.Status) {
	if s.Test != nil {
		w.line("test", s.Test.String()+", in place of the show")
	}
	w.lineIf(s.Blackout, "blackout", "on")
	w.lineIf(s.Level != 1, "level", fmt.Sprint(s.Level))
	w.lineIf(s.Volume != 1, "volume", fmt.Sprint(s.Volume))
	for _, name := range slices.Sorted(maps.Keys(s.Dims)) {
		w.line("dim", fmt.Sprint(name, " = ", s.Dims[name]))
	}
	w.lineIf(s.Locked && !s.EditWaits, "lock", "on")
	w.lineIf(s.EditWaits, "lock", "on, and an edit waits")
	w.lineIf(s.Speed != 1, "speed", fmt.Sprint(s.Speed))
	if s.Tempo != nil {
		w.line("tempo", fmt.Sprintf("%.1f bpm (%s)", s.Tempo.BPM, s.Tempo.Source))
	}
	if s.LoopRange != nil {
		w.line("loop", timefmt.Format(s.LoopRange[0])+" to "+timefmt.Format(s.LoopRange[1]))
	}
	w.lineIf(len(s.Muted) > 0, "muted", strings.Trim(fmt.Sprint(s.Muted), "[]"))
	w.lineIf(len(s.Soloed) > 0, "soloed", strings.Trim(fmt.Sprint(s.Soloed), "[]"))
	if s.Preset != nil && s.Preset.FadeLeft > 0 {
		w.line("preset", fmt.Sprintf("%s, with %.1f s left", s.Preset.Name, s.Preset.FadeLeft))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		w.line("param", name+" = "+string(s.Params[name]))
	}
}

// performance prints the frame rate, and how the show's Lua functions run.
func (w statusWriter) performance(s *studio.Status) {
	w.line("rate", fmt.Sprintf("%s at %.1f of %.4g fps", spell.Count(s.Pixels, "pixel"), s.FPS, s.ShowFPS))
	w.lineIf(s.BoundBy != "", "held by", s.BoundBy)
	w.lineIf(s.Slow != "", "slow", strings.TrimPrefix(s.Slow, "slow: "))
	for _, each := range inspect.SummariseFunctions(s.Functions) {
		w.line(functionLabel(each.Role), each.Text)
	}
}

// devices prints the state of the outputs, the services and the supplies.
func (w statusWriter) devices(s *studio.Status) {
	for _, output := range s.Outputs {
		text := output.Name + ": " + string(output.State)
		if output.Problem != "" {
			text += ": " + output.Problem
		}
		w.line("output", text)
	}
	for _, service := range s.Services {
		text := service.Name + ": " + cmp.Or(service.Problem, string(service.State))
		if service.Received+service.Malformed > 0 {
			text += fmt.Sprintf("; %d received, %d malformed", service.Received, service.Malformed)
		}
		w.line("service", text)
	}
	for _, supply := range s.Supplies {
		if supply.Limit != nil {
			w.line("supply", fmt.Sprintf("%s: %.2f of %g A, and the picture wants %.2f", supply.Name, supply.Amps, *supply.Limit, supply.Wanted))
		}
	}
}

func (w statusWriter) faults(s *studio.Status) {
	for _, warning := range s.Warnings {
		w.line("warning", warning.String())
	}
	for _, err := range s.Errors {
		w.line("error", err.String())
	}
	w.lineIf(s.Stale, "stale", "the newest edit is not what plays")
}

// functionLabel returns the label for a Lua function's role. A show's level functions are not labelled "level",
// since that is the label of the master level.
func functionLabel(role shade.Role) string {
	if role == shade.AsLevel {
		return "level fn"
	}
	return string(role)
}

// overrideTexts says what each of a programme's overrides means.
var overrideTexts = map[string]string{"play": "this show was started by hand", "stop": "stopped", "skip": "the playlist has been skipped"}
