package engine

import (
	"math"
	"math/rand/v2"
	"testing"
)

// timed notes its time, and that time at a further speed.
type timed struct {
	speed       *Speed
	time, paced float64
}

func (s *timed) Begin(m Moment) (pass Pass, err error) {
	s.time = m.Time
	if s.paced, _, err = m.Paced(s.speed); err != nil {
		return nil, err
	}
	return flat(0, 0, 0).Begin(m)
}

func varying(f func(float64) float64) *Speed {
	return &Speed{Level: func(seconds float64) (float64, error) { return f(seconds), nil }}
}

func TestTimeIsTheSamePlayedOrSought(t *testing.T) {
	start := func() (*Renderer, *timed) {
		shader := &timed{speed: varying(math.Cos)}
		return renderer(t, strips(1), over(BlendNormal, Clip{Shader: shader, Speed: varying(func(t float64) float64 { return 1 + math.Sin(t) })})), shader
	}
	random := rand.New(rand.NewPCG(9, 10))
	player, played := start()
	for at := 0.0; at < 20; at += random.Float64() / 4 {
		seeker, sought := start()
		draw(t, player, at)
		draw(t, seeker, at)
		want := at + 1 - math.Cos(at)
		if played.time != sought.time || played.paced != sought.paced || math.Abs(played.time-want) > 1e-3 || math.Abs(played.paced-math.Sin(want)) > 2e-3 {
			t.Fatalf("at %v s: played %+v, sought %+v, want %v and its sine", at, played, sought, want)
		}
	}
}

func TestATimeTooLargeForItsSteps(t *testing.T) {
	shader := &timed{}
	r := renderer(t, strips(1), over(BlendNormal, Clip{Shader: shader, Speed: varying(func(float64) float64 { return 1 })}))
	for at := 1e18; at < 1e18+1000; at = math.Nextafter(at, endless) {
		draw(t, r, at)
		if shader.time != at {
			t.Fatalf("got %v, want %v", shader.time, at)
		}
	}
}
