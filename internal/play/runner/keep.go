package runner

import (
	"errors"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
)

const (
	// goodTime is how long a version must play with no fault to be kept. A later fault undoes that, until it
	// has played for twice its length, within these bounds.
	goodTime              = 2 * time.Second
	leastProof, mostProof = time.Minute, time.Hour
	mostEarlier           = 8
)

// record is how a show's versions have played.
type record struct {
	faulted map[sum]error // those that have failed, since its files were last saved
	earlier []loader.Copy // those that were kept before the present one, oldest first
	played  time.Duration // by the one that is kept, with no fault
}

// judge takes in how an act has played since the last look, if the outcome is that act's.
func (r *Runner) judge(a *act, outcome player.Outcome, over bool) {
	if a == nil || a.number != outcome.Number {
		return
	}
	played := time.Since(a.judged)
	a.judged, a.played, a.frames = time.Now(), a.played+played, outcome.Frames
	s := a.show
	within := func(seconds float64, most time.Duration) time.Duration {
		return time.Duration(min(seconds, most.Seconds()) * 1e9)
	}
	switch fresh := outcome.Faults[min(a.faults, len(outcome.Faults)):]; {
	case len(fresh) > 0:
		a.faults += len(fresh)
		r.distrust(a, errors.Join(fresh...))
	case !a.kept && (over || a.played >= within(s.length/2, goodTime)):
		r.keep(a)
	case a.kept && a.faults == 0 && !a.edition.keptShow:
		if s.played += played; s.played >= max(within(2*s.length, mostProof), leastProof) {
			s.earlier = nil
		}
	}
}

// keep stores what an act has from the disk, if it has played and has had no fault. What it has from the
// store may have been replaced there since.
func (r *Runner) keep(a *act) {
	if a.path == "" || a.kept || a.faults > 0 || a.drafted || a.frames == 0 {
		return
	}
	if a.kept = true; a.rig != "" && !a.edition.keptRig && r.Store.Kept(a.rig).Sum() != a.basis[0] {
		r.Store.Keep(a.rig, a.rigCopy)
		for _, s := range r.shows {
			if s.edition.keptRig {
				s.forget()
			}
		}
	}
	if a.edition.keptShow {
		return
	}
	if s, before, now := a.show, r.Store.Kept(a.path), a.showCopy.Sum(); s.faulted[now] == nil && now != before.Sum() {
		if s.played = 0; before != nil {
			s.earlier = append(s.earlier, before)
		}
		if len(s.earlier) > mostEarlier { // the oldest has had the most proof
			s.earlier = slices.Delete(s.earlier, 1, 2)
		}
		r.Store.Keep(a.path, a.showCopy)
	}
	for _, name := range a.unfit {
		r.Store.SetParam(r.nameOf(a.path), name, "")
	}
}

// distrust notes that a version has failed. It gives way to the newest one that was kept and has not, if there
// is one. Otherwise its other clips are better than the dark.
func (r *Runner) distrust(a *act, fault error) {
	s := a.show
	if !a.drafted {
		if s.faulted == nil {
			s.faulted = map[sum]error{}
		}
		s.faulted[a.showCopy.Sum()] = fault
		for len(s.earlier) > 0 && s.faulted[r.Store.Kept(a.path).Sum()] != nil {
			last := len(s.earlier) - 1
			r.Store.Keep(a.path, s.earlier[last])
			s.earlier, s.played = slices.Delete(s.earlier, last, last+1), 0
		}
		s.forget()
	}
	if r.survey(s.showKey); !errors.Is(s.trouble, fault) { // or else the survey has said it
		r.clipFault(fault)
	}
}

// discredit returns the fault that a version has had while it played, if a better one has been kept.
func (r *Runner) discredit(s *show, version sum) error {
	if fault := s.faulted[version]; fault != nil {
		if kept := r.Store.Kept(s.path); kept != nil && s.faulted[kept.Sum()] == nil {
			return fault
		}
	}
	return nil
}
