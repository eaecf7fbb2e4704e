package inspect

import (
	"fmt"
	"math"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

const (
	// mostFlashes a second is the usual guideline for photosensitive epilepsy. A flash is a rise and a fall.
	mostFlashes = 3
	// A flash changes a primary's light by this share of full: over the whole rig, or over a quarter of its pixels.
	wholeSwing, quarterSwing = 0.1, 0.25
	quarters                 = 4
)

// swings follows one level, and notes when it turns round.
type swings struct {
	low, high float64 // since the last change
	rising    bool
	count     int
	times     [2*mostFlashes + 2]float64 // of the last changes
}

// see reports when the changes began, if there have been too many within a second.
func (s *swings) see(level, least, at float64) (since float64, tooMany bool) {
	s.low = min(s.low, level)
	s.high = max(s.high, level)
	rose := level-s.low >= least && (!s.rising || s.count == 0)
	fell := s.high-level >= least && (s.rising || s.count == 0)
	if !rose && !fell {
		return 0, false
	}
	s.low, s.high, s.rising, s.times[s.count%len(s.times)] = level, level, rose, at
	s.count++
	since = s.times[s.count%len(s.times)]
	return since, s.count >= len(s.times) && at-since < 1+1e-6
}

// flashes finds the passages that flash too fast.
type flashes struct {
	levels   [3][quarters + 1]swings // by primary; the whole rig comes last
	last     float64
	passages [][2]float64
}

// watch takes the next frame. mayBreak says that frames may have been left out before it.
func (f *flashes) watch(picture *engine.Picture, at float64, mayBreak bool) {
	restart := mayBreak && (at-f.last > 0.1 || f.last == 0)
	f.last = at
	for primary, values := range [...][]float64{picture.R, picture.G, picture.B} {
		total := 0.0
		for part := range quarters + 1 {
			level := total / float64(len(values))
			least := wholeSwing
			if part < quarters {
				some := values[part*len(values)/quarters : (part+1)*len(values)/quarters]
				sum := 0.0
				for _, value := range some {
					sum += value * value // near enough to its light
				}
				total += sum
				level = sum / float64(max(len(some), 1))
				least = quarterSwing
			}
			s := &f.levels[primary][part]
			if restart {
				*s = swings{low: level, high: level}
			}
			if since, tooMany := s.see(level, least, at); !tooMany {
				continue
			} else if last := len(f.passages) - 1; last >= 0 && since <= f.passages[last][1]+1 {
				f.passages[last][1] = at
			} else {
				f.passages = append(f.passages, [2]float64{since, at})
			}
		}
	}
}

func (f *flashes) warnings(file string) (warnings []error) {
	const mostListed = 5
	for _, p := range f.passages[:min(len(f.passages), mostListed)] {
		problem := fmt.Sprintf("from %s to %s it flashes more than three times a second", timefmt.Format(math.Max(p[0], 0)), timefmt.Format(p[1]))
		if len(warnings) == mostListed-1 && len(f.passages) > mostListed {
			problem += fmt.Sprintf(", as it does in %d later passages", len(f.passages)-mostListed)
		}
		warnings = append(warnings, fault.New(fault.Pos{File: file}, problem, "that can cause seizures, so slow it down, dim it, or warn the audience"))
	}
	return warnings
}
