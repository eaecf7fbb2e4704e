package player

import (
	"errors"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ledseq/ledseq/engine"
)

func TestAPanicBlacksOut(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	late := func(now float64) {
		if now > 0.25 {
			panic("oops")
		}
	}
	inWait := func(nth int32) func(*session) {
		return func(s *session) {
			var waits atomic.Int32
			s.onWait = func() {
				if waits.Add(1) == nth {
					panic("oops")
				}
			}
			time.AfterFunc(250*ms, func() { s.saves <- struct{}{} })
		}
	}
	for name, upset := range map[string]func(*session){
		"in the frame loop":            func(s *session) { s.onShow = func(frame int) { late(float64(frame) / 10) } },
		"in a shader":                  func(s *session) { s.loaded = meddle(0, meddler{begin: late}) },
		"in the painters":              func(s *session) { s.loaded = meddle(0, meddler{shade: late}) },
		"in the watcher during a load": inWait(2),
		"in the watcher after it":      inWait(3),
	} {
		inSession(t, name, oneLED+" fixture { layout = strip(20000) }", plain("fps = 10", "1, 0, 0"), func(s *session) {
			upset(s)
			s.play(0, 9)
			var crash *Crash
			if err := <-s.result; !errors.As(err, &crash) || crash.Cause != "oops" || time.Since(s.start) > time.Second {
				s.Fatalf("after %v it returned %v", time.Since(s.start), err)
			}
			s.expectWire(1, len(s.wire)-1, red, 1, black)
		})
	}
}

func TestAPanicInANewVersionRefusesIt(t *testing.T) {
	for name, upset := range map[string]func(*engine.Show){
		"loading": func(*engine.Show) { panic("oops") },
		"trying":  meddle(0, meddler{shade: func(float64) { panic("oops") }}),
	} {
		inSession(t, name, oneLED, plain("fps = 10", "1, 0, 0"), func(s *session) {
			s.loaded = func(show *engine.Show) {
				if strings.Contains(show.Title, "new") {
					upset(show)
				}
			}
			s.play(0, 1)
			s.saveAt(250*ms, "show.lua", plain("title = 'new'", "0, 1, 0"))
			s.finish("stopped the reload: oops")
			s.expectWire(1, 10, red, 1, black)
		})
	}
}

func TestATrialKeepsToOneCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	inSession(t, "a large rig", "fixture { layout = strip(20000) }", plain("fps = 1", "1, 0, 0"), func(s *session) {
		var busy atomic.Int32
		s.loaded = meddle(0, meddler{shade: func(float64) {
			if since := time.Since(s.start); busy.Add(1) > 1 && since > 300*ms && since < 370*ms {
				s.Error("two batches were shaded at once")
			}
			time.Sleep(ms)
			busy.Add(-1)
		}})
		s.play(0, 0.9)
		s.saveAt(300*ms, "show.lua", plain("fps = 1", "0, 1, 0"))
		s.finish()
	})
}
