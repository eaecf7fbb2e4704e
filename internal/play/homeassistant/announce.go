package homeassistant

import (
	"fmt"
	"slices"
	"time"
)

const (
	maxEffects  = 500
	maxUnlisted = 1000 // shows that are remembered
)

// platforms are those that the device uses.
var platforms = []string{"binary_sensor", "button", "light", "number", "select", "sensor", "switch"}

// revise works the entities out afresh.
func (d *Device) revise(view View) {
	controls := slices.DeleteFunc(controlsOf(view), func(c control) bool { return !d.Player.Allows(kinds[c.Kind].verb) })
	if view.ShowFile == "" {
		controls = nil
	}
	// A studio whose show has never loaded plays a stand-in, which says nothing of the show's controls.
	isStandIn := view.Programme == nil && view.Stale && len(controls) == 0
	if view.ShowFile != "" && !isStandIn {
		d.catalogue.learn(view.ShowFile, controls)
	}
	d.dropGoneShows(view)
	var keys []string
	for _, each := range controls {
		keys = append(keys, each.key())
	}
	if deleted := d.catalogue.trim(keys); deleted > 0 {
		d.Warn(fmt.Sprintf("Home Assistant is not given %d of the params, cues, triggers and presets, as there are too many; the plain topics have them all", deleted))
	}
	entities := d.fixedEntities(view)
	for key, each := range d.catalogue {
		entities[key] = d.controlEntity(each)
	}
	d.active = slices.DeleteFunc(append([]string{}, keys...), func(key string) bool { return entities[key].Platform == "" })
	if encode(entities) != encode(d.entities) {
		d.entities = entities
		d.revisions++
		d.isStale = true
	}
}

// dropGoneShows takes the controls from the shows that can no longer play, and deletes those that the rig no longer allows.
func (d *Device) dropGoneShows(view View) {
	shows := showsOf(view.Snapshot)
	programme := view.Programme
	isUnplanned := programme != nil && (programme.Slot == nil || programme.Override == "play")
	if isUnplanned && !slices.Contains(shows, programme.Show) && len(d.unlisted) < maxUnlisted {
		d.unlisted[programme.Show] = true
	}
	mayPlayAny := programme != nil && len(shows) == 0 // as a follower may
	d.catalogue.drop(func(key, show string) bool {
		mayPlay := mayPlayAny || show == view.ShowFile || d.unlisted[show] || slices.Contains(shows, show)
		return !mayPlay || !d.Player.Allows(kinds[d.catalogue[key].Kind].verb)
	})
}

// effects returns the names of the light's effects. The cues are those of the catalogue, which stay while a show is stopped.
func (d *Device) effects(view View) []string {
	names := d.catalogue[string(cue)].Choices
	if isScheduled(view.Snapshot) {
		names = showsOf(view.Snapshot)
		if !d.Player.Allows("play") {
			return nil
		}
	}
	return names[:min(len(names), maxEffects)]
}

// announce makes the next discovery message, and returns messages that clear the values of the entities that it removes.
// To leave an entity out does not remove it, so it is first listed once with nothing but its platform.
func (d *Device) announce() (cleared []Message) {
	message := discovery{
		Device:       deviceInfo{Identifiers: []string{d.id}, Name: d.Name, Model: "ledseq", Version: d.Version},
		Origin:       origin{Name: "ledseq", Version: d.Version},
		Availability: []availability{{Topic: d.Topics.Availability()}},
		Entities:     map[string]entity{},
	}
	for key, platform := range d.platforms {
		if _, stays := d.entities[key]; !stays {
			message.Entities[key] = entity{Platform: platform}
			cleared = append(cleared, Message{Topic: d.Topics.Entity(key)})
		}
	}
	clear(d.platforms)
	for key, each := range d.entities {
		message.Entities[key] = each
		d.platforms[key] = each.Platform
	}
	if d.announcedRevision != d.revisions {
		d.announcedRevision = d.revisions
		d.settledAt = time.Now().Add(settleTime)
	}
	d.announced = encode(message)
	d.announcedAt = time.Now()
	d.isStale = len(cleared) > 0
	return cleared
}
