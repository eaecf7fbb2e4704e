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
	latest       int         // the number of the newest edit; only the reloader uses it
	wokeForDraft atomic.Bool // the watcher last woke for a draft
	dark         atomic.Bool // no version has played yet
	refused      atomic.Pointer[refusal]
}

// logEdit logs a line about an edit. Drafts come with every few keys, so their lines go to the remote alone.
func (p *player) logEdit(about edit, line string, fault bool) {
	switch {
	case about.draft:
		p.Remote.log(line, fault)
	case fault:
		p.Display.Fault(line)
	default:
		p.Display.Log(line)
	}
}

// refuse records and logs why an edit does not play. Both the reloader and the frame loop call it, so a newer
// refusal may be there already.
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
	if show := next.Show.Timeline; next.edit.draft && !p.Stay && show.Ended(p.playback.State(elapsed).Time) {
		return fmt.Errorf("the draft ends at %s, which has passed, so it would stop the show; make it longer, or save it", timefmt.Format(show.Length))
	}
	return nil
}

// draftWatcher also wakes when a remote says that the drafts have changed.
type draftWatcher struct {
	Watcher
	draftChanges <-chan struct{}
	wokeForDraft *atomic.Bool
}

func (w draftWatcher) Wait(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	drafted := make(chan bool, 1)
	go func() {
		select {
		case <-w.draftChanges:
			cancel()
			drafted <- true
		case <-ctx.Done():
			drafted <- false
		}
	}()
	saved := w.Watcher.Wait(ctx)
	cancel()
	if !<-drafted && !saved {
		return false
	}
	w.wokeForDraft.Store(!saved)
	return true
}
