package mqtt

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/ledseq/ledseq/internal/play/homeassistant"
)

const (
	answerTime = 10 * time.Second // for the broker to answer, or to take a message
	// keepAlive is the silence after which the client pings. A broker sends the last will after one and a half times that.
	keepAlive = 10 * time.Second
	mqtt311   = 4 // the protocol's level
)

// open returns a connection to the broker, with TLS if the rig asks for that. It is made here and not by paho, which
// would go through any proxy that the environment names, and cannot find a .local name.
func (s *session) open(ctx context.Context) (net.Conn, error) {
	options := s.owner.options
	config, err := options.Login.tlsConfig(s.settings, options.Folders)
	if err != nil {
		return nil, err
	}
	if s.password, err = options.Login.passwordFor(s.settings, options.Folders); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, answerTime)
	defer cancel()
	socket, err := s.owner.dial(ctx, "tcp", s.address())
	if err != nil {
		return nil, explainDial(err)
	}
	if config == nil {
		return s.filter(socket, socket), nil
	}
	secure := tls.Client(socket, config)
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = socket.Close() // the handshake's error is the one to tell
		return nil, explainHandshake(err)
	}
	return s.filter(secure, socket), nil
}

func (s *session) filter(stream net.Conn, socket io.Closer) net.Conn {
	return newFilter(stream, socket, func(bytes int) {
		if bytes > maxPacketBytes {
			s.refuse(fmt.Errorf("a message of over %d MB is dropped", maxPacketBytes>>20))
		} else {
			s.noteFlood()
		}
	})
}

// logIn starts MQTT on a connection. The session is clean, so commands that were sent meanwhile are not kept for it.
func (s *session) logIn(ctx context.Context, socket net.Conn) error {
	options := paho.NewClientOptions().
		AddBroker("tcp://broker"). // paho needs an address, though it is given the connection
		SetCustomOpenConnectionFn(func(*url.URL, paho.ClientOptions) (net.Conn, error) { return socket, nil }).
		SetProtocolVersion(mqtt311).
		SetClientID(s.id).
		SetUsername(s.user).
		SetPassword(s.password).
		SetCleanSession(true).
		SetAutoReconnect(false).
		SetWill(s.topics.Availability(), homeassistant.Offline, 1, true).
		SetKeepAlive(keepAlive).
		SetConnectTimeout(answerTime).
		SetPingTimeout(answerTime).
		SetWriteTimeout(answerTime).
		SetMaxIncomingPacketSize(maxPacketBytes).
		SetDefaultPublishHandler(s.receive).
		SetConnectionLostHandler(func(_ paho.Client, err error) { s.fail(explainLoss(err)) })
	s.connection = paho.NewClient(options)
	stop := context.AfterFunc(ctx, func() { _ = socket.Close() }) // which ends the attempt
	defer stop()
	token := s.connection.Connect()
	token.Wait()
	return s.explainLogin(token.Error())
}

// wait returns the outcome of a request to paho.
func wait(ctx context.Context, token paho.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(answerTime):
		return os.ErrDeadlineExceeded
	}
}
