package doctor

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// family is the boards that are alike in their SPI buses and core clock.
type family struct {
	buses, noDMA []int
	top, idle    int // the core clock's defaults in MHz; 0 where SPI does not run from it
	pin          int // what to fix it at
}

var (
	pi1 = &family{buses: []int{0, 1, 2}, noDMA: []int{1, 2}, top: 250, idle: 250, pin: 250}
	pi3 = &family{buses: []int{0, 1, 2}, noDMA: []int{1, 2}, top: 400, idle: 250, pin: 250}
	pi4 = &family{buses: []int{0, 1, 2, 3, 4, 5, 6}, noDMA: []int{1, 2}, top: 500, idle: 200, pin: 500}
	pi5 = &family{buses: []int{0, 1, 2, 3, 5}}
)

// models is searched in order, for the words that follow "Raspberry Pi".
var models = []struct {
	words   string
	family  *family
	filters string // the sections of config.txt that it reads
}{
	{"Model", pi1, "pi1"}, {"2", pi1, "pi2"},
	{"Zero 2", pi3, "pi0 pi0w pi02"}, {"Zero W", pi3, "pi0 pi0w"}, {"Zero", pi3, "pi0"},
	{"3 Model A Plus", pi3, "pi3 pi3+"}, {"3 Model B Plus", pi3, "pi3 pi3+"}, {"3", pi3, "pi3"},
	{"4", pi4, "pi4"}, {"400", pi4, "pi4 pi400"}, {"5", pi5, "pi5"}, {"500", pi5, "pi5 pi500"},
	{"Compute Module Rev", pi1, "pi1 cm1"}, {"Compute Module 3 Plus", pi3, "pi3 pi3+ cm3+"}, {"Compute Module 3", pi3, "pi3 cm3"},
	{"Compute Module 4", pi4, "pi4 cm4"}, {"Compute Module 4S", pi4, "pi4 cm4s"}, {"Compute Module 5", pi5, "pi5 cm5"},
}

type board struct {
	model    string  // "" on what is no Pi
	family   *family // nil there, and on a model that is not listed
	filters  []string
	revision string // in hex, as is the serial number
	serial   string
}

func (s *system) readBoard() board {
	model := cmp.Or(s.text("/proc/device-tree/model"), s.text("/sys/firmware/devicetree/base/model"), s.field("/proc/cpuinfo", "Model"))
	words, ok := strings.CutPrefix(model, "Raspberry Pi ")
	if !ok {
		return board{}
	}
	b := board{model: model, revision: s.field("/proc/cpuinfo", "Revision"), serial: s.field("/proc/cpuinfo", "Serial")}
	for _, m := range models {
		if strings.HasPrefix(words+" ", m.words+" ") {
			b.family = m.family
			b.filters = strings.Fields(m.filters)
			break
		}
	}
	return b
}

// sees returns whether a filter of config.txt lets this board through, and the filter's kind.
func (b board) sees(filter string) (kind string, sees truth) {
	wantedType, byType := strings.CutPrefix(filter, "board-type=")
	switch {
	case filter == "none":
		return filter, no
	case byType:
		revision, err := strconv.ParseUint(b.revision, 16, 32)
		if wanted, bad := strconv.ParseUint(wantedType, 0, 8); err == nil && bad == nil && revision>>23&1 == 1 { // older codes have no type
			return "model", truthOf(revision>>4&0xff == wanted)
		}
		return "model", maybe
	case strings.HasPrefix(filter, "pi") || strings.HasPrefix(filter, "cm"):
		if b.family == nil {
			return "model", maybe
		}
		return "model", truthOf(slices.Contains(b.filters, filter))
	case strings.HasPrefix(filter, "0x"):
		serial, err := strconv.ParseUint(b.serial, 16, 64)
		if wanted, bad := strconv.ParseUint(filter, 0, 32); err == nil && bad == nil {
			return "serial", truthOf(serial&0xffffffff == wanted)
		}
		return "serial", maybe
	}
	return "other", maybe // a monitor, a GPIO's level or a boot variable
}

func (s *system) checkBoard() verdict {
	switch {
	case s.board.model == "":
		return Warned.because("this is no Raspberry Pi, so only its SPI devices and the rig are checked")
	case s.board.family == nil:
		return Warned.because("%s is not a model that ledseq knows, so its clock and buses are not checked", s.board.model)
	case !s.config.found:
		return Warned.because("%s, but %s cannot be read", s.board.model, s.configPath()).so("mount the boot partition, or run this with sudo")
	}
	return Passed.because("%s", s.board.model)
}
