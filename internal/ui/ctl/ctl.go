// Package ctl is a client of the API in docs/api.md, for the command line.
package ctl

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/text/hostname"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/ui/studio"
)

const (
	requestTimeout = 10 * time.Second
	// dialTimeout is the shorter, so that a name server that does not answer is reported as that.
	dialTimeout    = 8 * time.Second
	maxAnswerBytes = 16 << 20
)

// Request is a command, ready to send.
type Request struct {
	verb  string
	Name  string `json:"name,omitempty"`
	Value string `json:"value"`
}

// IsStatus reports whether the request only asks for the status, and changes nothing.
func (r Request) IsStatus() bool { return r.verb == "status" }

// IsCues reports whether the request asks for the list of cues. Sending it gives the status that goes with those.
func (r Request) IsCues() bool { return r.verb == "cues" }

// IsPresets reports whether the request asks for the list of presets.
func (r Request) IsPresets() bool { return r.verb == "presets" }

// IsRecall reports whether the request recalls a preset.
func (r Request) IsRecall() bool { return r.verb == "preset" }

// onlyAsks reports whether the request changes nothing.
func (r Request) onlyAsks() bool { return r.IsStatus() || r.IsCues() || r.IsPresets() }

// Parse reads a command and its values. It checks how many values there are, and leaves the server to check the
// values themselves.
func Parse(words []string) (Request, error) {
	verbs := append(slices.Sorted(maps.Keys(command.Forms)), "status", "cues", "presets")
	if len(words) == 0 {
		return Request{}, fmt.Errorf("ctl needs a command, one of %s", strings.Join(verbs, ", "))
	}
	r := Request{verb: words[0]}
	values := words[1:]
	form, known := command.Forms[r.verb]
	if !known && !r.onlyAsks() {
		return r, fmt.Errorf("ctl has no command %.40q; %s", r.verb, spell.Cure(r.verb, verbs))
	}
	fits := len(values) >= form.Least && len(values) <= form.Most
	r.Value = strings.Join(values, ",")
	switch {
	case command.TakesName(r.verb):
		var cut bool
		r.Name, r.Value, cut = strings.Cut(strings.Join(values, "="), "=")
		fits = fits && cut && r.Name != ""
	case command.IsSwitch(r.verb) && len(values) == 0:
		r.Value = "on"
	}
	if command.NeedsQuotes(r.verb, len(values)) {
		return r, fmt.Errorf("%s is given %.60q; put a name that has spaces in quotes", r.verb, strings.Join(values, " "))
	} else if !fits {
		return r, fmt.Errorf("%s is given %.60q; write it as in '%s'", r.verb, strings.Join(values, " "), strings.TrimSpace("ledseq ctl "+r.verb+" "+form.Example))
	}
	return r, nil
}

// Client talks to one server.
type Client struct{ base, token string }

// New returns a client of the server at an address, written as for --listen, or at the URL that the server
// printed. If token is "", any token in that URL is used.
func New(at, token string) (Client, error) {
	if page, err := url.Parse(at); err == nil && page.Host != "" && (page.Scheme == "http" || page.Scheme == "https") {
		inURL := strings.ReplaceAll(page.Query().Get("token"), " ", "+") // a + in a query is decoded as a space, and a token has no spaces
		return Client{page.Scheme + "://" + page.Host, cmp.Or(token, inURL)}, nil
	}
	address, err := studio.Address(at)
	if err != nil {
		return Client{}, fmt.Errorf("%.60q is not an address; %w", at, err)
	} else if host, port, _ := net.SplitHostPort(address); host == "" || net.ParseIP(host).IsUnspecified() {
		address = net.JoinHostPort("127.0.0.1", port)
	}
	return Client{(&url.URL{Scheme: "http", Host: address}).String(), token}, nil
}

// Send sends a request, and returns the status that the server answers with, both decoded and as raw JSON.
func (c Client) Send(ctx context.Context, r Request) (*studio.Status, json.RawMessage, error) {
	method, path, body := r.encode()
	code, data, err := c.exchange(ctx, method, path, body)
	if errors.Is(err, context.Canceled) {
		return nil, nil, err
	} else if lookup := hostname.Fault(err); lookup != nil {
		return nil, nil, fmt.Errorf("%s cannot be reached: %w", c.base, lookup)
	} else if err != nil {
		for errors.Unwrap(err) != nil {
			err = errors.Unwrap(err)
		}
		return nil, nil, fmt.Errorf("there is no answer from %s: %w; start 'ledseq studio', or 'play' or 'run' with --listen, or give its address with --at", c.base, err)
	}
	var answer struct {
		studio.Status
		Error string `json:"error"`
	}
	answer.Volume = 1 // an earlier ledseq does not send it
	err = json.Unmarshal(data, &answer)
	if err == nil && answer.Error != "" {
		return nil, nil, errors.New(answer.Error)
	} else if err != nil || code != http.StatusOK || answer.Version == 0 {
		return nil, nil, fmt.Errorf("what is at %s answers with status %d, and not as ledseq does; check the address", c.base, code)
	}
	return &answer.Status, data, nil
}

// encode returns the HTTP method, the path below /api/ and the body of a request.
func (r Request) encode() (method, path string, body []byte) {
	if r.onlyAsks() {
		return http.MethodGet, "status", nil
	} else if command.Forms[r.verb].Most > 0 {
		body, _ = json.Marshal(r) // cannot fail for strings
	}
	return http.MethodPost, r.verb, body
}

// exchange makes the HTTP request. It uses no proxy and follows no redirect, so the token goes only to the
// server.
func (c Client) exchange(ctx context.Context, method, path string, body []byte) (code int, data []byte, err error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, method, c.base+"/api/"+path, bytes.NewReader(body))
	if err != nil {
		return 0, nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+c.token)
	}
	response, err := (&http.Transport{DialContext: dial, DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return 0, nil, err
	}
	data, err = io.ReadAll(io.LimitReader(response.Body, maxAnswerBytes))
	return response.StatusCode, data, cmp.Or(err, response.Body.Close())
}

func dial(ctx context.Context, network, address string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	return mdns.DialContext(ctx, network, address)
}
