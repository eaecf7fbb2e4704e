package homeassistant

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

const (
	maxIDLength = 40 // characters of a name that go into its id
	// maxTextLength is in characters. Home Assistant refuses a state of over 255, and a label may need a number after it.
	maxTextLength = 240
)

var (
	unsafeInID = regexp.MustCompile(`[^a-z0-9_]+`)
	keyPattern = regexp.MustCompile(`^[a-z0-9_-]{1,80}$`)
)

// idOf returns a form of a name that can stand in a topic, a template and a discovery id. It depends on that name alone,
// so it never changes. A name that had to be altered gets a hash after a hyphen, which no unaltered one has.
func idOf(name string) string {
	id := unsafeInID.ReplaceAllString(strings.ToLower(name), "_")
	id = id[:min(len(id), maxIDLength)]
	if id == name && id != "" {
		return id
	}
	sum := sha256.Sum256([]byte(name))
	return fmt.Sprintf("%s-%x", id, sum[:5])
}

// textOf returns a user's text as Home Assistant can take it for a state or a name. Text that it would read as no
// value at all is put in quotes.
func textOf(text string) string {
	text = fault.Printable(text)
	if characters := []rune(text); len(characters) > maxTextLength {
		text = string(characters[:maxTextLength-1]) + "…"
	}
	if slices.Contains([]string{"", "none", "unknown", "unavailable"}, strings.ToLower(strings.TrimSpace(text))) {
		return `"` + text + `"`
	}
	return text
}

// labelsOf returns a different label for each of some names, in their order. A name that needs no change is its own label.
func labelsOf(names []string) []string {
	labels := make([]string, len(names))
	taken := map[string]bool{}
	for at, name := range names {
		if textOf(name) == name && !taken[name] {
			labels[at] = name
			taken[name] = true
		}
	}
	for at, name := range names {
		if labels[at] != "" {
			continue
		}
		label := textOf(name)
		for number := at + 1; taken[label]; number++ {
			label = fmt.Sprintf("%s (%d)", textOf(name), number)
		}
		labels[at] = label
		taken[label] = true
	}
	return labels
}

// labelFor returns the label of one of some names, or false if it is not among them.
func labelFor(names []string, name string) (string, bool) {
	at := slices.Index(names, name)
	switch {
	case at < 0:
		return "", false
	case textOf(name) == name:
		return name, true
	}
	return labelsOf(names)[at], true
}
