package doctor

import (
	"fmt"
	"slices"
	"strconv"
)

// coreClock returns the range that config.txt leaves the core clock, in MHz.
func (s *system) coreClock(sure truth) (idle, top int) {
	first := func(otherwise int, keys ...string) int {
		for _, key := range keys {
			set := s.config.last(key, sure)
			if mhz, err := strconv.Atoi(set.value); err == nil && mhz > 0 {
				return mhz
			}
		}
		return otherwise
	}
	f := s.board.family
	top = f.top
	if _, on := s.config.on("hdmi_enable_4kp60", sure); on && f == pi4 {
		top = 550
	}
	top = first(top, "core_freq", "gpu_freq")
	if _, on := s.config.on("force_turbo", sure); on {
		return top, top
	}
	return min(first(f.idle, "core_freq_min", "gpu_freq_min"), top), top
}

// checkClock judges by config.txt, since only the firmware knows the clock in force.
func (s *system) checkClock() verdict {
	f := s.board.family
	switch {
	case f == nil:
		return Skipped.because("it is not known whether SPI's clock is steady here, as single-wire parts need")
	case f.top == 0:
		return Passed.because("SPI does not run from the core clock on this model")
	}
	lines := []string{fmt.Sprint("core_freq=", f.pin)}
	if lowest, _ := s.coreClock(maybe); min(lowest, f.idle) < f.pin {
		lines = append(lines, fmt.Sprint("core_freq_min=", f.pin))
	}
	idle, top := s.coreClock(yes)
	otherIdle, otherTop := s.coreClock(maybe)
	var v verdict
	switch {
	case !s.config.found:
		v = Warned.because("%s cannot be read, so the core clock may not be pinned", s.configPath())
	case idle != top && otherIdle != otherTop:
		v = Failed.because("the core clock moves between %d and %d MHz, which garbles single-wire parts", idle, top)
	case idle != otherIdle || top != otherTop:
		v = Warned.because("the core clock depends on a filter in %s that cannot be judged from files", s.configPath())
	case !slices.Contains([]int{200, 250, 400, 500}, top):
		v = Warned.because("the core clock is pinned at %d MHz, for which single-wire timing has not been worked out", top)
	default:
		return Passed.because("the core clock is steady at %d MHz, unless %s has changed since the last boot", top, s.configPath())
	}
	return v.so("%s", s.addLines(lines...))
}
