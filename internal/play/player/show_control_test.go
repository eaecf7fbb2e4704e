package player

import (
	"strings"
	"testing"
)

func TestShowControlOfAStack(t *testing.T) {
	const looks = blues + `stack { look { name = "1", fade = 0, shader = blue(0) },
		look { name = "5 dawn", delay = 0.1, fade = 0, shader = blue(50) }, look { name = "5.5", fade = 0, shader = blue(100) } }`
	inSession(t, "GO keeps the delay, and has no guard", oneLED, looks, func(s *session) {
		s.play(0, 0.65)
		s.sayAt(50*ms, "cue-number 5.000")
		s.sayAt(250*ms, "cue-number 5.5")
		if refusal := s.sayAt(350*ms, "cue-number 2"); !strings.Contains(refusal, "no cue numbered 2") {
			t.Errorf("a cue that is not there got %q", refusal)
		}
		s.sayAt(450*ms, "reset")
		s.finish()
		s.expectBlue(0, 0, 50, 100, 100, 0, 0)
		s.expectSaid(`cue 5 is taken to be "5 dawn"`)
	})
	inSession(t, "a timed GO to the standby is stopped only by its own number", oneLED, looks, func(s *session) {
		s.play(0, 0.75)
		s.sayAt(50*ms, "standby-number 5.50")
		s.sayAt(50*ms, "cue-number ,0.5")
		if refusal := s.sayAt(150*ms, "pause-number 5,on"); !strings.Contains(refusal, "not running") {
			t.Errorf("stopping another cue got %q", refusal)
		}
		s.sayAt(250*ms, "pause-number 5.5,on")
		s.sayAt(450*ms, "pause-number 5.5,off")
		s.finish()
		s.expectBlue(0, 10, 30, 40, 40, 50, 70, 90)
	})
}

func TestShowControlOfATimeline(t *testing.T) {
	const cues = blues + `layer { length = 10, shader = blue(10) } layer { at = 10, length = 10, shader = blue(50) }
		layer { trigger = "flash", length = 5, shader = blue(100) }
		cue { name = "wait", at = 0.1, hold = true } cue { name = "storm", at = 10 }`
	inSession(t, "by place", oneLED, cues, func(s *session) {
		s.play(0, 0.85)
		s.sayAt(150*ms, "cue-number 1")
		s.sayAt(250*ms, "cue-number 2,0.2")
		s.sayAt(550*ms, "macro 1")
		s.sayAt(650*ms, "reset")
		s.finish()
		s.expectBlue(10, 10, 10, 20, 40, 50, 100, 10, 10)
		s.expectSaid(`cue 2 is taken to be "storm"`)
		s.expectSaid(`trigger 1 is taken to be "flash"`)
	})
}
