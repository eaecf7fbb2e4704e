package homeassistant

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"
	"weak"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/colour"
)

const (
	// discoveryGap is the least time between discovery messages. Home Assistant drops the rest of one when it comes to
	// an entity that it is still setting up from the one before.
	discoveryGap = 2 * time.Second
	// settleTime is how long the controls' values wait after a discovery message. Home Assistant takes in a new range or
	// list in the background, and meanwhile refuses a value that does not fit the old one.
	settleTime = 500 * time.Millisecond

	maxEntities = 20_000 // that are read back; a rig may have a supply for each fixture
)

// Options say which device to be.
type Options struct {
	Name    string // as the user wrote it
	Prefix  string // of Home Assistant's discovery topics
	Version string // of ledseq
	Topics  Topics
	Player  Player
	Warn    func(line string)
}

// Device keeps Home Assistant's entities in line with a player. Any goroutine may use it.
type Device struct {
	Options
	id    string
	light *Light
	lit   map[string]colour.RGB // what each colour param was when it was turned off, by key; only Set uses it

	mutex     sync.Mutex
	catalogue catalogue
	unlisted  map[string]bool // the shows that have played though no schedule names them
	source    source          // what entities and active were made from
	entities  map[string]entity
	active    []string // the keys of the playing show's controls
	revisions int      // counts the times that entities has changed

	announced         string            // the last discovery message
	announcedAt       time.Time         // when it changed
	announcedRevision int               // of the entities in it
	settledAt         time.Time         // when Home Assistant will have taken those in
	platforms         map[string]string // by key, of the entities that Home Assistant may have
	isStale           bool              // the message is to be made again
}

// source is all that the entities depend on. It does not keep a show in memory.
type source struct {
	timeline                        weak.Pointer[engine.Show]
	show                            string
	selected                        string // the show that a director wants, which may be a moment ahead or behind
	isScheduled                     bool
	shows, presets, supplies, verbs []string
}

var allVerbs = slices.Sorted(maps.Keys(command.Forms))

func (d *Device) sourceOf(view View) source {
	return source{
		timeline: weak.Make(view.Timeline), show: view.ShowFile, selected: cmp.Or(view.Programme, &player.Programme{}).Show,
		isScheduled: isScheduled(view.Snapshot), shows: showsOf(view.Snapshot), presets: view.Presets,
		supplies: slices.Sorted(maps.Keys(view.Meters.Amps)),
		verbs:    slices.DeleteFunc(slices.Clone(allVerbs), func(verb string) bool { return !d.Player.Allows(verb) }),
	}
}

func (s source) equal(other source) bool {
	return s.timeline == other.timeline && s.show == other.show && s.selected == other.selected && s.isScheduled == other.isScheduled &&
		slices.Equal(s.shows, other.shows) && slices.Equal(s.presets, other.presets) &&
		slices.Equal(s.supplies, other.supplies) && slices.Equal(s.verbs, other.verbs)
}

func isScheduled(s *player.Snapshot) bool { return s.Programme != nil && s.Programme.Scheduled }

// showsOf returns the shows that a director chooses among, or nil if there is none.
func showsOf(s *player.Snapshot) []string {
	if s.Programme == nil {
		return nil
	}
	return s.Programme.Shows
}

// NewDevice returns a device that has announced nothing.
func NewDevice(options Options, light *Light) *Device {
	return &Device{
		Options: options, id: "ledseq_" + idOf(options.Name), light: light, lit: map[string]colour.RGB{},
		catalogue: catalogue{}, unlisted: map[string]bool{}, platforms: map[string]string{},
	}
}

// DiscoveryTopic is where the device is declared.
func (d *Device) DiscoveryTopic() string { return d.Prefix + "/device/" + d.id + "/config" }

// StatusTopic is where Home Assistant says [Online] as it starts.
func (d *Device) StatusTopic() string { return d.Prefix + "/status" }

// ReadBack takes in the discovery message that a broker has retained, so that its entities are kept or else removed.
// Once the device has announced itself, its own catalogue is the newer.
func (d *Device) ReadBack(payload []byte) error {
	var retained struct {
		Entities map[string]struct {
			Platform string   `json:"platform"`
			Control  *control `json:"ledseq"`
		} `json:"components"`
	}
	if err := json.Unmarshal(payload, &retained); err != nil {
		return fmt.Errorf("the broker's discovery message cannot be read, and is replaced: %w", err)
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for key, each := range retained.Entities {
		if !keyPattern.MatchString(key) || !slices.Contains(platforms, each.Platform) || len(d.platforms) >= maxEntities {
			continue
		}
		d.platforms[key] = each.Platform
		_, isKnown := d.catalogue[key]
		if c := each.Control; c != nil && d.announcedAt.IsZero() && !isKnown && c.isValid() && c.key() == key {
			d.catalogue[key] = *c
		}
	}
	d.source = source{}
	d.isStale = true
	return nil
}

// Forget drops the controls of the shows that are not playing. It is for when the user has deleted the device or one of
// its entities, either of which makes Home Assistant clear the discovery topic and remove them all.
func (d *Device) Forget() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	clear(d.catalogue)
	d.source = source{}
	d.announcedAt = time.Now() // Home Assistant is given time to finish
	d.announced = ""
	d.isStale = true
}

// Messages returns what the broker should hold now. A topic that is left out should keep what it has.
func (d *Device) Messages(view View) (messages []Message) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if now := d.sourceOf(view); !now.equal(d.source) {
		d.source = now
		d.revise(view)
	}
	var cleared []Message
	if d.isStale && time.Since(d.announcedAt) >= discoveryGap {
		cleared = d.announce()
	}
	if d.announced == "" {
		return nil
	}
	messages = append([]Message{{d.DiscoveryTopic(), d.announced}}, cleared...)
	messages = append(messages, d.sensorValues(view)...)
	if d.announcedRevision != d.revisions || time.Now().Before(d.settledAt) {
		return messages
	}
	for _, key := range d.active {
		if value := d.catalogue[key].value(view); value != "" {
			messages = append(messages, Message{d.Topics.Entity(key), value})
		}
	}
	return append(messages, Message{d.Topics.active(), encode(d.active)})
}
