package inputs

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"golang.org/x/sys/unix"
	"periph.io/x/conn/v3/driver/driverreg"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/host/v3/gpioioctl"
)

var pulls = map[string]gpio.Pull{"up": gpio.PullUp, "down": gpio.PullDown, "none": gpio.Float}

// openPin goes by the character devices alone. periph's memory map is at the wrong address on a Pi 5.
func openPin(contact wiring.Contact) (pin, error) {
	// periph looks for chips only once, and does not say why one failed. At boot, udev may not be done with them.
	devices, _ := filepath.Glob("/dev/gpiochip*")
	if len(devices) == 0 {
		return nil, errNoPin
	}
	for _, device := range devices {
		file, err := os.Open(device)
		if err != nil {
			return nil, err
		}
		_ = file.Close() // nothing was written
	}
	if err := findChips(); err != nil {
		return nil, err
	}
	line := findLine(contact.Pin)
	if line == nil {
		return nil, errNoPin
	} else if err := line.In(pulls[contact.Pull], gpio.BothEdges); err != nil {
		line.Close()
		return nil, err
	}
	return line, nil
}

var findChips = sync.OnceValue(func() error {
	// Where one chip has two names, as on Raspberry Pi OS, periph 3.8.5 closes standard input with the second.
	if saved, err := unix.FcntlInt(0, unix.F_DUPFD_CLOEXEC, 3); err == nil {
		defer func() {
			if lowest, err := unix.Dup(saved); err == nil && lowest != 0 {
				_ = unix.Close(lowest) // it was not needed
			}
			_ = unix.Close(saved)
		}()
	}
	_, err := driverreg.Init()
	return err
})

// findLine counts along a Pi's header chip, since kernels differ in what they call its lines: GPIO 4 may be GPIO_GCLK.
func findLine(number int) *gpioioctl.GPIOLine {
	for _, chip := range gpioioctl.Chips {
		label := chip.Label()
		if (strings.HasPrefix(label, "pinctrl-bcm2") || label == "pinctrl-rp1") && number < len(chip.Lines()) {
			return chip.ByNumber(number)
		} else if line := chip.ByName(fmt.Sprint("GPIO", number)); line != nil {
			return line
		}
	}
	return nil
}
