package udpport

import "golang.org/x/sys/unix"

// share lets other sockets have the same port. It also keeps out the groups that only those have joined.
// A socket works without either.
func share(fd uintptr) {
	_ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_REUSEADDR, 1)
	_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_IP, unix.IP_MULTICAST_ALL, 0)
}

// keepTo makes a socket take packets from only one network.
func keepTo(fd int, only network) error { return unix.BindToDevice(fd, only.name) }
