package export

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
)

// SequenceRate returns the rate nearest to the show's that a sequence can have, and its step in ms.
func (j Job) SequenceRate() (fps float64, step int) {
	step = fseq.StepFor(j.Stage.ShowFPS)
	return 1000 / float64(step), step
}

// FSEQ writes the frames that [Job.RGB] would at [Job.SequenceRate], as a sequence.
func (j Job) FSEQ(ctx context.Context, out io.Writer) error {
	spool, discard, err := newSpool(out)
	if err != nil {
		return err
	}
	defer discard()
	fps, step := j.SequenceRate()
	w, err := fseq.NewWriter(spool, 3*j.Stage.Rig.Space.Len(), j.count(fps), step)
	if err != nil {
		return err
	} else if err = j.each(ctx, fps, j.count(fps), func(_ int64, rgb []byte) error { return w.Add(rgb) }); err != nil {
		return err
	}
	if music := j.Stage.Show.Music; music != nil && j.From == 0 { // a player starts both together
		w.Media = filepath.Base(music.Track.Name)
	}
	return w.Finish(out)
}

// newSpool makes a scratch file. It lies beside a file that is being written, since the system's
// folder for such things may be in memory.
func newSpool(out io.Writer) (spool *os.File, discard func(), err error) {
	folder := os.TempDir()
	if file, ok := out.(*os.File); ok && filepath.Ext(file.Name()) == partExtension {
		folder = filepath.Dir(file.Name())
	}
	if spool, err = os.CreateTemp(folder, "ledseq-*"+partExtension); err != nil {
		return nil, nil, fmt.Errorf("no scratch file can be made in %s: %w; name a file with -o", folder, sandbox.Reason(err))
	}
	gone := os.Remove(spool.Name()) == nil // Windows removes no file that is open
	return spool, func() {
		_ = spool.Close()
		if !gone {
			_ = os.Remove(spool.Name())
		}
	}, nil
}
