package speaker

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/internal/format/audio"
)

// tape is a song as a voice goes through it, with the turns spliced in. Its frame 0 is where the voice set out.
// It belongs to the feeder.
type tape struct {
	track  *audio.Track
	shelf  *shelf
	reader *audio.Reader // nil until it is needed, and from an error to the next splice
	frames []frame
	first  int64 // the tape's frame that is frames[0]

	started bool
	next    int64 // the song's frame that follows those
	spliced bool  // the reader has yet to be sent there
	abrupt  bool  // and the sound would step
	last    frame
	step    frame // what is left of the step at the last splice, which is smoothed away so that it does not click
}

// read returns the tape's frames from one up to another. They are good until the next call, which may not ask
// for much earlier ones. An error leaves silence in them.
func (t *tape) read(from, to int64, r route, begin float64) (frames []frame, err error) {
	const kept = 2048 // frames that are not dropped, for a filter that widens as the speed rises
	if from < t.first || from > t.first+int64(len(t.frames)) {
		t.frames, t.first = t.frames[:0], from
	} else if used := from - t.first - kept; used > kept {
		t.frames, t.first = slices.Delete(t.frames, 0, int(used)), t.first+used
	}
	for have := len(t.frames); t.first+int64(have) < to; have = len(t.frames) {
		at := t.first + int64(have)
		count := to - at
		if at < 0 {
			count = min(count, -at)
		} else {
			count = min(count, t.wind(r, begin+float64(at)/float64(t.track.Rate)))
		}
		if t.frames = append(t.frames, make([]frame, count)...); at >= 0 {
			err = cmp.Or(err, t.decode(t.frames[have:]))
		}
	}
	return t.frames[from-t.first:], err
}

// wind goes to the song's frame for a run, and returns how many follow it before the route turns.
func (t *tape) wind(r route, run float64) (count int64) {
	frameAt := func(time float64) int64 { return int64(math.Round(min(time*float64(t.track.Rate), 1<<60))) }
	want, turn := frameAt(r.timeAt(run)), frameAt(r.course.Turn.To)
	if t.started && want >= t.next-1 && want <= t.next+1 { // only rounding
		want = t.next
	}
	if want >= turn {
		want = frameAt(r.course.Turn.From)
	}
	if !t.started || want != t.next {
		whole := want == 0 && t.next == t.track.Frames // a song that is made to loop is left as it is
		t.next, t.started, t.spliced, t.abrupt = want, true, true, t.started && !whole
	}
	return max(turn-want, 1)
}

// decode overwrites silence with the song's next frames.
func (t *tape) decode(frames []frame) (err error) {
	if within := frames[:min(max(t.track.Frames-t.next, 0), int64(len(frames)))]; len(within) > 0 && t.next >= 0 {
		err = t.fetch(within)
	}
	if t.abrupt {
		t.step = frame{t.last[0] - frames[0][0], t.last[1] - frames[0][1]}
	}
	decay := float32(math.Exp(-4 / (ramp * float64(t.track.Rate))))
	for i := 0; i < len(frames) && t.step != (frame{}); i++ {
		for side, step := range t.step {
			if frames[i][side], t.step[side] = frames[i][side]+step, step*decay; step*step < 1e-12 {
				t.step[side] = 0
			}
		}
	}
	t.next, t.last, t.spliced, t.abrupt = t.next+int64(len(frames)), frames[len(frames)-1], false, false
	return err
}

func (t *tape) fetch(frames []frame) (err error) {
	if t.spliced && t.reader == nil {
		t.reader, err = t.shelf.take(t.track)
	}
	if t.spliced && err == nil {
		err = t.reader.SeekFrame(t.next)
	}
	if t.reader != nil && err == nil {
		before, audible := t.reader.Lost, int64(t.track.Rate/50)
		if _, err = t.reader.Read(frames); err == nil && before < audible && t.reader.Lost >= audible {
			return fmt.Errorf("%s is damaged near %.0f s; copy or export it again", t.track.Name, float64(t.next)/float64(t.track.Rate))
		}
	}
	if t.reader != nil && err != nil {
		_ = t.reader.Close() // it was only read
		t.reader = nil
	}
	return err
}

func (t *tape) close() {
	if t.reader != nil {
		t.shelf.empty()
		*t.shelf, t.reader = shelf{t.track, t.reader}, nil
	}
}

// shelf keeps the last reader that was in use. A new one may have to go through the whole file to find a place.
type shelf struct {
	track  *audio.Track
	reader *audio.Reader
}

func (s *shelf) take(track *audio.Track) (*audio.Reader, error) {
	if reader := s.reader; track.Same(s.track) {
		*s = shelf{}
		return reader, nil
	}
	return track.Open()
}

func (s *shelf) empty() {
	if s.reader != nil {
		_ = s.reader.Close() // it was only read
	}
	*s = shelf{}
}
