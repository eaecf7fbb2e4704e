package output

import (
	"time"

	"github.com/ledseq/ledseq/parts"
)

// wakeTime is how long after the transfer that wakes it an LED gets no colour: the datasheets' 1 ms,
// and a margin for a driver that returns before the last bit is out.
const wakeTime = 1100 * time.Microsecond

// wakeTracker follows which LEDs of a chain must be woken before they get a colour.
type wakeTracker struct {
	unready []bool // by LED: it may be asleep now
	words   []parts.Word
	woke    bool // the current frame wakes an LED
	resend  bool // it sends black in place of a colour to do so, and must be sent again
}

// changeChain starts on another chain of count LEDs, of which the first kept were in the last chain too.
// Nothing is known of the rest, so they need waking.
func (s *wakeTracker) changeChain(count, kept int) {
	kept = min(kept, len(s.unready))
	s.unready = resized(s.unready, count)
	for led := kept; led < count; led++ {
		s.unready[led] = true
	}
}

// prepare returns the words to send: black for the LEDs that are waking.
func (s *wakeTracker) prepare(chain parts.Chain, words []parts.Word) []parts.Word {
	s.words = append(s.words[:0], words...)
	s.woke = false
	s.resend = false
	first := 0
	for _, run := range chain {
		for led := first; led < first+run.Count && run.Part.Sleeps(); led++ {
			if s.unready[led] && !words[led].Asleep {
				s.words[led] = parts.Word{}
				s.woke = true
				s.resend = s.resend || words[led].Lit()
			}
		}
		first += run.Count
	}
	return s.words
}

// sent notes the end of the transfer that prepare was for. If that failed, no LED is known to have woken.
func (s *wakeTracker) sent(ok bool) {
	for led, word := range s.words {
		s.unready[led] = word.Asleep || s.unready[led] && !ok
	}
	s.resend = s.resend && ok
}

// putToSleep marks the LEDs from the given one on as asleep, and reports whether any of them can sleep.
func putToSleep(chain parts.Chain, words []parts.Word, from int) (some bool) {
	led := 0
	for _, run := range chain {
		for end := led + run.Count; led < end; led++ {
			if led >= from && run.Part.Sleeps() {
				words[led].Asleep = true
				some = true
			}
		}
	}
	return some
}
