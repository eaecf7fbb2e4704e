package discover

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/hostname"
)

// maxTextBytes is how much of a name from the network is kept. A fixture's name may have 200, with what follows it.
const maxTextBytes = 128

// Kind is what a device is taken for.
type Kind string

// The kinds.
const (
	WLED      Kind = "wled"
	FPP       Kind = "fpp"
	ArtNet    Kind = "artnet"
	Follower  Kind = "ledseq"    // a ledseq that follows a leader
	MultiSync Kind = "multisync" // any other system that answers a ping
)

// Report is what was found. Every text in it is printable.
type Report struct {
	Devices  []Device `json:"devices"`  // by address
	Rig      string   `json:"rig"`      // Lua; "" if there are no devices
	Warnings []string `json:"warnings"` // what could not be asked or heard
}

// Device is one device, in however many ways it answered.
type Device struct {
	Kind      Kind       `json:"kind"`
	Name      string     `json:"name"`
	Address   netip.Addr `json:"address"`
	Host      string     `json:"host"` // what a rig should call it
	Model     string     `json:"model"`
	Version   string     `json:"version"`
	Via       []string   `json:"via"` // how it answered
	Pixels    int        `json:"pixels"`
	RGBW      bool       `json:"rgbw"`
	Matrix    *Matrix    `json:"matrix"`
	Channels  []Range    `json:"channels"`
	Universes []int      `json:"universes"`
	Notes     []string   `json:"notes"` // what its owner should know before playing

	heard *answers
}

// Matrix is the size of a WLED's matrix.
type Matrix struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// Range is a run of channels, counted from 1.
type Range struct {
	First int `json:"first"`
	Last  int `json:"last"`
}

func (s *survey) report() Report {
	var distinct []*answers
	for _, address := range slices.SortedFunc(maps.Keys(s.heard), netip.Addr.Compare) {
		a := s.heard[address]
		if a.kind() == "" {
			if host := s.hosts[address]; host != "" {
				s.warn("%s does not answer as a WLED, Falcon Player or Art-Net device does", host)
			}
			continue
		}
		if at := slices.IndexFunc(distinct, a.isSameDevice); at >= 0 {
			distinct[at].absorb(a)
		} else {
			distinct = append(distinct, a)
		}
	}
	owners := map[string]int{}
	for _, a := range distinct {
		owners[a.localName()]++
	}
	devices := []Device{}
	for _, a := range distinct {
		d := s.describe(a)
		switch name := a.localName(); {
		case len(s.hosts) > 0:
			d.Host = s.hosts[a.address]
		case name != "" && owners[name] > 1:
			d.Notes = append(d.Notes, "Another device is called "+name+" too, so it goes by its address.")
		case name != "":
			d.Host = name
		}
		devices = append(devices, d)
	}
	slices.Sort(s.warnings)
	return Report{Devices: devices, Rig: writeRig(devices), Warnings: append([]string{}, s.warnings...)}
}

// kind goes by the surest sign. Falcon Player offers WLED's service too, and both may answer as Art-Net nodes.
func (a *answers) kind() Kind {
	_, offersFPP := a.offers[fppService]
	_, offersWLED := a.offers[wledService]
	ping := cmp.Or(a.ping, &syncpacket.Ping{})
	isFollower := ping.Hardware == syncpacket.Ledseq
	switch {
	case offersFPP, ping.System.IsFPP() && !isFollower, a.info != nil && a.info.Brand == "FPP":
		return FPP
	case offersWLED, a.info != nil, ping.System == syncpacket.SystemWLED, a.reply != nil && strings.Contains(a.reply.Report, "WLED"):
		return WLED
	case isFollower && len(a.universes) == 0:
		return Follower
	case a.reply != nil:
		return ArtNet
	case a.ping != nil:
		return MultiSync
	}
	return ""
}

// isSameDevice reports whether two addresses are one device's, as when it has both a cable and Wi-Fi.
func (a *answers) isSameDevice(b *answers) bool {
	if a.info != nil && b.info != nil && a.info.MAC != "" {
		return *a.info == *b.info
	}
	if slices.Contains(a.aliases, b.address) || slices.Contains(b.aliases, a.address) {
		return a.ping == nil || b.ping == nil || a.ping.Hostname == b.ping.Hostname
	}
	return false
}

// absorb adds what was heard from another address of the same device.
func (a *answers) absorb(b *answers) {
	a.ping = cmp.Or(a.ping, b.ping)
	a.reply = cmp.Or(a.reply, b.reply)
	a.aliases = append(a.aliases, b.aliases...)
	if a.localName() == "" {
		maps.Copy(a.offers, b.offers)
	}
}

// localName returns a device's .local name, or "" if it has none that a rig can hold.
func (a *answers) localName() string {
	name := cmp.Or(a.offers[fppService].Host, a.offers[wledService].Host)
	if !mdns.IsLocal(name) || !hostname.IsValid(name) || len(name) > maxTextBytes {
		return ""
	}
	return name
}

func (s *survey) describe(a *answers) Device {
	d := Device{
		Kind: a.kind(), Address: a.address, Host: a.address.String(),
		Via: []string{}, Channels: []Range{}, Universes: append([]int{}, a.universes...), Notes: []string{}, heard: a,
	}
	if len(a.offers) > 0 {
		d.Via = append(d.Via, "mdns")
	}
	if a.ping != nil {
		d.Via = append(d.Via, "multisync")
		d.Name = clean(a.ping.Hostname)
		d.Model = clean(a.ping.Hardware)
		d.Version = clean(a.ping.Version)
		d.Channels = append(d.Channels, readRanges(a.ping.Ranges)...)
	}
	if a.reply != nil {
		d.Via = append(d.Via, "artnet")
		d.Name = cmp.Or(d.Name, clean(a.reply.ShortName))
	}
	if d.Kind == ArtNet {
		d.Model = clean(a.reply.LongName)
	}
	if a.info != nil {
		d.Via = append(d.Via, "http")
		d.Name = cmp.Or(clean(a.info.Name), d.Name)
		d.Version = cmp.Or(clean(a.info.Version), d.Version)
	}
	ownName := strings.TrimSuffix(a.localName(), ".local")
	if d.Name == "WLED" && ownName != "" { // every WLED is called that until it is named
		d.Name = ownName
	}
	d.Name = cmp.Or(d.Name, ownName, string(d.Kind))
	if d.Kind == WLED {
		d.describeWLED()
	}
	if !a.isDirect || !s.isInReach(a.address) {
		d.Notes = append(d.Notes, fmt.Sprintf("It is outside this subnet, or another machine answered for it. To ask it directly: ledseq discover %s", a.address))
	}
	return d
}

// clean returns a text from the network as it can be shown.
func clean(text string) string {
	text = fault.Printable(strings.TrimSpace(text))
	return strings.ToValidUTF8(text[:min(len(text), maxTextBytes)], "")
}

// readRanges reads a ping's channels, such as "0-455,512-1024". It returns none if they are out of order or otherwise
// wrong, or are what Falcon Player says while it has no outputs.
func readRanges(text string) (ranges []Range) {
	if text == "0-0" || text == "0-7" {
		return nil
	}
	next := 0
	for each := range strings.SplitSeq(text, ",") {
		from, to, _ := strings.Cut(each, "-")
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		if firstErr != nil || lastErr != nil || first < next || last < first || last >= wiring.MaxDDPChannel {
			return nil
		}
		ranges = append(ranges, Range{first + 1, last + 1})
		next = last + 1
	}
	return ranges
}
