package doctor

import (
	"cmp"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/parts"
)

const (
	defaultBufsiz = 4096
	bufsizKey     = "spidev.bufsiz"
	bufsizCure    = bufsizKey + "=65536" // enough for any frame that a Pi can send without a gap
	// alignment is the most that a Pi's kernel rounds a transfer's length up to, before it compares.
	alignment = 128
)

func (s *system) cmdlinePath() string {
	named := s.config.last("cmdline", yes)
	return path.Join(s.boot, cmp.Or(named.value, "cmdline.txt"))
}

// fits reports whether spidev takes the bus's longest transfer. Only a clocked frame may be split.
func (b bus) fits(bufsiz int) bool {
	longest := b.frame
	if b.wire == parts.Clocked {
		longest = min(longest, bufsiz)
	}
	return bufsiz > 0 && (longest+alignment-1)/alignment*alignment <= bufsiz
}

func (s *system) checkBufsiz(b bus) verdict {
	live, err := strconv.Atoi(s.text("/sys/module/spidev/parameters/bufsiz"))
	limit := fmt.Sprint("bufsiz is ", live)
	if err != nil {
		live = defaultBufsiz
		limit = fmt.Sprint("bufsiz is taken as ", defaultBufsiz, " while spidev is not loaded")
	}
	var v verdict
	switch {
	case b.frame == 0: // no rig says how large a frame is
		// At 3.2 MHz an RGB LED is 12 bytes, and a frame has 128 more.
		v = Passed.because("%s, enough for about %d single-wire RGB LEDs", limit, max(live/alignment*alignment-128, 0)/12)
		if slip, cure := s.cmdlineMistake(); slip != "" {
			return Warned.because("%s; %s", v.finding, slip).so("%s", cure)
		}
		return v
	case b.fits(live) && b.frame > live:
		return Passed.because("%s, and a clocked frame of %d bytes may be split", limit, b.frame)
	case b.fits(live):
		return Passed.because("%s, and a frame is %d bytes", limit, b.frame)
	case b.frame > live && b.wire != parts.Clocked:
		v = Failed.because("%s, and a frame needs %d bytes in one transfer", limit, b.frame)
	default:
		v = Failed.because("%s, and the kernel may round a transfer of %d bytes up past that", limit, min(b.frame, live))
	}
	if s.board.model == "" {
		return v.so("add %s to the kernel's command line, and reboot", bufsizCure)
	}
	file := s.cmdlinePath()
	text, _ := s.read(file)
	first, _, _ := strings.Cut(text, "\n")
	word, asked := bufsizIn(first)
	_, booted := bufsizIn(s.text("/proc/cmdline"))
	slip, cure := s.cmdlineMistake()
	switch {
	case b.fits(asked) && asked == booted && err == nil:
		slip = "the kernel was started with " + word
		cure = "take any other bufsiz for spidev out of /etc/modprobe.d, and reboot"
	case b.fits(asked):
		slip = file + " already has " + word
		cure = "reboot"
	case word != "":
		slip = file + " has " + word
		cure = "change that to " + bufsizCure + ", and reboot"
	case slip == "":
		return v.so("add %s to the end of the one line of %s, after a space, and reboot", bufsizCure, file)
	}
	return Failed.because("%s; %s", v.finding, slip).so("%s", cure)
}

// bufsizIn returns the word of a command line that sets bufsiz, and its value or else 0. The last one wins.
func bufsizIn(line string) (word string, size int) {
	for each := range strings.FieldsSeq(line) {
		if value, ok := strings.CutPrefix(each, bufsizKey+"="); ok {
			parsed, err := strconv.ParseInt(value, 0, 32)
			if word, size = each, int(parsed); err != nil {
				size = 0
			}
		}
	}
	return word, size
}

// cmdlineMistake finds an attempt to set bufsiz that the kernel will not take for one.
func (s *system) cmdlineMistake() (slip, cure string) {
	file := s.cmdlinePath()
	text, _ := s.read(file)
	for at, line := range strings.Split(text, "\n") {
		for word := range strings.FieldsSeq(line) {
			key, _, _ := strings.Cut(word, "=")
			_, near := spell.Nearest(key, []string{bufsizKey, "bufsiz"})
			switch _, size := bufsizIn(word); {
			case !near && !strings.Contains(word, "spidev.buf"), at == 0 && size > 0:
			case at > 0:
				return fmt.Sprintf("%s:%d has %s, but only the first line is read", file, at+1, word),
					"delete it there, add " + bufsizCure + " to the end of line 1, after a space, and reboot"
			case strings.Index(word, "spidev.buf") > 0:
				return fmt.Sprintf("%s has %s, all as one word", file, word), "write " + bufsizCure + " after a space and no comma, and reboot"
			default:
				return fmt.Sprintf("%s has %s, which is misspelt", file, word), "change that to " + bufsizCure + ", and reboot"
			}
		}
	}
	return "", ""
}
