package runner

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// report keeps a season's log short: a fault or warning is said once, and again only after a save.
type report struct {
	display player.Display // nil until the player has started
	early   []func()
	said    map[string]time.Time
	restsAt map[string]time.Time // when each routine line may again be said as often as at first
}

func (r *report) open(display player.Display) {
	r.display = display
	for _, say := range r.early {
		say()
	}
	r.early = nil
}

func (r *report) say(to func(player.Display, string), line string) {
	if r.display == nil {
		r.early = append(r.early, func() { to(r.display, line) })
	} else {
		to(r.display, line)
	}
}

func (r *report) log(line string) { r.say(player.Display.Log, line) }

// routine logs what may come with every turn. After a few times, it says the same only once a minute.
func (r *report) routine(line string) {
	const gap, burst = time.Minute, 5
	now := time.Now()
	maps.DeleteFunc(r.restsAt, func(_ string, at time.Time) bool { return at.Before(now) })
	if rests := cmp.Or(r.restsAt[line], now); rests.Sub(now) <= (burst-1)*gap {
		r.restsAt[line] = rests.Add(gap)
		r.log(line)
	}
}

// once says a line, unless one on its topic has been said.
func (r *report) once(to func(player.Display, string), topic, line string) {
	const mostLines = 1000
	if _, known := r.said[topic]; !known && len(r.said) < mostLines {
		r.said[topic] = time.Now()
		r.say(to, line)
	}
}

func (r *report) warn(warnings []error) {
	for _, warning := range warnings {
		r.once(player.Display.Log, warning.Error(), "warning: "+warning.Error())
	}
}

// fault says what is wrong, and what comes of it.
func (r *report) fault(err error, outcome string) {
	for _, each := range loader.Faults(err) {
		r.once(player.Display.Fault, each.Error()+outcome, each.Error()+" ("+outcome+")")
	}
}

// clipFault says why a clip has stopped. It goes by the place, since the words may differ with every turn.
func (r *report) clipFault(err error) {
	for _, each := range loader.Faults(err) {
		topic := each.Error()
		if placed := new(fault.Error); errors.As(each, &placed) {
			topic = fmt.Sprint(placed.Pos)
		}
		r.once(player.Display.Fault, topic, each.Error())
	}
}

// sayAgain lets all be said again but what has only just been, since an editor may save in several steps.
func (r *report) sayAgain() {
	maps.DeleteFunc(r.said, func(_ string, at time.Time) bool { return time.Since(at) > time.Second })
}
