package inputs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/netip"
	"runtime"
	"syscall"

	"github.com/ledseq/ledseq/internal/protocol/osc"
	"github.com/ledseq/ledseq/internal/text/fault"
)

func listenUDP(at netip.AddrPort) (net.PacketConn, error) {
	socket, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
	if err != nil {
		return nil, err
	}
	_ = socket.SetReadBuffer(1 << 20) // room for a burst; the system's own size will do
	return socket, nil
}

func (i *input) receive(ctx context.Context) error {
	socket, err := i.listen(i.port)
	if err != nil {
		return i.explainPort(err)
	}
	hangUp := func() { _ = socket.Close() } // nothing was written
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()
	i.opened()
	for packet := make([]byte, 1<<16); ; {
		runtime.Gosched() // with one core, a frame goes before a flood
		size, from, err := socket.ReadFrom(packet)
		if err != nil {
			return i.explainPort(err)
		}
		messages, err := osc.Parse(packet[:size])
		if err != nil {
			i.malformed.Add(1)
			i.complain("malformed", fmt.Sprintf("a packet from %v is dropped, since %v; send OSC over UDP, not plain text", from, err))
			continue
		}
		i.received.Add(1)
		for _, message := range messages {
			i.route(message)
			if len(messages) > 1 {
				runtime.Gosched()
			}
		}
	}
}

func (i *input) route(message osc.Message) {
	controls, err := controlsFor(i.osc.Load(), message.Address)
	if err != nil {
		i.complain(message.Address, err.Error())
	}
	for _, control := range controls {
		if orders, err := operate(control, message.Arguments); err != nil {
			i.complain(message.Address, fmt.Sprintf("%s: %v", message.Address, err))
		} else {
			i.submit(orders)
		}
	}
}

func (i *input) explainPort(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	cure := "stop the program that has the port, such as the ledseq service, or set another"
	switch {
	case errors.Is(err, fs.ErrPermission):
		cure = "use a port from 1024 up"
	case errors.Is(err, syscall.EADDRNOTAVAIL):
		cure = `set listen to an address of this machine, or to "0.0.0.0" for all; if the network is still coming up, just wait`
	}
	return fault.New(i.osc.Load().Pos, fmt.Sprintf("OSC cannot listen at %v: %v", i.port, err), cure)
}
