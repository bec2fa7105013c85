// Package bridge lets a TCP client play one node, as a SpaceWire-to-Ethernet
// bridge would. It turns the client's frames into inputs, and what arrives into
// frames, in bounded memory. It imports ssdtp, config and the vocabulary.
//
// It is the emulator's inside and not for import.
package bridge

import (
	"context"
	"errors"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Config is what a bridge is made from.
type Config struct {
	Listener net.Listener
	// Raises and Acknowledges are the identifiers that the scenario gives the node.
	Raises, Acknowledges spw.IDSet
	// Wake is told, without blocking, that Poll has something to do.
	Wake chan<- struct{}
	Log  zerolog.Logger
}

// Bridge serves one client at a time. Its methods are for the goroutine that
// advances the network.
type Bridge struct {
	Counts

	config      Config
	data, codes chan config.Input // apart, since a code overtakes waiting data
	client      atomic.Pointer[client]
	stop        context.CancelFunc
	goroutines  sync.WaitGroup
	delivery
}

// Counts is what has crossed a bridge.
type Counts struct {
	PacketsSent     int64 `json:"packets_sent"` // by the client
	BytesSent       int64 `json:"bytes_sent"`
	PacketsReceived int64 `json:"packets_received"` // by the node
	BytesReceived   int64 `json:"bytes_received"`
	PacketsDropped  int64 `json:"packets_dropped"` // of those, for want of a client
	CodesDropped    int64 `json:"codes_dropped"`   // for a client that does not read
}

// These bound a bridge's memory.
const (
	pieceSize    = 16 << 10
	piecesHeld   = 32
	socketBuffer = 256 << 10
)

// New starts to accept clients.
func New(c Config) *Bridge {
	ctx, stop := context.WithCancel(context.Background())
	b := &Bridge{config: c, data: make(chan config.Input, piecesHeld), codes: make(chan config.Input, piecesHeld), stop: stop}
	b.goroutines.Go(func() { b.accept(ctx) })
	return b
}

// Address is where the bridge listens.
func (b *Bridge) Address() string { return b.config.Listener.Addr().String() }

// Connected reports whether a client plays the node.
func (b *Bridge) Connected() bool {
	c := b.client.Load()
	return c != nil && !c.finished()
}

// Close ends the listener, the client and every goroutine.
func (b *Bridge) Close() {
	b.stop()
	_ = b.config.Listener.Close() // nothing is lost with it
	b.goroutines.Wait()
}

func (b *Bridge) accept(ctx context.Context) {
	for {
		conn, err := b.config.Listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // out of file descriptors, most likely
			b.config.Log.Error().Err(err).Msg("cannot accept a client")
			wait(ctx, nil, time.Second)
		case b.makeRoom(ctx):
			b.welcome(ctx, conn)
		default:
			b.config.Log.Warn().Stringer("client", conn.RemoteAddr()).Msg("refused a second client: the node already has one")
			_ = conn.Close()
		}
	}
}

// makeRoom reports whether the last client is gone. Its leaving may not have
// been seen yet, least of all behind data that the network has still to take.
func (b *Bridge) makeRoom(ctx context.Context) bool {
	const moment, most = 250 * time.Millisecond, 40
	last := b.client.Load()
	if last == nil {
		return true
	}
	for range most {
		if wait(ctx, last.read, moment) {
			last.hangUp()
			return true
		}
		if len(b.data) < piecesHeld/2 || ctx.Err() != nil {
			break
		}
	}
	return false
}

// wait reports whether done was closed in time.
func wait(ctx context.Context, done <-chan struct{}, most time.Duration) bool {
	select {
	case <-done:
		return true
	case <-ctx.Done():
	case <-time.After(most):
	}
	return false
}

func (b *Bridge) welcome(ctx context.Context, conn net.Conn) {
	if tcp, ok := conn.(*net.TCPConn); ok {
		// Left alone, the kernel hides megabytes of a client that does not read.
		_, _ = tcp.SetReadBuffer(socketBuffer), tcp.SetWriteBuffer(socketBuffer)
	}
	c := newClient(ctx, conn, b.config.Log.With().Stringer("client", conn.RemoteAddr()).Logger())
	b.client.Store(c)
	c.log.Info().Msg("a client has connected")
	b.goroutines.Go(func() { c.write(b.wake) })
	b.goroutines.Go(func() { (&reader{Bridge: b, from: c}).run(ctx) })
}

func (b *Bridge) wake() {
	select {
	case b.config.Wake <- struct{}{}:
	default:
	}
}
