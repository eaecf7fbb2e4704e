package schedule

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // for a system that has no zones of its own
)

var (
	zoneForm = regexp.MustCompile(`^[A-Z][\w+-]*(/[A-Z][\w+-]*)*$`) // the system's folder has other files too
	areas    = []string{"Europe", "America", "Asia", "Australia", "Africa", "Pacific", "Atlantic", "Indian", "Antarctica", "Arctic"}
	word     = regexp.MustCompile(`[a-z]+`)
)

// winterZones are in the database, but keep all year a time that most who write them keep only in winter.
var winterZones = map[string]string{"GMT": "Europe/London", "EST": "America/New_York", "MST": "America/Denver"}

// findZone returns nil for a name that is not in the time zone database.
func findZone(name string) *time.Location {
	if zone, err := time.LoadLocation(name); err == nil && name != "Local" && zoneForm.MatchString(name) {
		return zone
	}
	return nil
}

// zoneCure looks for the zone that was meant. Go cannot list its zones, so it tries likely names.
func zoneCure(name string) string {
	name = strings.ReplaceAll(plain(name), " ", "_")
	area, city, hasArea := strings.Cut(name, "/")
	if !hasArea {
		city = area
	}
	guesses := []string{strings.ToUpper(name), name}
	for _, area := range areas {
		guesses = append(guesses, area+"/"+city)
	}
	if hasArea && len(city) <= 20 {
		for _, slip := range slips(city) {
			guesses = append(guesses, area+"/"+slip)
		}
	}
	for i, guess := range guesses {
		if i > 0 {
			guess = word.ReplaceAllStringFunc(strings.ToLower(guess), func(w string) string { return strings.ToUpper(w[:1]) + w[1:] })
		}
		if findZone(guess) != nil {
			return fmt.Sprintf("did you mean '%s'?", guess)
		}
	}
	return `name the area and a large city, as in "Europe/London" or "America/New_York"; timedatectl list-timezones has them all`
}

// slips returns every word that is one letter's slip from another.
func slips(word string) (near []string) {
	for i := range len(word) + 1 {
		before, after := word[:i], word[i:]
		rest := after[min(1, len(after)):]
		near = append(near, before+rest)
		if len(after) > 1 {
			near = append(near, before+after[1:2]+after[:1]+after[2:])
		}
		for _, letter := range "abcdefghijklmnopqrstuvwxyz_" {
			near = append(near, before+string(letter)+after, before+string(letter)+rest)
		}
	}
	return near
}
