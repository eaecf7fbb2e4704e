// Package watchdog tells systemd that a player is ready, and that its frames keep coming.
package watchdog

import (
	"cmp"
	"os"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Watchdog is a companion. It sends nothing unless the frame loop has called it.
type Watchdog struct {
	gap    time.Duration // between feeds; 0 for none
	queue  chan string
	done   chan struct{}
	fed    time.Time
	status string
}

// Wanted reports whether a service manager listens.
func Wanted() bool { return os.Getenv("NOTIFY_SOCKET") != "" }

// Start reads from the environment what the service manager wants.
func Start() *Watchdog {
	limit, _ := daemon.SdWatchdogEnabled(false) // one that cannot be read is none
	return start(limit, func(message string) {
		_, _ = daemon.SdNotify(false, message) // a manager that misses it says so itself
	})
}

func start(limit time.Duration, send func(message string)) *Watchdog {
	w := &Watchdog{gap: limit / 4, queue: make(chan string, 16), done: make(chan struct{})}
	go func() {
		defer close(w.done)
		for message := range w.queue {
			send(message)
		}
	}()
	return w
}

// Accompany feeds the watchdog, and never moves the frame.
func (w *Watchdog) Accompany(m player.Moment) float64 {
	now := time.Now()
	if w.fed.IsZero() {
		w.fed = now
		w.offer(daemon.SdNotifyReady)
	} else if w.gap > 0 && now.Sub(w.fed) >= w.gap {
		w.fed = now
		w.offer(daemon.SdNotifyWatchdog)
	}
	if status := cmp.Or(m.Playing.Name, "dark"); status != w.status {
		w.status = status
		w.offer("STATUS=" + fault.Printable(status))
	}
	return 0
}

func (w *Watchdog) offer(message string) {
	select {
	case w.queue <- message:
	default:
	}
}

// Services returns none.
func (*Watchdog) Services() []player.Service { return nil }

// Close says that the player is stopping.
func (w *Watchdog) Close() {
	w.offer(daemon.SdNotifyStopping)
	close(w.queue)
	select {
	case <-w.done:
	case <-time.After(time.Second): // nobody reads the socket
	}
}
