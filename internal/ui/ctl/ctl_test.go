package ctl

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
	client, _ := New("no-such-pi.local", "")
	_, _, err := client.Send(t.Context(), Request{verb: "status"})
	if err == nil || !strings.Contains(err.Error(), "no-such-pi.local") || !strings.HasSuffix(err.Error(), "its name cannot be looked up (no network is up)") {
		t.Errorf("got %v", err)
	}
}

func TestATokenInAURL(t *testing.T) {
	for _, query := range []string{"a+b/c=", "a%2Bb%2Fc%3D"} {
		if got, err := New("http://localhost:1/?token="+query, ""); got != (Client{"http://localhost:1", "a+b/c="}) {
			t.Errorf("%s: %v, %v", query, got, err)
		}
	}
}
