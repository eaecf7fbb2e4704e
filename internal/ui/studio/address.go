package studio

import (
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/text/hostname"
)

// DefaultAddress is where the server listens, and where ctl looks for it.
const DefaultAddress = "127.0.0.1:8750"

// Address turns HOST:PORT, HOST or PORT into a full HOST:PORT. A port alone listens on loopback, and :PORT on
// every address.
func Address(text string) (string, error) {
	host, port, _ := net.SplitHostPort(DefaultAddress)
	if given, givenPort, err := net.SplitHostPort(text); err == nil {
		host = given
		port = givenPort
	} else if strings.Trim(text, "0123456789") == "" {
		port = text
	} else {
		host = strings.Trim(text, "[]")
	}
	bare, _, _ := strings.Cut(host, "%")
	if _, err := strconv.ParseUint(port, 10, 16); err != nil || strings.ContainsAny(host, "/@?# ") || strings.Contains(host, ":") && net.ParseIP(bare) == nil {
		return "", errors.New("give HOST:PORT, such as " + DefaultAddress)
	}
	return net.JoinHostPort(host, port), nil
}

func listen(address string) (net.Listener, error) {
	listener, err := mdns.Listen(address)
	if lookup := hostname.Fault(err); lookup != nil {
		return nil, fmt.Errorf("%s cannot be listened on: %w", address, lookup)
	}
	if err != nil {
		if inner := new(os.SyscallError); errors.As(err, &inner) {
			err = inner.Err
		}
		return nil, fmt.Errorf("%s cannot be listened on: %w; stop what is using it, or give another address with --listen", address, err)
	}
	return smallBufferListener{listener}, nil
}

// smallBufferListener gives each connection a small send buffer, so that the system cannot queue seconds of old
// frames for a slow viewer.
type smallBufferListener struct{ net.Listener }

func (l smallBufferListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.SetWriteBuffer(128 << 10) // if this fails, a slow viewer only lags more
	}
	return conn, err
}

// outwardHost returns an address by which other machines may reach this one, or else its name.
func outwardHost(name string) string {
	addresses, _ := net.InterfaceAddrs() // if this fails, the name is returned
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			return network.IP.String()
		}
	}
	return name
}
