package draw

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// ShortestOutage is past the disconnect timeout by two bits at any rate. A shorter
// silence may not be seen as one: it slips bits, and so may forge codes.
const ShortestOutage = 2 * spw.Microsecond

// fault draws one of a kind for a moment.
func (p *planner) fault(kind model.FaultKind, m moment) model.Fault {
	f := model.Fault{Kind: kind}
	switch {
	case kind == model.BitFlip && p.oneIn(3) && p.forgeBeside(&f, m):
	case kind.OnWire():
		p.aimAtWire(&f, m)
	default:
		p.aimAtDevice(&f, m)
	}
	f.At = max(0, min(f.At, p.sc.Duration-1)) / spw.Nanosecond * spw.Nanosecond
	if kind.Lasts() || kind == model.Reset && p.oneIn(2) {
		f.For = p.span(ShortestOutage, p.longest)
	}
	switch kind {
	case model.Disconnect:
		if p.oneIn(2) {
			p.outlast(&f)
		}
	case model.BitFlip:
		if f.Bits == nil {
			f.Bits = p.flips(f.When, m)
		}
	case model.Noise:
		f.BER = p.errorRate(&f)
	case model.ISRFlip:
		f.IDs = only(p.id(m))
	case model.Babble:
		p.babble(&f, m)
	default: // the others have no strength but their length
	}
	return f
}

// id is mostly the moment's, or else one in use, or else any.
func (p *planner) id(m moment) spw.ID {
	switch kind := m.code.Kind(); {
	case (kind == spw.Interrupt || kind == spw.Ack) && !p.oneIn(3):
		return m.code.ID()
	case len(p.sc.Interrupts) > 0 && !p.oneIn(4):
		return pick(p.random, p.sc.Interrupts).ID
	default:
		return spw.ID(p.IntN(p.sc.Signalling.Traits().IDs))
	}
}

// errorRate is high enough to flip some bits in the time that the noise lasts.
func (p *planner) errorRate(f *model.Fault) float64 {
	a, _ := p.sc.Attachment(f.Wires[0])
	bits := int64(f.For / p.sc.Links[a.Link].Rates[1-a.Side].BitTime())
	bitsPerFlip := int64(10)
	for most := p.scale(10, bits/2); bitsPerFlip*10 <= most; {
		bitsPerFlip *= 10
	}
	return float64(1+p.IntN(3)) / float64(bitsPerFlip)
}

func (p *planner) babble(f *model.Fault, m moment) {
	f.Code = pick(p.random, []model.SymbolClass{model.InterruptClass, model.InterruptClass, model.AckClass, model.AckClass, model.TimeCodeClass, model.DataClass})
	f.IDs = spw.AllIDs
	if f.Code == model.InterruptClass || f.Code == model.AckClass {
		f.IDs = only(p.id(m))
		for p.oneIn(4) {
			f.IDs = f.IDs.With(p.id(moment{}))
		}
	}
	const mostBursts = 1000
	switch style := p.IntN(3); {
	case style == 0:
		f.Every = p.span(max(200*spw.Nanosecond, f.For/mostBursts), f.For)
	case style == 1 && f.Code == model.AckClass:
		f.Reply = true
	}
}
