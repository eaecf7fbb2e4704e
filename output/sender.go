package output

import (
	"context"
	"net/netip"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/parts"
)

const (
	// keepAlive is when the last frame is repeated. Falcon Player drops data after a second.
	keepAlive = 400 * time.Millisecond
	// lookAgain is how often a name is looked up afresh, since a controller may get a new address.
	lookAgain = 15 * time.Second
	// endings is how often the last black is repeated, since UDP may lose one. sACN asks for three.
	endings = 3
	// probation is how long an output must go without trouble to count as working. The first write to a
	// new socket succeeds whoever is there, and a host may refuse packets only once a second.
	probation = 1500 * time.Millisecond
)

// sender is the goroutine that feeds one receiver.
type sender struct {
	mailbox
	next     *netPlan // that the waiting frame is for
	postedAt time.Time
	period   time.Duration      // between the last two posts
	stop     context.CancelFunc // makes it send black and end

	// The goroutine's own.
	options Options
	packer  packer
	queue   []delayed // oldest first
	spare   []delayed
	current delayed // the frame that is, or is to be, on the LEDs
	owed    bool    // it has not been sent
	sentAt  time.Time

	socket  *socket
	dialled chan dialled // nil unless a dial is under way
	dialAt  time.Time    // when to start the next; zero for never
	wait    time.Duration

	trouble    error // the latest
	troubledAt time.Time
}

type delayed struct {
	plan   *netPlan
	words  []parts.Word
	drawn  []float64
	due    time.Time
	period time.Duration
}

type dialled struct {
	*socket
	err error
}

func startSender(first *netPlan, options Options) *sender {
	ctx, stop := context.WithCancel(context.Background())
	s := &sender{mailbox: newMailbox(options.Log), stop: stop, options: options, dialAt: time.Now()}
	s.packer.replan(first)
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

func (s *sender) post(plan *netPlan, frame *strand, now time.Time) {
	s.mutex.Lock()
	s.next, s.period, s.postedAt = plan, min(now.Sub(s.postedAt), keepAlive), now
	s.put(frame)
	s.mutex.Unlock()
	s.nudge()
}

func (s *sender) run(ctx context.Context) {
	for timer := time.NewTimer(0); ; timer.Reset(time.Until(s.nextDuty())) {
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
			s.spare, s.current, s.owed = append(s.spare, s.current), s.queue[0], true
			s.queue = slices.Delete(s.queue, 0, 1)
		}
		if s.socket != nil && s.current.plan != nil && (s.owed || now.Sub(s.sentAt) >= keepAlive) {
			s.transmit()
		}
	}
}

// nextDuty returns when there is next something to do, if nothing is posted.
func (s *sender) nextDuty() time.Time {
	next := time.Now().Add(time.Hour)
	sooner := func(when bool, at time.Time) {
		if when && at.Before(next) {
			next = at
		}
	}
	sooner(s.socket != nil && s.current.plan != nil, s.sentAt.Add(keepAlive))
	if sooner(s.dialled == nil && !s.dialAt.IsZero(), s.dialAt); len(s.queue) > 0 {
		sooner(true, s.queue[0].due)
	}
	return next
}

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
	var frame delayed
	if last := len(s.spare) - 1; last >= 0 {
		frame, s.spare = s.spare[last], s.spare[:last]
	}
	s.queue = append(s.queue, delayed{s.next, s.take(frame.words), append(frame.drawn[:0], s.drawn...), due, s.period})
}

func (s *sender) startDial(ctx context.Context) {
	result, plan := make(chan dialled, 1), s.packer.plan
	s.dialled = result
	go func() {
		var opened *socket
		err := safely(func() (err error) {
			opened, err = plan.dial(ctx, s.options.Dial)
			return err
		})
		result <- dialled{opened, err}
	}()
}

// adopt takes a new socket. An old one stays if a fresh look at its name fails, or finds the same address.
func (s *sender) adopt(result dialled) {
	plan := s.packer.plan
	s.dialled, s.dialAt = nil, time.Time{}
	if _, err := netip.ParseAddr(plan.Host); err != nil && plan.Host != "" && plan.Protocol != wiring.OPC {
		s.dialAt = time.Now().Add(lookAgain)
	}
	switch {
	case s.socket == nil && result.err != nil:
		s.fail(result.err)
	case s.socket == nil:
		s.socket, s.owed = result.socket, true
	case result.err != nil:
	case result.RemoteAddr().String() == s.socket.RemoteAddr().String():
		result.abandon()
	default:
		s.socket.abandon()
		s.socket = result.socket
	}
}

func (s *sender) fail(err error) {
	if s.socket != nil {
		s.socket.abandon()
	}
	s.socket, s.wait = nil, backOff(s.wait)
	s.dialAt, s.trouble, s.troubledAt = time.Now().Add(s.wait), err, time.Now()
	s.finish(s.packer.plan.name, err)
}

func (s *sender) transmit() {
	s.packer.replan(s.current.plan)
	s.packer.fill(s.current.words)
	s.packer.pack(false)
	s.owed, s.sentAt = false, time.Now()
	if err := s.socket.send(&s.packer, s.current.period/2); err != nil {
		s.fail(err)
		return
	}
	s.mutex.Lock() // frames that are being delayed count as shown already
	s.sending = append(s.sending[:0], s.current.drawn...)
	for _, frame := range s.queue {
		for supply := range min(len(s.sending), len(frame.drawn)) {
			s.sending[supply] = max(s.sending[supply], frame.drawn[supply])
		}
	}
	s.mutex.Unlock()
	if s.socket.refusedAt.After(s.troubledAt) {
		s.trouble, s.troubledAt = errNotListening, s.socket.refusedAt
	}
	if time.Since(s.troubledAt) < probation {
		s.finish(s.current.plan.name, s.trouble)
	} else {
		s.wait = 0
		s.finish(s.current.plan.name, nil)
	}
}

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
	k, count := &s.packer, 0
	for _, l := range k.plan.lamps {
		count += l.Count
	}
	k.fill(make([]parts.Word, count))
	for repeat := 0; repeat <= endings && s.current.plan != nil && (repeat == 0 || k.plan.Protocol != wiring.OPC); repeat++ {
		k.pack(repeat > 0 && k.plan.Protocol == wiring.SACN)
		if err := s.socket.send(k, 25*time.Millisecond); err != nil {
			return err
		}
	}
	return nil
}
