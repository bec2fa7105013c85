package bridge

import (
	"context"
	"net"
	"sync"
	"sync/atomic"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/serve/ssdtp"
)

// client is one connection, and the frames that wait to be written to it.
type client struct {
	conn   net.Conn
	log    zerolog.Logger
	read   chan struct{} // closed once all that it sent has been passed on
	open   context.Context
	hangUp context.CancelFunc

	mu      sync.Mutex
	frames  []byte
	more    chan struct{}
	backlog atomic.Int64 // bytes that the socket has not taken
	flooded bool         // codes have been dropped
}

func newClient(ctx context.Context, conn net.Conn, log zerolog.Logger) *client {
	c := &client{conn: conn, log: log, read: make(chan struct{}), more: make(chan struct{}, 1)}
	c.open, c.hangUp = context.WithCancel(ctx)
	context.AfterFunc(c.open, func() { _ = conn.Close() })
	return c
}

func (c *client) finished() bool {
	select {
	case <-c.read:
		return true
	default:
		return false
	}
}

// deaf is the backlog of a client that can no longer be written to.
const deaf = -1 << 62

// listening reports whether there is a client that frames may still reach.
func (c *client) listening() bool { return c != nil && c.backlog.Load() >= 0 }

// send queues a frame, and never blocks.
func (c *client) send(flag ssdtp.Flag, body []byte) {
	if !c.listening() {
		return
	}
	c.backlog.Add(int64(ssdtp.HeaderSize + len(body)))
	c.mu.Lock()
	c.frames = ssdtp.Append(c.frames, flag, body)
	c.mu.Unlock()
	select {
	case c.more <- struct{}{}:
	default:
	}
}

// write feeds the socket until that fails. What the client sent before is still read.
func (c *client) write(drained func()) {
	defer drained()
	defer c.backlog.Store(deaf)
	var batch []byte
	for {
		select {
		case <-c.more:
		case <-c.open.Done():
			return
		}
		c.mu.Lock()
		batch, c.frames = c.frames, batch[:0]
		c.mu.Unlock()
		if _, err := c.conn.Write(batch); err != nil {
			return
		}
		if c.backlog.Add(-int64(len(batch)))+int64(len(batch)) > resumeBelow {
			drained()
		}
	}
}
