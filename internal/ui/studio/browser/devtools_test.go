package browser

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
)

// patience bounds a wait that has failed. No test depends on how long anything takes.
const patience = 40 * time.Second

// object is the parameters of a DevTools call, which differ from one method to the next.
type object = map[string]any

type message struct {
	ID     int
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  json.RawMessage
}

// chromium is a DevTools client for one goroutine: events are read while a call waits for its answer.
type chromium struct {
	socket     *websocket.Conn
	calls      int
	complaints []string
}

const noChromium = "the studio's page is not tested, as there is no Chromium; install it, or name it in LEDSEQ_CHROMIUM"

func findChromium() string {
	for _, name := range []string{os.Getenv("LEDSEQ_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// start runs a program until stop or the end of the test, and returns the first match in what it prints.
func start(t *testing.T, pattern, program string, args ...string) (match string, stop func()) {
	t.Helper()
	reader, writer, err := os.Pipe()
	must(t, err)
	command := exec.Command(program, args...)
	command.Stderr = writer
	must(t, command.Start())
	must(t, writer.Close())
	stop = sync.OnceFunc(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
		_ = reader.Close()
	})
	t.Cleanup(stop)
	defer time.AfterFunc(patience, stop).Stop()
	said, wanted := "", regexp.MustCompile(pattern)
	for lines := bufio.NewScanner(reader); lines.Scan(); said += lines.Text() + "\n" {
		match = wanted.FindString(lines.Text())
		if match != "" {
			go func() { _, _ = io.Copy(io.Discard, reader) }()
			return match, stop
		}
	}
	t.Fatalf("%s gave no address:\n%s", program, said)
	return "", nil
}

func launch(t *testing.T, program string) *chromium {
	profile, err := os.MkdirTemp("", "ledseq-chromium")
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(profile) }) // not TempDir, which fails if a dying child still writes
	args := []string{
		"--headless", "--remote-debugging-port=0", "--user-data-dir=" + profile, "--enable-unsafe-swiftshader",
		"--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--disable-quic", "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	address, _ := start(t, `ws://\S+`, program, append(args, "about:blank")...)
	socket, _, err := websocket.Dial(t.Context(), address, nil)
	must(t, err)
	socket.SetReadLimit(-1)
	c := &chromium{socket: socket}
	t.Cleanup(func() {
		_, _ = c.call("", "Browser.close", nil)
		_ = socket.CloseNow()
	})
	return c
}

// complaint matches the events that are errors in the console. A refused request is none: the page expects those.
var complaint = regexp.MustCompile(`^Runtime.exceptionThrown|^Runtime.consoleAPICalled|^Log.entryAdded.*"level":"error"`)
var expected = regexp.MustCompile(`"source":"network".*(/api/)`)

func (c *chromium) call(session, method string, params object) (json.RawMessage, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	c.calls++
	request := object{"id": c.calls, "method": method, "params": params}
	if session != "" {
		request["sessionId"] = session
	}
	err := wsjson.Write(ctx, c.socket, request)
	for err == nil {
		var m message
		err = wsjson.Read(ctx, c.socket, &m)
		if m.ID == c.calls && m.Error == nil {
			return m.Result, err
		} else if m.ID == c.calls {
			err = fmt.Errorf("%s", m.Error)
		}
		if event := m.Method + string(m.Params); complaint.MatchString(event) && !expected.MatchString(event) {
			c.complaints = append(c.complaints, event)
		}
	}
	return nil, fmt.Errorf("%s: %w", method, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
