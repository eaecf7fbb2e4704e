// Package runner directs a player with nobody at the keyboard.
//
// Ten times a second it works out afresh what should play, from the time or from a leader, and changes
// whatever differs. So a late start or a clock step is no special case. All that it remembers is its place in
// a playlist, and what an operator has asked for instead (override.go).
//
// Each step makes a selection (selection.go, follow.go), checks that its show loads (shows.go), and gives that to
// the player as an act (act.go). A version that plays with no fault is kept in the store (history.go), and stands
// in for the files on the disk whenever those are broken.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/compute/alarm"
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/multisync"
	"github.com/ledseq/ledseq/internal/play/persist"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/schedule"
	"github.com/ledseq/ledseq/internal/text/fault"
)

const (
	pollGap    = 100 * time.Millisecond // between polls of the player
	minPollGap = 10 * time.Millisecond  // between polls, however often a leader changes its mind
)

// Watcher is what a runner needs of [watch.Watcher].
type Watcher interface {
	Track(path string)
	Retry()
	Wait(context.Context) bool
	Saved() []string
}

// Options say what to run.
type Options struct {
	// Source has, as its Show, what [Subject] returned. All else in it applies to every show.
	Source   loader.Source
	From     float64 // seconds into a lone show
	Store    *persist.Store
	Watcher  Watcher
	Follower *multisync.Follower // may be nil
	Wall     func() time.Time    // the time of day; nil for the machine's
}

// Runner is a [player.Director].
type Runner struct {
	Options
	folder     string
	controller *player.Controller
	errands    chan func() // from other goroutines, to be run between steps
	logger
	showCache
	scheduleState
	leaderState
	overrides
	startedAt       time.Time
	playing, coming *act      // as the player has them; either may be nil
	leaving         *act      // the one that played before; may be nil
	testEndedFor    time.Time // the start of the last slot that has ended any test before it
	lastShow        string
	programme       player.Programme
	resume          *player.StageState // how a stack was left before this start, until it has been taken up
	startsLocked    bool               // the show was left locked, so until one has begun, kept versions are preferred to saves that were waiting
	draftFault      error
	idleDraftFault  error
	changedAt       map[string]time.Time // of files that may still be being copied
}

// Subject returns the file that a command's argument means. For a folder that is its schedule.lua or show.lua. If
// those or the folder have gone, it is the one that has been run before. For a folder that never had either, which
// only a follower can use, it is a schedule that may yet be written.
func Subject(argument, stateFolder string) string {
	info, err := os.Stat(argument)
	if err == nil && !info.IsDir() {
		return argument
	}
	within := []string{filepath.Join(argument, "schedule.lua"), filepath.Join(argument, "show.lua")}
	if exists(within[0]) && !schedule.Is(within[0]) { // it is a module of the show's
		return within[1]
	} else if at := slices.IndexFunc(within, exists); at >= 0 {
		return within[at]
	} else if at := slices.IndexFunc(within, func(path string) bool { return persist.Knows(stateFolder, path) }); at >= 0 {
		return within[at]
	} else if err != nil {
		return argument
	}
	return within[0]
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// New loads the schedule or the lone show. It fails if that is broken, and no good version has been kept.
func New(ctx context.Context, options Options) (*Runner, error) {
	r := &Runner{Options: options, folder: filepath.Dir(options.Source.Show), changedAt: map[string]time.Time{}}
	r.startedAt = time.Now()
	r.startsLocked = r.Store.Stage().Locked
	r.errands = make(chan func())
	r.shows = map[showKey]*show{}
	r.failedRigs = map[sum]failedRig{}
	r.loggedAt = map[string]time.Time{}
	r.refilledAt = map[string]time.Time{}
	r.Source.Context = ctx
	r.Source.ScheduleFolder = r.folder
	r.Source.Copying = true
	r.Source.Reloading = true
	if r.Wall == nil {
		r.Wall = time.Now
	}
	r.Watcher.Retry() // a file that was read half written may end up as it was before
	r.scheduled = r.isSchedule()
	if r.scheduled {
		return r, r.firstSchedule()
	}
	if len(r.Source.Set) > 0 {
		strict := r.Source
		strict.Reloading = false
		strict.Outline = true
		strict.Print = nil
		if loaded, err := strict.Load(); err == nil {
			loaded.Close()
		} else if errors.As(err, new(loader.UsageError)) {
			return nil, err
		}
	}
	if lone := r.check(showKey{path: r.Source.Show}); !lone.valid {
		return nil, lone.fault
	}
	return r, nil
}

// Scheduled reports whether it runs a schedule, and not a lone show.
func (r *Runner) Scheduled() bool { return r.scheduled }

// isSchedule goes by the kept version where the file is too broken to tell.
func (r *Runner) isSchedule() bool {
	if schedule.Is(r.Source.Show) {
		return true
	} else if kept := r.Store.Kept(r.Source.Show); kept != nil {
		_, _, err := r.readSchedule(kept, nil)
		return err == nil && !r.loads(r.Source.Show)
	}
	return false
}

// Direct runs until the context ends.
func (r *Runner) Direct(ctx context.Context, controller *player.Controller) {
	r.controller = controller
	r.Source.Context = audio.WithAnnouncer(ctx, controller.Display().Log)
	r.open(controller.Display())
	if level := r.Store.Level(); level != 1 {
		controller.SetLevel(level)
		r.log(fmt.Sprintf("the master level is %.3g, as it was left", level))
	}
	r.restoreStage()
	r.restoreOverrides()
	saves := make(chan []string)
	crashed := make(chan string, 1)
	go r.watch(ctx, saves, crashed)
	var led <-chan struct{}
	timer := alarm.New()
	defer timer.Close()
	timer.Set(time.Now())
	if r.Follower != nil {
		led = r.Follower.Changed()
		timer.Set(time.Now().Add(firstListen))
		r.log("listening for a leader")
	}
	for ; ; timer.Set(time.Now().Add(pollGap)) {
		var changed []string
		select {
		case <-ctx.Done():
			return
		case cause := <-crashed:
			panic(cause) // here, where the player catches it and puts the LEDs out
		case changed = <-saves:
		case <-controller.Drafted():
			r.handleDrafts()
		case order := <-controller.Orders():
			r.obey(order)
		case errand := <-r.errands:
			errand()
		case <-led:
			time.Sleep(minPollGap)
		case <-timer.C:
		}
		r.noteChanges(changed)
		r.retry()
		r.settle()
	}
}

// watch sends the paths of saved files until the context ends. If it panics, it sends the cause.
func (r *Runner) watch(ctx context.Context, saves chan<- []string, crashed chan<- string) {
	defer func() {
		if cause := recover(); cause != nil {
			crashed <- fmt.Sprint(cause)
		}
	}()
	for r.Watcher.Wait(ctx) {
		select {
		case saves <- r.Watcher.Saved():
		case <-ctx.Done():
		}
	}
}

// currentFaults returns the faults that stand, for the status.
func (r *Runner) currentFaults() (faults []error) {
	all := []error{r.scheduleFault, r.scheduleDraftFault, r.draftFault, r.idleDraftFault, r.leaderFault}
	for _, s := range r.inOrder {
		if time.Since(s.wantedAt) < time.Second {
			all = append(all, s.fault)
		}
	}
	listed := map[string]bool{} // shows share a rig, and so its faults
	for _, each := range loader.Faults(errors.Join(all...)) {
		if text := each.Error(); !listed[text] {
			listed[text] = true
			faults = append(faults, each)
		}
	}
	return faults
}

func notThere(path, cure string) error {
	return fault.New(fault.Pos{File: path}, "there is no such file", cure)
}
