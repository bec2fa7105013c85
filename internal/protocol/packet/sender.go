// Package packet is the two ends of a packet's way, which nodes and routers'
// configuration ports share: bytes made into N-Chars, and N-Chars handed to an
// RMAP target. It imports port, rmap and the vocabulary.
//
// It is the emulator's inside and not for import.
package packet

import (
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Place is a port, and where its events go.
type Place struct {
	At  spw.Endpoint
	Log *spw.Log
}

// Record adds an event at this port.
func (p *Place) Record(now spw.Time, e spw.Event) {
	e.At, e.Device, e.Port = now, p.At.Device, p.At.Port
	p.Log.Add(e)
}

// Packet is a packet to send.
type Packet struct {
	Bytes   rmap.Source
	Address int // how many of them come before the cargo
	Cargo   spw.Size
	Flow    int
	Origin  spw.Origin
}

// Way is how the packets of a flow set out by one port.
type Way struct {
	Port    spw.PortNumber
	Header  []byte       // up to the cargo, or to an RMAP command's target address
	Command *rmap.Header // of a flow of commands
}

// Sender turns one packet at a time into N-Chars.
type Sender struct {
	Place
	packet Packet
	piece  []byte
	left   spw.Size
	tally  spw.Tally
}

// Busy reports whether a packet has characters left.
func (s *Sender) Busy() bool { return s.packet.Bytes != nil }

// Left is the number of data characters still to come.
func (s *Sender) Left() spw.Size { return s.left }

// Replying reports whether the packet under way is an RMAP reply.
func (s *Sender) Replying() bool { return s.Busy() && s.packet.Flow == spw.NoFlow }

// Start begins a packet.
func (s *Sender) Start(now spw.Time, p Packet) {
	s.Load(p)
	s.Announce(now)
}

// Load is Start without its event.
func (s *Sender) Load(p Packet) { s.packet, s.left = p, spw.Size(p.Address)+p.Cargo }

// Announce records the start of the packet that was loaded.
func (s *Sender) Announce(now spw.Time) {
	p := &s.packet
	s.Record(now, spw.Event{Kind: spw.PacketSent, Origin: p.Origin, Detail: uint8(spw.EOP), Value: spw.SentValue(p.Flow, p.Cargo)})
}

// Unload forgets a packet that was never announced.
func (s *Sender) Unload() { *s = Sender{Place: s.Place} }

// Next is the next character of a busy sender.
func (s *Sender) Next(now spw.Time) port.Char {
	if len(s.piece) == 0 {
		if s.piece = s.packet.Bytes.Next(); len(s.piece) == 0 {
			return s.End(now, spw.EOP)
		}
	}
	c := port.Char{At: now, Origin: s.packet.Origin, Symbol: spw.Symbol{Kind: spw.Data, Byte: s.piece[0]}}
	s.piece = s.piece[1:]
	s.left--
	if s.packet.Address > 0 {
		s.packet.Address--
		c.Origin = c.Origin.OfAddress()
	}
	s.tally.Add(c.Symbol, c.Origin)
	return c
}

// NextPiece is Next for one to most of the data characters that are Left. It is good
// until the next call.
func (s *Sender) NextPiece(most int, into *spw.Piece) {
	if len(s.piece) == 0 {
		s.piece = s.packet.Bytes.Next()
	}
	n, origin := min(most, len(s.piece)), s.packet.Origin
	if s.packet.Address > 0 {
		n, origin = min(n, s.packet.Address), origin.OfAddress()
		s.packet.Address -= n
	}
	*into = spw.Piece{Data: s.piece[:n], Origin: origin}
	s.piece, s.left = s.piece[n:], s.left-spw.Size(n)
	s.tally.AddPiece(into)
}

// End closes the packet where it stands, and gives its end marker.
func (s *Sender) End(now spw.Time, marker spw.SymbolKind) port.Char {
	c := port.Char{At: now, Origin: s.packet.Origin, Symbol: spw.Symbol{Kind: marker}}
	s.tally.Add(c.Symbol, c.Origin)
	s.Record(now, s.tally.Close(spw.PacketEnded, marker))
	s.packet, s.piece, s.left = Packet{}, nil, 0
	return c
}
