package desk

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/merge"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/protocol/packet"
)

const (
	// arrivalTime is how long a lone sACN desk has been heard before it is obeyed. One that has just started sends
	// its channels' priorities within that.
	arrivalTime = 100 * time.Millisecond
	// faderGap is the least time between readings of the faders, which bounds the work of a flood.
	faderGap = 10 * time.Millisecond
	// briefAbsence is how long a desk that is held may be away, and still count as having had a loose cable.
	briefAbsence = time.Minute
)

// sink takes commands, and lines for the log. It is a [node.Node].
type sink interface {
	Submit([]device.Command)
	Offer([]device.Command) bool
	LogProblem(topic, line string)
	LogVisit(line string)
}

// universe is the [node.Consumer] of one dmx_in. It follows the desks as they come and go, and gives their levels to its controls.
type universe struct {
	sink
	latestSettings func() *wiring.DMXIn
	latestShow     func() *show

	settings *wiring.DMXIn
	show     *show
	controls []*control
	merged   merge.Universe

	obeyFrom  time.Time // a desk that is heard sooner waits until then
	isHeard   bool      // some source counts
	isPresent bool      // and it is being obeyed
	hasLeft   bool      // a desk was present, and none is now
	hasFailed bool      // it fell silent, and did not say that it was leaving
	leftAt    time.Time
	handovers int // those of merged, when the controls were last given its levels
	fadersAt  time.Time
}

func newUniverse(to sink, settings func() *wiring.DMXIn, show func() *show, now time.Time) *universe {
	u := &universe{sink: to, latestSettings: settings, latestShow: show, show: show()}
	u.configure(settings())
	if !u.merged.IsArtNet { // or a backup that happens to be heard first would be obeyed for a moment
		u.obeyFrom = now.Add(merge.ListeningTime)
	}
	return u
}

// configure takes up a rig's settings. A channel that does what it did before keeps its state, and so sends nothing anew.
func (u *universe) configure(settings *wiring.DMXIn) {
	u.settings = settings
	u.merged.Rules = merge.Rules{IsArtNet: settings.Protocol == wiring.ArtNet, Timeout: settings.Timeout}
	old := map[int]*control{}
	for _, c := range u.controls {
		old[c.Number] = c
	}
	u.controls = nil
	for _, channel := range settings.Channels {
		c := old[channel.Number]
		if c == nil || !reflect.DeepEqual(c.DMXInChannel, channel) {
			c = newControl(u, channel)
		}
		u.controls = append(u.controls, c)
	}
	slices.SortStableFunc(u.controls, func(a, b *control) int { return a.turn() - b.turn() })
}

// Hear takes a packet. A desk's channels act at once, so syncs mean nothing here.
func (u *universe) Hear(m *packet.Message, sender [16]byte, now time.Time) {
	if m.Kind != packet.Sync && u.merged.Add(sender, m, now) {
		u.update(now, m.Kind == packet.Terminated)
	}
}

// Tick takes up a new rig or show, and does what is due by the time.
func (u *universe) Tick(now time.Time) {
	if settings := u.latestSettings(); settings != u.settings {
		u.configure(settings)
	}
	if next := u.latestShow(); next != u.show {
		before := u.show
		u.show = next
		for _, c := range u.controls {
			c.changeShow(before, now)
		}
	}
	u.merged.Tick(now)
	u.update(now, false)
}

// update gives the controls the merged levels, if a desk is to be obeyed. isLeaving says that a source has just said that it is.
func (u *universe) update(now time.Time, isLeaving bool) {
	wasHeard := u.isHeard
	u.isHeard = u.merged.Sources() > 0
	if soonest := now.Add(arrivalTime); u.isHeard && !wasHeard && !u.merged.IsArtNet && soonest.After(u.obeyFrom) {
		u.obeyFrom = soonest
	}
	switch {
	case !u.isHeard && u.isPresent:
		u.lose(now, isLeaving)
		return
	case !u.isHeard || now.Before(u.obeyFrom):
		return
	case !u.isPresent:
		u.find(now)
	}
	frame := frame{at: now, isHandover: u.handovers != u.merged.Handovers, readsFaders: now.Sub(u.fadersAt) >= faderGap}
	frame.levels, frame.isDriven = u.merged.Levels()
	u.handovers = u.merged.Handovers
	if frame.readsFaders {
		u.fadersAt = now
	}
	for _, c := range u.controls {
		c.update(&frame)
	}
}

// find begins to obey a desk. After a brief hold, only the channels that have changed send anything, so what other operators
// have done stays.
func (u *universe) find(now time.Time) {
	u.merged.AdmitAll()
	u.LogVisit("a desk is heard")
	isBrief := u.settings.Lost == nil && now.Sub(u.leftAt) < briefAbsence
	for _, c := range u.controls {
		c.expectDesk(isBrief || c.chooses() && !slices.ContainsFunc(u.settings.Lost, c.isUndoneBy))
	}
	if u.hasLeft && slices.ContainsFunc(u.settings.Lost, isBlackout) && !slices.ContainsFunc(u.controls, (*control).isBlackout) {
		u.Submit(device.Presses([]command.Command{{Verb: "blackout", Value: "off"}}))
	}
	u.Submit(device.Presses(u.settings.Found))
	u.isPresent = true
	u.hasLeft = false
	u.hasFailed = false
}

// lose does what the rig wants when the last desk has gone.
func (u *universe) lose(now time.Time, hasSaidSo bool) {
	u.isPresent = false
	u.hasLeft = true
	u.hasFailed = !hasSaidSo
	u.leftAt = now
	u.LogVisit(u.absence())
	u.Submit(device.Presses(u.settings.Lost))
}

// absence says why no desk is obeyed.
func (u *universe) absence() string {
	text := "the desk has stopped sending"
	if !u.hasLeft {
		return "no desk is heard"
	} else if u.hasFailed {
		text = fmt.Sprintf("the desk has been silent for over %g s", u.settings.Timeout.Seconds())
	}
	if u.settings.Lost == nil {
		text += ", so its levels are held"
	}
	return text
}

// Condition says whether there is a desk.
func (u *universe) Condition() node.Condition {
	condition := node.Condition{Universes: node.Universes{First: u.settings.Universe, Count: 1}, IsReceiving: u.isHeard}
	if !u.isHeard {
		condition.Problem = u.absence()
		condition.HasFailed = u.hasFailed
	}
	return condition
}

// isBlackout reports whether a command can start a blackout.
func isBlackout(c command.Command) bool {
	return c.Verb == "blackout" && !strings.HasPrefix(c.Value, "off") && !strings.HasPrefix(c.Value, "false")
}
