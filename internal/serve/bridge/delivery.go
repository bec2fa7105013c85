package bridge

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// delivery is the packet that is arriving at the node.
type delivery struct {
	inside bool
	to     *client // whoever was there at its first byte, so that nobody gets a tail
	packet []byte
	held   bool // the node has been told to stop reading
}

// largestFrame is the longest packet that a client gets as one frame, and the
// longest that SpaceWireRMAPLibrary can hold. That library forgets a packet's
// parts after a pause, and takes the rest for the whole, so none is sent early.
const largestFrame = 10 << 20

// Data takes a byte that has reached the node.
func (b *Bridge) Data(c byte) {
	if len(b.packet) == largestFrame {
		b.deliver(ssdtp.Part)
	}
	b.begin()
	if b.BytesReceived++; b.to.listening() {
		b.packet = append(b.packet, c)
	}
}

func (b *Bridge) begin() {
	if !b.inside {
		b.inside, b.to = true, b.client
	}
}

// End takes a packet's marker.
func (b *Bridge) End(_ spw.Time, marker spw.SymbolKind) {
	b.begin()
	if b.PacketsReceived++; !b.to.listening() {
		b.PacketsDropped++
	}
	b.deliver(ssdtp.EOP + ssdtp.Flag(marker-spw.EOP))
	b.inside, b.to = false, nil
}

func (b *Bridge) deliver(flag ssdtp.Flag) {
	if b.to.listening() {
		b.to.send(flag, b.packet)
	}
	b.packet = b.packet[:0]
}

// Code takes a broadcast code for the client.
func (b *Bridge) Code(_ spw.Time, code spw.Code) {
	c := b.client
	if !c.listening() || c.send(ssdtp.Arrived, []byte{code.Symbol().Byte, 0}) {
		return
	}
	if b.CodesDropped++; !c.flooded {
		c.flooded = true
		c.log.Warn().Msg("dropping broadcast codes: the client does not read")
	}
}

// Step has nothing to do, since a client acts by the wall clock.
func (b *Bridge) Step(spw.Time) spw.Time { return spw.Never }

// Flush returns once all that has arrived is in the client's socket, or that is full.
func (b *Bridge) Flush() {
	b.replaced.flush()
	b.client.flush()
}

// Held reports whether the node gives no credit because its client does not read.
func (b *Bridge) Held() bool { return b.held }

// Throttle tells the node to stop reading while its client is too far behind,
// and to read again once half of that has gone.
func (b *Bridge) Throttle(l Limits, submit func(config.Input)) {
	c := b.client
	if b.inside {
		c = b.to
	}
	var backlog int64
	if c.listening() {
		backlog = c.backlog.Load()
	}
	switch {
	case !b.held && backlog > l.backlog:
		b.held = true
		submit(config.Input{Kind: config.StopReading})
	case b.held && backlog <= l.backlog/2:
		b.held = false
		submit(config.Input{Kind: config.ResumeReading})
	}
}
