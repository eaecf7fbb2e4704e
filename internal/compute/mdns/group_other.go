//go:build !linux

package mdns

import "net"

// listenToGroup shares port 5353, as package net does for a group's address.
func listenToGroup() (*net.UDPConn, error) {
	return net.ListenUDP("udp4", net.UDPAddrFromAddrPort(group4))
}
