package draw

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// ShortestOutage is past the disconnect timeout by two bits at any rate. A shorter
// silence may not be seen as one: it slips bits, and so may forge codes.
const ShortestOutage = 2 * spw.Microsecond

// fault draws one of a kind for a moment.
func (h *hand) fault(kind model.FaultKind, m moment) model.Fault {
	f := model.Fault{Kind: kind}
	switch {
	case kind == model.BitFlip && h.oneIn(3) && h.forgeBeside(&f, m):
	case kind.OnWire():
		h.aimAtWire(&f, m)
	default:
		h.aimAtDevice(&f, m)
	}
	f.At = max(0, min(f.At, h.sc.Duration-1)) / spw.Nanosecond * spw.Nanosecond
	if kind.Lasts() || kind == model.Reset && h.oneIn(2) {
		f.For = h.span(ShortestOutage, h.longest)
	}
	switch kind {
	case model.Disconnect:
		if h.oneIn(2) {
			h.outlast(&f)
		}
	case model.BitFlip:
		if f.Bits == nil {
			f.Bits = h.flips(f.When, m)
		}
	case model.Noise:
		f.BER = h.errorRate(&f)
	case model.ISRFlip:
		f.IDs = only(h.id(m))
	case model.Babble:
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

// errorRate is high enough to flip some bits in the time that the noise lasts.
func (h *hand) errorRate(f *model.Fault) float64 {
	a, _ := h.sc.Attachment(f.Wires[0])
	bits := int64(f.For / h.sc.Links[a.Link].Rates[1-a.Side].BitTime())
	bitsPerFlip := int64(10)
	for most := h.scale(10, bits/2); bitsPerFlip*10 <= most; {
		bitsPerFlip *= 10
	}
	return float64(1+h.IntN(3)) / float64(bitsPerFlip)
}

func (h *hand) babble(f *model.Fault, m moment) {
	f.Code = pick(h.dice, []model.SymbolClass{model.InterruptClass, model.InterruptClass, model.AckClass, model.AckClass, model.TimeCodeClass, model.DataClass})
	f.IDs = spw.AllIDs
	if f.Code == model.InterruptClass || f.Code == model.AckClass {
		f.IDs = only(h.id(m))
		for h.oneIn(4) {
			f.IDs = f.IDs.With(h.id(moment{}))
		}
	}
	const mostBursts = 1000
	switch style := h.IntN(3); {
	case style == 0:
		f.Every = h.span(max(200*spw.Nanosecond, f.For/mostBursts), f.For)
	case style == 1 && f.Code == model.AckClass:
		f.Reply = true
	}
}
