// Package mdns finds .local names and services by multicast DNS (RFC 6762), which Go's own resolver does not.
//
// It only asks, and holds no socket between questions. [DialContext] and [LookupNetIP] stand in for those of package
// net, and differ from them only for a name that ends in .local.
package mdns

import (
	"context"
	"net"
	"net/netip"
	"strings"
)

// IsLocal reports whether a host is a name that multicast DNS can be asked for.
func IsLocal(host string) bool { return strings.HasSuffix(canonical(host), ".local") }

// canonical returns a name in lower case, with no dot at its end.
func canonical(name string) string { return strings.ToLower(strings.TrimSuffix(name, ".")) }

// DialContext is [net.Dialer.DialContext] with the names of [LookupNetIP]. Give the context a deadline.
func DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	return standard.dial(ctx, network, address)
}

// LookupNetIP is [net.Resolver.LookupNetIP], but asks the local networks for a .local name that the system does
// not know. The network is "ip", "ip4" or "ip6". A failure is a [net.DNSError].
func LookupNetIP(ctx context.Context, network, host string) ([]netip.Addr, error) {
	if !IsLocal(host) {
		return net.DefaultResolver.LookupNetIP(ctx, network, host)
	}
	found := standard.lookUp(ctx, network, host)
	return found.addresses, found.err
}

// Listen is [net.Listen] for TCP with the names of [LookupNetIP].
func Listen(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil || !IsLocal(host) {
		return net.Listen("tcp", address)
	}
	found := standard.lookUp(context.Background(), "ip", host)
	if found.err != nil {
		return nil, &net.OpError{Op: "listen", Net: "tcp", Err: found.err}
	}
	if !found.isSystems {
		address = net.JoinHostPort(found.addresses[0].String(), port)
	}
	return net.Listen("tcp", address)
}

func (r *resolver) dial(ctx context.Context, network, address string) (net.Conn, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil || !IsLocal(host) {
		return r.dialSystem(ctx, network, address)
	}
	version := strings.TrimLeft(network, "tcpud") // "4", "6" or nothing
	found := r.lookUp(ctx, "ip"+version, host)
	switch {
	case found.err != nil:
		return nil, &net.OpError{Op: "dial", Net: network, Err: found.err}
	case found.isSystems && len(found.addresses) > 1: // package net shares the time out among several addresses
		return r.dialSystem(ctx, network, address)
	}
	return r.dialSystem(ctx, network, net.JoinHostPort(found.addresses[0].Unmap().String(), port))
}
