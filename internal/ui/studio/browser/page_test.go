package browser

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

const markup = "<b><img>bold</b>"

// The middle LED of three is in the middle of the view.
const rig = `fixture { name = "bar", layout = strip(3) }`

const show = `show { title = "` + markup + `", length = 4000, fps = 20 }
local glow = param { name = "` + markup + `", default = 1 }
cue { name = "` + markup + `", at = 1000, hold = true }
layer { name = "` + markup + `",
  clip { length = 1000, shader = function() return glow(), 0, 0 end },
  clip { length = 3000, shader = function() return 0, 0, 1 end },
}
layer { trigger = "flash", clip { length = 500, shader = function() return 0, 1, 0 end } }
`

const noWebGL = `const get = HTMLCanvasElement.prototype.getContext;
	HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? get.call(this, kind) : null };`

// studio is a running binary, and a tab that shows it.
type studio struct {
	*tab
	binary, file, url string
	stop              func()
}

func (s *studio) serve(t *testing.T, address string) {
	s.url, s.stop = start(t, `http://[\d.:]+`, s.binary, "studio", s.file, "--listen", address, "--sink", "no-such-sink")
}

func (s *studio) write(text string) { must(s.T, os.WriteFile(s.file, []byte(text), 0o600)) }

func (s *studio) onDisk(suffix, text string) {
	s.Helper()
	s.wait("the disk has "+text, func() bool {
		data, _ := os.ReadFile(s.file + suffix)
		return strings.Contains(string(data), text)
	})
}

// TestMain skips in a way that shows. For a list of packages, go test drops what a passing one prints,
// but marks one that ran nothing, and the terminal can still be told why.
func TestMain(m *testing.M) {
	flag.Parse()
	if findChromium() == "" && os.Getenv("CI") == "" {
		notice := os.Stdout
		if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
			notice = terminal
		}
		fmt.Fprintln(notice, "skipped:", noChromium)
		if err := flag.Set("test.run", "^$"); err != nil {
			panic(err)
		}
	}
	m.Run()
}

func TestPage(t *testing.T) {
	program := findChromium()
	if program == "" {
		t.Fatal(noChromium)
	}
	binary := filepath.Join(t.TempDir(), "ledseq.exe")
	if out, err := exec.Command("go", "build", "-o", binary, "../../../../cmd/ledseq").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	browser := launch(t, program)
	t.Run("writing", func(t *testing.T) { writing(&house{tab: &tab{T: t, browser: browser}, binary: binary}) })
	const anyWebGL = "WebGL2RenderingContext.prototype.getExtension = () => null;" // hides that it is software
	for _, test := range []struct {
		name, script string
		run          func(*studio)
	}{
		{"operating", anyWebGL, operating}, {"editing", "", editing}, {"conflicts", noWebGL, conflicts},
		{"restart", noWebGL, restart}, {"phone", noWebGL, phone}, {"token", noWebGL, behindAToken},
		{"music", noWebGL, music}, {"beats", noWebGL, beats}, {"paths", noWebGL, paths}, {"warnings", noWebGL, warnings},
		{"standby", noWebGL, standbyThenGo}, {"lock", noWebGL, locking}, {"blind", noWebGL, editingBlind},
		{"effects", noWebGL, effectsByKeyboard}, {"accidents", noWebGL + recordCommands, accidents},
		{"effects of a layer", noWebGL, adjustingALayer}, {"timecode", noWebGL, chasingTimecode},
	} {
		t.Run(test.name, func(t *testing.T) {
			folder := t.TempDir()
			s := &studio{binary: binary, file: filepath.Join(folder, "show.lua")}
			must(t, os.WriteFile(s.file, []byte(show), 0o600))
			must(t, os.WriteFile(filepath.Join(folder, "rig.lua"), []byte(rig), 0o600))
			s.serve(t, "127.0.0.1:0")
			s.tab = open(browser, t, s.url, test.script)
			test.run(s)
		})
	}
	for name, run := range map[string]func(*house){"night": aNight, "schedule": changingTheSchedule, "stack": aStackUnderRun, "setting up": settingUp, "effects on a phone": effectsAndPresets} {
		t.Run(name, func(t *testing.T) { run(&house{tab: &tab{T: t, browser: browser}, binary: binary}) })
	}
}

func operating(s *studio) {
	for _, selector := range []string{"#title", "#go", "#cues", "#params", "#heads", "#readings", "#paint"} {
		s.sees(selector, markup)
	}
	s.until("!$('b > img')")
	s.glows("red")
	s.click("#leds")
	s.sees("#probe", "bar · 2 of 3 · #ff0000")
	s.drag("#params input", 0.9, 0.01, 0)
	s.glows("black")

	s.drag("#ruler", 0.1, 0.5, 0)
	s.status("s.time > 1980 && s.time < 2100")
	s.glows("blue")
	s.run("fetch('/api/seek', {method: 'POST', headers: {'Content-Type': 'application/json'}, body: '{\"value\": 999.9}'})")
	s.sees("#mode", "Holding")
	s.click("#go")
	s.status("!s.waiting && s.time > 1000")

	s.click("#blackout")
	s.status("s.blackout")
	s.press("p", 0)
	s.status("s.paused")
	s.press(" ", 0) // GO, though Blackout has the focus
	s.status("!s.paused && s.blackout")
	s.press("b", 0)
	s.press("1", 0)
	s.glows("green")
	s.click(".head .mute")
	s.glows("blue")

	s.drag("#ruler", 0.5, 0.75, shift)
	s.status("s.loop_range.map((t) => Math.round(t / 100)).join() === '20,30'")
	s.clickLane(".head:last-child", 0.6)
	s.sees("#caret", "Line 6,")
}

func editing(s *studio) {
	s.replace("glow(), 0, 0", "glow(), 0, 0 +")
	s.sees("#numbers .fault", "5")
	s.sees("#faults", "show.lua:5")
	s.sees("#playing", "Not live")
	s.glows("red")
	s.replace("glow(), 0, 0 +", "0, 1, 0")
	s.glows("green")
	s.until("!$('.fault') && $('#playing').textContent === 'Live'")
	s.sees("#saved", "Unsaved")
	s.onDisk("", "glow(), 0, 0")
	s.press("s", ctrl)
	s.sees("#saved", "Saved")
	s.onDisk("", "1000, shader = function() return 0, 1, 0")

	s.replace("cue {", "do")
	s.press("Enter", 0)
	s.press("Tab", 0)
	s.press("/", ctrl)
	s.sees("#text", "do\n     -- name")
	for range 4 {
		s.press("z", ctrl)
	}
	s.sees("#text", "\ncue { name")
	s.sees("#saved", "Saved")
	s.press("Z", ctrl|shift)
	s.sees("#text", "\ndo name")
}

func conflicts(s *studio) {
	s.write(show + "-- first\n")
	s.replace("-- first", "-- mine")
	s.until("$('#saved').textContent === 'Unsaved' && $('#playing').textContent === 'Live'")
	s.write(show + "-- second\n")
	s.sees("#side-theirs", "-- second")
	s.sees("#side-mine", "-- mine")
	s.click("#keep-mine")
	s.onDisk("", "-- mine")
	s.onDisk(".1.bak", "-- second")

	s.replace("-- mine", "-- here")
	other := open(s.browser, s.T, s.url, "")
	other.replace("-- here", "-- there")
	s.sees("#side-theirs", "-- there")
	s.click("#take-theirs")
	s.sees("#text", "-- there")
	s.click("#text")
	s.press("z", ctrl)
	other.sees("#side-theirs", "-- here")
}

func restart(s *studio) {
	s.replace("glow(), 0, 0", "0, 1, 0")
	s.glows("green")
	s.stop()
	s.sees("#offline", "Disconnected")
	s.replace("return 0, 1, 0", "return 0, 0, 0.9")
	s.serve(s.T, strings.TrimPrefix(s.url, "http://"))
	s.glows("blue")
	s.until("$('#offline').hidden && $('#playing').textContent === 'Live'")

	// With the page away as well, only the browser's store has the edit.
	s.visit("about:blank")
	s.stop()
	s.serve(s.T, strings.TrimPrefix(s.url, "http://"))
	s.visit(s.url + "/?again")
	s.sees("#side-mine", "0, 0, 0.9")
	s.glows("red")
	s.click("#keep-mine")
	s.glows("blue")
}

func phone(s *studio) {
	s.do(chromedp.EmulateViewport(390, 844, chromedp.EmulateTouch))
	s.sees("#go", markup)
	s.until("document.documentElement.scrollWidth <= innerWidth && $('#go').getBoundingClientRect().top < 100")
	at := s.point("#go", 0.5)
	s.do(chromedp.TapXY(at.X, at.Y))
	s.status("s.time >= 1000")
}

// behindAToken also has the controls and health that the other show lacks.
func behindAToken(s *studio) {
	const token = "open-sesame-0123456789"
	s.visit("about:blank")
	s.stop()
	must(s.T, os.WriteFile(filepath.Join(filepath.Dir(s.file), "rig.lua"),
		[]byte(`fixture { layout = strip(3), part = "NOM67S13IC", supply = supply { name = "psu", amps = 0.03 } }`), 0o600))
	s.write(`local lit, mood, count = param { name = "lit", default = true }, param { name = "mood", choices = { "red", "blue" } }, 0
		layer { opacity = lit, length = 4000, every = 4000, shader = function() count = count + 1; return rgb(mood()) end }`)
	url, _ := start(s.T, `http://[\d.:]+`, s.binary, "studio", s.file, "--listen", "127.0.0.1:0", "--token", token)
	s.visit(url + "/?token=" + token)
	s.glows("red")
	s.until("location.search === '' && document.cookie === ''")
	s.sees("#readings", "psu")
	s.sees("#readings", "assigns to 'count'")
	s.click("#params [role=group] button:last-child")
	s.glows("blue")
	s.click("#params button[aria-label=lit]")
	s.glows("black")
	s.status("s.params.lit === false && s.params.mood === 'blue'")
}
