package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTimelineAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		show := &Show{Layers: make([]Layer, 3)}
		for l := range show.Layers {
			for range random.IntN(30) {
				show.Layers[l].Clips = append(show.Layers[l].Clips, Clip{
					At: float64(random.IntN(50)), Length: []float64{1, 2, 7, 30, endless}[random.IntN(5)], Crossfade: float64(random.IntN(4) / 2),
				})
			}
		}
		line := newTimeline(show, "")
		for at := -1.0; at < 90; at += 0.5 {
			var got, want []*Clip
			for _, s := range line.playing(nil, at, nil) {
				got = append(got, s.Clip)
			}
			for _, layer := range show.Layers {
				for c, clip := range layer.Clips {
					playing := clip.At <= at && at < clip.At+clip.Length
					for later := layer.Clips[c+1:]; len(later) > 0 && later[0].Crossfade > 0; later = later[1:] {
						playing = playing && at < later[0].At+later[0].Crossfade
					}
					if playing {
						want = append(want, &layer.Clips[c])
					}
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("at %v s: got %d clips, want %d", at, len(got), len(want))
			}
		}
	}
}

func TestPositionAndEnd(t *testing.T) {
	tenth := 0.1 // a variable, so that sums round as they do in a show
	for _, c := range []struct {
		show          Show
		elapsed, want float64
		ended         bool
	}{
		{Show{Length: 4, Loop: true}, 9, 1, false},
		{Show{Length: 40, Loop: true}, 30*86400 + 0.25, 0.25, false},
		{Show{Length: tenth + 0.2, Loop: true}, 0.3, 0, false},
		{Show{Length: endless, Loop: true}, 9, 9, false},
		{Show{Length: 4}, 3.99, 3.99, false},
		{Show{Length: tenth + 0.2}, 0.3, 0.3, true},
	} {
		if got, ended := c.show.Position(c.elapsed), c.show.Ended(c.elapsed); got != c.want || ended != c.ended {
			t.Errorf("%+v: got %v, %v", c, got, ended)
		}
	}
}

// BenchmarkTimelineLength shows that a frame costs about the same however many clips are not playing.
func BenchmarkTimelineLength(b *testing.B) {
	for _, count := range []int{10, 1000, 100_000} {
		b.Run(fmt.Sprint(count, " clips"), func(b *testing.B) {
			clips := make([]Clip, count)
			for c := range clips {
				clips[c] = Clip{Shader: flat(1, 0, 0), At: float64(c), Length: 1}
			}
			r := renderer(b, strips(256), over(BlendNormal, Clip{Shader: flat(0, 0, 1)}), over(BlendAdd, clips...))
			picture := NewPicture(256)
			for frame := 0; b.Loop(); frame++ {
				if err := r.Render(float64(frame%count), 0, picture); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
