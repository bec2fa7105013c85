package bridge

import (
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/serve/ssdtp"
)

// client is one connection, and the frames that wait to be written to it. A nil
// client neither sends nor listens.
type client struct {
	conn       *net.TCPConn
	log        zerolog.Logger
	closed     chan struct{}
	closeOnce  sync.Once
	watchAgain chan struct{}

	parser    parser
	ended     bool // it will send no more
	bytesRead int64
	awaitedAt int64     // bytesRead when FinishFrame last waited
	ignored   [256]bool // the codes that have been complained of
	flooded   bool      // codes have been dropped

	mu        sync.Mutex
	frames    []byte
	codeBytes int // of those frames
	more      chan struct{}
	written   chan struct{}
	backlog   atomic.Int64 // bytes that the socket has not taken
	failed    atomic.Bool  // it cannot be written to
}

func newClient(conn *net.TCPConn, log zerolog.Logger) *client {
	// Left alone, the kernel hides megabytes of a client that does not read.
	_, _ = conn.SetReadBuffer(socketBuffer), conn.SetWriteBuffer(socketBuffer)
	return &client{
		conn: conn, log: log, closed: make(chan struct{}),
		watchAgain: make(chan struct{}, 1), more: make(chan struct{}, 1), written: make(chan struct{}, 1),
	}
}

func (c *client) sending() bool { return c != nil && !c.ended }

func (c *client) listening() bool { return c != nil && !c.failed.Load() }

func (c *client) disconnect() {
	if c != nil {
		c.closeOnce.Do(func() {
			c.ended = true
			c.failed.Store(true)
			close(c.closed)
			_ = c.conn.Close()
		})
	}
}

// watch calls wake when there is something to read, once for each watchAgain.
func (c *client) watch(wake func()) {
	raw, err := c.conn.SyscallConn()
	for err == nil {
		select {
		case <-c.watchAgain:
			err = raw.Read(func(fd uintptr) bool { return poll(fd, toRead, 0) })
			wake()
		case <-c.closed:
			return
		}
	}
}

// mostCodeBytes bounds the codes that wait for a client, since they need no credit.
const mostCodeBytes = 512 << 10

// send queues a frame and never blocks. It refuses a code beyond the bound.
func (c *client) send(flag ssdtp.Flag, body []byte) bool {
	size := ssdtp.HeaderSize + len(body)
	c.mu.Lock()
	defer c.mu.Unlock()
	if flag == ssdtp.Arrived {
		if c.codeBytes > mostCodeBytes {
			return false
		}
		c.codeBytes += size
	}
	c.backlog.Add(int64(size))
	c.frames = ssdtp.Append(c.frames, flag, body)
	notify(c.more)
	return true
}

// write feeds the socket until that fails. What the client sent before is still read.
func (c *client) write(wake func()) {
	defer wake()
	defer c.failed.Store(true)
	var batch []byte
	for {
		select {
		case <-c.more:
		case <-c.closed:
			return
		}
		c.mu.Lock()
		batch, c.frames, c.codeBytes = c.frames, batch[:0], 0
		c.mu.Unlock()
		if _, err := c.conn.Write(batch); err != nil {
			return
		}
		if before := c.backlog.Add(-int64(len(batch))) + int64(len(batch)); before > Running.backlog/2 {
			wake() // the node may be held
		}
		notify(c.written)
	}
}

// flush returns once the socket has every frame, or is full.
func (c *client) flush() {
	for c.listening() && c.backlog.Load() > 0 && ready(c.conn, toWrite, 0) {
		select {
		case <-c.written:
		case <-time.After(time.Millisecond):
		}
	}
}
