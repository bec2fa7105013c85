// Package control is the HTTP side of a served run: its state, metrics, orders
// and live page. It imports live, netview and scenarios.
//
// It is the emulator's inside and not for import.
package control

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/serve/live"
)

// Config is where to listen, and for whom.
type Config struct {
	Address     string
	AllowRemote bool
	// Token, if set, is asked of every request. Beyond loopback it must be.
	Token string
	Log   zerolog.Logger
}

// Server answers HTTP for one session.
type Server struct {
	http     http.Server
	listener net.Listener
	done     chan struct{}
	endings  endings
}

// Start listens and serves until Close.
func Start(session *live.Session, c Config) (*Server, error) {
	listener, err := live.Listen(c.Address, c.AllowRemote && c.Token != "")
	if errors.Is(err, live.ErrRemote) {
		err = fmt.Errorf("%w and a token, by SPWEMU_TOKEN or --token", err)
	}
	if err != nil {
		return nil, fmt.Errorf("--http: %w", err)
	}
	s := &Server{listener: listener, done: make(chan struct{})}
	s.http = http.Server{
		Handler:           newGuard(c, routes(session, &s.endings)),
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: log.New(c.Log, "", 0),
	}
	go func() {
		defer close(s.done)
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			c.Log.Error().Err(err).Msg("the HTTP API has stopped")
		}
	}()
	return s, nil
}

// URL is the address of the live page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() }

// Close lets the answers under way finish, for a moment.
func (s *Server) Close() {
	s.endings.await()
	ctx, cancel := context.WithTimeout(context.Background(), 200*time.Millisecond)
	defer cancel()
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close() // it can only report the listener, which is closed already
	}
	<-s.done
}
