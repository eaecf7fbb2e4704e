package studio

import (
	"context"
	"encoding/json"
	"net/http"
	"sync"
	"time"

	"github.com/coder/websocket"
	"github.com/ledseq/ledseq/internal/play/player"
)

const (
	mostViewers = 32
	statusGap   = 100 * time.Millisecond
	writeTime   = 10 * time.Second // for a viewer to take one message
)

// viewer is what waits to be sent to one. Newer messages push the oldest out.
type viewer struct{ frames, statuses, lines chan []byte }

// hub hands what the player gives to every viewer, and waits for none.
type hub struct {
	remote  *player.Remote
	mutex   sync.Mutex
	viewers map[*viewer]bool
}

func newHub(remote *player.Remote) *hub { return &hub{remote: remote, viewers: map[*viewer]bool{}} }

// join returns nil if there is no room.
func (h *hub) join() *viewer {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if len(h.viewers) >= mostViewers {
		return nil
	}
	v := &viewer{make(chan []byte, 1), make(chan []byte, 1), make(chan []byte, 64)}
	h.viewers[v] = true
	h.remote.Watch(true)
	return v
}

func (h *hub) leave(v *viewer) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	delete(h.viewers, v)
	h.remote.Watch(len(h.viewers) > 0)
}

func (h *hub) empty() bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return len(h.viewers) == 0
}

func (h *hub) post(message []byte, box func(*viewer) chan []byte) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for v := range h.viewers {
		queue := box(v)
		if len(queue) == cap(queue) {
			select {
			case <-queue:
			default:
			}
		}
		queue <- message // there is room, as only the mutex's holder sends
	}
}

func (h *hub) relay(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case frame := <-h.remote.Frames():
			h.post(frame, func(v *viewer) chan []byte { return v.frames })
		case line := <-h.remote.Lines():
			message, _ := json.Marshal(line) // any line can be
			h.post(message, func(v *viewer) chan []byte { return v.lines })
		}
	}
}

// announce asks for the status once for all viewers.
func (s *Server) announce() {
	ticker := time.NewTicker(statusGap)
	defer ticker.Stop()
	for {
		select {
		case <-s.life.Done():
			return
		case <-ticker.C:
		}
		if s.hub.empty() {
			continue
		} else if now, err := s.look(s.life); err != nil {
			continue
		} else if message, err := json.Marshal(map[string]*Status{"status": s.status(now)}); err == nil {
			s.hub.post(message, func(v *viewer) chan []byte { return v.statuses })
		}
	}
}

func (s *Server) live(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("Upgrade") == "" {
		refuse(w, refusalf(http.StatusBadRequest, "/api/live is a WebSocket; open it as one"))
		return
	}
	v := s.hub.join()
	if v == nil {
		refuse(w, refusalf(http.StatusServiceUnavailable, "there are %d viewers already; close one", mostViewers))
		return
	}
	defer s.hub.leave(v)
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true}) // the guard has checked the Origin
	if err != nil {
		return // Accept has answered
	}
	defer func() { _ = conn.CloseNow() }() // the viewer may have gone
	for ctx := conn.CloseRead(s.life); err == nil; {
		var message []byte
		kind := websocket.MessageText
		select {
		case <-ctx.Done():
			return
		case message = <-v.statuses:
		case message = <-v.lines:
		case message = <-v.frames:
			kind = websocket.MessageBinary
		}
		patience, cancel := context.WithTimeout(ctx, writeTime)
		err = conn.Write(patience, kind, message)
		cancel()
	}
}
