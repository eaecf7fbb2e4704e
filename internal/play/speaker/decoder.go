package speaker

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/internal/format/audio"
)

// decoder reads a song in the order that a voice plays it, with loops spliced in. Its sample 0 is where the voice
// started. It belongs to the feeder.
type decoder struct {
	track   *audio.Track
	cache   *readerCache
	reader  *audio.Reader // nil until it is needed, and from an error to the next splice
	samples []sample
	first   int64 // the decoder's sample that is samples[0]

	started bool
	next    int64 // the song's sample that follows those
	spliced bool  // the reader has yet to be sent there
	abrupt  bool  // the splice would make the waveform jump
	last    sample
	step    sample // what is left of the step at the last splice, which is smoothed away so that it does not click
}

// read returns the decoder's samples from one up to another. They are good until the next call, which may not ask
// for much earlier ones. An error leaves silence in them.
func (d *decoder) read(from, to int64, r route, begin float64) (samples []sample, err error) {
	const kept = 2048 // samples that are not dropped, for a filter that widens as the speed rises
	if from < d.first || from > d.first+int64(len(d.samples)) {
		d.samples = d.samples[:0]
		d.first = from
	} else if used := from - d.first - kept; used > kept {
		d.samples = slices.Delete(d.samples, 0, int(used))
		d.first += used
	}
	for have := len(d.samples); d.first+int64(have) < to; have = len(d.samples) {
		at := d.first + int64(have)
		count := to - at
		if at < 0 {
			count = min(count, -at)
		} else {
			count = min(count, d.seek(r, begin+float64(at)/float64(d.track.Rate)))
		}
		d.samples = append(d.samples, make([]sample, count)...)
		if at >= 0 {
			err = cmp.Or(err, d.decode(d.samples[have:]))
		}
	}
	return d.samples[from-d.first:], err
}

// seek goes to the song's sample for a run, and returns how many follow it before the route loops.
func (d *decoder) seek(r route, run float64) (count int64) {
	sampleAt := func(time float64) int64 { return int64(math.Round(min(time*float64(d.track.Rate), 1<<60))) }
	want := sampleAt(r.timeAt(run))
	turn := sampleAt(r.course.Turn.To)
	if d.started && want >= d.next-1 && want <= d.next+1 { // only rounding
		want = d.next
	}
	if want >= turn {
		want = sampleAt(r.course.Turn.From)
	}
	if !d.started || want != d.next {
		whole := want == 0 && d.next == d.track.Frames // a song that is made to loop is left as it is
		d.abrupt = d.started && !whole
		d.next = want
		d.started = true
		d.spliced = true
	}
	return max(turn-want, 1)
}

// decode overwrites silence with the song's next samples.
func (d *decoder) decode(samples []sample) (err error) {
	if within := samples[:min(max(d.track.Frames-d.next, 0), int64(len(samples)))]; len(within) > 0 && d.next >= 0 {
		err = d.fetch(within)
	}
	if d.abrupt {
		d.step = sample{d.last[0] - samples[0][0], d.last[1] - samples[0][1]}
	}
	decay := float32(math.Exp(-4 / (ramp * float64(d.track.Rate))))
	for i := 0; i < len(samples) && d.step != (sample{}); i++ {
		for side, step := range d.step {
			samples[i][side] += step
			d.step[side] = step * decay
			if step*step < 1e-12 {
				d.step[side] = 0
			}
		}
	}
	d.next += int64(len(samples))
	d.last = samples[len(samples)-1]
	d.spliced = false
	d.abrupt = false
	return err
}

func (d *decoder) fetch(samples []sample) (err error) {
	if d.spliced && d.reader == nil {
		d.reader, err = d.cache.take(d.track)
	}
	if d.spliced && err == nil {
		err = d.reader.SeekFrame(d.next)
	}
	if d.reader != nil && err == nil {
		before := d.reader.Lost
		audible := int64(d.track.Rate / 50) // 20 ms
		_, err = d.reader.Read(samples)
		if err == nil && before < audible && d.reader.Lost >= audible {
			return fmt.Errorf("%s is damaged near %.0f s; copy or export it again", d.track.Name, float64(d.next)/float64(d.track.Rate))
		}
	}
	if d.reader != nil && err != nil {
		_ = d.reader.Close() // it was only read
		d.reader = nil
	}
	return err
}

func (d *decoder) close() {
	if d.reader != nil {
		d.cache.empty()
		*d.cache = readerCache{d.track, d.reader}
		d.reader = nil
	}
}

// readerCache keeps the last reader that was in use. A new one may have to go through the whole file to find a place.
type readerCache struct {
	track  *audio.Track
	reader *audio.Reader
}

func (s *readerCache) take(track *audio.Track) (*audio.Reader, error) {
	if reader := s.reader; track.Same(s.track) {
		*s = readerCache{}
		return reader, nil
	}
	return track.Open()
}

func (s *readerCache) empty() {
	if s.reader != nil {
		_ = s.reader.Close() // it was only read
	}
	*s = readerCache{}
}
