package inspect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
)

// nameCheck finds the names in a rig's commands that none of its shows has. Those are only warnings, since the rig may serve
// other shows too.
type nameCheck struct {
	found map[command.Reference]bool
	known map[command.NameKind][]string // the names of all the shows, for a cure
}

func newNameCheck() *nameCheck {
	return &nameCheck{found: map[command.Reference]bool{}, known: map[command.NameKind][]string{}}
}

// add looks up the names of a stage's rig in its show.
func (c *nameCheck) add(s *loader.Stage) {
	if len(s.Rig.References) == 0 {
		return
	}
	names := namesOf(s)
	transport := playback.New(s.Show.Timeline, 0)
	for _, reference := range s.Rig.References {
		switch {
		case c.found[reference]:
		case reference.Kind == command.CueName: // a number may stand for a cue's place, so the transport is asked
			c.found[reference] = transport.Standby(reference.Name) == nil
		case slices.Contains(names[reference.Kind], reference.Name):
			c.found[reference] = true
		case reference.Kind == command.TargetName:
			_, err := s.Show.Pixels(reference.Name)
			c.found[reference] = err == nil
		default:
			c.found[reference] = false
		}
	}
	for kind, list := range names {
		c.known[kind] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.known[kind], list))))
	}
}

// namesOf returns the names that a stage's show and rig declare.
func namesOf(s *loader.Stage) map[command.NameKind][]string {
	names := map[command.NameKind][]string{command.TriggerName: playback.Triggers(s.Show.Timeline), command.TargetName: s.Show.Groups()}
	for _, cue := range playback.Cues(s.Show.Timeline) {
		names[command.CueName] = append(names[command.CueName], cue.Name)
	}
	for _, p := range s.Show.Params {
		names[command.ParamName] = append(names[command.ParamName], p.Name)
	}
	for _, f := range s.Rig.Patch.Fixtures {
		names[command.TargetName] = append(names[command.TargetName], f.Name)
	}
	return names
}

// warnings returns one for each name that was not found, in the order of their lines. lack starts each, as in "the show has no".
func (c *nameCheck) warnings(lack string) (list []Message) {
	byPlace := func(a, b command.Reference) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name))
	}
	for _, reference := range slices.SortedFunc(maps.Keys(c.found), byPlace) {
		if c.found[reference] {
			continue
		}
		cure := "add it, unless the command is for another show"
		if known := c.known[reference.Kind]; len(known) > 0 {
			cure = spell.Cure(reference.Name, known)
		}
		problem := fmt.Sprintf("%s %s %s", lack, reference.Kind, fault.Quote(reference.Name))
		list = append(list, Message{reference.Pos.File, reference.Pos.Line, problem, cure})
	}
	return list
}
