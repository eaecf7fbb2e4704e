package runner

import (
	"cmp"
	"maps"
	"time"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
)

// version is one load of a show.
type version struct {
	basis             [2]sum // what the survey had found, when it was loaded
	edition           edition
	rig               string
	rigCopy, showCopy loader.Copy
	params            map[string]string // as they were kept then
	unfit             []string          // those of them that the show does not take
	drafted           bool
	summary           string
	warnings          []error

	judged         time.Time // when it was last looked at
	played         time.Duration
	frames, faults int
	kept           bool
}

// showFor returns a booking's show. The dark is on the rig that played last, or else that which will play.
func (r *Runner) showFor(b booking) *show {
	if b.path != "" {
		return r.survey(showKey{path: b.path})
	}
	if r.lastShow == "" && r.plan != nil {
		for _, slot := range r.plan.Slots {
			if len(slot.Items) > 0 {
				r.lastShow = cmp.Or(r.lastShow, slot.Items[0].Path)
			}
		}
	}
	return r.survey(showKey{cmp.Or(r.lastShow, r.Source.Show), true})
}

// loadFor loads a booking's show, with its drafts if they are sound. It returns nil if the show is broken.
func (r *Runner) loadFor(b booking, at float64, mustBeDraft bool) (*loader.Stage, version) {
	for s := r.showFor(b); s.sound && r.Source.Context.Err() == nil; s = r.showFor(b) {
		source, _ := r.source(s, s.edition)
		v := version{basis: s.basis, edition: s.edition, params: r.Store.Params(r.nameOf(b.path))}
		maps.Copy(source.Set, b.set)
		maps.Copy(source.Set, r.Source.Set)
		if r.hasDraft(s) {
			draft := source
			draft.KeptShow, draft.Drafts = nil, r.Source.Drafts
			if r.draftFault = r.tryDraft(s, draft, at); r.draftFault == nil {
				source, v.drafted = draft, true
			} else if mustBeDraft {
				return nil, v
			}
		}
		source.Print = r.controller.Display().Log
		loaded, err := r.load(s, s.edition, source)
		if err == nil {
			if loaded.Show.Timeline.Loop = b.loop || s.dark; s.dark {
				loaded.Title = "dark"
			} else if loaded.Show.Timeline.Title == "" {
				loaded.Title = r.nameOf(b.path)
			}
			v.rig, v.rigCopy, v.showCopy, v.unfit = loaded.RigPath, loaded.RigCopy, loaded.ShowCopy, unfit(v.params, loaded.Show.Params)
			v.summary, v.warnings, v.judged = player.Summary(loaded), loaded.Plan.Warnings, time.Now()
			return loaded, v
		}
		s.fail(s.edition, err)
		s.surveyed, s.thorough = false, true
	}
	return nil, version{}
}

func (r *Runner) tryDraft(s *show, source loader.Source, at float64) error {
	loaded, err := r.load(s, s.edition, source)
	if err != nil {
		return err
	}
	defer loaded.Close()
	return draw(loaded, at)
}

func unfit(values map[string]string, params []*param.Param) (names []string) {
	for name, value := range values {
		if found, err := param.Find(params, name); err != nil || new(*found).Set(value) != nil {
			names = append(names, name)
		}
	}
	return names
}
