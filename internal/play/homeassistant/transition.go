package homeassistant

import (
	"context"
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/play/device"
)

// The level moves in up to maxLevelSteps, which are at least minLevelGap apart.
const (
	maxLevelSteps = 2000
	minLevelGap   = 20 * time.Millisecond
)

// beginTransition runs the rest of a command in the background. Its context ends when another command replaces it.
func (l *Light) beginTransition(ctx context.Context, rest func(context.Context)) {
	ctx, l.stopTransition = context.WithCancel(ctx)
	l.transition.Go(func() { rest(ctx) })
}

func (l *Light) endTransition() {
	if l.stopTransition != nil {
		l.stopTransition()
	}
	l.transition.Wait()
}

// moveLevel begins to move the master level in a straight line, over some seconds. It gives way to anybody else who
// sets the level meanwhile.
func (l *Light) moveLevel(ctx context.Context, from, to, seconds float64) {
	const slack = 1e-6 // the player rounds a level
	began := time.Now()
	length := time.Duration(seconds * float64(time.Second))
	l.target.Store(&to)
	l.beginTransition(ctx, func(moving context.Context) {
		defer l.target.Store(nil)
		level := from
		for share := 0.0; share < 1; {
			device.Sleep(moving, max(length/maxLevelSteps, minLevelGap))
			now, err := l.player.Poll(moving)
			if err != nil || moving.Err() != nil || math.Abs(now.Level-level) > slack {
				return
			}
			share = time.Since(began).Seconds() / seconds
			level = device.Scale([2]float64{from, to}, share)
			// A step that has been given is waited for, so that it cannot land after the next command's level.
			if !l.do(ctx, "level", device.NumberWord(level)) {
				return
			}
		}
	})
}
