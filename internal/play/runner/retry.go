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
	minRetry, maxRetry = 2 * time.Second, 5 * time.Minute
	deviceRetry        = 2 * time.Second
)

// backOff says when one thing is to be tried again.
type backOff struct {
	wait        time.Duration
	next, tried time.Time // next is zero while nothing is wrong
}

// due reports whether it is time to try again. troubled says whether the thing is still ffailing.
func (b *backOff) due(troubled bool) bool {
	switch now := time.Now(); {
	case !troubled:
		b.next = time.Time{}
	case b.next.IsZero():
		if now.Sub(b.tried) > maxRetry { // this trouble is a new one
			b.wait = 0
		}
		b.wait = min(max(2*b.wait, minRetry), maxRetry)
		b.next = now.Add(b.wait)
	case !now.Before(b.next):
		b.next = time.Time{}
		b.tried = now
		return true
	}
	return false
}

// failedRig is a rig whose outputs could not be opened.
type failedRig struct {
	err  error
	copy loader.Copy
	plan *output.Plan
}

// opened reports whether the player took a version. If its outputs were the cause, its rig is passed over.
func (r *Runner) opened(loaded *loader.Stage, err error) bool {
	if err != nil && !errors.Is(err, player.ErrGone) {
		r.failedRigs[loaded.RigCopy.Sum()] = failedRig{err, loaded.RigCopy, loaded.Plan}
		r.probedAt = time.Now()
		r.invalidateAll()
	}
	return err == nil
}

// retry forgets failures now and then. Outputs are probed apart from the player, so nothing that plays is disturbed.
func (r *Runner) retry() {
	for _, s := range r.shows {
		a := r.playing
		failing := a != nil && a.show == s && a.faults > 0
		if s.retry.due(failing || s.fault != nil) {
			s.invalidate()
			if failing {
				a.retryClips = true
			}
		}
	}
	if r.scheduleRetry.due(r.scheduleFault != nil) {
		r.reloadSchedule()
	}
	if time.Since(r.probedAt) < deviceRetry {
		return
	}
	r.probedAt = time.Now()
	if _, err := os.Getwd(); err != nil { // it has been deleted, and relative paths lead nowhere until it is entered anew
		_ = os.Chdir(loader.Absolute(".")) // it may not be back yet
	}
	for sum, rig := range r.failedRigs {
		if r.controller.CanOpen(rig.plan) {
			delete(r.failedRigs, sum)
			r.invalidateAll()
		}
	}
}
