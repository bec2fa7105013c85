package monitor

import "github.com/spwemu/spwemu/internal/spw"

// MostKept is how many of a packet's bytes are kept. It is the most that Wireshark reads.
const MostKept = 256 << 10

// Ending is how a packet ended.
type Ending uint8

// The endings. A packet is cut by an error, a silence or the end of the watch.
const (
	EOP Ending = iota
	EEP
	Cut
)

func (e Ending) String() string { return [...]string{"EOP", "EEP", "cut"}[e] }

// Packet is a packet as it was on a wire, with whatever address it had there.
type Packet struct {
	Wire    Wire
	At, End spw.Time // when its first and its last character began
	// Bytes is the first MostKept of Length. It is good only during the call.
	Bytes  []byte
	Length int64
	Ending Ending
	// Headless is set if bytes may have gone before these, unseen.
	Headless bool
}

// Assembler gathers the N-Chars of one wire into packets.
type Assembler struct {
	Wire Wire
	Done func(Packet)
	// Headless marks the next packet so.
	Headless bool
	packet   Packet
}

// Add takes a data character, an EOP or an EEP.
func (a *Assembler) Add(at spw.Time, s spw.Symbol) {
	p := &a.packet
	if p.End = at; p.Length == 0 {
		p.At = at
	}
	switch {
	case s.Kind == spw.Data:
		if p.Length++; p.Length <= MostKept {
			p.Bytes = append(p.Bytes, s.Byte)
		}
	case p.Length == 0 && a.Headless: // the end of one that was missed
		a.Headless = false
	case s.Kind == spw.EOP:
		a.end(EOP)
	default:
		a.end(EEP)
	}
}

// Cut ends the packet that is under way, if one is.
func (a *Assembler) Cut() {
	if a.packet.Length > 0 {
		a.end(Cut)
	}
}

func (a *Assembler) end(e Ending) {
	p := a.packet
	p.Wire, p.Ending, p.Headless = a.Wire, e, a.Headless
	a.packet, a.Headless = Packet{Bytes: p.Bytes[:0]}, false
	a.Done(p)
}
