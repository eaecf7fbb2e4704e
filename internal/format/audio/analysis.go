package audio

import (
	"context"
	"fmt"
	"math"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// AnalysisRate is the rows in a second of an [Analysis].
const AnalysisRate = WaveformRate

// The columns of an [Analysis]. The bands are thirds of an octave, from 50 Hz to 12.8 kHz.
const (
	Level = iota
	Bass
	Mid
	Treble
	FirstBand
	Bands   = 25
	Columns = FirstBand + Bands
)

// Packed is the bytes that one number of [Analysis.Table] holds, the first lowest.
const Packed = 6

// Analysis is what lights may follow in a song. It never changes, and its slices suit a plan's gathers.
type Analysis struct {
	// Table has Rows of [Columns] bytes, where 255 is as loud as that column usually gets. Row n is
	// centred on n / [AnalysisRate] s.
	Table []float64
	Rows  int
	// Onsets are when notes and drums start, in rising seconds, after a first at -Inf. Strengths has
	// 0 to 1 for each.
	Onsets, Strengths []float64
}

const onsetBytes = 5 // its row, and its strength

var analyses = digests[*Analysis]{kind: "analysis1", start: newListener, unpack: unpackAnalysis}

// Analyse listens to the whole song, unless that has been done before, or stops with the context.
func (t *Track) Analyse(ctx context.Context) (_ *Analysis, err error) {
	const mostHours = 3 // each takes 45 MB meanwhile
	if t.Length > mostHours*3600 {
		defer t.blame(&err)
		return nil, refuse(fmt.Sprintf("it is too long for lights to follow: the limit is %d hours", mostHours), "split it into several")
	}
	return analyses.of(ctx, t)
}

// StandIn returns an analysis that costs nothing: silence, with one onset at the start.
func StandIn() *Analysis {
	a, _ := unpackAnalysis(&Track{Rate: AnalysisRate, Frames: 1}, make([]byte, Columns+onsetBytes))
	return a
}

// unpackAnalysis reads the table's bytes, and then the onsets.
func unpackAnalysis(t *Track, data []byte) (*Analysis, bool) {
	a := &Analysis{Rows: t.rows()}
	size := a.Rows * Columns
	if len(data) < size || (len(data)-size)%onsetBytes != 0 {
		return nil, false
	}
	for at, last := size, int64(-1); at < len(data); at += onsetBytes {
		row := int64(little.Uint32(data[at:]))
		if row <= last || row >= int64(a.Rows) {
			return nil, false
		}
		last = row
	}
	a.Table = vec.Alloc((size + Packed - 1) / Packed)
	for i := range a.Table {
		var bytes [8]byte
		copy(bytes[:Packed], data[i*Packed:size])
		a.Table[i] = float64(little.Uint64(bytes[:]))
	}
	count := (len(data) - size) / onsetBytes
	a.Onsets, a.Strengths = vec.Alloc(1+count), vec.Alloc(1+count)
	a.Onsets[0] = math.Inf(-1)
	for i := range count {
		onset := data[size+i*onsetBytes:]
		a.Onsets[1+i] = float64(little.Uint32(onset)) / AnalysisRate
		a.Strengths[1+i] = float64(onset[4]) / 255
	}
	return a, true
}
