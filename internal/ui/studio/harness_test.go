package studio

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/coder/websocket"
	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/ui/studio/folder"
)

const twoLEDs = `fixture { name = "bar", layout = strip(2), skip = { 2 } }`

func solid(colour string) string { return "layer { shader = function() return " + colour + " end }\n" }

// bench is a real server and player, on loopback. It is the player's display.
type bench struct {
	testing.TB
	*Server
	dir    string
	frames atomic.Int64
	end    func() (notes []string)
}

func (*bench) Log(string)                                         {}
func (*bench) Fault(string)                                       {}
func (b *bench) Show(*engine.Rig, *engine.Picture, player.Status) { b.frames.Add(1) }

// start takes names and texts by turns. With none, it plays the demo.
func start(t testing.TB, files ...string) *bench {
	b, remote, source := &bench{TB: t, dir: t.TempDir()}, player.NewRemote(), loader.Source{}
	for ; len(files) > 0; files = files[2:] {
		source.Show = b.dir
		b.write(files[0], files[1])
	}
	var err error
	b.Server, err = Listen(remote, Options{Address: "127.0.0.1:0", Page: fstest.MapFS{"index.html": {Data: []byte("page")}, "a.js": {}}})
	b.must(err)
	source, _, err = b.Open(source)
	b.must(err)
	b.Serve(func(line string) { t.Error(line) })
	ctx, cancel := context.WithCancel(context.Background())
	played := make(chan error)
	go func() {
		played <- player.Play(ctx, player.Options{Source: source, For: math.Inf(1), Display: b, Remote: remote, Stay: true})
	}()
	b.end = sync.OnceValue(func() []string {
		cancel()
		b.must(<-played)
		return b.Close()
	})
	t.Cleanup(func() { b.end() })
	b.until("it plays", func() bool { return b.frames.Load() > 0 })
	return b
}

func (b *bench) must(err error) {
	if b.Helper(); err != nil {
		b.Fatal(err)
	}
}

func (b *bench) write(name, text string) {
	b.must(os.WriteFile(filepath.Join(b.dir, name), []byte(text), 0o600))
}

func (b *bench) until(what string, done func() bool) {
	b.Helper()
	for deadline := time.Now().Add(20 * time.Second); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatalf("it is never so that %s", what)
		}
	}
}

// call sends "METHOD PATH", and expects a status.
func (b *bench) call(route, body string, want int) string {
	b.Helper()
	method, path, _ := strings.Cut(route, " /")
	request, err := http.NewRequest(method, b.URL()+path, strings.NewReader(body))
	b.must(err)
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	b.must(err)
	data, err := io.ReadAll(response.Body)
	b.must(err)
	b.must(response.Body.Close())
	if response.StatusCode != want {
		b.Fatalf("%s %.60s: %d %s, want %d", route, body, response.StatusCode, data, want)
	}
	return string(data)
}

// expect is call for an answer that has some pieces in it.
func (b *bench) expect(route, body string, want int, pieces ...string) {
	b.Helper()
	got := b.call(route, body, want)
	for _, piece := range pieces {
		if !strings.Contains(got, piece) {
			b.Errorf("%s %.60s: %s lacks %s", route, body, got, piece)
		}
	}
}

func get[T any](b *bench, path string) (body T) {
	b.Helper()
	b.must(json.Unmarshal([]byte(b.call("GET "+path, "", 200)), &body))
	return body
}

func (b *bench) await(what string, done func(Status) bool) {
	b.Helper()
	b.until(what, func() bool { return done(get[Status](b, "/api/status")) })
}

// edit returns the body of a change from a file's present version.
func (b *bench) edit(name, text string) string {
	data, err := json.Marshal(editBody{Text: &text, Base: new(get[folder.File](b, "/api/files/"+name).Version)})
	b.must(err)
	return string(data)
}

func (b *bench) view() *websocket.Conn {
	conn, _, err := websocket.Dial(b.Context(), b.URL()+"api/live", nil)
	b.must(err)
	conn.SetReadLimit(-1)
	b.Cleanup(func() { _ = conn.CloseNow() })
	return conn
}

// see reads until a message of a kind has a piece in it, and returns that.
func (b *bench) see(conn *websocket.Conn, kind websocket.MessageType, piece string) string {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.Context(), 20*time.Second)
	defer cancel()
	for {
		got, data, err := conn.Read(ctx)
		b.must(err)
		if got == kind && (kind == websocket.MessageText && strings.Contains(string(data), piece) || strings.HasSuffix(string(data), piece)) {
			return string(data)
		}
	}
}
