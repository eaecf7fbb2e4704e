package player

import "fmt"

func (p *player) setVolume(value string) error {
	volume, ok := parseLevel(value, p.volume)
	if !ok {
		return fmt.Errorf("volume is given %.40q; give a number from 0 to 1, a percentage, or +0.1 or -0.1", value)
	}
	p.volume = volume
	return nil
}

// gain returns what the samples of an act's song are multiplied by, 0..1. That is the square of the operator's volume
// times its slot's, so that a fader at half way is 12 dB down, which sounds about half as loud. A test takes the place of
// the song too.
func (p *player) gain(a *act) float64 {
	if p.tester.running() {
		return 0
	}
	volume := p.volume * a.entrance.Levels.orFull().Volume
	return volume * volume
}
