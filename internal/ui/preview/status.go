package preview

import (
	"fmt"
	"math"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// statusLine returns the line below the picture. What an operator must not miss comes first, since a narrow
// terminal cuts off the end.
func statusLine(s player.Status, pixels int, hasKeys bool) string {
	line := fmt.Sprintf(" %.24s  %s", fault.Printable(s.Title), timefmt.Format(s.Time))
	if !math.IsInf(s.Length, 1) {
		line += " / " + timefmt.Format(s.Length)
	}
	add := func(when bool, text string) {
		if when {
			line += "  " + text
		}
	}
	add(s.Blackout, "BLACKOUT")
	add(s.Test.Pattern != "", fmt.Sprintf("TEST %.34s", fault.Printable(s.Test.String())))
	add(s.Paused && !s.Timecode.Chasing, "PAUSED")
	add(s.Timecode.From != "", describeTimecode(s.Timecode))
	add(s.Locked, "LOCKED")
	add(s.Override == "stop", "STOPPED")
	add(s.Override == "play", "played by hand")
	add(s.Override == "skip", "skipped")
	add(s.Waiting, fmt.Sprintf("GO for %.24s", fault.Printable(s.Next)))
	add(!s.Waiting && s.Next != "", fmt.Sprintf("next: %.24s", fault.Printable(s.Next)))
	add(s.Trouble != "", fault.Printable(s.Trouble))
	add(s.Slow != "", fault.Printable(s.Slow))
	add(s.Limiting.Name != "", fmt.Sprintf("%.24s limiting to %.0f%%", fault.Printable(s.Limiting.Name), math.Floor(100*s.Limiting.Scale)))
	add(s.Hidden, "layers hidden")
	add(s.Speed != 0 && s.Speed != 1, fmt.Sprintf("speed %.3g", s.Speed))
	add(s.Tempo.BPM > 0, fmt.Sprintf("%.1f bpm (%s)", s.Tempo.BPM, s.Tempo.Source))
	add(s.Dim > 0, fmt.Sprintf("level %.0f%%", 100*(1-s.Dim)))
	add(s.Quiet > 0, fmt.Sprintf("volume %.0f%%", 100*(1-s.Quiet)))
	line += fmt.Sprintf("  %s  %.1f fps", spell.Count(pixels, "pixel"), s.FPS)
	if s.BoundBy != "" {
		return line + ", held by " + s.BoundBy
	}
	add(!hasKeys, "Ctrl-C stops")
	return line
}

// describeTimecode returns the status line's words for a rig's timecode, or "" if it has none.
func describeTimecode(t player.Timecode) string {
	switch {
	case t.From == "":
		return ""
	case t.Off:
		return "CHASE OFF"
	case t.State == player.TimecodeWaiting:
		return "waiting for timecode"
	}
	return fmt.Sprintf("%s %s (%.5g)", t.Rate.Format(t.Label), t.State, t.FPS)
}
