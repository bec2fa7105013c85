// Package bridge lets a TCP client play one node, as a SpaceWire-to-Ethernet
// bridge would. It turns the client's frames into inputs, and what arrives into
// frames, in bounded memory. It imports ssdtp, config and the vocabulary.
//
// The goroutine that advances the network accepts and reads, and only what the
// system already holds. So after Read it knows that nothing sent is on its way.
//
// It is the emulator's inside and not for import.
package bridge

import (
	"net"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/spw"
)

// Config is what a bridge is made from.
type Config struct {
	Listener *net.TCPListener
	// Raises and Acknowledges are the identifiers that the scenario gives the node.
	Raises, Acknowledges spw.IDSet
	// Wake is told, without blocking, that a client has sent or taken something.
	Wake chan<- struct{}
	Log  zerolog.Logger
}

// Bridge serves one client at a time. Its methods are for the goroutine that
// advances the network.
type Bridge struct {
	Counts

	config     Config
	client     *client // the latest
	replaced   *client // an earlier one, which still gets what was on its way to it
	nextClient nextClient
	activity   activity
	goroutines sync.WaitGroup
	inputs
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

// Limits bound a bridge's memory, in bytes.
type Limits struct {
	readAhead int   // read from the client, and not yet given to the node
	unsent    int   // given to the node, and not yet sent
	backlog   int64 // for the client, above which the node gives no credit
}

var (
	// Running keeps a link full, and lets each side soon feel the other's speed.
	Running = Limits{readAhead: 512 << 10, unsent: 64 << 10, backlog: 256 << 10}
	// Paused has room for all that a script sends before a step and reads after
	// it, so that the speed of the sockets plays no part in the run.
	Paused = Limits{readAhead: 16 << 20, unsent: 16 << 20, backlog: 16 << 20}
)

const (
	pieceSize    = 16 << 10 // the most data in one input
	socketBuffer = 256 << 10
)

// New makes a bridge, which accepts clients in Read.
func New(c Config) *Bridge { return &Bridge{config: c} }

// Address is where the bridge listens.
func (b *Bridge) Address() string { return b.config.Listener.Addr().String() }

// Connected reports whether a client plays the node.
func (b *Bridge) Connected() bool { return b.client.sending() }

// Close writes what the socket will take, and then ends the listener, the
// clients and every goroutine.
func (b *Bridge) Close() {
	_ = b.config.Listener.Close() // nothing is lost with it
	b.Flush()
	b.client.disconnect()
	b.replaced.disconnect()
	b.goroutines.Wait()
}

// Read accepts and reads whatever clients have sent so far, up to the limit.
func (b *Bridge) Read(now spw.Time, l Limits) {
	const mostClients = 64 // so that a flood of them cannot hold up the network
	for range mostClients {
		b.readClient(l, 0)
		if !b.accept(l) {
			break
		}
	}
	b.disconnectIdle(now)
}

// FinishFrame waits for the rest of a frame that has begun, since TCP may have
// left the end of a long write in the client's own buffer. It gives up on a
// client that is silent or slow.
func (b *Bridge) FinishFrame(l Limits) {
	c, deadline := b.client, time.Now().Add(500*time.Millisecond)
	for c.sending() && c.parser.inFrame() && c.awaitedAt != c.bytesRead && time.Now().Before(deadline) {
		c.awaitedAt = c.bytesRead
		b.readClient(l, time.Until(deadline))
	}
}

func (b *Bridge) wake() { notify(b.config.Wake) }

func notify(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
