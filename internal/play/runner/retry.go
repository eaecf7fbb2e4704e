package runner

import (
	"errors"
	"os"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

const (
	// What has failed is tried again after a wait that doubles, since the cause may not be in any file.
	leastRetry, mostRetry = 2 * time.Second, 5 * time.Minute
	deviceRetry           = 2 * time.Second
)

// backOff says when one thing is to be tried again.
type backOff struct {
	wait        time.Duration
	next, tried time.Time // next is zero while nothing is wrong
}

func (b *backOff) due(troubled bool) bool {
	switch now := time.Now(); {
	case !troubled:
		b.next = time.Time{}
	case b.next.IsZero():
		if now.Sub(b.tried) > mostRetry { // this trouble is a new one
			b.wait = 0
		}
		b.wait = min(max(2*b.wait, leastRetry), mostRetry)
		b.next = now.Add(b.wait)
	case !now.Before(b.next):
		b.next, b.tried = time.Time{}, now
		return true
	}
	return false
}

// unopened is a rig whose outputs could not be opened.
type unopened struct {
	err  error
	copy loader.Copy
	plan *output.Plan
}

// opened reports whether the player took a version. If its outputs were the cause, its rig is passed over.
func (r *Runner) opened(loaded *loader.Stage, err error) bool {
	if err != nil && !errors.Is(err, player.ErrGone) {
		r.unopened[loaded.RigCopy.Sum()], r.probedAt = unopened{err, loaded.RigCopy, loaded.Plan}, time.Now()
		r.forgetAll()
	}
	return err == nil
}

// retry forgets failures now and then. A device is looked for by itself, so nothing that plays is disturbed.
func (r *Runner) retry() {
	for _, s := range r.shows {
		a := r.playing
		ailing := a != nil && a.show == s && a.faults > 0
		if s.retry.due(ailing || s.trouble != nil) {
			if s.forget(); ailing {
				a.again = true
			}
		}
	}
	if r.planRetry.due(r.planFault != nil) {
		r.reloadSchedule()
	}
	if time.Since(r.probedAt) < deviceRetry {
		return
	}
	r.probedAt = time.Now()
	if _, err := os.Getwd(); err != nil { // it has been deleted, and relative paths lead nowhere until it is entered anew
		_ = os.Chdir(loader.Absolute(".")) // it may not be back yet
	}
	for sum, rig := range r.unopened {
		if r.controller.CanOpen(rig.plan) {
			delete(r.unopened, sum)
			r.forgetAll()
		}
	}
}
