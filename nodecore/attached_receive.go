package nodecore

import (
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// incoming hands the software one packet at a time, whichever port each comes by.
type incoming struct {
	held    bool       // the software is not reading
	port    *port.Port // of the packet under way
	turn    int        // the port that is asked first for the next
	tally   spw.Tally
	decoder rmap.Decoder // for replies to the node's own flows
}

// CharArrived passes the N-Char on, if the software is reading.
func (a *Attached) CharArrived(now spw.Time, _ *port.Port) { a.node.wakeBy(a.read(now)) }

// read returns when it can go on, if it is the node's drain that holds it up.
func (a *Attached) read(now spw.Time) spw.Time {
	for d := &a.node.drain; a.reading() && a.in.choose(a.node.setup.Ports); {
		if now < d.freeAt {
			return d.freeAt
		}
		a.put(now, d.take(now, a.in.port))
	}
	return spw.Never
}

// reading reports whether neither the software nor a fault has stalled the node.
func (a *Attached) reading() bool { return !a.in.held && a.node.stalls == 0 }

func (a *Attached) put(now spw.Time, c port.Char) {
	a.in.tally.Add(c.Symbol, c.Origin)
	if c.Symbol.Kind != spw.Data {
		a.received(now, c.Symbol.Kind)
		return
	}
	a.in.decoder.Put(c.Symbol.Byte)
	a.Software.Data(c.Symbol.Byte)
}

// choose reports whether there is an N-Char to read, and leaves port at it.
func (in *incoming) choose(ports []*port.Port) bool {
	if in.port == nil {
		if turn := firstReceiving(ports, in.turn); turn >= 0 {
			in.port, in.turn = ports[turn], turn+1
		}
	}
	return in.port != nil && in.port.Received() > 0
}

func (a *Attached) received(now spw.Time, marker spw.SymbolKind) {
	in, n := &a.in, a.node
	e := in.tally.Close(spw.PacketReceived, marker)
	e.Port, in.port = in.port.Number(), nil
	if status, ok := in.decoder.End(marker); ok && status == rmap.Success && in.decoder.Header.Instruction.IsReply() {
		n.record(now, spw.Event{Kind: spw.ReplyReceived, Port: e.Port, Origin: e.Origin, Detail: uint8(in.decoder.Header.Status)})
		rmapHost{n}.Replied(now, &in.decoder.Header)
	}
	n.record(now, e)
	a.Software.End(now, marker)
}
