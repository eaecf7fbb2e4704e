package parts

import "math"

// Word is what one LED is told. Its zero value is black.
type Word struct {
	Duty   [4]byte // red, green, blue and white
	Dim    byte    // steps of gain below that of its run
	Asleep bool    // only where the part can sleep, and with no duty
}

// Lit reports whether any channel is on.
func (w Word) Lit() bool { return w.Duty != [4]byte{} }

// Word returns the nearest that an LED of the run can come to some light, where 1 is full duty at the
// run's gain. Duties are rounded up from 1 - threshold, so 0.5 is plain rounding.
//
// With HD it takes the least gain that can give the brightest channel, which leaves the most steps of
// duty for dim colours.
func (r *Run) Word(light *[4]float64, threshold float64) (w Word) {
	scale, floor := 255.0, 0.0
	if r.Part.in256ths && !r.Relayed {
		scale = 256
	}
	if r.HD && r.Gain > 1 {
		brightest := 1e-9
		full := float64(r.Gain)
		for _, share := range light {
			if share > brightest {
				brightest = share
			}
		}
		gain := math.Ceil(brightest * full * scale / 255)
		if gain > full {
			gain = full
		}
		w.Dim = byte(full - gain)
		scale = scale * full / gain
		floor = 255 * (gain - 1) / gain
	}
	for channel, share := range light {
		if ideal := share * scale; ideal > 0 {
			switch duty := ideal + threshold; {
			case duty >= 255:
				w.Duty[channel] = 255
			case ideal > floor && duty < math.Ceil(floor): // or a fade would dip where the gain steps up
				w.Duty[channel] = byte(math.Ceil(floor))
			default:
				w.Duty[channel] = byte(duty)
			}
		}
	}
	if !w.Lit() {
		w.Dim = 0
	}
	return w
}

// FullMilliamps returns what one channel draws at full duty and the run's gain.
func (r *Run) FullMilliamps() float64 {
	if r.Part.Gain == 0 {
		return r.Part.ChannelMilliamps
	}
	return r.Part.ChannelMilliamps * float64(r.Gain) / float64(r.Part.Gain)
}

// Milliamps returns what some LEDs of the run draw, by the datasheet: for their light, and for being
// powered at all.
func (r *Run) Milliamps(words []Word) (light, idle float64) {
	var steps, asleep int64 // of duty times gain
	gain := max(r.Gain, 1)
	for _, w := range words {
		steps += int64((int(w.Duty[0]) + int(w.Duty[1]) + int(w.Duty[2]) + int(w.Duty[3])) * (gain - int(w.Dim)))
		if w.Asleep {
			asleep++
		}
	}
	return float64(steps) / float64(255*gain) * r.FullMilliamps(),
		float64(int64(len(words))-asleep)*r.Part.IdleMilliamps + float64(asleep)*r.Part.SleepMilliamps
}
