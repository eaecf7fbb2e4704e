package multisync

import (
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
)

// Seconds.
const (
	bulletinGap = 0.1
	repeatGap   = 0.015 // after a change, which is sent several times, since any packet may be lost
	repeats     = 5
	mostDrift   = 0.003 // from what the last bulletin foretold
)

// Sender is where a leader's packets go.
type Sender interface {
	Send(packet []byte)
	Services() []player.Service
	Close()
}

// Leader is a companion that tells followers what plays, and where it is.
type Leader struct {
	Sender
	start      time.Time
	wake, done chan struct{}

	mutex  sync.Mutex
	newest bulletin
	fps    float64 // the playing show's own

	// The sending goroutine's own.
	sent     bulletin
	repeats  int
	started  act     // as it was when the last sync packet was sent
	syncedAt float64 // when that was
}

// Lead starts a leader, which takes the sender over. Close it after the player has returned.
func Lead(to Sender) *Leader {
	l := &Leader{Sender: to, start: time.Now(), wake: make(chan struct{}, 1), done: make(chan struct{})}
	l.newest.Session = rand.Uint64()
	go l.run()
	return l
}

func (l *Leader) describe(a *player.Act) act {
	if a == nil {
		return act{}
	}
	entrance := 0.0
	if !a.Entrance.IsZero() {
		entrance = a.Entrance.Sub(l.start).Seconds()
	}
	return act{actFields{
		Number: uint32(a.Number), Cuts: uint32(a.Cuts), Paused: a.Paused, Due: a.Due.Sub(l.start).Seconds(),
		Time: a.Time, Speed: a.Speed, Left: a.Left, From: a.Turn.From, To: a.Turn.To, CutFade: a.CutFade,
		Entrance: entrance, Crossfade: a.Crossfade.Seconds(),
	}, a.Name}
}

// Accompany notes the frame, and never moves it.
func (l *Leader) Accompany(m player.Moment) float64 {
	l.mutex.Lock()
	l.newest.playing = l.describe(&m.Playing)
	l.newest.coming = l.describe(m.Coming)
	l.fps = m.Playing.Stage.Show.Timeline.FPS
	l.mutex.Unlock()
	select {
	case l.wake <- struct{}{}:
	default:
	}
	return 0
}

func (l *Leader) run() {
	defer close(l.done)
	for timer, open := time.NewTimer(0), true; ; {
		select {
		case _, open = <-l.wake:
		case <-timer.C:
		}
		l.mutex.Lock()
		now, fps := l.newest, l.fps
		l.mutex.Unlock()
		now.Sent = time.Since(l.start).Seconds()
		if now.playing.Number == 0 && !open {
			return
		}
		if !open {
			l.signOff(now)
			return
		}
		if now.playing.Number != 0 { // until it has chosen a show, the followers play on
			timer.Reset(time.Duration(l.publish(now) * 1e9))
			l.sync(now.playing, now.Sent, fps)
		}
	}
}

// publish sends a bulletin if one is due, and returns the seconds until the next is.
func (l *Leader) publish(now bulletin) float64 {
	was := l.sent.playing.course(now.playing.Due)
	is := now.playing.course(now.playing.Due)
	changed := l.sent.playing.Number != now.playing.Number || l.sent.coming.Number != now.coming.Number ||
		was.Cuts != is.Cuts || was.Speed != is.Speed || was.Paused != is.Paused || was.Turn != is.Turn
	if changed || math.Abs(was.Time-is.Time) > mostDrift {
		l.repeats = repeats
	}
	gap := func() float64 {
		if l.repeats > 0 {
			return repeatGap
		}
		return bulletinGap
	}
	if left := l.sent.Sent + gap() - now.Sent; left > 1e-6 && !changed {
		return left
	}
	l.sent = now
	l.repeats = max(l.repeats-1, 0)
	l.Send(now.encode())
	return gap()
}

// sync sends the protocol's own packets, at its own cadence.
func (l *Leader) sync(playing act, now, fps float64) {
	course := playing.course(now)
	last := l.started
	ran := course.Time - last.Time
	// Falcon Player never steps back, so it is started again, as it must be once it has run on through a pause.
	again := playing.Number != last.Number || ran < -1/fps || last.Speed == 0 && course.Speed > 0
	frames := 10.0
	if course.Time*fps <= 32 {
		frames = 4
	}
	if !again && playing.Cuts == last.Cuts && now-l.syncedAt < min(frames/fps, 0.5)-1e-6 {
		return
	}
	send := func(name string, fields syncFields) { l.Send(syncPacket{fields, name}.encode()) }
	if again && last.name != "" {
		send(last.name, syncFields{Action: actionStop})
		if playing.name == "" {
			l.Send(wrap(typeBlank, nil))
		}
	}
	if again && playing.name != "" {
		send(playing.name, syncFields{Action: actionOpen})
		send(playing.name, syncFields{Action: actionStart})
	}
	if playing.name != "" {
		send(playing.name, syncFields{Action: actionSync, Frame: uint32(int64(course.Time*fps + 1e-6)), Seconds: float32(course.Time)})
	}
	l.started, l.syncedAt = playing, now
	l.started.Time, l.started.Speed = course.Time, course.Speed
}

// signOff puts the followers' LEDs out with the leader's own.
func (l *Leader) signOff(now bulletin) {
	now.playing = act{actFields: actFields{Number: now.playing.Number + now.coming.Number + 1, Due: now.Sent, Entrance: now.Sent, To: math.Inf(1)}}
	now.coming = act{}
	l.sync(now.playing, now.Sent, 1)
	for range repeats {
		l.Send(now.encode())
		time.Sleep(time.Duration(repeatGap * 1e9))
		now.Sent = time.Since(l.start).Seconds()
	}
}

// Close tells the followers to stop.
func (l *Leader) Close() {
	close(l.wake)
	<-l.done
	l.Sender.Close()
}
