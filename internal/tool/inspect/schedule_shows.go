package inspect

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/schedule"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// checkShows checks each show once for each set of values that the schedule gives it, and adds the results to
// the report. It returns the lengths that it found.
func (r *ScheduleReport) checkShows(ctx context.Context, source loader.Source, options ScheduleOptions) schedule.Lengths {
	// Up to inFull shows each get a whole sample. More shows than that share the same total effort, but each
	// gets at least minShare of a whole sample.
	const inFull, minShare = 3.0, 0.05
	distinct, indexOf := r.distinctItems()
	effort := samplePixels * max(min(1, inFull/float64(len(distinct))), minShare)
	names := newNameCheck()
	loaded := 0
	for _, item := range distinct {
		show := newScheduledShow(item)
		if !item.Missing && ctx.Err() == nil {
			found := checkItem(ctx, source, item, options, effort, names)
			show.OK = found.OK
			show.Length = found.Length
			show.FPS = found.FPS
			if found.stage != nil {
				loaded++
				show.Rig = found.stage.RigPath
				show.Warnings = r.fillInFile(messages(found.stage.ShowWarnings...), item)
			}
			r.add(r.fillInFile(found.Errors, item), r.fillInFile(found.Warnings, item))
		}
		r.Shows = append(r.Shows, show)
	}
	if loaded == len(distinct) { // a show that did not load may have any name
		r.add(nil, names.warnings("no show of the schedule has the"))
	}
	r.add(messages(ctx.Err()), nil)
	return func(item *schedule.Item) (float64, bool) {
		show := r.Shows[indexOf[item]]
		return *cmp.Or(show.Length, new(math.Inf(1))), show.OK
	}
}

// distinctItems returns the first item of each show and set of values. indexOf leads from any item to its like among those,
// and so in r.Shows.
func (r *ScheduleReport) distinctItems() (distinct []*schedule.Item, indexOf map[*schedule.Item]int) {
	byKey := map[string]int{}
	indexOf = map[*schedule.Item]int{}
	for _, slot := range r.schedule.Slots {
		for _, item := range slot.AllItems() {
			key := fmt.Sprintf("%q %q", item.Path, item.Set)
			if _, seen := byKey[key]; !seen {
				byKey[key] = len(distinct)
				distinct = append(distinct, item)
			}
			indexOf[item] = byKey[key]
		}
	}
	return distinct, indexOf
}

func newScheduledShow(item *schedule.Item) ScheduledShow {
	show := ScheduledShow{Name: item.Name, File: item.Path, Set: map[string]string{}, Warnings: []Message{}}
	maps.Copy(show.Set, item.Set)
	return show
}

// checkItem checks an item's show with its params set by the item, and then by --set, which wins. It adds the show to names.
func checkItem(ctx context.Context, source loader.Source, item *schedule.Item, options ScheduleOptions, effort float64, names *nameCheck) *Report {
	forAll := source.Set
	source.Show = item.Path
	source.Set = map[string]string{}
	source.Reloading = true
	maps.Copy(source.Set, item.Set)
	maps.Copy(source.Set, forAll)
	s, err := source.Load()
	if err != nil {
		return newReport(nil, err)
	}
	defer s.Close()
	names.add(s)
	s.Plan.Warnings = slices.DeleteFunc(s.Plan.Warnings, func(warning error) bool { return slices.Contains(s.Show.Unset, warning) })
	found := checkStage(ctx, s, options.From, options.Length, effort)
	found.Errors = append(found.Errors, invalidSettings(s.Show.Params, item.Set, item.Pos, item.Name)...) // OK is unchanged, since the show plays without them
	found.Warnings = append(found.Warnings, invalidSettings(s.Show.Params, forAll, fault.Pos{File: item.Path}, "--set")...)
	return found
}

// invalidSettings returns a message for each value in set that names no param of a show, or that its param
// refuses.
func invalidSettings(params []*param.Param, set map[string]string, pos fault.Pos, subject string) (list []Message) {
	for _, name := range slices.Sorted(maps.Keys(set)) {
		p, err := param.Find(params, name)
		if err == nil {
			err = new(*p).Set(set[name])
		}
		if err != nil {
			problem, cure, _ := strings.Cut(err.Error(), "; ")
			list = append(list, Message{pos.File, pos.Line, subject + ": " + problem, cure})
		}
	}
	return list
}

// fillInFile gives the item's file to each message that has no file, unless the message came from the shared
// rig.
func (r *ScheduleReport) fillInFile(list []Message, item *schedule.Item) []Message {
	for i, m := range list {
		if m.File == "" && (r.rig == nil || !slices.Contains(r.rig.Warnings, m) && !slices.Contains(r.rig.Errors, m)) {
			list[i].File = item.Path
		}
	}
	return list
}
