package inspect

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/output"
)

const (
	endlessSpan = 60 // seconds looked at, of what does not end
	// passage is the seconds that are rendered without a break: enough to count a second's flashes.
	passage = 1.5
	// patience ends a sample of a show that is too slow for its count of effort to mean much.
	patience = 6 * time.Second
)

// survey renders frames of a show, and keeps account of them.
type survey struct {
	*loader.Stage
	ctx      context.Context
	picture  *engine.Picture
	lighting *output.Lighting
	deadline time.Time // zero for none

	faults, warnings []error
	flashes          flashes
	supplies         []Supply
	frames, of       int64 // that were measured, and that there are
}

func newSurvey(ctx context.Context, s *loader.Stage) *survey {
	return &survey{Stage: s, ctx: ctx, picture: engine.NewPicture(s.Rig.Space.Len()), lighting: s.Plan.NewLighting()}
}

func (s *survey) going() bool {
	return s.ctx.Err() == nil && (s.deadline.IsZero() || time.Now().Before(s.deadline))
}

func (s *survey) play(head engine.Playhead) {
	if err := s.Renderer.Play(head, s.picture); err != nil {
		s.faults = append(s.faults, err)
	}
}

// measure renders the frames from first up to end, counted from a time.
func (s *survey) measure(from float64, first, end int64) {
	for k := first; k < end && s.going(); k++ {
		at := loader.FrameTime(from, k, s.FPS)
		s.play(s.Playhead(loader.Stretch{}, at))
		s.flashes.watch(s.picture, at, k == first)
		s.frames++
		for number, load := range s.lighting.Light(s.picture, time.Unix(0, int64(at*1e9))) {
			if number == len(s.supplies) {
				s.supplies = append(s.supplies, newSupply(load))
			}
			s.supplies[number].add(load, s.frames)
		}
	}
}

// sample visits the start, middle and end of every clip. Then it measures every frame, or if there are
// too many, passages spread over the show.
func (s *survey) sample(from, effort float64) {
	s.deadline, from = time.Now().Add(patience), s.Show.Timeline.Position(from)
	s.of = int64(math.Ceil((s.visitClips(from)-from)*s.FPS - 1e-6))
	spent := 0.0
	first := int64(0)
	for first < s.of && s.going() {
		cost := frameEffort(Functions(s.Show.Functions()), s.Rig.Space.Len(), vec.Active().Name)
		affordable := (effort - spent) / cost
		length := min(int64(math.Ceil(passage*s.FPS)), max(int64(affordable/4), 1))
		if left := float64(s.of - first); left <= affordable {
			length = min(s.of-first, max(length, int64(10*s.FPS))) // stop now and then, in case a shader has fallen back
			affordable = left
		}
		s.measure(from, first, min(first+length, s.of))
		spent += float64(length) * cost
		first += max(length, int64(float64(s.of-first)*float64(length)/max(affordable, 1)))
	}
	if s.ctx.Err() == nil && !s.going() {
		s.warnings = append(s.warnings, fmt.Errorf("the show is so slow that only a part was checked in %v; use --for to check a stretch in full, and bench to see why", patience))
	}
}

// visitClips returns where the show ends, or where enough of it has been seen.
func (s *survey) visitClips(from float64) (end float64) {
	var times []float64
	end = from + endlessSpan
	for _, clip := range s.Stretches() {
		length := clip.Length
		if math.IsInf(length, 1) {
			length = max(from-clip.At, 0) + endlessSpan
		}
		for _, into := range [...]float64{0, length / 2, max(length-1/s.FPS, 0)} {
			if clip.Trigger == "" {
				times = append(times, clip.At+into)
				end = max(end, clip.At+length)
			} else if s.going() {
				s.play(s.Playhead(clip, into))
			}
		}
	}
	if length := s.Show.Timeline.Length; !math.IsInf(length, 1) {
		end = length
	}
	slices.Sort(times)
	for _, at := range slices.Compact(times) {
		if at >= from && at < end && s.going() {
			s.play(s.Playhead(loader.Stretch{}, at))
		}
	}
	return end
}

// Supply is the current of one supply, in amps, over the frames that were measured.
type Supply struct {
	Name    string   `json:"name"` // "" for the fixtures that name none
	Limit   *float64 `json:"amps"` // nil for those
	Peak    float64  `json:"peak_amps"`
	Mean    float64  `json:"mean_amps"`
	Wanted  float64  `json:"wanted_amps"` // the peak, had there been no limit
	Limited float64  `json:"limited"`     // the share of frames that were dimmed
}

func newSupply(load output.Load) Supply {
	if math.IsInf(load.Limit, 1) {
		return Supply{}
	}
	return Supply{Name: load.Name, Limit: &load.Limit}
}

func (s *Supply) add(load output.Load, frames int64) {
	limited := 0.0
	if load.Scale < 1 {
		limited = 1
	}
	s.Peak, s.Wanted = max(s.Peak, load.Amps), max(s.Wanted, load.Wanted)
	s.Mean += (load.Amps - s.Mean) / float64(frames)
	s.Limited += (limited - s.Limited) / float64(frames)
}

func (s Supply) describe(ofShow bool) string {
	text := "with no supply: "
	if s.Limit != nil {
		text = fmt.Sprintf("%s of %g A: ", s.Name, *s.Limit)
	}
	if !ofShow {
		return text + fmt.Sprintf("full white wants %.3g A", s.Wanted)
	}
	text += fmt.Sprintf("peak %.3g A, mean %.3g A", s.Peak, s.Mean)
	if s.Limited > 0 {
		text += fmt.Sprintf("; it dims %.0f%% of frames, which want up to %.3g A", math.Ceil(100*s.Limited-1e-6), s.Wanted)
	}
	return text
}
