package homeassistant

import (
	"cmp"
	"strconv"
	"strings"
)

// scheduleButtons are the buttons that choose among a schedule's shows. Each one's key is its verb.
var scheduleButtons = []struct{ verb, name, icon string }{
	{"skip", "Next show", "mdi:skip-next"},
	{"previous", "Previous show", "mdi:skip-previous"},
	{"resume", "Resume schedule", "mdi:calendar-clock"},
}

// fixedEntities returns those that belong to no show, by key.
func (d *Device) fixedEntities(view View) map[string]entity {
	entities := map[string]entity{}
	add := func(platform, key, name, icon string) entity {
		entities[key] = d.newEntity(platform, key, name)
		entities[key].Icon = icon
		return entities[key]
	}
	if d.light.isAllowed() {
		light := add("light", "light", "", "mdi:led-strip-variant")
		light.Name = nil
		light.StateTopic = d.Topics.Light()
		light.CommandTopic = d.Topics.LightCommand()
		effects := labelsOf(d.effects(view))
		light.lightSettings = &lightSettings{
			Schema: "json", Brightness: true, ColourModes: []string{"brightness"}, Transition: true, Effect: len(effects) > 0, Effects: effects,
		}
	}
	for _, each := range scheduleButtons {
		if isScheduled(view.Snapshot) && d.Player.Allows(each.verb) {
			add("button", each.verb, each.name, each.icon)
		}
	}
	if isScheduled(view.Snapshot) {
		add("binary_sensor", "schedule", "Schedule in charge", "mdi:calendar-check")
	}
	add("sensor", "show", "Show", "mdi:play-circle-outline")
	add("sensor", "health", "Health", "mdi:heart-pulse").Category = "diagnostic"
	problem := add("binary_sensor", "problem", "Problem", "")
	problem.Category = "diagnostic"
	problem.DeviceClass = "problem"
	rate := add("sensor", "fps", "Frame rate", "mdi:speedometer")
	rate.Category = "diagnostic"
	rate.StateClass = "measurement"
	rate.Unit = "fps"
	for supply := range view.Meters.Amps {
		current := add("sensor", currentKey(supply), currentName(supply), "")
		current.DeviceClass = "current"
		current.StateClass = "measurement"
		current.Unit = "A"
	}
	return entities
}

func currentKey(supply string) string {
	if supply == "" {
		return "current"
	}
	return "current_" + idOf(supply)
}

func currentName(supply string) string {
	return textOf(strings.TrimSpace("Estimated current " + supply))
}

// sensorValues returns the payloads of the sensors.
func (d *Device) sensorValues(view View) []Message {
	show := noValue
	if view.ShowFile != "" {
		show = textOf(view.Stage.Title)
	}
	values := []Message{
		{d.Topics.Entity("show"), show},
		{d.Topics.Entity("health"), textOf(cmp.Or(view.Problem, "OK"))},
		{d.Topics.Entity("problem"), onOrOff(view.Problem != "")},
		{d.Topics.Entity("fps"), strconv.FormatFloat(view.Meters.FPS, 'f', -1, 64)},
	}
	if isScheduled(view.Snapshot) {
		isHeldOff := view.Programme.Override == "play" || view.Programme.Override == "stop" || view.Locked
		values = append(values, Message{d.Topics.Entity("schedule"), onOrOff(!isHeldOff)})
	}
	for supply, amps := range view.Meters.Amps {
		values = append(values, Message{d.Topics.Entity(currentKey(supply)), strconv.FormatFloat(amps, 'f', -1, 64)})
	}
	return values
}
