package device

import (
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/player"
)

// Member is a type that embeds a *[Device].
type Member interface{ device() *Device }

// Keep returns the device that has a key, and calls create if there is none yet. A key holds the settings that cannot
// change unless the device is opened again.
type Keep[Key comparable, M Member] func(key Key, create func() M) M

// Set runs one kind of device for whichever rig is playing. A reload leaves open those that the new rig has too.
type Set[Key comparable, M Member] struct {
	commands chan<- player.Command
	log      Log
	list     func(*wiring.Patch, Keep[Key, M])

	playing *wiring.Patch // the last patch that was sent to rigs; only the frame loop uses it
	rigs    chan *wiring.Patch
	done    chan struct{}
	byKey   map[Key]M
	current atomic.Pointer[[]M]
}

// NewSet returns a set that has nothing open. list is called for each new rig, on the set's own goroutine. It calls keep once for
// each of the rig's devices, and gives that its other settings. The device may be running meanwhile.
func NewSet[Key comparable, M Member](commands chan<- player.Command, log Log, list func(rig *wiring.Patch, keep Keep[Key, M])) *Set[Key, M] {
	s := &Set[Key, M]{commands: commands, log: log, list: list, rigs: make(chan *wiring.Patch, 1), done: make(chan struct{})}
	s.current.Store(new([]M))
	go func() {
		defer close(s.done)
		for rig := range s.rigs {
			s.apply(rig)
		}
		s.apply(&wiring.Patch{})
	}()
	return s
}

// Follow notes which rig is playing. The frame loop calls it, and it never waits.
func (s *Set[Key, M]) Follow(moment player.Moment) {
	stage := moment.Playing.Stage
	if stage == nil || stage.Rig.Patch == s.playing {
		return
	}
	select {
	case s.rigs <- stage.Rig.Patch:
		s.playing = stage.Rig.Patch
	default: // the next frame tries again
	}
}

// Relist makes the next Follow list the devices again, for a list that depends on more than the rig. The frame loop calls it.
func (s *Set[Key, M]) Relist() { s.playing = nil }

// Current returns the devices of the playing rig, in its order.
func (s *Set[Key, M]) Current() []M { return *s.current.Load() }

// Close stops the devices, and waits for them. Follow must not be called afterwards.
func (s *Set[Key, M]) Close() {
	close(s.rigs)
	<-s.done
}

// apply stops the devices that a rig no longer has, and starts those that are new.
func (s *Set[Key, M]) apply(rig *wiring.Patch) {
	old := s.byKey
	s.byKey = map[Key]M{}
	var current, added []M
	s.list(rig, func(key Key, create func() M) M {
		each, isOpen := old[key]
		if !isOpen {
			each = create()
			added = append(added, each)
		}
		delete(old, key)
		s.byKey[key] = each
		current = append(current, each)
		return each
	})
	// The old ones end first, since a new one may want the same pin or port.
	for _, each := range old {
		each.device().stop()
	}
	for _, each := range old {
		each.device().running.Wait()
	}
	for _, each := range added {
		each.device().start(s.commands, s.log)
	}
	s.current.Store(&current)
}
