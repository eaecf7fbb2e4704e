package inputs

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"runtime"
	"strings"
	"sync"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/play/udpport"
	"github.com/ledseq/ledseq/internal/protocol/osc"
	"github.com/ledseq/ledseq/internal/text/fault"
)

func listenUDP(at netip.AddrPort) (net.PacketConn, error) {
	socket, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
	if err != nil {
		return nil, err
	}
	_ = socket.SetReadBuffer(1 << 20) // room for a burst; if this fails, the default size will do
	return socket, nil
}

// receive opens an OSC port, and handles its packets until the socket fails or the context ends.
func (i *input) receive(ctx context.Context) error {
	socket, err := i.listen(i.port)
	if err != nil {
		return i.explainPort(err)
	}
	defer i.startFeedback(ctx, socket)()
	closeSocket := func() { _ = socket.Close() } // UDP has nothing left to send
	defer closeSocket()
	defer context.AfterFunc(ctx, closeSocket)()
	i.MarkOpen()
	for packet := make([]byte, 1<<16); ; {
		runtime.Gosched() // on one core, a flood of packets must not delay the frame loop
		size, from, err := socket.ReadFrom(packet)
		if err != nil {
			return i.explainPort(err)
		}
		messages, err := osc.Parse(packet[:size])
		if err != nil {
			i.Malformed.Add(1)
			i.LogProblem("malformed", fmt.Sprintf("a packet from %v is dropped, since %v; send OSC over UDP, not plain text", from, err))
			continue
		}
		i.Received.Add(1)
		for _, message := range messages {
			if !i.screen(message, addrPort(from)) {
				i.route(message)
			}
			if len(messages) > 1 {
				runtime.Gosched()
			}
		}
	}
}

// startFeedback starts the goroutine that sends an open port's feedback. stop ends it, and waits for that.
func (i *input) startFeedback(ctx context.Context, socket net.PacketConn) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	f := &feedback{input: i, socket: socket, senders: make(chan netip.AddrPort, 8*maxRemotes)}
	i.feedback.Store(f)
	var running sync.WaitGroup
	running.Go(func() { f.run(ctx) })
	return func() {
		cancel()
		running.Wait()
		i.feedback.Store(nil)
	}
}

// screen tells feedback of a message's sender. It reports whether the message must give no command, because it is an
// echo or only asks for feedback.
func (i *input) screen(message osc.Message, from netip.AddrPort) bool {
	port := i.osc.Load()
	switch {
	case port.Feedback.IsOn() && strings.HasPrefix(message.Address, statusAddress(port)+"/"):
		i.echoes.noteEchoer(from)
		return true
	case i.echoes.isEcho(message, from):
		return true
	case !port.Feedback.IsOn():
		return false
	}
	i.feedback.Load().hear(from)
	return message.Address == statusAddress(port)
}

// route submits the commands of every control that a message addresses.
func (i *input) route(message osc.Message) {
	controls, err := controlsFor(i.osc.Load(), message.Address)
	if err != nil {
		i.LogProblem(message.Address, err.Error())
	}
	for _, control := range controls {
		if commands, err := commandsFor(control, message.Arguments); err != nil {
			i.LogProblem(message.Address, fmt.Sprintf("%s: %v", message.Address, err))
		} else {
			i.Submit(commands)
		}
	}
}

// explainPort turns a socket's error into a fault at the line of the rig's osc, with advice.
func (i *input) explainPort(err error) error {
	return fault.New(i.osc.Load().Pos, fmt.Sprintf("OSC cannot listen at %v: %v", i.port, lan.Cause(err)), udpport.Cure(err))
}
