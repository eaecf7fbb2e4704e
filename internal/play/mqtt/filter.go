package mqtt

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

const (
	maxPacketBytes = 1 << 20 // the discovery message is read back, and must fit
	// maxCost is how much is let through in a second. A message costs 1, and 1 more for each costBytes. One topic gets
	// only maxTopicCost of that, so that a flood there leaves room for the others.
	maxCost      = 2000
	maxTopicCost = 500
	costBytes    = 1024

	maxLengthBytes = 4   // in which a packet gives its length
	maxTopicBytes  = 512 // that are looked at to tell topics apart
)

// filter is a connection to a broker, less the messages that are too large or too many. It skips those without
// keeping them. Left to itself, paho would either hold such a message whole or drop the connection, and a retained one would
// then drop every new connection too.
type filter struct {
	net.Conn
	socket  io.Closer
	dropped func(bytes int)

	reader *bufio.Reader
	left   int            // bytes of the present packet that have yet to be passed on
	since  time.Time      // the start of the present second
	cost   int            // of the messages since then
	costs  map[string]int // the same, by topic
}

// newFilter returns a filter of a stream. socket is what the stream runs on, which is the stream itself unless that is TLS.
func newFilter(stream net.Conn, socket io.Closer, dropped func(bytes int)) *filter {
	return &filter{Conn: stream, socket: socket, dropped: dropped, reader: bufio.NewReader(stream), costs: map[string]int{}}
}

// Close closes the socket. To close TLS properly could wait for a stalled broker.
func (f *filter) Close() error { return f.socket.Close() }

func (f *filter) Read(into []byte) (int, error) {
	for f.left == 0 {
		if err := f.nextPacket(); err != nil {
			return 0, err
		}
	}
	count, err := f.reader.Read(into[:min(len(into), f.left)])
	f.left -= count
	return count, err
}

// nextPacket looks at the packet that comes next, and either skips it or sets left to its size.
func (f *filter) nextPacket() error {
	kind, headerBytes, bodyBytes, err := f.peekHeader()
	if err != nil {
		return err
	}
	if kind != packets.Publish || f.admit(f.peekTopic(headerBytes, bodyBytes), bodyBytes) {
		f.left = headerBytes + bodyBytes
		return nil
	}
	f.dropped(bodyBytes)
	_, err = f.reader.Discard(headerBytes + bodyBytes)
	return err
}

// peekHeader reads a fixed header without taking it. The kind is in the top half of its first byte. The body's length
// follows in 7 bits a byte, the lowest first, and a byte's top bit says that another follows (MQTT 3.1.1, 2.2).
func (f *filter) peekHeader() (kind byte, headerBytes, bodyBytes int, err error) {
	for at := 1; at <= maxLengthBytes; at++ {
		header, err := f.reader.Peek(at + 1)
		if err != nil {
			return 0, 0, 0, err
		}
		bodyBytes |= int(header[at]&0x7f) << (7 * (at - 1))
		if header[at] < 0x80 {
			return header[0] >> 4, at + 1, bodyBytes, nil
		}
	}
	return 0, 0, 0, errors.New("what it sends is not MQTT")
}

// peekTopic returns the start of a message's topic, which follows its length in two bytes. Any error is left for the next read.
func (f *filter) peekTopic(headerBytes, bodyBytes int) []byte {
	start, _ := f.reader.Peek(headerBytes + min(bodyBytes, 2+maxTopicBytes))
	body := start[headerBytes:]
	if len(body) < 2 {
		return nil
	}
	return body[2:min(len(body), 2+int(binary.BigEndian.Uint16(body)))]
}

func (f *filter) admit(topic []byte, bytes int) bool {
	if time.Since(f.since) >= time.Second {
		f.since = time.Now()
		f.cost = 0
		clear(f.costs)
	}
	if bytes > maxPacketBytes || f.cost >= maxCost || f.costs[string(topic)] >= maxTopicCost {
		return false
	}
	cost := 1 + bytes/costBytes
	f.cost += cost
	f.costs[string(topic)] += cost
	return true
}
