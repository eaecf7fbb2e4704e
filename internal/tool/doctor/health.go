package doctor

import (
	"io/fs"
	"path"
	"strconv"
)

// The firmware's flags. Sixteen bits up, each says that it has happened since boot.
const (
	underVoltage = 1 << 0
	throttled    = 1<<1 | 1<<2 | 1<<3 // the frequency is capped, throttled, or at its soft limit for heat
)

// hotCelsius is where a Pi starts to slow itself down.
const hotCelsius = 80

// flags prefers hwmon, which has only the voltage: some kernels log a warning when get_throttled is read.
func (s *system) flags() (uint64, bool) {
	names, _ := fs.Glob(s.root, "sys/class/hwmon/*/name")
	for _, name := range names {
		if s.text("/"+name) == "rpi_volt" {
			if alarm, err := strconv.ParseUint(s.text(path.Join("/", name, "../in0_lcrit_alarm")), 10, 1); err == nil {
				return alarm, true
			}
		}
	}
	flags, err := strconv.ParseUint(s.text("/sys/devices/platform/soc/soc:firmware/get_throttled"), 16, 32)
	return flags, err == nil
}

func (s *system) checkPower() verdict {
	const cure = "give the Pi a stronger supply or a shorter lead, and power the LEDs from their own"
	switch flags, known := s.flags(); {
	case !known:
		return Skipped.because("sysfs does not show the voltage")
	case flags&underVoltage != 0:
		return Failed.because("the Pi's voltage is too low, which slows its clocks").so(cure)
	case flags>>16&underVoltage != 0:
		return Warned.because("the Pi's voltage has been too low since it booted").so(cure)
	case (flags|flags>>16)&throttled != 0:
		return Warned.because("the Pi has been throttled since it booted").so("cool it with a heat sink or a fan")
	}
	return Passed.because("no under-voltage is reported")
}

func (s *system) checkHeat() verdict {
	switch milli, err := strconv.Atoi(s.text("/sys/class/thermal/thermal_zone0/temp")); {
	case err != nil || s.board.model == "":
		return Skipped.because("sysfs does not show a Pi's temperature")
	case milli >= 1000*hotCelsius:
		return Warned.because("%d °C, and from %d a Pi slows its clocks", milli/1000, hotCelsius).so("cool it with a heat sink or a fan")
	default:
		return Passed.because("%d °C", milli/1000)
	}
}
