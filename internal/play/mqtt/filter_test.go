package mqtt

import (
	"bytes"
	"io"
	"net"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

type readerConn struct {
	net.Conn
	from io.Reader
}

func (c readerConn) Read(into []byte) (int, error) { return c.from.Read(into) }

func TestFilter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stream, want bytes.Buffer
		add := func(packet packets.ControlPacket, passes bool) {
			_ = packet.Write(&stream)
			if passes {
				_ = packet.Write(&want)
			}
		}
		add(publishPacket("a", strings.Repeat("x", 3<<20), false), false)
		for _, topic := range []string{"a", "ab", "c", "d", "e"} {
			for count := range 600 {
				add(publishPacket(topic, strings.Repeat("x", count%200), false), count < 500 && topic != "e")
			}
		}
		add(packets.NewControlPacket(packets.Pingresp), true)
		dropped := 0
		got, err := io.ReadAll(newFilter(readerConn{from: iotest.HalfReader(&stream)}, nil, func(int) { dropped++ }))
		if err != nil || !bytes.Equal(got, want.Bytes()) || dropped != 1001 {
			t.Errorf("it passed %d bytes of %d, dropped %d messages, and gave %v", len(got), want.Len(), dropped, err)
		}
	})
}

func FuzzFilter(f *testing.F) {
	f.Add([]byte("\x30\x04\x00\x01ab\xd0\x00"))
	f.Add([]byte("\x30\xff\xff\xff\x7f"))
	f.Add([]byte("\x30\xff\xff\xff\xff\x01"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		isWhole := true
		got, _ := io.ReadAll(newFilter(readerConn{from: bytes.NewReader(stream)}, nil, func(int) { isWhole = false }))
		if isWhole && !bytes.HasPrefix(stream, got) {
			t.Errorf("it passed %x of %x", got, stream)
		}
	})
}
