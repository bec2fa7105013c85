package bridge

import (
	"time"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// delivery is the packet that is arriving at the node.
type delivery struct {
	inside bool
	to     *client // whoever was there at its first byte, so that nobody gets a tail
	part   []byte
	held   bool // the node has been told to stop reading

	seen   int64 // BytesReceived at the last poll
	seenAt time.Time
}

// The node stops reading, and so gives no more credit, while its client is this
// many bytes behind. Codes need no credit, and are dropped instead.
const (
	holdAbove      = 256 << 10
	resumeBelow    = 128 << 10
	dropCodesAbove = 1 << 20
)

// stillFor is how long a packet stands still before the client gets what has come of it.
const stillFor = 100 * time.Millisecond

// Data takes a byte that has reached the node.
func (b *Bridge) Data(c byte) {
	if len(b.part) == pieceSize {
		b.flush(ssdtp.Part)
	}
	b.begin()
	b.part = append(b.part, c)
	b.BytesReceived++
}

func (b *Bridge) begin() {
	if !b.inside {
		b.inside, b.to = true, b.client.Load()
	}
}

// End takes a packet's marker.
func (b *Bridge) End(_ spw.Time, marker spw.SymbolKind) {
	b.begin()
	if b.PacketsReceived++; !b.to.listening() {
		b.PacketsDropped++
	}
	b.flush(ssdtp.EOP + ssdtp.Flag(marker-spw.EOP))
	b.inside, b.to = false, nil
}

func (b *Bridge) flush(flag ssdtp.Flag) {
	b.to.send(flag, b.part)
	b.part = b.part[:0]
}

// Code takes a broadcast code for the client.
func (b *Bridge) Code(_ spw.Time, code spw.Code) {
	switch c := b.client.Load(); {
	case !c.listening():
	case c.backlog.Load() <= dropCodesAbove:
		c.send(ssdtp.Arrived, []byte{code.Symbol().Byte, 0})
	default:
		if b.CodesDropped++; !c.flooded {
			c.flooded = true
			c.log.Warn().Msg("dropping broadcast codes: the client does not read")
		}
	}
}

// Step has nothing to do, since a client acts by the wall clock.
func (b *Bridge) Step(spw.Time) spw.Time { return spw.Never }

// Held reports whether the node gives no credit because its client does not read.
func (b *Bridge) Held() bool { return b.held }

// Poll hands over what the client has done, with no time yet. The node has so
// many bytes and pieces unsent, and is given enough to keep its link full.
func (b *Bridge) Poll(bytes, pieces int, submit func(config.Input)) {
	b.pollDelivery(submit)
	const mostBytes, mostPieces = 64 << 10, 1024
	for ; len(b.data) > 0 && bytes < mostBytes && pieces < mostPieces; pieces++ {
		in := <-b.data
		bytes, b.BytesSent = bytes+len(in.Data), b.BytesSent+int64(len(in.Data))
		if in.Marker != spw.NULL {
			b.PacketsSent++
		}
		submit(in)
	}
	for range len(b.codes) {
		submit(<-b.codes)
	}
}

func (b *Bridge) pollDelivery(submit func(config.Input)) {
	if now := time.Now(); b.seen != b.BytesReceived {
		b.seen, b.seenAt = b.BytesReceived, now
	} else if len(b.part) > 0 && now.Sub(b.seenAt) > stillFor {
		b.flush(ssdtp.Part)
	}
	var backlog int64
	if c := b.client.Load(); c != nil {
		backlog = c.backlog.Load()
	}
	switch {
	case !b.held && backlog > holdAbove:
		b.held = true
		submit(config.Input{Kind: config.StopReading})
	case b.held && backlog <= resumeBelow:
		b.held = false
		submit(config.Input{Kind: config.ResumeReading})
	}
}
