package homeassistant

import (
	"cmp"
	"math"
)

// minStep is the least that Home Assistant accepts for a number.
const minStep = 0.001

// discovery is the message that declares the device. Home Assistant refuses the whole of it for one unknown key in it or
// in its device or origin, but passes over an unknown key of an entity.
type discovery struct {
	Device       deviceInfo        `json:"device"`
	Origin       origin            `json:"origin"`
	Availability []availability    `json:"availability"` // of the entities that have none of their own
	Entities     map[string]entity `json:"components"`
}

type deviceInfo struct {
	Identifiers []string `json:"identifiers"`
	Name        string   `json:"name"`
	Model       string   `json:"model"`
	Version     string   `json:"sw_version"`
}

type origin struct {
	Name    string `json:"name"`
	Version string `json:"sw_version"`
}

type availability struct {
	Topic    string `json:"topic"`
	Template string `json:"value_template,omitempty"`
}

// entity has the keys of every platform that is used. One with nothing but its Platform tells Home Assistant to remove it.
type entity struct {
	Platform string `json:"platform"`
	*settings
}

type settings struct {
	UniqueID         string         `json:"unique_id"`
	Name             *string        `json:"name"` // nil for the entity that takes the device's name
	Icon             string         `json:"icon,omitempty"`
	Category         string         `json:"entity_category,omitempty"`
	StateTopic       string         `json:"state_topic,omitempty"`
	CommandTopic     string         `json:"command_topic,omitempty"`
	Availability     []availability `json:"availability,omitempty"`
	AvailabilityMode string         `json:"availability_mode,omitempty"`

	*lightSettings
	*numberSettings
	Options     []string `json:"options,omitempty"`
	DeviceClass string   `json:"device_class,omitempty"`
	StateClass  string   `json:"state_class,omitempty"`
	Unit        string   `json:"unit_of_measurement,omitempty"`

	Control *control `json:"ledseq,omitempty"` // for ledseq to read back after a restart
}

type lightSettings struct {
	Schema      string   `json:"schema"`
	Brightness  bool     `json:"brightness"`
	ColourModes []string `json:"supported_color_modes"`
	Flash       bool     `json:"flash"`
	Transition  bool     `json:"transition"`
	Effect      bool     `json:"effect"`
	Effects     []string `json:"effect_list,omitempty"`
}

type numberSettings struct {
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
	Step float64 `json:"step"`
	Mode string  `json:"mode"`
}

// newEntity returns an entity with the topics that its platform has.
func (d *Device) newEntity(platform, key, name string) entity {
	e := entity{platform, &settings{UniqueID: d.id + ":" + key, Name: &name}}
	if platform != "button" {
		e.StateTopic = d.Topics.Entity(key)
	}
	if platform != "sensor" && platform != "binary_sensor" {
		e.CommandTopic = d.Topics.EntityCommand(key)
	}
	return e
}

// controlEntity returns the entity of a control, which is available while a show that has it plays.
func (d *Device) controlEntity(c control) entity {
	key := c.key()
	e := d.newEntity(kinds[c.Kind].platform, key, cmp.Or(kinds[c.Kind].title, textOf(c.Name)))
	e.Control = &c
	e.AvailabilityMode = "all"
	e.Availability = []availability{
		{Topic: d.Topics.Availability()},
		{Topic: d.Topics.active(), Template: "{{ 'online' if '" + key + "' in value_json else 'offline' }}"},
	}
	switch c.Kind {
	case number, volume:
		e.numberSettings = numberSettingsFor(c.Min, c.Max)
	case choice, cue:
		e.Options = labelsOf(c.Choices)
	case colourKind:
		e.lightSettings = &lightSettings{Schema: "json", Brightness: true, ColourModes: []string{"rgb"}}
		e.Category = "config" // so that to turn off a room's lights does not make it black
		e.Icon = "mdi:palette"
	case preset:
		e.Name = new("Preset " + *e.Name)
	}
	return e
}

// numberSettingsFor gives a range a slider of 100 to 1000 steps, each a power of ten. A range that is too narrow for a
// slider gets a box to type in.
func numberSettingsFor(low, high float64) *numberSettings {
	const slack = 1e-9 // so that rounding does not take a range of 1 for less
	exponent := math.Floor(math.Log10(high/100-low/100) + slack)
	s := &numberSettings{Min: low, Max: high, Step: minStep, Mode: "slider"}
	if exponent > math.Log10(minStep) {
		s.Step = math.Pow10(int(exponent))
	}
	if high-low < 10*minStep {
		s.Mode = "box"
	}
	return s
}
