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

// Write gives a status for people to read, and leaves out what is as usual.
func Write(out io.Writer, s *studio.Status) {
	line := func(when bool, label, text string) {
		if when {
			fmt.Fprintf(out, "%-9s %s\n", label, fault.Printable(text))
		}
	}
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
	line(true, "show", s.Title)
	line(s.Run == nil || s.Run.Show != "", "time", time)
	if run := s.Run; run != nil && run.Until != nil {
		line(true, "next", cmp.Or(run.Next, "dark")+run.Until.Format(" at 15:04:05 on Mon 2 Jan"))
	}
	line(s.Cue != "", "cue", s.Cue)
	line(s.NextCue != "", "next cue", s.NextCue)
	line(s.Blackout, "blackout", "on")
	line(s.Level != 1, "level", fmt.Sprint(s.Level))
	line(s.Speed != 1, "speed", fmt.Sprint(s.Speed))
	if s.LoopRange != nil {
		line(true, "loop", timefmt.Format(s.LoopRange[0])+" to "+timefmt.Format(s.LoopRange[1]))
	}
	line(len(s.Muted) > 0, "muted", strings.Trim(fmt.Sprint(s.Muted), "[]"))
	line(len(s.Soloed) > 0, "soloed", strings.Trim(fmt.Sprint(s.Soloed), "[]"))
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		line(true, "param", name+" = "+string(s.Params[name]))
	}
	line(true, "rate", fmt.Sprintf("%s at %.1f of %.4g fps", spell.Count(s.Pixels, "pixel"), s.FPS, s.ShowFPS))
	line(s.BoundBy != "", "held by", s.BoundBy)
	line(s.Slow != "", "slow", strings.TrimPrefix(s.Slow, "slow: "))
	for _, each := range inspect.SummariseFunctions(s.Functions) {
		line(true, functionLabel(each.Role), each.Text)
	}
	for _, output := range s.Outputs {
		line(true, "output", output.Name+": "+string(output.State))
	}
	for _, service := range s.Services {
		text := service.Name + ": " + cmp.Or(service.Problem, string(service.State))
		if service.Received+service.Malformed > 0 {
			text += fmt.Sprintf("; %d received, %d malformed", service.Received, service.Malformed)
		}
		line(true, "service", text)
	}
	for _, supply := range s.Supplies {
		if supply.Limit != nil {
			line(true, "supply", fmt.Sprintf("%s: %.2f of %g A, and the picture wants %.2f", supply.Name, supply.Amps, *supply.Limit, supply.Wanted))
		}
	}
	for _, warning := range s.Warnings {
		line(true, "warning", warning.String())
	}
	for _, err := range s.Errors {
		line(true, "error", err.String())
	}
	line(s.Stale, "stale", "the newest edit is not what plays")
}

// functionLabel keeps a show's levels apart from the master level, whose label is "level".
func functionLabel(role shade.Role) string {
	if role == shade.AsLevel {
		return "level fn"
	}
	return string(role)
}
