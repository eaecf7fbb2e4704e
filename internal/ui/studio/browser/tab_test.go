package browser

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/png"
	"testing"
	"time"
)

// The modifier bits of DevTools.
const (
	ctrl  = 2
	shift = 8
)

// tab is a page in a browser of its own, as far as storage goes.
type tab struct {
	*testing.T
	browser *chromium
	session string
}

// answer has the fields that these tests read from any call.
type answer struct {
	BrowserContextID, TargetID, SessionID string
	Data                                  []byte
	Result                                struct{ Value json.RawMessage }
}

// open runs a script before the page's own, and fails the test if the console has errors at its end.
func open(t *testing.T, browser *chromium, url, script string) *tab {
	root := &tab{t, browser, ""}
	own := root.do("Target.createBrowserContext", object{}).BrowserContextID
	target := root.do("Target.createTarget", object{"url": "about:blank", "browserContextId": own}).TargetID
	p := &tab{t, browser, root.do("Target.attachToTarget", object{"targetId": target, "flatten": true}).SessionID}
	t.Cleanup(func() {
		root.do("Target.disposeBrowserContext", object{"browserContextId": own})
		for _, complaint := range browser.complaints {
			t.Error("in the console:", complaint)
		}
		browser.complaints = nil
	})
	for _, domain := range []string{"Page", "Runtime", "Log"} {
		p.do(domain+".enable", object{})
	}
	p.resize(1200, 700)
	p.do("Page.addScriptToEvaluateOnNewDocument", object{"source": "const $ = (s) => document.querySelector(s);" + script})
	p.do("Page.navigate", object{"url": url})
	p.sees("#playing", "Live")
	return p
}

func (p *tab) do(method string, params object) (a answer) {
	p.Helper()
	result, err := p.browser.call(p.session, method, params)
	must(p.T, err)
	must(p.T, json.Unmarshal(result, &a))
	return a
}

func (p *tab) resize(width, height int) {
	p.do("Emulation.setDeviceMetricsOverride", object{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false})
}

// eval returns an expression's value as JSON, or nothing if it fails, as it may while the page loads.
func (p *tab) eval(expression string) []byte {
	var a answer
	result, _ := p.browser.call(p.session, "Runtime.evaluate", object{"expression": expression, "returnByValue": true, "awaitPromise": true})
	_ = json.Unmarshal(result, &a)
	return a.Result.Value
}

func (p *tab) wait(what string, done func() bool) {
	p.Helper()
	for end := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			p.Fatalf("never true: %s\nthe page: %s\nthe editor: %s", what, p.eval("document.body.innerText"), p.eval("$('#text').value"))
		}
	}
}

func (p *tab) until(condition string) {
	p.Helper()
	p.wait(condition, func() bool { return string(p.eval(condition)) == "true" })
}

// sees waits until an element is shown with a text in it.
func (p *tab) sees(selector, text string) {
	p.Helper()
	p.until(fmt.Sprintf("$(%q).checkVisibility() && ($(%[1]q).value || $(%[1]q).textContent).includes(%q)", selector, text))
}

// status waits for a condition on s, the server's status.
func (p *tab) status(condition string) {
	p.Helper()
	p.until("fetch('/api/status').then((r) => r.json()).then((s) => " + condition + ")")
}

// point returns a place that is some share of the way across an element, and half way down.
func (p *tab) point(selector string, across float64) (at struct{ X, Y float64 }) {
	p.Helper()
	p.until(fmt.Sprintf("$(%q).checkVisibility() && !$(%[1]q).disabled", selector))
	must(p.T, json.Unmarshal(p.eval(fmt.Sprintf("(r => ({x: r.x + r.width * %v, y: r.y + r.height / 2}))($(%q).getBoundingClientRect())", across, selector)), &at))
	return at
}

func (p *tab) mouse(kind string, x, y float64, modifiers int) {
	p.do("Input.dispatchMouseEvent", object{"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1, "modifiers": modifiers})
}

func (p *tab) drag(selector string, from, to float64, modifiers int) {
	p.Helper()
	a, b := p.point(selector, from), p.point(selector, to)
	p.mouse("mousePressed", a.X, a.Y, modifiers)
	p.mouse("mouseMoved", b.X, b.Y, modifiers)
	p.mouse("mouseReleased", b.X, b.Y, modifiers)
}

func (p *tab) click(selector string) {
	p.Helper()
	p.drag(selector, 0.5, 0.5, 0)
}

func (p *tab) press(key string, modifiers int) {
	text := map[string]string{"Enter": "\r", " ": " "}[key]
	p.do("Input.dispatchKeyEvent", object{"type": "keyDown", "key": key, "text": text, "modifiers": modifiers})
	p.do("Input.dispatchKeyEvent", object{"type": "keyUp", "key": key, "modifiers": modifiers})
}

// replace selects a text in the editor and types over it.
func (p *tab) replace(old, text string) {
	p.Helper()
	p.sees("#text", old)
	p.eval(fmt.Sprintf("{ const t = $('#text'), at = t.value.indexOf(%q); t.focus(); t.setSelectionRange(at, at + %d) }", old, len(old)))
	p.do("Input.insertText", object{"text": text})
}

// glows waits until the middle of the view, as it is on the screen, is red, green, blue or black.
func (p *tab) glows(colour string) {
	p.Helper()
	want := map[string][3]bool{"red": {0: true}, "green": {1: true}, "blue": {2: true}}[colour]
	p.wait("the view is "+colour, func() bool {
		at := p.point("#leds", 0.5)
		picture, err := png.Decode(bytes.NewReader(p.do("Page.captureScreenshot", object{"optimizeForSpeed": true}).Data))
		must(p.T, err)
		r, g, b, _ := picture.At(int(at.X), int(at.Y)).RGBA()
		return want == [3]bool{r > 0x8000, g > 0x8000, b > 0x8000}
	})
}
