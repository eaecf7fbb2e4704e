// Package studio serves a player's JSON API, its live view and the page that uses them, as docs/api.md
// describes. It knows the player only as a [player.Remote], so it can outlast one show.
package studio

import (
	"context"
	"errors"
	"io/fs"
	"log"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"golang.org/x/net/netutil"
)

const (
	mostConnections = 128
	mostHeaderBytes = 16 << 10
	headerTime      = 5 * time.Second
	requestTime     = 30 * time.Second // to read a request, and to write its answer
	idleTime        = time.Minute
	playerTime      = 2 * time.Second // for the player to take a request up
	closeTime       = 2 * time.Second // for requests in hand to finish
)

// Options say where to listen, and for whom.
type Options struct {
	Address string   // as [Address] returns it
	Token   string   // "" for none on loopback, and a generated one elsewhere
	Hosts   []string // further names that the server is reached by
	Page    fs.FS
}

// Server serves one remote.
type Server struct {
	remote   *player.Remote
	listener net.Listener
	guard    *guard
	http     *http.Server
	hub      *hub
	show     atomic.Pointer[show]
	shown    atomic.Int64 // added to a folder's version, so that it rises from show to show

	life context.Context
	stop context.CancelFunc
	work sync.WaitGroup
}

// Listen takes the address. Call [Server.Open] and [Server.Serve] next, and [Server.Close] at the end.
func Listen(remote *player.Remote, options Options) (*Server, error) {
	listener, err := listen(options.Address)
	if err != nil {
		return nil, err
	}
	return newServer(remote, listener, options), nil
}

func newServer(remote *player.Remote, listener net.Listener, options Options) *Server {
	s := &Server{remote: remote, listener: listener, guard: newGuard(listener.Addr().(*net.TCPAddr), options), hub: newHub(remote)}
	s.life, s.stop = context.WithCancel(context.Background())
	s.http = &http.Server{
		Handler: s.guard.wrap(s.routes(options.Page)), MaxHeaderBytes: mostHeaderBytes,
		ReadHeaderTimeout: headerTime, ReadTimeout: requestTime, WriteTimeout: requestTime, IdleTimeout: idleTime,
		BaseContext: func(net.Listener) context.Context { return s.life },

		DisableGeneralOptionsHandler: true, // which would answer without the guard
	}
	return s
}

// URL returns the page's, with the token if that was generated.
func (s *Server) URL() string { return s.guard.url() }

// Open turns to a show's files, and returns the source to play, which reads their drafts. The notes are
// about unsaved drafts of the show before.
func (s *Server) Open(source loader.Source) (drafted loader.Source, notes []string, err error) {
	next, err := openShow(source)
	if err != nil {
		return source, nil, err
	}
	if last := s.show.Swap(next); last != nil {
		s.shown.Add(last.Version() + 1)
		notes = last.Close()
	}
	return next.source, notes, nil
}

// Serve starts to answer. fault is told of the server's own troubles, from any goroutine.
func (s *Server) Serve(fault func(line string)) {
	s.http.ErrorLog = log.New(lineWriter(fault), "", 0)
	start := func(work func()) {
		s.work.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					s.http.ErrorLog.Print("a fault in ledseq stopped a part of the studio, and the show plays on: ", cause)
				}
			}()
			work()
		})
	}
	start(func() {
		if err := s.http.Serve(netutil.LimitListener(s.listener, mostConnections)); !errors.Is(err, http.ErrServerClosed) {
			fault("the studio has stopped listening, and the show plays on: " + err.Error())
		}
	})
	start(func() { s.hub.relay(s.life) })
	start(s.announce)
}

// Close stops the server, and returns a line about each draft that was not saved.
func (s *Server) Close() (notes []string) {
	s.stop()
	patience, cancel := context.WithTimeout(context.Background(), closeTime)
	defer cancel()
	if s.http.Shutdown(patience) != nil {
		_ = s.http.Close() // it reports only on the listener, which is closed
	}
	_ = s.listener.Close() // in case it never served
	s.work.Wait()
	if last := s.show.Load(); last != nil {
		return last.Close()
	}
	return nil
}

func (s *Server) routes(page fs.FS) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /api/status", answering(s.getStatus))
	mux.Handle("GET /api/show", answering(s.getShow))
	mux.Handle("GET /api/rig", answering(s.getRig))
	mux.HandleFunc("GET /api/rig/points", s.getPoints)
	mux.HandleFunc("GET /api/waveform", s.getWaveform)
	mux.HandleFunc("GET /api/live", s.live)
	mux.Handle("POST /api/{command}", answering(s.command))
	mux.Handle("GET /api/files", answering(s.listFiles))
	mux.Handle("GET /api/files/{path...}", answering(s.getFile))
	mux.Handle("PUT /api/files/{path...}", answering(s.putFile))
	mux.Handle("PUT /api/drafts/{path...}", answering(s.putDraft))
	mux.Handle("DELETE /api/drafts/{path...}", answering(s.deleteDraft))
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { servePage(w, r, page) })
	return mux
}

type lineWriter func(line string)

func (write lineWriter) Write(text []byte) (int, error) {
	write(strings.TrimSpace(string(text)))
	return len(text), nil
}
