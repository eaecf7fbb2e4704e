package browser

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/chromedp"
)

// sendTimecode sends ArtTimeCode at 25 frames a second, from 0, until the test ends.
func sendTimecode(s *studio, address string) {
	conn, err := net.Dial("udp", address)
	must(s.T, err)
	began := time.Now()
	go func() {
		defer func() { _ = conn.Close() }()
		for s.Context().Err() == nil {
			frame := int(time.Since(began) / (40 * time.Millisecond))
			_, _ = conn.Write(append([]byte("Art-Net\x00\x00\x97\x00\x0e\x00\x00"), byte(frame%25), byte(frame/25%60), byte(frame/1500), 0, 1))
			time.Sleep(time.Until(began.Add(time.Duration(frame+1) * 40 * time.Millisecond)))
		}
	}()
}

// chasingTimecode has a timeline and then a stack chase timecode, in a low window.
func chasingTimecode(s *studio) {
	free, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(s.T, err)
	address := free.LocalAddr().(*net.UDPAddr)
	must(s.T, free.Close())
	chased := rig + fmt.Sprintf(`
		timecode { from = "artnet", port = %d }
		dmx_in { protocol = "artnet", port = %[1]d, universe = 12345, "level" }`, address.Port)
	s.visit("about:blank")
	s.stop()
	must(s.T, os.WriteFile(filepath.Join(filepath.Dir(s.file), "rig.lua"), []byte(chased), 0o600))
	s.serve(s.T, "127.0.0.1:0")
	s.do(chromedp.EmulateViewport(1100, 600))
	s.visit(s.url)
	s.sees("#mode", "No timecode")
	sendTimecode(s, address.String())
	s.sees("#mode", "Chasing")

	const refused = `['#go', '#back', '#next', '#cues button', '#play', '#loop', '[aria-label=Speed]'].map($)`
	const paramInView = `$('#params input').getBoundingClientRect().bottom <= $('#desk-lists').getBoundingClientRect().bottom &&
		$('#desk').scrollHeight === $('#desk').clientHeight`
	s.until(refused + ".every((each) => each.disabled)")
	s.click("#ruler")
	s.sees("#toast", "Turn Chase off")
	s.until(paramInView)
	s.until("$('#cues').getBoundingClientRect().bottom <= $('#desk-lists').getBoundingClientRect().top && $('#cues').clientHeight > 30")
	s.sees("#readings", "universe 12345")
	s.until("[...document.querySelectorAll('.gauge:not(.metered) .name')].every((name) => name.scrollWidth <= name.clientWidth)")

	s.click("#chase")
	s.sees("#mode", "Playing")
	s.until(refused + ".every((each) => !each.disabled)")

	// A stack waits for GO while its show chases.
	s.click("#chase")
	s.write(`param { name = "glow", default = 1 }
		stack { look { name = "one" }, look { name = "two" } }
		layer { trigger = "flash", length = 1, shader = fx.solid {} }`)
	s.status("s.waiting && s.timecode.chasing")
	s.sees("#go.ready:enabled", "two")
	s.sees("#mode", "Chasing")
	s.until(paramInView)
}
