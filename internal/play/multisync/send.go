package multisync

import (
	"cmp"
	"context"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"golang.org/x/net/ipv4"
)

const sendTime = 50 * time.Millisecond // for a packet, which is of no use once it is late

// target is one address of a leader's. Each has a goroutine, so that one that is slow delays no other.
type target struct {
	health
	address string
	queue   chan []byte
}

// route is one way to a target.
type route struct {
	to  net.Addr
	via *net.Interface // nil but for the group
}

type targets struct {
	list []*target
	work sync.WaitGroup
	stop context.CancelFunc
}

// Dial returns a sender to addresses as [Address] gives them. It keeps trying those that it cannot reach.
func Dial(addresses []string, log func(line string)) Sender {
	ctx, stop := context.WithCancel(context.Background())
	all := &targets{stop: stop}
	for _, address := range addresses {
		t := &target{health: health{name: "multisync to " + address, log: log}, address: address, queue: make(chan []byte, 16)}
		all.list = append(all.list, t)
		all.work.Go(func() { t.run(ctx) })
	}
	return all
}

func (all *targets) Send(packet []byte) {
	for _, t := range all.list {
		select {
		case t.queue <- packet:
		default:
		}
	}
}

func (all *targets) Services() (services []player.Service) {
	for _, t := range all.list {
		services = append(services, t.service())
	}
	return services
}

func (all *targets) Close() {
	all.stop()
	for _, t := range all.list {
		close(t.queue)
	}
	all.work.Wait()
}

func (t *target) routes(ctx context.Context) (routes []route, err error) {
	if t.address == Multicast {
		found, err := networks()
		for _, each := range found {
			routes = append(routes, route{group, &each})
		}
		return routes, err
	}
	host, port, _ := net.SplitHostPort(t.address) // Address has checked it
	found, err := net.DefaultResolver.LookupNetIP(ctx, "ip4", host)
	if err != nil {
		return nil, err
	}
	to, err := netip.ParseAddrPort(net.JoinHostPort(found[0].Unmap().String(), port))
	return []route{{to: net.UDPAddrFromAddrPort(to)}}, err
}

func (t *target) run(ctx context.Context) {
	socket, err := net.ListenPacket("udp4", "")
	for ; err != nil; socket, err = net.ListenPacket("udp4", "") {
		t.note(err)
		if !pause(ctx) {
			return
		}
	}
	defer func() { _ = socket.Close() }() // nothing waits in it
	type lookup struct {
		routes []route
		err    error
	}
	lookups := make(chan lookup, 1)
	go func() {
		for alive := true; alive; alive = pause(ctx) {
			routes, err := t.routes(ctx)
			select {
			case lookups <- lookup{routes, err}:
			default:
			}
		}
	}()
	known := <-lookups
	options := ipv4.NewPacketConn(socket)
	for packet := range t.queue {
		select {
		case next := <-lookups:
			if next.err == nil || known.routes == nil { // an address outlasts its name server
				known = next
			}
		default:
		}
		err := known.err
		for _, r := range known.routes {
			if r.via != nil {
				err = cmp.Or(err, options.SetMulticastInterface(r.via))
			}
			_ = socket.SetWriteDeadline(time.Now().Add(sendTime)) // it is open
			_, failure := socket.WriteTo(packet, r.to)
			err = cmp.Or(err, failure)
		}
		if ctx.Err() == nil {
			t.note(err)
		}
	}
}
