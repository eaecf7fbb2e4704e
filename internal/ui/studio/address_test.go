package studio

import (
	"context"
	"errors"
	"net"
	"strings"
	"testing"
)

func TestALocalNameIsExplained(t *testing.T) {
	usual := net.DefaultResolver
	defer func() { net.DefaultResolver = usual }()
	net.DefaultResolver = &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		return nil, errors.New("there is no name server")
	}}
	if _, err := listen("no-such-pi.local:0"); err == nil || !strings.HasSuffix(err.Error(), "its name cannot be looked up (no network is up)") {
		t.Errorf("got %v", err)
	}
}
