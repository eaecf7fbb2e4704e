// Package discover finds the WLED, Falcon Player and Art-Net devices that answer, and writes a rig for them.
//
// It asks in three ways at once: by mDNS, by a MultiSync ping and by ArtPoll. Then it reads the settings of each
// WLED over HTTP. All that it hears is untrusted, so it sends nothing to an address that an answer holds.
package discover

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/protocol/artpoll"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/hostname"
)

// lookUpTime is how long the name of a host that is to be asked may take.
const lookUpTime = 5 * time.Second

// The services that are browsed for.
const (
	wledService = "_wled._tcp"
	fppService  = "_fppd._udp"
)

// Options say whom to ask.
type Options struct {
	Hosts     []string      // addresses or names to ask directly. With none, whole networks are asked.
	Interface string        // the name or an address of the one network to ask; "" for all
	Wait      time.Duration // for answers, before any WLED's settings are read
}

// ports has the ports that devices are asked at, which tests replace.
type ports struct{ mdns, sync, artNet, http uint16 }

var usualPorts = ports{mdns.Port, syncpacket.Port, packet.ArtNetPort, 80}

// survey is one run.
type survey struct {
	ports    ports
	networks []lan.Network
	hosts    map[netip.Addr]string // those to ask directly, as the user wrote them

	mutex    sync.Mutex
	heard    map[netip.Addr]*answers
	warnings []string
}

// Run asks, waits, and reports. It fails only if there is nobody to ask, or the context is cancelled.
func Run(ctx context.Context, options Options) (Report, error) { return run(ctx, options, usualPorts) }

func run(ctx context.Context, options Options, at ports) (Report, error) {
	s := &survey{ports: at, heard: map[netip.Addr]*answers{}}
	if len(options.Hosts) > 0 {
		s.lookUpHosts(ctx, options.Hosts)
	} else if err := s.chooseNetworks(options.Interface); err != nil {
		return Report{}, err
	}
	if len(s.hosts) > 0 || len(s.networks) > 0 {
		s.ask(ctx, options.Wait)
		s.readSettings(ctx)
	}
	if ctx.Err() != nil {
		return Report{}, ctx.Err()
	}
	return s.report(), nil
}

// lookUpHosts finds the hosts' addresses, and warns of those that cannot be asked.
func (s *survey) lookUpHosts(ctx context.Context, hosts []string) {
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	found := make([][]netip.Addr, len(hosts))
	failures := make([]error, len(hosts))
	var work sync.WaitGroup
	for at, host := range hosts {
		work.Go(func() { found[at], failures[at] = mdns.LookupNetIP(ctx, "ip4", host) })
	}
	work.Wait()
	s.hosts = map[netip.Addr]string{}
	for at, host := range hosts {
		if lookup := hostname.Fault(failures[at]); lookup != nil {
			s.warn("%s cannot be asked: %v", host, lookup)
		} else if failures[at] != nil {
			s.warn("%s cannot be asked: it has no IPv4 address", host)
		} else {
			s.hosts[found[at][0].Unmap()] = host
		}
	}
}

// chooseNetworks takes the network with some name or address, or for "" all that have IPv4.
func (s *survey) chooseNetworks(wanted string) error {
	all, _ := lan.Nearby() // with none, the error below says enough
	var names []string
	for _, each := range all {
		prefixes := each.IPv4()
		if len(prefixes) == 0 {
			continue
		}
		names = append(names, fmt.Sprintf("%s (%s)", each.Name, prefixes[0].Addr()))
		hasAddress := slices.ContainsFunc(prefixes, func(p netip.Prefix) bool { return p.Addr().String() == wanted })
		if wanted == "" || wanted == each.Name || hasAddress {
			s.networks = append(s.networks, each)
		}
	}
	switch {
	case len(names) == 0:
		return errors.New("this machine is on no network with IPv4 and multicast; connect it, or name the hosts to ask")
	case len(s.networks) == 0:
		return fmt.Errorf("there is no network %s to ask; choose among %s", fault.Quote(wanted), strings.Join(names, ", "))
	}
	return nil
}

// ask asks in every way, and gathers the answers for some time.
func (s *survey) ask(ctx context.Context, wait time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	// Falcon Player does not list an asker that gives no address, nor answer one that has its own host name.
	ping := syncpacket.Ping{Discover: true, System: syncpacket.SystemOther, Hostname: "ledseq discover"}
	var work sync.WaitGroup
	work.Go(func() { s.browse(ctx) })
	work.Go(func() {
		s.poll(ctx, poll{name: "MultiSync", question: ping.Encode(), port: s.ports.sync, group: syncpacket.Group.Addr(), hear: s.hearPing})
	})
	work.Go(func() {
		s.poll(ctx, poll{name: "Art-Net", question: artpoll.Poll(), port: s.ports.artNet, hear: s.hearPollReply})
	})
	work.Wait()
}

func (s *survey) browse(ctx context.Context) {
	var hosts []netip.AddrPort
	for address := range s.hosts {
		hosts = append(hosts, netip.AddrPortFrom(address, s.ports.mdns))
	}
	if err := mdns.Browse(ctx, s.networks, hosts, []string{wledService, fppService}, s.hearOffer); err != nil {
		s.warn("nothing was asked by mDNS: %v", err)
	}
}

// warn adds a warning, unless there is one like it. Any goroutine may call it.
func (s *survey) warn(format string, values ...any) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if line := fault.Printable(fmt.Sprintf(format, values...)); !slices.Contains(s.warnings, line) {
		s.warnings = append(s.warnings, line)
	}
}

// isInReach reports whether an address is one of the hosts, or within a subnet that is asked.
func (s *survey) isInReach(address netip.Addr) bool {
	return s.hosts[address] != "" || slices.ContainsFunc(s.networks, func(n lan.Network) bool { return n.Contains(address) })
}
