package mqtt

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/homeassistant"
)

const (
	// listenTime is how long a new connection waits for the retained discovery message, and for another player that
	// has its name. MQTT has no way to say that there is neither.
	listenTime = 500 * time.Millisecond
	pollGap    = 200 * time.Millisecond // between looks at the player, and so between messages on one topic
	resendGap  = 2 * time.Second        // at least, between times that everything is sent
	// repeatGap is how long after a new discovery message it is sent once more. Home Assistant drops the rest of one when it
	// comes to an entity that it is still setting up, and on a slow machine that may take seconds.
	repeatGap = 8 * time.Second
	leaveTime = 500 * time.Millisecond // for saying offline

	subscriptionRefused = 0x80 // in a SUBACK
)

// session is one connection to the broker.
type session struct {
	*client
	connection paho.Client
	password   string                  // that it logs in with
	fail       context.CancelCauseFunc // ends the session, from any goroutine

	mustResend atomic.Bool   // everything is to be sent again
	challenges chan struct{} // has a value while a later player's claim to the name is unanswered

	observer observer
	sent     map[string]string // the payloads, by topic
	resentAt time.Time
	repeatAt time.Time // when the discovery message is to be sent once more; zero if it is not
}

func newSession(c *client) *session {
	return &session{client: c, challenges: make(chan struct{}, 1), sent: map[string]string{}}
}

// run connects, and serves until that fails or the context ends.
func (s *session) run(ctx context.Context) error {
	alive, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	s.fail = fail
	socket, err := s.open(alive)
	if err != nil {
		return err
	}
	// Closing the socket ends whatever waits on it, so a stalled broker cannot hold up an exit.
	defer func() { _ = socket.Close() }() // nothing more is to be sent
	context.AfterFunc(alive, func() { time.AfterFunc(leaveTime, func() { _ = socket.Close() }) })
	if err := s.logIn(alive, socket); err != nil {
		return err
	}
	defer s.connection.Disconnect(uint(leaveTime.Milliseconds() / 2))
	fail(s.serve(alive))
	err = context.Cause(alive)
	// A broker drops the last will of a client that leaves properly. The name is not this player's to mark if another has it.
	if s.isOnline.Swap(false) && !errors.Is(err, errNameTaken) {
		s.connection.Publish(s.topics.Availability(), 1, true, homeassistant.Offline).WaitTimeout(leaveTime / 2)
	}
	return err
}

// serve takes no command and publishes no state until it is sure of its name.
func (s *session) serve(ctx context.Context) error {
	watched := []string{s.topics.instance(), s.topics.Availability()}
	commands := []string{s.topics.command() + "/#", s.topics.LightCommand()}
	if s.entities != nil {
		watched = append(watched, s.entities.DiscoveryTopic(), s.entities.StatusTopic())
		commands = append(commands, s.topics.EntityCommand("+"))
	}
	s.denial.Store(nil)
	s.refusals.clear() // those of an earlier connection are no longer news
	if err := s.subscribe(ctx, watched); err != nil {
		return err
	}
	go s.claimName(ctx)
	device.Sleep(ctx, listenTime)
	if err := s.subscribe(ctx, commands); err != nil {
		return err
	}
	s.isOnline.Store(true)
	s.MarkOpen()
	for ; ctx.Err() == nil; device.Sleep(ctx, pollGap) {
		for _, send := range []func(context.Context) error{s.update, s.repeatDiscovery, s.publishRefusal} {
			if err := send(ctx); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// publishRefusal publishes the oldest that waits, if any does.
func (s *session) publishRefusal(ctx context.Context) error {
	oldest, isWaiting := s.refusals.take()
	if !isWaiting {
		return nil
	}
	message := jsonMessage(s.topics.refused(), oldest)
	return s.publish(ctx, message.Topic, false, message.Payload)
}

// subscribe asks for no acknowledged messages, so that a command is never given twice, and a broker may drop a flood.
// A topic that is refused goes in the status, but the others are still of use.
func (s *session) subscribe(ctx context.Context, filters []string) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	wanted := map[string]byte{}
	for _, filter := range filters {
		wanted[filter] = 0
	}
	token := s.connection.SubscribeMultiple(wanted, nil)
	if err := wait(ctx, token); err != nil {
		return explainLoss(err)
	}
	for filter, outcome := range token.(*paho.SubscribeToken).Result() {
		if outcome == subscriptionRefused {
			problem := fmt.Sprintf("the broker does not let ledseq read %s; allow that in its access list", filter)
			s.denial.Store(&problem)
			s.LogProblem(filter, problem)
		}
	}
	return nil
}

func (s *session) publish(ctx context.Context, topic string, retain bool, payload string) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return explainLoss(wait(ctx, s.connection.Publish(topic, 0, retain, payload)))
}

// update publishes whatever differs from what was last sent.
func (s *session) update(ctx context.Context) error {
	if time.Since(s.resentAt) >= resendGap && s.mustResend.Swap(false) {
		s.resentAt = time.Now()
		clear(s.sent)
	}
	messages, err := s.messages(ctx)
	if err != nil {
		return err
	}
	for _, each := range messages {
		if was, isSent := s.sent[each.Topic]; isSent && was == each.Payload {
			continue
		}
		if err := s.publish(ctx, each.Topic, true, each.Payload); err != nil {
			return err
		}
		s.noteSent(each)
	}
	return nil
}

func (s *session) noteSent(message homeassistant.Message) {
	if message.Payload == "" {
		delete(s.sent, message.Topic)
		return
	}
	s.sent[message.Topic] = message.Payload
	if s.entities != nil && message.Topic == s.entities.DiscoveryTopic() {
		s.repeatAt = time.Now().Add(repeatGap)
	}
}

// repeatDiscovery sends the last discovery message once more, if that is due.
func (s *session) repeatDiscovery(ctx context.Context) error {
	if s.repeatAt.IsZero() || time.Now().Before(s.repeatAt) {
		return nil
	}
	s.repeatAt = time.Time{}
	topic := s.entities.DiscoveryTopic()
	if payload, isSent := s.sent[topic]; isSent {
		return s.publish(ctx, topic, true, payload)
	}
	return nil
}

// messages returns what the broker should hold. Online comes last, so that no old state is taken for the present one.
func (s *session) messages(ctx context.Context) ([]homeassistant.Message, error) {
	snapshot, err := s.Poll(ctx)
	if err != nil {
		return nil, err
	}
	view := s.observer.view(snapshot, s.light)
	messages := plainMessages(s.topics, view)
	if s.entities != nil {
		messages = append(s.entities.Messages(view), messages...)
	}
	return append(messages, homeassistant.Message{Topic: s.topics.Availability(), Payload: homeassistant.Online}), nil
}

// receive takes every message, on one of paho's goroutines. It never waits for the broker or the player.
func (s *session) receive(_ paho.Client, message paho.Message) {
	topic := message.Topic()
	isLive := !message.Retained()
	switch {
	case topic == s.topics.instance():
		if isLive {
			s.hearClaim(string(message.Payload()))
		}
	case topic == s.topics.Availability(): // the last will of an earlier connection may come late
		if isLive && string(message.Payload()) != homeassistant.Online {
			s.mustResend.Store(true)
		}
	case s.entities != nil && topic == s.entities.StatusTopic():
		if isLive && string(message.Payload()) == homeassistant.Online {
			s.mustResend.Store(true)
		}
	case s.entities != nil && topic == s.entities.DiscoveryTopic():
		s.hearDiscovery(message)
	default:
		s.receiveCommand(message)
	}
}

func (s *session) hearDiscovery(message paho.Message) {
	switch {
	case len(message.Payload()) == 0:
		s.entities.Forget()
		s.mustResend.Store(true)
	case message.Retained():
		if err := s.entities.ReadBack(message.Payload()); err != nil {
			s.Malformed.Add(1)
			s.LogProblem("discovery", err.Error())
		}
	}
}
