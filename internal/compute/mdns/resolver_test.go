package mdns

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// source stands in for the system's resolver or for the network. With no addresses, it fails.
type source struct {
	after     time.Duration
	addresses string
}

func (s source) answer(ctx context.Context) (addresses []netip.Addr, err error) {
	select {
	case <-time.After(s.after):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	for each := range strings.FieldsSeq(s.addresses) {
		addresses = append(addresses, netip.MustParseAddr(each))
	}
	if addresses == nil {
		return nil, errNoAnswer
	}
	return addresses, nil
}

// dialled is the error by which a stand-in tells what it was to dial.
type dialled string

func (d dialled) Error() string { return string(d) }

func standIn(system, local *source, asked *atomic.Int32) *resolver {
	return &resolver{
		lookUpSystem: func(ctx context.Context, _, _ string) ([]netip.Addr, error) { return system.answer(ctx) },
		dialSystem:   func(_ context.Context, _, address string) (net.Conn, error) { return nil, dialled(address) },
		askName: func(string) ([]netip.Addr, error) {
			asked.Add(1)
			return local.answer(context.Background())
		},
	}
}

func TestDial(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		network, address string
		system, local    source
		want             string
		after            time.Duration
		asks             int32
	}{
		"an address":             {"udp", "192.0.2.1:80", source{}, source{}, "192.0.2.1:80", 0, 0},
		"another name":           {"udp", "a.local.test:80", source{}, source{}, "a.local.test:80", 0, 0},
		"the hosts file":         {"udp", "a.local:80", source{0, "192.0.2.1"}, source{0, "192.0.2.2"}, "192.0.2.1:80", 0, 0},
		"several of the system":  {"tcp", "a.local:80", source{0, "::1 127.0.0.1"}, source{}, "a.local:80", 0, 0},
		"a slow name server":     {"udp", "a.local:80", source{1900 * ms, "192.0.2.1"}, source{nameTime, ""}, "192.0.2.1:80", 1900 * ms, 1},
		"the system says no":     {"udp4", "A.Local.:80", source{5 * ms, ""}, source{10 * ms, "192.0.2.2"}, "192.0.2.2:80", 15 * ms, 1},
		"no name server":         {"udp", "a.local:80", source{time.Minute, ""}, source{10 * ms, "192.0.2.2"}, "192.0.2.2:80", 160 * ms, 1},
		"nobody":                 {"udp", "a.local:80", source{}, source{1500 * ms, ""}, "no device answers to it", 1500 * ms, 1},
		"nobody, no name server": {"udp", "a.local:80", source{time.Minute, ""}, source{1500 * ms, ""}, "no device answers to it", 2000 * ms, 1},
		"IPv6":                   {"tcp", "a.local:80", source{}, source{0, "fe80::1%eth0"}, "[fe80::1%eth0]:80", 0, 1},
		"IPv6 will not do":       {"udp4", "a.local:80", source{}, source{0, "2001:db8::1"}, "it has no IPv4 address, only 2001:db8::1", 0, 1},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var asked atomic.Int32
				ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
				defer cancel()
				start := time.Now()
				_, err := standIn(&c.system, &c.local, &asked).dial(ctx, c.network, c.address)
				if !strings.HasSuffix(err.Error(), c.want) || time.Since(start) != c.after || asked.Load() != c.asks {
					t.Errorf("got %q after %v and %d askings", err, time.Since(start), asked.Load())
				}
			})
		})
	}
}

func TestANameIsAskedForSeldomAndAfresh(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var asked atomic.Int32
		local := source{after: time.Second}
		r := standIn(&source{}, &local, &asked)
		var outputs sync.WaitGroup
		for range 10 {
			outputs.Go(func() {
				for end := time.Now().Add(39 * time.Second); time.Now().Before(end); time.Sleep(25 * time.Millisecond) {
					r.lookUp(t.Context(), "ip4", "a.local")
				}
			})
		}
		outputs.Wait()
		if asked.Load() != 10 {
			t.Errorf("it was asked for %d times in 39 s, and not every 4 s", asked.Load())
		}
		for _, address := range []string{"192.0.2.1", "192.0.2.2"} {
			time.Sleep(4 * time.Second)
			local.addresses = address
			if found := r.lookUp(t.Context(), "ip4", "a.local"); found.err != nil || found.addresses[0].String() != address {
				t.Errorf("got %v, want %s", found, address)
			}
		}
	})
}

func TestCancellingEndsALookUpAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		start := time.Now()
		found := standIn(&source{}, &source{after: nameTime}, new(atomic.Int32)).lookUp(ctx, "ip", "a.local")
		if !errors.Is(found.err, context.Canceled) || time.Since(start) != time.Second {
			t.Errorf("got %v after %v", found.err, time.Since(start))
		}
		time.Sleep(nameTime)
	})
}
