package mqtt

import (
	"context"
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/persist"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/runner"
)

const (
	ms          = time.Millisecond
	base        = "ledseq/porch/"
	configTopic = "homeassistant/device/ledseq_porch/config"
	settle      = 3 * time.Second // for a change to reach Home Assistant, however soon after the last
	whiteLayer  = "show { fps = 20 } layer { shader = function() return 1, 1, 1 end }\n"
)

func rigWith(keys string) string {
	return `fixture { layout = strip(1) } mqtt { name = "porch", ` + keys + " }"
}

type frame struct {
	at  time.Time
	red float64
}

// house is a real player under a fake clock, with its files, its watcher, its display and its broker. The clock starts
// at midnight UTC.
type house struct {
	*testing.T
	*broker
	folder string
	login  Login
	saves  chan string
	mqtt   *MQTT
	poller player.Poller
	stop   func()

	mutex  sync.Mutex
	saved  []string
	frames []frame
	log    []string
}

// inHouse runs a test with files that are given as name, text, name, text.
func inHouse(t *testing.T, files []string, test func(*house)) {
	synctest.Test(t, func(t *testing.T) { test(newHouse(t, newBroker(), files)) })
}

func newHouse(t *testing.T, b *broker, files []string) *house {
	h := &house{T: t, broker: b, folder: t.TempDir(), saves: make(chan string), stop: func() {}}
	for pair := range slices.Chunk(append([]string{"rig.lua", rigWith(""), "show.lua", whiteLayer}, files...), 2) {
		h.write(pair[0], pair[1])
	}
	t.Cleanup(func() {
		h.stop()
		time.Sleep(time.Second) // for the timers that close sockets
	})
	return h
}

func (h *house) must(err error) {
	if h.Helper(); err != nil {
		h.Fatal(err)
	}
}

func (h *house) write(name, text string) string {
	path := filepath.Join(h.folder, name)
	h.must(os.WriteFile(path, []byte(text), 0o600))
	return path
}

func (h *house) save(name, text string) {
	h.saves <- h.write(name, text)
	h.wait(settle)
}

func (h *house) wait(span time.Duration) {
	time.Sleep(span)
	synctest.Wait()
}

// play starts, or starts again, as the verb of that name does.
func (h *house) play() { h.start("show.lua", false) }

func (h *house) run(name string) { h.start(name, true) }

func (h *house) start(name string, isDirected bool) {
	h.stop()
	ctx, cancel := context.WithCancel(context.Background())
	commands := make(chan player.Command, 64)
	h.poller = make(player.Poller)
	h.mqtt = New(Options{Commands: commands, Poller: h.poller, Log: h, Login: h.login, Folders: []string{h.folder}, Version: "1.2.3"})
	h.mqtt.dial = h.dial
	options := player.Options{For: math.Inf(1), Display: h, Commands: commands, Poller: h.poller, Watcher: h, Companions: []player.Companion{h.mqtt}}
	options.Source.Show = filepath.Join(h.folder, name)
	store := persist.Open(filepath.Join(h.folder, ".state"), options.Source.Show, h.Log)
	if isDirected {
		director, err := runner.New(ctx, runner.Options{Source: options.Source, Store: store, Watcher: h})
		h.must(err)
		options.Director = director
	}
	var played sync.WaitGroup
	played.Go(func() {
		if err := player.Play(ctx, options); err != nil {
			h.Error(err)
		}
	})
	h.stop = sync.OnceFunc(func() {
		cancel()
		played.Wait()
		h.mqtt.Close()
		store.Close()
	})
	h.wait(1500 * ms)
}

func (h *house) Track(string) {}
func (h *house) Forget()      {}
func (h *house) Retry()       {}

func (h *house) Wait(ctx context.Context) bool {
	select {
	case path := <-h.saves:
		h.saved = []string{path}
		return true
	case <-ctx.Done():
		return false
	}
}

func (h *house) Saved() []string { return h.saved }

func (h *house) Fault(line string) { h.Log(line) }

func (h *house) Log(line string) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.log = append(h.log, line)
}

func (h *house) logged() string {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return strings.Join(h.log, "\n")
}

func (h *house) Show(_ *engine.Rig, picture *engine.Picture, _ player.Status) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.frames = append(h.frames, frame{time.Now(), picture.R[0]})
}

func (h *house) framesSince(from time.Time) []frame {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(h.frames), func(f frame) bool { return f.at.Before(from) })
}

// send publishes under the player's topic, and waits for the state that follows.
func (h *house) send(topic, payload string) {
	h.publish(base+topic, payload, false)
	h.wait(500 * ms)
}

func (h *house) snapshot() *player.Snapshot {
	s, err := h.poller.Poll(context.Background())
	h.must(err)
	return s
}

func (h *house) service() player.Service { return h.mqtt.Services()[0] }

func (h *house) wantRed(want, within float64) {
	h.Helper()
	frames := h.framesSince(time.Time{})
	if got := frames[len(frames)-1].red; math.Abs(got-want) > within {
		h.Errorf("red is %g, want %g\n%s", got, want, h.logged())
	}
}

func (h *house) wantRetained(topic, want string) {
	h.Helper()
	if got := h.holds(base + topic); got != want {
		h.Errorf("%s holds %s, want %s", topic, got, want)
	}
}

func (h *house) wantIn(text, part string) {
	h.Helper()
	if !strings.Contains(text, part) {
		h.Errorf("%s is not in %s", part, text)
	}
}

func (h *house) entitiesIn(config string) map[string]map[string]any {
	h.Helper()
	var message struct{ Components map[string]map[string]any }
	h.must(json.Unmarshal([]byte(config), &message))
	return message.Components
}

func (h *house) entities() map[string]map[string]any { return h.entitiesIn(h.holds(configTopic)) }

// wantEntities checks the keys of all entities but the sensors.
func (h *house) wantEntities(want string) {
	h.Helper()
	entities := h.entities()
	maps.DeleteFunc(entities, func(_ string, e map[string]any) bool { return strings.HasSuffix(e["platform"].(string), "sensor") })
	if got := strings.Join(slices.Sorted(maps.Keys(entities)), " "); got != want {
		h.Errorf("the entities are %q, want %q", got, want)
	}
}

// removedSince lists the entities that Home Assistant has been told to remove.
func (h *house) removedSince(from time.Time) string {
	removed := map[string]bool{}
	for _, each := range h.since(from, configTopic) {
		for key, entity := range h.entitiesIn(each.payload) {
			if len(entity) == 1 {
				removed[key] = true
			}
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(removed)), " ")
}
