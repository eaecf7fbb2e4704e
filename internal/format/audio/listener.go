package audio

import (
	"math"
	"slices"
)

const (
	windowSeconds  = 0.046 // or the nearest power of two in frames
	lowestHz       = 50
	octaves        = 8
	bassHz, midHz  = 200, 2500 // where they end
	bandsPerOctave = (Bands - 1) / octaves
)

// filter weighs a run of a spectrum's bins.
type filter struct {
	first   int
	weights []float32
}

// triangle makes a filter that peaks at a bin, and falls to nothing a ratio or at least one bin away.
func triangle(centre, ratio float64, bins int) filter {
	low := min(centre/ratio, centre-1)
	high := max(centre*ratio, centre+1)
	f := filter{first: max(1, int(low)+1)}
	for bin := float64(f.first); bin < min(high, float64(bins)); bin++ {
		f.weights = append(f.weights, float32(min((bin-low)/(centre-low), (high-bin)/(high-centre))))
	}
	return f
}

// amplitude returns the root mean square of what the filter lets through.
func (f filter) amplitude(power []float32) float32 {
	var sum float32
	for i, w := range f.weights {
		sum += w * power[f.first+i]
	}
	return float32(math.Sqrt(float64(sum)))
}

// amplitude is the top 16 bits of a positive float32, which halves what a long song takes.
type amplitude uint16

func (a amplitude) value() float64 { return float64(math.Float32frombits(uint32(a) << 15)) }

// listener takes a spectrum for each row of an analysis.
type listener struct {
	rate, rows int
	fft        fft
	window     []float32
	filters    [Columns]filter

	pending  [][2]float32 // from the start of the next row's window
	spectrum []pair
	power    []float32
	columns  [Columns][]amplitude
	novelty  *novelty
}

func newListener(t *Track) digester {
	size := 1 << int(math.Round(math.Log2(windowSeconds*float64(t.Rate))))
	l := &listener{
		rate: t.Rate, rows: t.rows(), fft: newFFT(size), window: make([]float32, size),
		pending: make([][2]float32, size/2), spectrum: make([]pair, size), power: make([]float32, size/2),
	}
	for i := range l.window { // Hann's, scaled so that the power adds up to the mean square
		l.window[i] = float32(math.Pow(math.Sin(math.Pi*float64(i)/float64(size)), 2) / float64(size) / math.Sqrt(2*0.375))
	}
	bins := size / 2
	perHz := float64(size) / float64(t.Rate)
	between := func(low, high float64) filter {
		first := max(1, int(low*perHz+0.5))
		end := min(bins, int(high*perHz+0.5))
		return filter{first, slices.Repeat([]float32{1}, max(0, end-first))}
	}
	l.filters = [Columns]filter{Level: between(0, 20_000), Bass: between(0, bassHz), Mid: between(bassHz, midHz), Treble: between(midHz, 20_000)}
	for band := range Bands {
		l.filters[FirstBand+band] = triangle(lowestHz*perHz*math.Exp2(float64(band)/bandsPerOctave), math.Exp2(1.0/bandsPerOctave), bins)
	}
	for c := range l.columns {
		l.columns[c] = make([]amplitude, 0, l.rows)
	}
	l.novelty = newNovelty(perHz, bins)
	return l
}

func (l *listener) add(frames [][2]float32) {
	l.pending = append(l.pending, frames...)
	rest := l.pending
	for row := int64(len(l.columns[0])); len(rest) >= len(l.window) && row < int64(l.rows); row++ {
		l.hear(rest)
		rest = rest[(row+1)*int64(l.rate)/AnalysisRate-row*int64(l.rate)/AnalysisRate:]
	}
	l.pending = append(l.pending[:0], rest...)
}

// hear takes left and right as one complex signal. Its bins at f and -f then add up to the power of
// both, whatever their phases.
func (l *listener) hear(frames [][2]float32) {
	for i, w := range l.window {
		l.spectrum[l.fft.order[i]] = pair{w * frames[i][0], w * frames[i][1]}
	}
	l.fft.transform(l.spectrum)
	for bin := 1; bin < len(l.power); bin++ {
		a := l.spectrum[bin]
		b := l.spectrum[len(l.spectrum)-bin]
		l.power[bin] = a[0]*a[0] + a[1]*a[1] + b[0]*b[0] + b[1]*b[1]
	}
	for c, f := range l.filters {
		l.columns[c] = append(l.columns[c], amplitude(math.Float32bits(f.amplitude(l.power))>>15))
	}
	l.novelty.hear(l.power)
}

func (l *listener) finish() []byte {
	const fallSeconds = 0.1 // to a third or so; a rise takes no time
	l.add(make([][2]float32, len(l.window)))
	data := make([]byte, l.rows*Columns)
	full := l.fullScales()
	fall := math.Exp(-1 / (fallSeconds * AnalysisRate))
	for c, column := range l.columns {
		var shown float64
		for row, a := range column {
			shown = max(min(a.value()/full[c], 1), shown*fall)
			data[row*Columns+c] = byte(255*shown + 0.5)
		}
	}
	for _, o := range l.novelty.onsets(l.columns[Level], full[Level]) {
		data = append(little.AppendUint32(data, uint32(o.row)), byte(255*o.strength+0.5))
	}
	return data
}

func decibels(n float64) float64 { return math.Pow(10, n/20) }

// fullScales returns the amplitude that is 1 in each column. It is the column's own loudness, but
// not so far below that of the others that it would show what only leaks from them.
func (l *listener) fullScales() (full [Columns]float64) {
	const silence, partBoost, boostPerBand, bandBoost = -60, 24, 4, 30 // dB
	var own [Columns]float64
	for c, column := range l.columns {
		own[c] = loudness(column)
	}
	full[Level] = max(own[Level], decibels(silence))
	for c := Bass; c <= Treble; c++ {
		full[c] = max(own[c], full[Level]/decibels(partBoost))
	}
	for c := FirstBand; c < Columns; c++ {
		full[c] = decibels(silence - 10)
		for other := FirstBand; other < Columns; other++ {
			full[c] = max(full[c], own[other]/decibels(min(boostPerBand*math.Abs(float64(c-other)), bandBoost)))
		}
	}
	return full
}

// loudness returns what one row in fifty exceeds, among those that are not all but silent.
func loudness(column []amplitude) float64 {
	sorted := slices.Clone(column)
	slices.Sort(sorted)
	least := sorted[len(sorted)-1].value() / decibels(40)
	sorted = sorted[slices.IndexFunc(sorted, func(a amplitude) bool { return a.value() >= least }):]
	return sorted[len(sorted)*49/50].value()
}
