package runner

import (
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/schedule"
)

// copyRest is how long a sequence or song must be left alone to count as saved, since a copy is many saves.
const copyRest = time.Second

func bulky(path string) bool {
	return fseq.Named(path) || audio.Named(path)
}

// heed takes in the files that have changed, if any, and acts on those that are whole.
func (r *Runner) heed(changed []string) {
	for _, path := range changed {
		r.changedAt[path] = time.Now()
	}
	var whole []string
	for path, at := range r.changedAt {
		if !bulky(path) || time.Since(at) >= copyRest {
			delete(r.changedAt, path)
			whole = append(whole, path)
		}
	}
	if whole != nil {
		r.saved(whole)
	}
}

// saved forgets what was known of files that have changed.
func (r *Runner) saved(paths []string) {
	r.sayAgain()
	if a := r.playing; a != nil && a.show.reads(paths) {
		r.keep(a) // so that a broken save cannot take the lights back further than this
		a.stale = a.stale || a.drafted || a.faults > 0 || !a.copied(paths)
	}
	if r.coming != nil {
		r.coming.stale = true
	}
	maps.DeleteFunc(r.unopened, func(_ sum, rig unopened) bool {
		return slices.ContainsFunc(paths, func(path string) bool { return rig.copy[loader.Absolute(path)] != nil })
	})
	for _, s := range r.shows {
		if s.reads(paths) {
			s.forget()
			s.retry, s.faulted, s.thorough = backOff{}, nil, false
		}
	}
	if r.scheduled && r.planFiles.reads(paths) {
		r.planRetry, r.planDraftFault = backOff{}, nil
		r.reloadSchedule()
	}
	r.checkIdleDrafts()
}

// copied reports whether all that has been saved is in the version's copies, which tell if it has changed.
func (a *act) copied(saved []string) bool {
	return !slices.ContainsFunc(saved, func(path string) bool {
		whole := loader.Absolute(path)
		return a.show.has(path) && a.rigCopy[whole] == nil && a.showCopy[whole] == nil
	})
}

// drafted tries the studio's drafts of the shows. One of the schedule is only checked until it is saved.
func (r *Runner) drafted() {
	for _, a := range []*act{r.playing, r.coming} {
		if a != nil && (a.drafted || r.hasDraft(a.show)) {
			a.stale = true
		}
	}
	if r.draftFault, r.planDraftFault = nil, nil; r.scheduled && r.anyDraft(&r.planFiles) {
		var plan *schedule.Schedule
		if plan, _, r.planDraftFault = r.readSchedule(nil, r.Source.Drafts); plan != nil {
			r.planDraftFault = errors.Join(plan.Missing...)
		}
	}
	r.checkIdleDrafts()
}

// checkIdleDrafts finds the faults in drafts of the schedule's other shows, as when tonight's is edited by day.
func (r *Runner) checkIdleDrafts() {
	if r.idleDraftFault = nil; r.plan == nil || r.Source.Drafts == nil {
		return
	}
	seen := map[string]bool{}
	if r.playing != nil {
		seen[r.playing.path] = true
	}
	for _, slot := range r.plan.Slots {
		for _, item := range slot.Items {
			_, drafted := r.Source.Drafts(item.Path)
			if known := r.shows[showKey{path: item.Path}]; seen[item.Path] || !drafted && (known == nil || !r.hasDraft(known)) {
				continue
			}
			seen[item.Path] = true
			s := r.survey(showKey{path: item.Path})
			source, _ := r.source(s, edition{})
			source.Drafts = r.Source.Drafts
			r.idleDraftFault = errors.Join(r.idleDraftFault, r.tryDraft(s, source, 0))
		}
	}
}
