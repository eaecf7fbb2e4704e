package runner

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/schedule"
)

// scheduleState is the runner's own schedule, and where it has got to in it.
type scheduleState struct {
	scheduled          bool
	schedule           *schedule.Schedule // nil for a lone show, or a follower that has none
	scheduleFiles      fileSet
	scheduleFault      error
	scheduleDraftFault error
	scheduleWarnings   []error
	slotWarnings       []error // about the playlist of the present slot
	scheduleRetry      backOff
	scheduleSum        sum
	names              []string           // of the shows, as showNames last gave them
	namesOf            *schedule.Schedule // the schedule that those are from
}

// readSchedule loads the schedule from a kept copy, or else from the disk and any drafts.
func (r *Runner) readSchedule(kept loader.Copy, drafts func(string) ([]byte, bool)) (*schedule.Schedule, loader.Copy, error) {
	read := loader.Copy{}
	settings := r.Source.Settings
	settings.Drafts = drafts
	options := r.Source.Options
	options.Context = sandbox.WithSettings(options.Context, read.Settings(settings, kept))
	options.Read = r.tracker(&r.scheduleFiles)
	options.Print = nil
	if kept == nil && drafts == nil {
		options.Print = func(line string) { r.once(player.Display.Log, line, line) }
	}
	loaded, err := schedule.Load(r.Source.Show, options)
	return loaded, read, err
}

// loadSchedule changes to the schedule on the disk, unless it is broken or names a missing show that the running one does not.
func (r *Runner) loadSchedule() error {
	loaded, read, err := r.readSchedule(nil, nil)
	r.scheduleFault = err
	if err != nil {
		return err
	}
	r.scheduleFault = errors.Join(loaded.Missing...)
	running := namesIn(r.schedule)
	for name, missing := range namesIn(loaded) {
		if _, runsToo := running[name]; missing && !runsToo {
			return r.scheduleFault
		}
	}
	r.useSchedule(loaded, read)
	return nil
}

// namesIn returns the names in a schedule, which may be nil, and for each whether it had no file.
func namesIn(loaded *schedule.Schedule) map[string]bool {
	names := map[string]bool{}
	for _, slot := range cmp.Or(loaded, new(schedule.Schedule)).Slots {
		for _, item := range slot.AllItems() {
			names[item.Name] = item.Missing
		}
	}
	return names
}

// showNames returns the name of each show that the schedule has, in its order, or that of the lone show.
func (r *Runner) showNames() []string {
	if !r.scheduled && r.names == nil {
		r.names = []string{r.nameOf(r.Source.Show)}
	}
	if r.namesOf == r.schedule {
		return r.names
	}
	r.namesOf = r.schedule
	r.names = nil
	listed := map[string]bool{}
	for _, item := range r.scheduledItems() {
		if !listed[item.Path] {
			listed[item.Path] = true
			r.names = append(r.names, r.nameOf(item.Path))
		}
	}
	return r.names
}

func (r *Runner) useSchedule(loaded *schedule.Schedule, read loader.Copy) {
	if read.Sum() != r.scheduleSum || len(r.schedule.Missing) != len(loaded.Missing) { // a save of any show has it read again
		r.schedule = loaded
		r.scheduleSum = read.Sum()
		r.scheduleWarnings = slices.Concat(loaded.Warnings, loaded.Idle(schedule.DateOf(r.Wall().In(loaded.Zone))))
		r.findKeptFolders()
	}
	for _, missing := range loaded.Missing {
		r.fault(missing, "the other shows play")
	}
	r.warn(r.scheduleWarnings)
	r.Store.Keep(r.Source.Show, read)
}

// firstSchedule loads the schedule at the start. It falls back on the kept one, and then on the shows that exist.
func (r *Runner) firstSchedule() error {
	err := r.loadSchedule()
	if err == nil {
		return nil
	}
	if kept := r.Store.Kept(r.Source.Show); kept != nil {
		r.schedule, _, _ = r.readSchedule(kept, nil) // the fault to mend is the one on the disk
	}
	switch {
	case r.schedule != nil:
		r.findKeptFolders()
		r.fault(err, "the last good schedule runs")
	case r.Follower != nil && !exists(r.Source.Show) && exists(r.folder):
		r.scheduleFault = nil
	case !exists(r.Source.Show):
		return notThere(r.Source.Show, "name a schedule or a show, or a folder that has a schedule.lua or show.lua")
	default: // no schedule runs that could stay, and what is there of this one is better than the dark
		loaded, read, _ := r.readSchedule(nil, nil)
		if loaded == nil || !slices.ContainsFunc(loaded.Slots, hasShow) {
			return err
		}
		r.useSchedule(loaded, read)
	}
	return nil
}

func hasShow(slot *schedule.Slot) bool {
	return slices.ContainsFunc(slot.Items, func(item *schedule.Item) bool { return !item.Missing })
}

// findKeptFolders gives each item whose folder has gone the show that it had.
func (r *Runner) findKeptFolders() {
	for _, slot := range r.schedule.Slots {
		for _, item := range slot.AllItems() {
			if within := filepath.Join(item.Path, "show.lua"); item.Missing && r.Store.Kept(within) != nil {
				item.Path = within
			}
		}
	}
}

func (r *Runner) reloadSchedule() {
	before := r.Store.Kept(r.Source.Show).Sum()
	faulty := r.scheduleFault != nil
	if err := r.loadSchedule(); err != nil {
		r.fault(err, "the last good schedule runs")
	} else if faulty && r.scheduleFault == nil || r.Store.Kept(r.Source.Show).Sum() != before {
		r.log("reloaded " + filepath.Base(r.Source.Show))
	}
}
