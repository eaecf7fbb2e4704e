package player

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// edit is what prompted a load.
type edit struct {
	number int  // rising
	draft  bool // a remote asked for it, and nothing was saved
}

// refusal is why an edit does not play.
type refusal struct {
	number int
	faults []error
}

// edits is what is known of the changes to a show.
type edits struct {
	latest  int         // the reloader's count
	nudged  atomic.Bool // the watcher last woke for a draft
	dark    atomic.Bool // no version has played yet
	refused atomic.Pointer[refusal]
}

// say logs a line about an edit. Drafts come with every few keys, so their lines go to the remote alone.
func (p *player) say(about edit, line string, fault bool) {
	switch {
	case about.draft:
		p.Remote.log(line, fault)
	case fault:
		p.Display.Fault(line)
	default:
		p.Display.Log(line)
	}
}

// refuse is called by both the reloader and the frame loop, so a newer refusal may be there already.
func (p *player) refuse(this edit, err error) {
	next := &refusal{this.number, loader.Faults(err)}
	for {
		if last := p.refused.Load(); last != nil && last.number > this.number || p.refused.CompareAndSwap(last, next) {
			break
		}
	}
	if this.draft {
		return // the status has its faults
	}
	outcome := " (the last good version plays on)"
	if p.dark.Load() {
		outcome = " (the LEDs are dark until this is mended)"
	}
	for _, fault := range next.faults {
		p.Display.Fault(fault.Error() + outcome)
	}
}

// endsPlay refuses a draft that is over already, as when a length of 100 has been typed as far as 10.
func (p *player) endsPlay(next *version, elapsed float64) error {
	if show := next.Show.Timeline; next.edit.draft && !p.Stay && show.Ended(p.transport.State(elapsed).Time) {
		return fmt.Errorf("the draft ends at %s, which has passed, so it would stop the show; make it longer, or save it", timefmt.Format(show.Length))
	}
	return nil
}

// draftWatcher also wakes when a remote says that the drafts have changed.
type draftWatcher struct {
	Watcher
	nudges <-chan struct{}
	nudged *atomic.Bool
}

func (w draftWatcher) Wait(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	nudged := make(chan bool, 1)
	go func() {
		select {
		case <-w.nudges:
			cancel()
			nudged <- true
		case <-ctx.Done():
			nudged <- false
		}
	}()
	saved := w.Watcher.Wait(ctx)
	cancel()
	if !<-nudged && !saved {
		return false
	}
	w.nudged.Store(!saved)
	return true
}
