package explore

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// choice is a fault or an order that a run adds to its parent's.
type choice struct {
	at   spw.Time
	end  spw.Endpoint // a wire's receiving end, or a device with port 0
	rank int32        // of the fault's strength, or orderRank
	// ports is the order, or nil for a fault.
	ports []spw.PortNumber
	// alike says that it provably acts as another choice does, or as none.
	alike bool
}

const orderRank = -1

// compare is the sequence in which a run's choices are made, so that each set of
// them is made once. All the orders of one race are equal: a run has only one.
func compare(a, b choice) int {
	if a.at != b.at {
		return cmp.Compare(a.at, b.at)
	}
	return cmp.Or(cmp.Compare(a.end.Device, b.end.Device), cmp.Compare(a.end.Port, b.end.Port), cmp.Compare(a.rank, b.rank))
}

// with is a plan and one more choice.
func (s *search) with(p soak.Plan, c choice) soak.Plan {
	if c.rank == orderRank {
		p.Orders = append(slices.Clip(p.Orders), model.Order{Device: c.end.Device, At: c.at, Ports: c.ports})
		return p
	}
	strength := &s.strengths.all[c.rank]
	f := strength.Fault
	switch f.At = c.at; {
	case strength.both:
		a, _ := s.sc.Attachment(c.end)
		f.Wires = []spw.Endpoint{c.end, a.Peer}
	case f.Kind.OnWire():
		f.Wires = []spw.Endpoint{c.end}
	default:
		f.Device = c.end.Device
	}
	p.Faults = append(slices.Clip(p.Faults), f)
	return p
}

// faultChoices is each strength at each moment, after a node's last choice and up to a time.
func (s *search) faultChoices(n *node, v *survey, until spw.Time) (choices []choice, err error) {
	for _, m := range v.moments {
		for rank := range s.strengths.all {
			strength := &s.strengths.all[rank]
			if !strength.fits(m.symbol) {
				continue
			}
			s.aim(strength, m, func(at spw.Time, end spw.Endpoint) {
				c := choice{at: at, end: end, rank: int32(rank)}
				if compare(n.last, c) < 0 && at <= until && at < s.sc.Duration {
					c.alike = strikesSilence(n, v, strength, m.wire, at)
					choices = append(choices, c)
				}
			})
		}
		if len(choices) > mostChoices {
			return nil, s.hopeless("one run has more than a million faults to place")
		}
	}
	slices.SortFunc(choices, compare)
	return slices.CompactFunc(choices, func(a, b choice) bool { return compare(a, b) == 0 }), nil
}

// mostChoices bounds the memory of a node.
const mostChoices = 1_000_000

// aim gives the times and targets at which a strength strikes a moment.
func (s *search) aim(strength *strength, m moment, strike func(at spw.Time, end spw.Endpoint)) {
	w, kind := m.wire, strength.Kind
	// A symbol's first bits check the one before, which is not the target.
	inside := m.at + spw.CheckBits*m.bit
	switch {
	case !kind.OnWire():
		if s.targets.MayStrike(kind, w.to) { // a bit later, it has acted on the symbol before
			strike(inside+m.bit, spw.Endpoint{Device: w.to.Device})
		}
		if s.targets.MayStrike(kind, w.from) && m.bit != 0 {
			strike(inside+m.bit-w.link.Delay, spw.Endpoint{Device: w.from.Device})
		}
	case !s.targets.MayStrike(kind, w.to):
	case strength.both:
		if s.targets.MayStrike(kind, w.from) {
			strike(inside, w.link.Ends[0])
		}
	case kind.Lasts():
		strike(inside, w.to)
	default:
		strike(m.at, w.to)
	}
}
