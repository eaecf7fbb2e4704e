package multisync

import (
	"cmp"
	"context"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/hostname"
	"golang.org/x/net/ipv4"
)

// sendTime is how long a write may take. A packet is of no use once it is late.
const sendTime = 50 * time.Millisecond

// target is one address that a leader sends to. Each has a goroutine, so that a slow one delays no other.
type target struct {
	health
	address string
	queue   chan []byte
}

// route is one way to a target.
type route struct {
	to  net.Addr
	via *net.Interface // set only for multicast
}

// targets is the [Sender] that uses sockets.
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

// Send queues a packet for each target. A target whose queue is full loses it.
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
			routes = append(routes, route{group, &each.Interface})
		}
		return routes, err
	}
	host, port, _ := net.SplitHostPort(t.address) // Address has checked it
	found, err := mdns.LookupNetIP(ctx, "ip4", host)
	if err != nil {
		return nil, cmp.Or(hostname.Fault(err), err)
	}
	to, err := netip.ParseAddrPort(net.JoinHostPort(found[0].Unmap().String(), port))
	return []route{{to: net.UDPAddrFromAddrPort(to)}}, err
}

// run sends the queued packets, while another goroutine keeps looking up the routes.
func (t *target) run(ctx context.Context) {
	socket, err := net.ListenPacket("udp4", "")
	for ; err != nil; socket, err = net.ListenPacket("udp4", "") {
		t.note(err)
		if !waitToRetry(ctx) {
			return
		}
	}
	defer func() { _ = socket.Close() }() // UDP has nothing to flush
	type lookup struct {
		routes []route
		err    error
	}
	lookups := make(chan lookup, 1)
	go func() {
		for alive := true; alive; alive = waitToRetry(ctx) {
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
			if next.err == nil || known.routes == nil { // keep the old address while the name server is down
				known = next
			}
		default:
		}
		err := known.err
		for _, r := range known.routes {
			if r.via != nil {
				err = cmp.Or(err, options.SetMulticastInterface(r.via))
			}
			_ = socket.SetWriteDeadline(time.Now().Add(sendTime)) // it fails only on a closed socket
			_, failure := socket.WriteTo(packet, r.to)
			err = cmp.Or(err, failure)
		}
		if ctx.Err() == nil {
			t.note(err)
		}
	}
}
