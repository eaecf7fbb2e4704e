package discover

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/netip"
	"sync"
	"syscall"
	"time"

	"github.com/ledseq/ledseq/internal/format/wled"
)

const (
	requestTime    = 3 * time.Second
	settingsTime   = 15 * time.Second // for all devices together
	busyTime       = 250 * time.Millisecond
	maxRequests    = 32 // at once
	maxBodyBytes   = 256 << 10
	maxHeaderBytes = 16 << 10
)

var errBusy = errors.New("it is busy")

// readSettings asks each device that may be a WLED for its settings. A host that the user has named may be one, even if
// it has not answered so far.
func (s *survey) readSettings(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, settingsTime)
	defer cancel()
	for address := range s.hosts {
		s.note(address, address, func(a *answers) { a.mayBeWLED = true })
	}
	turns := make(chan struct{}, maxRequests)
	var work sync.WaitGroup
	for address, a := range s.heard {
		isWanted := a.kind() == WLED || a.mayBeWLED && a.kind() != FPP
		if !isWanted || !a.isDirect || !s.isInReach(address) {
			continue
		}
		port := s.ports.http
		if offer := a.offers[wledService]; offer.Sender == address {
			port = cmp.Or(offer.Port, port)
		}
		turns <- struct{}{}
		work.Go(func() {
			a.readSettings(ctx, netip.AddrPortFrom(address, port))
			<-turns
		})
	}
	work.Wait()
}

func (a *answers) readSettings(ctx context.Context, at netip.AddrPort) {
	info, err := fetch(ctx, at, "/json/info", wled.ReadInfo)
	if err != nil {
		a.infoErr = err
		return
	}
	a.info = &info
	if a.kind() == WLED {
		a.config, a.configErr = fetch(ctx, at, "/json/cfg", wled.ReadConfig)
	}
}

// fetch reads one route. It tries once more if WLED is busy, as it is while it writes JSON for another.
func fetch[T wled.Info | wled.Config](ctx context.Context, at netip.AddrPort, route string, read func([]byte) (T, error)) (found T, err error) {
	body, err := get(ctx, at, route)
	if errors.Is(err, errBusy) {
		time.Sleep(busyTime)
		body, err = get(ctx, at, route)
	}
	if err != nil {
		return found, err
	}
	return read(body)
}

// get makes one request. It uses no proxy and follows no redirect, so that it reaches only the device.
func get(ctx context.Context, at netip.AddrPort, route string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+at.String()+route, nil)
	if err != nil {
		return nil, err
	}
	transport := &http.Transport{DisableKeepAlives: true, DisableCompression: true, MaxResponseHeaderBytes: maxHeaderBytes}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return nil, reason(ctx, err)
	}
	defer func() { _ = response.Body.Close() }() // it was only read
	switch response.StatusCode {
	case http.StatusOK:
	case http.StatusServiceUnavailable:
		return nil, errBusy
	case http.StatusUnauthorized:
		return nil, errors.New("it asks for a PIN or password")
	default:
		return nil, fmt.Errorf("it answers with status %d", response.StatusCode)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxBodyBytes+1))
	if err != nil {
		return nil, reason(ctx, err)
	}
	if len(body) > maxBodyBytes {
		return nil, errors.New("its answer is too long")
	}
	return body, nil
}

// reason words a failed request without any of what the device sent.
func reason(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return errors.New("it does not answer in time")
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno
	}
	return errors.New("its answer is broken")
}
