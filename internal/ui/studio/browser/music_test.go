package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// music has a song that is loud from 6 s to its end at 8 s, in a show of 10 s, and a sink that is missing.
// The show loops, or on a slow machine it would pause at its end before the test pauses it.
func music(s *studio) {
	song := "RIFF\x24\x7d\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\xa0\x0f\x00\x00\xa0\x0f\x00\x00\x01\x00\x08\x00data\x00\x7d\x00\x00" +
		strings.Repeat("\x80", 6*4000) + strings.Repeat("\x00\xff", 4000)
	must(s.T, os.WriteFile(filepath.Join(filepath.Dir(s.file), "&amp;.wav"), []byte(song), 0o600))
	s.write(`show { audio = "&amp;.wav", length = 10, loop = true }
		layer { shader = function() return 1, 0, 0 end }`)
	s.sees("#song", "&amp;.wav")
	s.sees("#readings", "no-such-sink is not installed")
	s.sees("#alarm", "1 fault")

	// drawn waits until the song's lane is full, or not, at some shares of the way across.
	drawn := func(want map[float64]bool) {
		s.Helper()
		for across, full := range want {
			s.until(fmt.Sprintf("$('#lanes').getContext('2d').getImageData(%v * $('#lanes').width, 46, 1, 1).data[1] > 150 === %v", across, full))
		}
	}
	drawn(map[float64]bool{0.57: false, 0.63: true, 0.77: true, 0.83: false})
	s.click("#play")
	s.status("s.paused")
	s.drag("#ruler", 0.5, 0.999, 0)
	// The zoom is about the playhead, so the page must know where that has gone.
	s.until("$('#ruler').ariaValueNow === '10'")
	s.click("#zoom-in") // to 5..10 s
	drawn(map[float64]bool{0.17: false, 0.23: true, 0.57: true, 0.63: false})

	s.clickLane(".head", 0.5)
	s.sees("#caret", "Line 2,")

	s.write(show)
	s.until("$('#song').hidden && $('#alarm').textContent === ''")
}
