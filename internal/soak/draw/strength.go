package draw

import (
	"slices"

	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/spw"
)

// ShortestOutage is past the disconnect timeout by two bits at any rate. A shorter
// silence may not be seen as one: it slips bits, and so may forge codes.
const ShortestOutage = 2 * spw.Microsecond

// fault draws one of a kind for a moment.
func (h *hand) fault(kind faults.Kind, m moment) faults.Fault {
	f := faults.Fault{Kind: kind}
	if kind.OnWire() {
		h.aimAtWire(&f, m)
	} else {
		h.aimAtDevice(&f, m)
	}
	f.At = max(0, min(f.At, h.sc.Duration-1)) / spw.Nanosecond * spw.Nanosecond
	if kind.Lasts() || kind == faults.Reset && h.oneIn(2) {
		f.For = h.span(ShortestOutage, h.longest)
	}
	switch kind {
	case faults.Disconnect:
		if h.oneIn(2) {
			h.outlast(&f)
		}
	case faults.BitFlip:
		f.Bits = h.flips(f.When, m)
	case faults.Noise:
		f.BER = h.errorRate(&f)
	case faults.ISRFlip:
		f.IDs = only(h.id(m))
	case faults.Babble:
		h.babble(&f, m)
	}
	return f
}

// id is mostly the moment's, or else one in use, or else any.
func (h *hand) id(m moment) spw.ID {
	switch kind := m.code.Kind(); {
	case (kind == spw.Interrupt || kind == spw.Ack) && !h.oneIn(3):
		return m.code.ID()
	case len(h.sc.Interrupts) > 0 && !h.oneIn(4):
		return pick(h.dice, h.sc.Interrupts).ID
	default:
		return spw.ID(h.IntN(h.sc.Signalling.Traits().IDs))
	}
}

// flips is mostly an even number of bits in one parity group, which parity misses.
func (h *hand) flips(when *faults.Trigger, m moment) []int {
	// A byte's eight bits are followed by the parity bit that covers them.
	const codeByte, dataByte, group = 6, 2, 9
	first := codeByte
	if when == nil || when.Code == faults.DataChars {
		first = dataByte
	}
	var bits []int
	switch frame := h.sc.Signalling.Frame(m.code); {
	case when == nil || when.Code == faults.EOPs || h.oneIn(4):
		bits = h.Perm(codeByte + group)[:h.count(4)]
		first = 0
	case first == codeByte && len(frame) > 1: // any symbol of the frame
		first = 1 - group
		for _, symbol := range frame[:1+h.IntN(len(frame))] {
			first += symbol.Bits()
		}
	case first == codeByte && h.oneIn(2):
		bits = forgery(m.code, pick(h.dice, []spw.Code{spw.InterruptCode(h.id(m)), spw.AckCode(h.id(m))}))
	}
	if len(bits) == 0 {
		bits = h.Perm(group)[:2]
	}
	for i := range bits {
		bits[i] += first
	}
	slices.Sort(bits)
	return bits
}

// forgery is the bits of a parity group that turn one code into another unseen.
func forgery(from, to spw.Code) (bits []int) {
	differ := from.Symbol().Byte ^ to.Symbol().Byte
	for i := range 8 {
		if differ>>i&1 != 0 {
			bits = append(bits, i)
		}
	}
	if len(bits)%2 != 0 {
		bits = append(bits, 8)
	}
	return bits
}

// errorRate is high enough to flip some bits in the time that the noise lasts.
func (h *hand) errorRate(f *faults.Fault) float64 {
	a, _ := h.sc.Attachment(f.Wires[0])
	bits := int64(f.For / h.sc.Links[a.Link].Rates[1-a.Side].BitTime())
	bitsPerFlip := int64(10)
	for most := h.scale(10, bits/2); bitsPerFlip*10 <= most; {
		bitsPerFlip *= 10
	}
	return float64(1+h.IntN(3)) / float64(bitsPerFlip)
}

func (h *hand) babble(f *faults.Fault, m moment) {
	f.Code = pick(h.dice, []faults.Class{faults.Interrupts, faults.Interrupts, faults.Acks, faults.Acks, faults.TimeCodes, faults.DataChars})
	f.IDs = spw.AllIDs
	if f.Code == faults.Interrupts || f.Code == faults.Acks {
		f.IDs = only(h.id(m))
		for h.oneIn(4) {
			f.IDs = f.IDs.With(h.id(moment{}))
		}
	}
	const mostBursts = 1000
	switch style := h.IntN(3); {
	case style == 0:
		f.Every = h.span(max(200*spw.Nanosecond, f.For/mostBursts), f.For)
	case style == 1 && f.Code == faults.Acks:
		f.Reply = true
	}
}
