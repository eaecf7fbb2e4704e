package runner

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
)

const mostShows = 2000 // that are remembered

type sum = [sha256.Size]byte

// showKey names a show, or the dark on that show's rig.
type showKey struct {
	path string
	dark bool
}

// edition is one way to load a show. Each of rig and show is the disk's, or the one that was kept.
type edition struct {
	keptRig, keptShow bool
	blank             bool // the dark, with no rig at all
}

// show is what is known of one.
type show struct {
	showKey
	files
	record
	wanted time.Time // when it was last asked for

	surveyed, sound bool
	failed          map[edition]bool
	edition         edition // the first that works
	basis           [2]sum  // of its rig and show
	length          float64 // seconds, when it was last sound
	trouble         error   // why it is not the disk's
	retry           backOff
	thorough        bool // it has failed where its outline did not, so that is no test of it
}

func (s *show) forget() { s.surveyed, s.failed, s.trouble = false, nil, nil }

// library is the shows that have been asked for.
type library struct {
	shows    map[showKey]*show
	inOrder  []*show
	unopened map[sum]unopened
	probedAt time.Time
}

func (l *library) forgetAll() {
	for _, s := range l.shows {
		s.forget()
	}
}

// playable reports whether a show can take its turn. One whose files break while it plays may finish that,
// unless it fails too and a schedule may have something better.
func (r *Runner) playable(path string) bool {
	s := r.survey(showKey{path: path})
	return s.sound || r.playsOn(s)
}

func (r *Runner) playsOn(s *show) bool {
	a := r.playing
	return a != nil && a.show == s && !a.last && (a.faults == 0 || r.plan == nil)
}

// survey finds the first edition of a show that loads and draws, unless that is known.
func (r *Runner) survey(key showKey) *show {
	s := r.shows[key]
	if s == nil {
		if len(r.inOrder) == mostShows {
			delete(r.shows, r.inOrder[0].showKey)
			r.inOrder = slices.Delete(r.inOrder, 0, 1)
		}
		s = &show{showKey: key}
		r.shows[key], r.inOrder = s, append(r.inOrder, s)
	}
	if s.wanted = time.Now(); s.surveyed {
		return s
	}
	s.surveyed, s.sound = true, false
	for _, each := range []edition{{}, {keptShow: true}, {keptRig: true}, {keptRig: true, keptShow: true}, {blank: true}} {
		source, possible := r.source(s, each)
		if !possible || s.failed[each] {
			continue
		}
		err := r.try(s, each, source)
		if err == nil {
			err = r.discredit(s, s.basis[1])
		} else if r.shedParams(s, each, source, err) {
			err, s.faulted = nil, nil
		}
		if err == nil {
			s.sound, s.edition = true, each
			break
		}
		s.fail(each, err)
	}
	if s.wanted = time.Now(); r.Source.Context.Err() == nil {
		r.fault(s.trouble, r.outcome(s))
	}
	return s
}

// shedParams forgets the operator's values that make an edition fail, and reports whether that mends it. They
// are kept, and a show that does not play takes no commands, so nothing else would.
func (r *Runner) shedParams(s *show, which edition, source loader.Source, cause error) bool {
	name := r.nameOf(s.path)
	kept := r.Store.Params(name)
	maps.DeleteFunc(kept, func(param, _ string) bool { return r.Source.Set[param] != "" })
	maps.DeleteFunc(source.Set, func(param, _ string) bool { return kept[param] != "" })
	if s.dark || len(kept) == 0 || r.try(s, which, source) != nil {
		return false
	}
	for _, param := range slices.Sorted(maps.Keys(kept)) {
		if source.Set[param] = kept[param]; r.try(s, which, source) != nil {
			delete(source.Set, param)
			r.Store.SetParam(name, param, "")
			r.fault(cause, fmt.Sprintf("%.40q has its default again", param))
		}
	}
	return true
}

func (s *show) fail(which edition, err error) {
	if s.failed == nil {
		s.failed = map[edition]bool{}
	}
	if s.failed[which] = true; s.trouble == nil {
		s.trouble = err
	} else if !which.keptShow && s.trouble.Error() != err.Error() { // the rig's fault has hidden the show's
		s.trouble = errors.Join(s.trouble, err)
	}
}

func (r *Runner) outcome(s *show) string {
	switch {
	case s.sound && s.edition.blank:
		return "no LEDs are driven until this is mended"
	case s.sound && s.edition.keptRig:
		return "the last good rig is used"
	case s.sound, r.playsOn(s):
		return "the last good version plays"
	}
	return r.nameOf(s.path) + " is skipped"
}

// nameOf returns a show's name within the folder, by which its params are kept and followers find it.
func (r *Runner) nameOf(path string) string {
	if path == "" {
		return ""
	} else if within, err := filepath.Rel(loader.Absolute(r.folder), loader.Absolute(path)); err == nil {
		path = within
	}
	return filepath.ToSlash(path)
}
