package trace

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// pins is a transmitter's Data and Strobe, rendered from the symbols that it
// sends and the NULLs that they imply.
type pins struct {
	signals portSignals
	encoder port.Encoder
	symbol  spw.Symbol
	bits    []port.Bit // of symbol
	sent    int        // of them

	bit, next, silentAt spw.Time
	data, strobe        port.Bit
	queued              bool // in the VCD's heap
	played              bool // by a simulation, whose own edges are shown

	cuts []int // the faults that hold its wire disconnected
	hits uint16
}

// send starts a symbol at the boundary that the pins have come to.
func (p *pins) send(at, bit spw.Time, s spw.Symbol) {
	if !p.queued {
		p.encoder, p.next = port.Encoder{}, at
	}
	p.bit, p.silentAt = bit, spw.Never
	p.load(s)
}

func (p *pins) load(s spw.Symbol) {
	p.symbol, p.bits, p.sent = s, p.encoder.Append(p.bits[:0], s), 0
}

// step puts out one bit: Data takes its value, and Strobe changes if Data does not.
func (p *pins) step() {
	if p.sent == len(p.bits) {
		p.load(spw.Symbol{Kind: spw.NULL})
	}
	b := p.bits[p.sent]
	if b == p.data {
		p.strobe ^= 1
	}
	p.data, p.sent, p.next = b, p.sent+1, p.next+p.bit
}

// skipIdle passes over whole NULLs before a time. After one NULL, further ones
// leave the pins and the parity as they are.
func (p *pins) skipIdle(before spw.Time) {
	if before = min(before, p.silentAt); p.symbol.Kind == spw.NULL && p.sent == len(p.bits) && p.next < before {
		null := spw.Time(len(p.bits)) * p.bit
		p.next += (before - p.next) / null * null
	}
}

// byNext is a heap of the pins that are sending.
type byNext []*pins

func (h byNext) Len() int           { return len(h) }
func (h byNext) Less(i, j int) bool { return h[i].next < h[j].next }
func (h byNext) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byNext) Push(p any)        { *h = append(*h, p.(*pins)) }

func (h *byNext) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
