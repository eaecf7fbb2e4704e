package mqtt

import (
	"sync"

	"github.com/ledseq/ledseq/internal/text/fault"
)

const maxRefusals = 20 // that wait to be published

// refusal is the payload of the refused topic. Its JSON keys are a promise.
type refusal struct {
	Reason string `json:"reason"`
	Missed int    `json:"missed"` // how many since the last message will never be told, as they came too fast
}

// refusals holds the reasons why commands were refused, until they are published. Any goroutine may use it.
type refusals struct {
	mutex   sync.Mutex
	reasons []string
	missed  int
}

func (r *refusals) add(reason string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if len(r.reasons) == maxRefusals {
		r.missed++
		return
	}
	r.reasons = append(r.reasons, reason)
}

// take removes and returns the oldest, or false if there is none.
func (r *refusals) take() (refusal, bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if len(r.reasons) == 0 {
		return refusal{}, false
	}
	oldest := refusal{fault.Printable(r.reasons[0]), r.missed}
	r.reasons = r.reasons[1:]
	r.missed = 0
	return oldest, true
}

func (r *refusals) clear() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.reasons = nil
	r.missed = 0
}
