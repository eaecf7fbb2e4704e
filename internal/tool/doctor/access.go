package doctor

import (
	"slices"
	"strings"
)

// owner is a file's user and group, in decimal as /proc and /etc give them.
type owner struct{ user, group string }

// entry returns the line of /etc/passwd or /etc/group with an id, as at least four fields.
func (s *system) entry(file, id string) ([]string, bool) {
	for line := range strings.Lines(s.text(file)) {
		if fields := strings.Split(strings.TrimSpace(line), ":"); len(fields) >= 4 && fields[2] == id {
			return fields, true
		}
	}
	return []string{id, "", id, ""}, false
}

// checkAccess judges by the device's mode, since doctor opens no device.
func (s *system) checkAccess(b bus) verdict {
	info, err := s.stat(b.device())
	if err != nil {
		return Skipped.because("there is no device yet")
	}
	// Each of these lists the real id, and then the effective one.
	users := strings.Fields(s.field("/proc/self/status", "Uid"))
	groups := strings.Fields(s.field("/proc/self/status", "Gid"))
	own, known := info.Sys().(owner)
	if !known {
		own, known = ownerOf(info)
	}
	if !known || len(users) < 2 || len(groups) < 2 {
		return Skipped.because("who may use it is not known")
	}
	user, listed := s.entry("/etc/passwd", users[1])
	group, _ := s.entry("/etc/group", own.group)
	const readWrite = 6
	mode := info.Mode().Perm()
	mine := mode
	if users[1] == own.user {
		mine >>= 6
	} else if groups[1] == own.group || slices.Contains(strings.Fields(s.field("/proc/self/status", "Groups")), own.group) {
		mine >>= 3
	}
	name := user[0]
	if !listed {
		name = "user " + name
	}
	switch {
	case users[1] == "0" || mine&readWrite == readWrite:
		return Passed.because("%s may use it", name)
	case mode>>3&readWrite != readWrite || own.group == "0" || users[1] == own.user:
		return Failed.because("%s may not use it: its mode is %#o, and its group is %s", name, uint32(mode), group[0]).
			so(`put SUBSYSTEM=="spidev", GROUP="spi", MODE="0660" in /etc/udev/rules.d/90-spi.rules, run sudo groupadd -f spi && sudo usermod -aG spi $USER, and reboot`)
	case slices.Contains(strings.Split(group[3], ","), user[0]):
		return Failed.because("%s has joined the group %s since logging in", name, group[0]).so("log out and in again")
	case !listed:
		user[0] = "$USER"
	}
	return Failed.because("%s is not in the group %s", name, group[0]).so("run sudo usermod -aG %s %s, and log in again", group[0], user[0])
}
