package export

import (
	"context"
	"io"
	"math"

	"github.com/ledseq/ledseq/internal/tool/glow"
)

const (
	usualGIFRate = 25 // pictures a second, at most
	leastDelay   = 2  // hundredths of a second; browsers slow anything shorter to 10
)

// GIF writes a looping animation of the rig. The show runs at its own rate, and each picture is the
// frame nearest to its time.
func (j Job) GIF(ctx context.Context, out io.Writer) error {
	rate := min(j.GIFRate, 100/leastDelay)
	if rate == 0 { // every nth frame, so that motion stays even
		rate = j.Stage.ShowFPS / math.Ceil(j.Stage.ShowFPS/usualGIFRate)
	}
	fps := max(j.Stage.ShowFPS, rate)
	end := max(int64(math.Round(100*j.Length)), leastDelay)
	view := glow.New(j.Stage.Rig.Space, j.Width)
	file := newGIFFile(out, view.Size())
	changes := newDiffer(view.Size(), view.Seamless())
	taken := 0.0
	err := j.each(ctx, fps, max(j.count(fps), 1), func(k int64, rgb []byte) error {
		start := int64(math.Round(100 * taken / rate)) // rounding times, not delays, lets no error build up
		if k < int64(math.Round(taken*fps/rate)) || start+leastDelay > end {
			return nil
		}
		taken++
		if patch, changed := changes.next(view.Draw(rgb)); changed {
			return file.add(start, patch)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return file.finish(end)
}
