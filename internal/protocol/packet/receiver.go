package packet

import (
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// MaxReplies is how many replies a target holds before it stops reading.
const MaxReplies = 64

// Host is the device behind a receiver.
type Host interface {
	rmap.Owner
	// Owe queues the reply to a command that came by a port, and returns the
	// port that it will leave by.
	Owe(now spw.Time, by spw.PortNumber, command *rmap.Header, reply Packet) spw.PortNumber
	// Replied brings the header of a sound reply.
	Replied(now spw.Time, reply *rmap.Header)
}

// Receiver takes in the packets of one port.
type Receiver struct {
	place  Place
	host   Host
	target rmap.Target
	tally  spw.Tally
}

// NewReceiver makes a receiver that is between packets.
func NewReceiver(place Place, host Host) Receiver {
	return Receiver{place: place, host: host, target: rmap.Target{Owner: host}}
}

// MayWrite reports whether the packet under way may yet be an RMAP command.
func (r *Receiver) MayWrite() bool { return r.target.MayWrite() }

// Between reports whether no packet is under way.
func (r *Receiver) Between() bool { return r.tally == spw.Tally{} }

// PutPiece is Put for each character of a piece.
func (r *Receiver) PutPiece(p *spw.Piece) {
	r.tally.AddPiece(p)
	r.target.PutAll(p.Data)
}

// Put takes the next N-Char.
func (r *Receiver) Put(now spw.Time, c port.Char) {
	r.tally.Add(c.Symbol, c.Origin)
	if c.Symbol.Kind == spw.Data {
		r.target.Put(c.Symbol.Byte)
		return
	}
	received := r.tally.Close(spw.PacketReceived, c.Symbol.Kind)
	if outcome, ok := r.target.End(c.Symbol.Kind); ok {
		r.conclude(now, outcome, received.Origin)
	}
	r.place.Record(now, received)
}

func (r *Receiver) conclude(now spw.Time, o rmap.Outcome, origin spw.Origin) {
	if o.Header.Instruction.IsReply() {
		if o.Status == rmap.Success {
			r.place.Record(now, spw.Event{Kind: spw.ReplyReceived, Origin: origin, Detail: uint8(o.Header.Status)})
			r.host.Replied(now, &o.Header)
		}
		return
	}
	served, place := spw.Event{Kind: spw.CommandServed, Origin: origin, Detail: uint8(o.Status)}, r.place
	if o.Reply != nil {
		address := len(o.Header.ReplyPath()) + 1
		served.Code = 1
		place.At.Port = r.host.Owe(now, place.At.Port, &o.Header, Packet{
			Bytes: o.Reply, Address: address, Cargo: spw.Size(o.Reply.Len() - address),
			Flow: spw.NoFlow, Origin: origin.RepliedBy(place.At.Device),
		})
	}
	place.Record(now, served)
}
