//go:build linux

package main

import (
	"fmt"
	"slices"
	"time"
)

// picture names a frame of a show.
type picture struct {
	show   byte
	number int
}

// frame is a picture, and when the kernel got it.
type frame struct {
	picture
	at time.Time
}

// compare prints, for each frame that one player sent in a stretch, how much sooner or later the other sent it.
func compare(title string, one, other []frame, from, to time.Time, stalls []stall) {
	const sameTurn = 5 * time.Second // a picture comes round again only after 20 s
	sent := map[picture][]time.Time{}
	for _, f := range other {
		sent[f.picture] = append(sent[f.picture], f.at)
	}
	var apart []time.Duration
	var unsent, over, stalled int
	for _, f := range one {
		if f.at.Before(from) || f.at.After(to) {
			continue
		}
		gap := sameTurn
		for _, at := range sent[f.picture] {
			gap = min(gap, at.Sub(f.at).Abs())
		}
		if gap == sameTurn {
			unsent++
			continue
		}
		apart = append(apart, gap)
		if gap.Seconds() > 1/rates[f.show] {
			over++
			if slices.ContainsFunc(stalls, func(s stall) bool { return s.to.After(f.at.Add(-gap)) && s.from.Before(f.at.Add(gap)) }) {
				stalled++
			}
		}
	}
	if len(apart) == 0 {
		fmt.Printf("%-22s no frame in common\n", title)
		return
	}
	slices.Sort(apart)
	ms := func(percent int) float64 { return apart[(len(apart)-1)*percent/100].Seconds() * 1000 }
	fmt.Printf("%-22s %7d %7d %7.1f %7.1f %7.1f %13d %11d\n", title, len(apart), unsent, ms(50), ms(99), ms(100), over, stalled)
}
