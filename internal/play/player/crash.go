package player

import (
	"fmt"
	"runtime/debug"
)

// Crash is a panic that stopped the player.
type Crash struct {
	Cause string
	Stack []byte
}

func (c *Crash) Error() string { return "a fault in ledseq itself stopped the show: " + c.Cause }

// catchPanic returns a panic of some work as a [*Crash].
func catchPanic(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &Crash{fmt.Sprint(cause), debug.Stack()}
		}
	}()
	return work()
}
