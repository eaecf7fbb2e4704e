package hostname

import (
	"net"
	"strings"
	"syscall"
	"testing"
)

func TestFault(t *testing.T) {
	const local, other = "on this network, or give its IP address", "its name cannot be looked up (no such host)"
	for name, want := range map[string]string{"pi.local": local, "Pi.LOCAL.": local, "local": other, "pi.local.test": other} {
		err := Fault(&net.OpError{Op: "dial", Err: &net.DNSError{Name: name, Err: "no such host", IsNotFound: true}})
		if err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
	for _, err := range []error{nil, &net.OpError{Op: "dial", Err: syscall.ECONNREFUSED}} {
		if got := Fault(err); got != nil {
			t.Errorf("%v is explained as %v", err, got)
		}
	}
}
