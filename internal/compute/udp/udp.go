// Package udp sends many datagrams in one system call, on Linux. They reach the wire just as if each had been written
// by itself. It also tells a receiver which datagrams are this process's own.
package udp

import "net/netip"

// The most that every kernel takes in one segmented write.
const (
	MaxDatagrams = 64
	MaxBytes     = 65_000
)

// Datagram is one of several that lie end to end in a buffer.
type Datagram struct {
	Size int
	To   netip.AddrPort // an IPv4 address; used only on a socket that is not connected
}

// segmentable returns how many of the first datagrams the kernel can cut from one write, and their bytes. All must have
// one size, but for the last, which may be shorter.
func segmentable(datagrams []Datagram) (count, bytes int) {
	size := datagrams[0].Size
	for _, d := range datagrams[:min(len(datagrams), MaxDatagrams)] {
		if count > 0 && (d.Size > size || d.Size == 0 || bytes+d.Size > MaxBytes) {
			break
		}
		count++
		bytes += d.Size
		if d.Size < size {
			break
		}
	}
	return count, bytes
}
