package mqtt

import (
	"context"
	"crypto/tls"
	"net"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

// broker is a stand-in for as much of MQTT 3.1.1 as the tests need.
type broker struct {
	mutex    sync.Mutex
	isAway   bool
	stall    chan struct{} // while it is not nil, nothing is read until it is closed
	password string        // "" lets anybody in
	denied   string        // a filter that nobody may subscribe to
	tls      *tls.Config
	retained map[string]string
	history  []published
	logins   []*packets.ConnectPacket
	peers    []*peer
}

type published struct {
	at             time.Time
	topic, payload string
}

type peer struct {
	socket  net.Conn
	out     chan packets.ControlPacket
	filters []string
}

func newBroker() *broker { return &broker{retained: map[string]string{}} }

func (b *broker) change(edit func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	edit()
}

func (b *broker) dial(ctx context.Context, _, _ string) (net.Conn, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.isAway {
		return nil, &net.OpError{Op: "dial", Err: syscall.ECONNREFUSED}
	}
	near, far := net.Pipe()
	p := &peer{socket: far, out: make(chan packets.ControlPacket, 20_000)}
	b.peers = append(b.peers, p)
	if b.tls != nil {
		far = tls.Server(far, b.tls)
	}
	go b.serve(p, far)
	go func() {
		for packet := range p.out {
			_ = packet.Write(far)
		}
	}()
	return near, nil
}

func (b *broker) serve(p *peer, stream net.Conn) {
	var will *packets.ConnectPacket
	for {
		packet, err := packets.ReadPacket(stream)
		var stall chan struct{}
		b.change(func() { stall = b.stall })
		if stall != nil {
			<-stall
		}
		if _, isLeaving := packet.(*packets.DisconnectPacket); isLeaving {
			will = nil
			break
		} else if err != nil {
			break
		}
		if login, ok := packet.(*packets.ConnectPacket); ok {
			will = b.logIn(p, login)
		} else {
			b.answer(p, packet)
		}
	}
	_ = p.socket.Close()
	b.change(func() { b.peers = slices.DeleteFunc(b.peers, func(other *peer) bool { return other == p }) })
	close(p.out)
	if will != nil && will.WillFlag {
		b.publish(will.WillTopic, string(will.WillMessage), will.WillRetain)
	}
}

func (b *broker) logIn(p *peer, login *packets.ConnectPacket) (accepted *packets.ConnectPacket) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.logins = append(b.logins, login)
	answer := packets.NewControlPacket(packets.Connack).(*packets.ConnackPacket)
	if b.password != "" && b.password != string(login.Password) {
		answer.ReturnCode = packets.ErrRefusedNotAuthorised
		login = nil
	}
	p.out <- answer
	return login
}

func (b *broker) answer(p *peer, packet packets.ControlPacket) {
	switch packet := packet.(type) {
	case *packets.PingreqPacket:
		p.out <- packets.NewControlPacket(packets.Pingresp)
	case *packets.PublishPacket:
		b.publish(packet.TopicName, string(packet.Payload), packet.Retain)
		if packet.Qos == 1 {
			p.out <- &packets.PubackPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Puback}, MessageID: packet.MessageID}
		}
	case *packets.SubscribePacket:
		b.mutex.Lock()
		defer b.mutex.Unlock()
		codes := make([]byte, len(packet.Topics))
		if at := slices.Index(packet.Topics, b.denied); at >= 0 {
			codes[at] = 0x80
		}
		p.out <- &packets.SubackPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Suback}, MessageID: packet.MessageID, ReturnCodes: codes}
		p.filters = append(p.filters, packet.Topics...)
		for topic, payload := range b.retained {
			if matchesAny(packet.Topics, topic) {
				p.out <- publishPacket(topic, payload, true)
			}
		}
	}
}

func publishPacket(topic, payload string, retained bool) *packets.PublishPacket {
	return &packets.PublishPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Publish, Retain: retained}, TopicName: topic, Payload: []byte(payload)}
}

func matchesAny(filters []string, topic string) bool {
	levels := strings.Split(topic, "/")
	return slices.ContainsFunc(filters, func(filter string) bool {
		wanted := strings.Split(filter, "/")
		for at, level := range wanted {
			if level == "#" {
				return true
			} else if at == len(levels) || level != "+" && level != levels[at] {
				return false
			}
		}
		return len(wanted) == len(levels)
	})
}

func (b *broker) publish(topic, payload string, retain bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.history = append(b.history, published{time.Now(), topic, payload})
	if retain && payload == "" {
		delete(b.retained, topic)
	} else if retain {
		b.retained[topic] = payload
	}
	for _, p := range b.peers {
		if matchesAny(p.filters, topic) {
			p.out <- publishPacket(topic, payload, false)
		}
	}
}

// cut breaks every connection.
func (b *broker) cut() {
	b.change(func() {
		for _, p := range b.peers {
			_ = p.socket.Close()
		}
	})
}

func (b *broker) holds(topic string) (payload string) {
	b.change(func() { payload = b.retained[topic] })
	return payload
}

// since returns what has been published on the topics of a filter, from a time on.
func (b *broker) since(from time.Time, filter string) (found []published) {
	b.change(func() {
		for _, each := range b.history {
			if !each.at.Before(from) && matchesAny([]string{filter}, each.topic) {
				found = append(found, each)
			}
		}
	})
	return found
}
