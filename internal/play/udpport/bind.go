package udpport

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"syscall"

	"github.com/ledseq/ledseq/internal/compute/lan"
)

// bind opens a socket that later programs may share. Unless it may share with earlier ones too, it fails if there are any.
func bind(at netip.AddrPort, mayShare bool) (*net.UDPConn, error) {
	var config net.ListenConfig
	if mayShare {
		config.Control = func(_, _ string, raw syscall.RawConn) error { return raw.Control(share) }
	}
	family := "udp"
	if at.Addr().Is4() {
		family = "udp4"
	}
	opened, err := config.ListenPacket(context.Background(), family, at.String())
	if err != nil {
		return nil, err
	}
	socket := opened.(*net.UDPConn)
	if raw, err := socket.SyscallConn(); err == nil {
		_ = raw.Control(share) // it fails only on a closed socket
	}
	return socket, nil
}

// Cure says what to do about an error in listening on a UDP port.
func Cure(err error) string {
	switch {
	case errors.Is(err, errInUse):
		return "stop the program that has the port, such as the ledseq service, or set another"
	case errors.Is(err, errNoSuchAddress):
		return `set listen to an address of this machine, or to "0.0.0.0" for all; if the network is still coming up, just wait`
	case errors.Is(err, os.ErrPermission):
		return "use a port from 1024 up"
	}
	return "check listen and port"
}

// explain says why a port cannot be used, and what to do.
func explain(at netip.AddrPort, err error) error {
	return fmt.Errorf("cannot listen at %s: %w; %s", at, lan.Cause(err), Cure(err))
}
