// Package hostname checks a host's name, and words the failure to look it up, alike for every place that takes one.
package hostname

import (
	"errors"
	"fmt"
	"net"
	"regexp"
	"strings"
)

var pattern = regexp.MustCompile(`^([\w-]+\.)*[\w-]*[A-Za-z][\w-]*\.?$`)

// IsValid reports whether a text has the form of a host's name. It requires a letter in the last label, so that a
// mistyped address such as 192.168.1 is not taken for a name.
func IsValid(name string) bool { return pattern.MatchString(name) }

// Fault returns what to tell the user if err comes from looking a name up, and otherwise nil. The message says "its
// name", so the caller must say which host is meant.
func Fault(err error) error {
	lookup, ok := errors.AsType[*net.DNSError](err)
	if !ok {
		return nil
	}
	name := strings.ToLower(strings.TrimSuffix(lookup.Name, "."))
	if strings.HasSuffix(name, ".local") && lookup.IsNotFound {
		return errors.New("no device answers to its name; check that it is on and on this network, or give its IP address")
	}
	return fmt.Errorf("its name cannot be looked up (%s)", lookup.Err)
}
