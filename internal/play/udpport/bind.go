package udpport

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"syscall"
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

// explain says why a port cannot be used, and what to do.
func explain(at netip.AddrPort, err error) error {
	switch {
	case errors.Is(err, errInUse):
		return fmt.Errorf("cannot listen on %s: another program has that port, and does not share it; stop it, or give another port", at)
	case errors.Is(err, errNoSuchAddress):
		return fmt.Errorf(`cannot listen on %s: this machine does not have that address now; give one that it has, or "0.0.0.0" for all`, at)
	case errors.Is(err, os.ErrPermission):
		return fmt.Errorf("cannot listen on %s: the system does not allow it; give a port from 1024 up", at)
	}
	return fmt.Errorf("cannot listen on %s: %w", at, err)
}
