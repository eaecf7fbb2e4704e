package output

import (
	"context"
	"errors"
	"net/netip"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/model/wiring"
)

const (
	// keepAlive is how long a pause may be before the last frame is repeated.
	// Falcon Player drops data after a second.
	keepAlive = 400 * time.Millisecond
	// lookUpInterval is how often a name is looked up afresh, since a controller may get a new address.
	lookUpInterval = 15 * time.Second
	// missedLookUpInterval takes its place while the name is not found, as when its controller is starting again.
	missedLookUpInterval = 2 * time.Second
	// maxUnanswered is how long a .local name may go unanswered before its output counts as failing. A controller on Wi-Fi may
	// miss several questions.
	maxUnanswered = 30 * time.Second
	// blackRepeats is how often the last black is repeated, since UDP may lose one. sACN asks for three.
	blackRepeats = 3
	// blackSpread is the longest that each of those may take.
	blackSpread = 25 * time.Millisecond
	// probation is how long an output must go without an error to count as working. The first write to a
	// new socket succeeds whoever is there, and a host may refuse packets only once a second.
	probation = 1500 * time.Millisecond
)

var errUnanswered = errors.New("no device answers to its name any more; check that it is on. Frames still go to its last address")

// sender is the goroutine that feeds one receiver.
type sender struct {
	mailbox
	next     *receiverConfig // the configuration that the waiting frame is for
	postedAt time.Time
	period   time.Duration      // between the last two posts
	stop     context.CancelFunc // makes it send black and end

	// Only the sender's goroutine uses these.
	options Options
	packer  packer
	queue   []delayedFrame // oldest first
	spare   []delayedFrame // used frames, kept to reuse their memory
	current delayedFrame   // the frame that is, or is to be, on the LEDs
	unsent  bool           // current has not been sent
	sentAt  time.Time

	socket  *socket
	dialled chan dialResult // nil unless a dial is under way
	dialAt  time.Time       // when to start the next; zero for never
	wait    time.Duration   // the current back-off
	// unansweredFrom is when the socket's .local name began to go unanswered, or zero if it is answered.
	unansweredFrom time.Time

	lastErr   error
	lastErrAt time.Time
}

// delayedFrame is a frame that waits out its output's delay.
type delayedFrame struct {
	config   *receiverConfig
	channels []byte
	drawn    []float64 // milliamps, by supply
	due      time.Time
	period   time.Duration
}

// dialResult is a new socket, or why there is none.
type dialResult struct {
	*socket
	err error
}

func startSender(first *receiverConfig, options Options) *sender {
	ctx, stop := context.WithCancel(context.Background())
	s := &sender{mailbox: newMailbox(options.Log), stop: stop, options: options, dialAt: time.Now()}
	s.packer.reconfigure(first)
	go func() {
		defer close(s.done)
		for ctx.Err() == nil {
			if err := safely(func() error { s.run(ctx); return nil }); err != nil {
				s.fail(err)
				time.Sleep(s.wait)
			}
		}
		_ = safely(s.goDark) // a receiver that cannot be reached times out by itself
	}()
	return s
}

// post replaces the waiting frame.
func (s *sender) post(config *receiverConfig, frame *outputBuffer, now time.Time) {
	s.mutex.Lock()
	s.next = config
	s.period = min(now.Sub(s.postedAt), keepAlive)
	s.postedAt = now
	s.put(frame)
	s.mutex.Unlock()
	s.signal()
}

// run dials, and sends each frame when it is due, until the context ends.
func (s *sender) run(ctx context.Context) {
	for timer := time.NewTimer(0); ; timer.Reset(time.Until(s.nextWakeUp())) {
		select {
		case <-ctx.Done():
			return
		case <-s.wake:
			s.enqueue()
		case result := <-s.dialled:
			s.adopt(result)
		case <-timer.C:
		}
		now := time.Now()
		if s.dialled == nil && !s.dialAt.IsZero() && !now.Before(s.dialAt) {
			s.startDial(ctx)
		}
		for len(s.queue) > 0 && !now.Before(s.queue[0].due) {
			s.spare = append(s.spare, s.current)
			s.current = s.queue[0]
			s.unsent = true
			s.queue = slices.Delete(s.queue, 0, 1)
		}
		if s.socket != nil && s.current.config != nil && (s.unsent || now.Sub(s.sentAt) >= keepAlive) {
			s.transmit()
		}
	}
}

// nextWakeUp returns when there is next something to do, if nothing is posted.
func (s *sender) nextWakeUp() time.Time {
	next := time.Now().Add(time.Hour)
	consider := func(at time.Time) {
		if at.Before(next) {
			next = at
		}
	}
	if s.socket != nil && s.current.config != nil {
		consider(s.sentAt.Add(keepAlive))
	}
	if s.dialled == nil && !s.dialAt.IsZero() {
		consider(s.dialAt)
	}
	if len(s.queue) > 0 {
		consider(s.queue[0].due)
	}
	return next
}

// enqueue moves the waiting frame from the mailbox to the queue of those that are not yet due.
func (s *sender) enqueue() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.fresh {
		return
	}
	due := s.postedAt.Add(time.Duration(s.next.Delay * float64(time.Second)))
	for last := len(s.queue) - 1; last >= 0 && s.queue[last].due.After(due); last-- { // the delay has been shortened
		s.queue = slices.Delete(s.queue, last, last+1)
	}
	var frame delayedFrame
	if last := len(s.spare) - 1; last >= 0 {
		frame = s.spare[last]
		s.spare = s.spare[:last]
	}
	frame.config = s.next
	s.take()
	frame.channels, s.waitingChannels = s.waitingChannels, frame.channels
	frame.drawn = append(frame.drawn[:0], s.drawn...)
	frame.due = due
	frame.period = s.period
	s.queue = append(s.queue, frame)
}

// startDial connects in the background, so that frames still go out while a name is looked up.
func (s *sender) startDial(ctx context.Context) {
	result := make(chan dialResult, 1)
	config := s.packer.config
	s.dialled = result
	go func() {
		var opened *socket
		err := safely(func() (err error) {
			opened, err = config.dial(ctx, s.options.Dial)
			return err
		})
		result <- dialResult{opened, err}
	}()
}

// adopt takes a new socket. An old one stays if a fresh look at its name fails, or finds the same address.
func (s *sender) adopt(result dialResult) {
	config := s.packer.config
	s.dialled = nil
	s.dialAt = time.Time{}
	if _, err := netip.ParseAddr(config.Host); err != nil && config.Host != "" && !config.Protocol.IsTCP() {
		s.dialAt = time.Now().Add(lookUpInterval)
	}
	if result.err == nil {
		s.unansweredFrom = time.Time{}
	} else if s.unansweredFrom.IsZero() && mdns.IsLocal(config.Host) {
		s.unansweredFrom = time.Now()
	}
	switch {
	case s.socket == nil && result.err != nil:
		s.fail(result.err)
	case s.socket == nil:
		s.socket = result.socket
		s.unsent = true
	case result.err != nil:
		s.dialAt = time.Now().Add(missedLookUpInterval)
	case result.RemoteAddr().String() == s.socket.RemoteAddr().String():
		result.abandon()
	default:
		s.socket.abandon()
		s.socket = result.socket
	}
}

// fail drops the socket, reports the error, and sets a time to dial again.
func (s *sender) fail(err error) {
	if s.socket != nil {
		s.socket.abandon()
	}
	s.socket = nil
	s.wait = backOff(s.wait)
	s.dialAt = time.Now().Add(s.wait)
	s.lastErr = err
	s.lastErrAt = time.Now()
	s.finish(s.packer.config.name, err)
}

// transmit sends the current frame, and reports how that went to the mailbox.
func (s *sender) transmit() {
	s.packer.reconfigure(s.current.config)
	s.packer.fill(s.current.channels)
	s.packer.pack(false)
	s.unsent = false
	s.sentAt = time.Now()
	if err := s.socket.send(&s.packer, s.spreadLimit); err != nil {
		s.fail(err)
		return
	}
	s.mutex.Lock() // frames that are being delayed count as shown already, for the power limit
	s.sending = append(s.sending[:0], s.current.drawn...)
	for _, frame := range s.queue {
		for supply := range min(len(s.sending), len(frame.drawn)) {
			s.sending[supply] = max(s.sending[supply], frame.drawn[supply])
		}
	}
	s.mutex.Unlock()
	if s.socket.refusedAt.After(s.lastErrAt) {
		s.lastErr = errNotListening
		s.lastErrAt = s.socket.refusedAt
	}
	if !s.unansweredFrom.IsZero() && time.Since(s.unansweredFrom) >= maxUnanswered {
		s.lastErr = errUnanswered
		s.lastErrAt = time.Now()
	}
	if time.Since(s.lastErrAt) < probation {
		s.finish(s.current.config.name, s.lastErr)
	} else {
		s.wait = 0
		s.finish(s.current.config.name, nil)
	}
}

// spreadLimit returns the longest that the current frame may take to send. A frame that follows a pause, as the first
// does, seems to have plenty of time. It learns better when the next is posted, which would otherwise have to wait.
func (s *sender) spreadLimit() time.Duration {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return min(s.current.period, s.period) / 2
}

// goDark sends black, ends the stream and closes the socket.
func (s *sender) goDark() error {
	if s.dialled != nil { // it has been cancelled, so this is prompt
		if result := <-s.dialled; result.err == nil {
			s.adopt(result)
		}
	}
	if s.socket == nil {
		return nil
	}
	defer func() { _ = s.socket.Close() }()
	k := &s.packer
	k.fill(k.config.darkChannels())
	if s.current.config == nil { // no frame has been due, so nothing is lit
		return nil
	}
	sends := 1 + blackRepeats
	if k.config.Protocol.IsTCP() { // TCP loses nothing
		sends = 1
	}
	for repeat := range sends {
		endStream := repeat > 0 && k.config.Protocol == wiring.SACN
		k.pack(endStream)
		if err := s.socket.send(k, func() time.Duration { return blackSpread }); err != nil {
			return err
		}
	}
	return nil
}
