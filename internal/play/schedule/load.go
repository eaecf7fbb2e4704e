package schedule

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/play/sun"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/script"
	lua "github.com/yuin/gopher-lua"
)

const mostSlots = 1000

var fade = options.Range{High: 3600, Time: true, Wanted: "seconds, from 0 to 3600"}

type loader struct {
	*sandbox.VM
	*Schedule
	located  fault.Pos // of location { }
	needsSun fault.Pos // of the first sun time
	items    int
	literals map[string]map[string][]literal // by file and text
}

// Load runs a schedule file. A show that is not there is no error, but is listed in Missing.
func Load(path string, settings script.Options) (*Schedule, error) {
	vm, source, err := sandbox.Script{
		Path: path, Files: settings.Files, Context: settings.Context, Pow: shade.Pow, Print: settings.Print, Read: settings.Read,
	}.Open()
	if err != nil {
		return nil, err
	}
	defer vm.Close()
	shade.Install(vm, shade.Options{})
	l := &loader{VM: vm, Schedule: &Schedule{Path: path, Zone: time.Local}, literals: map[string]map[string][]literal{}}
	l.Define("location", l.location)
	l.Define("slot", l.slot)
	for _, word := range options.ShowWords {
		l.Hint(word, `it belongs in a show: put that in a file of its own, and name it in slot { play = "show.lua" }`)
	}
	for _, word := range slices.Concat(options.RigWords, []string{"group"}) {
		l.Hint(word, "it belongs in the rig: put it in rig.lua beside the schedule")
	}
	switch err := l.Run(filepath.Base(path), source); {
	case err != nil:
		return nil, err
	case len(l.Slots) == 0:
		return nil, fault.New(fault.Pos{File: path}, "the schedule has no slot", `add one, such as slot { from = "17:00", to = "23:00", play = "show.lua" }`)
	case l.needsSun.Line != 0 && l.Place == nil:
		return nil, fault.New(l.needsSun, "a sun time needs to know where on Earth this is", "give location { latitude = 51.5, longitude = -0.12 }, with your own")
	}
	l.doubtPlace()
	return l.Schedule, nil
}

// doubtPlace warns of a longitude with the wrong sign, or of a machine whose zone was never set.
func (l *loader) doubtPlace() {
	const mostEarly, mostLate = 90 * time.Minute, 210 * time.Minute // eastern India is 1 hour early, and western China 3 late
	if l.needsSun.Line == 0 {
		return
	}
	meanNoon := DateOf(time.Now()).UTC().Add(oneDay/2 - time.Duration(l.Place.Longitude*float64(oneDay/360))).In(l.Zone)
	if late := meanNoon.Sub(DateOf(meanNoon).at(oneDay/2, l.Zone)); (late > mostLate || late < -mostEarly) && math.Abs(l.Place.Latitude) < 75 { // polar stations keep any time
		l.Warnings = append(l.Warnings, fault.New(l.located,
			fmt.Sprintf("at longitude %g the sun is highest at about %s", l.Place.Longitude, meanNoon.Format("15:04 MST")),
			"give the place's timezone, and a longitude that is negative west of Greenwich; see that it is not the latitude"))
	}
}

func (l *loader) location(*lua.LState) int {
	given := options.Read(l.VM, "location", "latitude", "longitude", "timezone")
	if l.located.Line != 0 {
		given.Fail("", fmt.Sprintf("location is already given at %s", l.located), "join the two")
	}
	l.located = given.Pos
	if given.Has("latitude") || given.Has("longitude") {
		l.Place = &sun.Place{
			Latitude:  given.Required("latitude", options.Range{Low: -90, High: 90, Wanted: "degrees from -90 to 90; south is negative"}),
			Longitude: given.Required("longitude", options.Range{Low: -180, High: 180, Wanted: "degrees from -180 to 180; west is negative"}),
		}
	}
	if name := given.Text("timezone", ""); name != "" {
		l.Zone = findZone(name)
		if l.Zone == nil {
			given.Wrong("timezone", zoneCure(name))
		} else if city, ok := winterZones[name]; ok {
			l.Warnings = append(l.Warnings, fault.New(given.At("timezone"), fmt.Sprintf("the zone %s has no summer time", name),
				fmt.Sprintf("name a city, as in %q, so that the slots follow its clocks", city)))
		}
	}
	return 0
}

func (l *loader) slot(*lua.LState) int {
	given := options.Read(l.VM, "slot", "name", "from", "to", "days", "dates", "play", "crossfade", "shuffle", "duration")
	if len(l.Slots) == mostSlots {
		given.Fail("", "the schedule is over the limit of 1,000 slots", "join some, with lists of days or dates")
	}
	slot := &Slot{
		Pos: given.Pos, Name: given.Text("name", ""), Crossfade: given.Number("crossfade", 0, fade), Shuffle: given.Bool("shuffle", false),
		from: l.time(given, "from", 0), to: l.time(given, "to", oneDay),
	}
	l.each(given, "days", `"mon-fri"`, func(text string) string {
		days, cure := parseDays(text)
		slot.days |= days
		return cure
	})
	l.each(given, "dates", `"12-01..01-06"`, func(text string) string {
		dates, cure := parseDates(text)
		slot.dates = append(slot.dates, dates)
		return cure
	})
	slot.days, slot.Items = cmp.Or(slot.days, everyDay), l.playlist(given, slot)
	l.Slots = append(l.Slots, slot)
	l.doubtEnd(given, slot)
	return 0
}

var plainlyMorning = regexp.MustCompile(`^0|a|noon`)

// doubtEnd warns of an evening that lasts until late in the morning, as "5pm" to "11:00" does.
func (l *loader) doubtEnd(given options.Table, slot *Slot) {
	const noon, lateMorning = 12 * time.Hour, 9 * time.Hour
	evening := slot.from.bySun && slot.from.event.Evening() || !slot.from.bySun && slot.from.offset > noon
	text := given.Text("to", "")
	end := slot.to.offset
	if evening && len(slot.Items) > 0 && !slot.to.bySun && end >= lateMorning && end <= noon && !plainlyMorning.MatchString(plain(text)) {
		cure := `for the evening add pm, and otherwise am`
		if end == noon {
			cure = `for midnight write "24:00", and otherwise "noon"`
		}
		l.Warnings = append(l.Warnings, fault.New(given.At("to"), fmt.Sprintf("this slot plays all night, until %q on the next day", text), cure))
	}
}

func (l *loader) time(given options.Table, key string, otherwise time.Duration) timeOfDay {
	if !given.Has(key) {
		return timeOfDay{offset: otherwise}
	} else if given.Get(key).Type() != lua.LTString {
		given.Wrong(key, timeCure+", in quotes")
	}
	t, cure := parseTime(given.Text(key, ""))
	if cure != "" {
		given.Wrong(key, cure)
	} else if t.bySun && l.needsSun.Line == 0 {
		l.needsSun = given.At(key)
	}
	return t
}

// each reads the parts of a key that is text with commas, or a list of such. read may return a cure.
func (l *loader) each(given options.Table, key, example string, read func(text string) (cure string)) {
	const mostParts = 400
	if !given.Has(key) {
		return
	}
	values := []lua.LValue{given.Get(key)}
	parts := 0
	if list, ok := values[0].(*lua.LTable); ok && list.MaxN() > 0 && !options.HasKeys(list) {
		values = options.List(list)
	}
	lines := l.linesFrom(given.At(key))
	for _, value := range values {
		text, ok := value.(lua.LString)
		if !ok {
			given.Fail(key, fmt.Sprintf("slot's %s has %s", key, sandbox.Describe(value)), fmt.Sprintf("give text in quotes, such as %s, or a list of such", example))
		}
		l.Spend(len(text))
		pos := lines.next(string(text))
		for part := range strings.SplitSeq(string(text), ",") {
			if cure := read(part); cure != "" {
				l.Raise(pos, fmt.Sprintf("slot's %s has %s", key, sandbox.Describe(lua.LString(strings.TrimSpace(part)))), cure)
			}
			parts++
			if parts > mostParts {
				l.Raise(pos, fmt.Sprintf("the slot is over the limit of 400 %s", key), "use ranges, such as "+example)
			}
		}
	}
}
