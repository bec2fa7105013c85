package compare

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Loss is what comes of an interrupt when a parity error takes one copy of it.
type Loss struct {
	// Wire is where: between two routers, if the interrupt's way has such a wire.
	Wire    string  `json:"wire"`
	Outcome Outcome `json:"outcome"`
}

// Outcome is what became of that interrupt.
type Outcome string

// The outcomes.
const (
	Delivered Outcome = "delivered" // by another way
	TimedOut  Outcome = "timed_out" // and so the source knows
	Unnoticed Outcome = "unnoticed"
	Untried   Outcome = "untried" // no interrupt reaches a handler even without the fault
)

const raisedAt = 100 * spw.Microsecond

// lose raises one interrupt alone, follows its way, and then breaks that way.
func (b *bench) lose(sc model.Scenario) Loss {
	sc.TimeCodes, sc.Changes = nil, nil
	for _, in := range sc.Interrupts {
		if !scheduled(in) {
			continue
		}
		in.Sources = []model.Source{{Node: in.Sources[0].Node, Schedule: config.Schedule{At: []spw.Time{raisedAt}}}}
		sc.Interrupts, sc.Duration = []model.Interrupt{in}, raisedAt+spw.Second // a trigger counts only until then
		var wave log
		b.run(&sc, &wave)
		wire, found := wave.lastWire(&sc)
		if !found {
			continue
		}
		sc.Faults = []model.Fault{{
			Kind: model.ParityError, Wires: []spw.Endpoint{wire},
			When: &model.Trigger{Code: model.InterruptClass, IDs: spw.Only(in.ID), Nth: 1},
		}}
		loss := Loss{Wire: sc.WireName(wire), Outcome: Unnoticed}
		for _, t := range b.run(&sc).Interrupts {
			if t.Lost == 0 {
				loss.Outcome = Delivered
			} else if t.TimedOut > 0 {
				loss.Outcome = TimedOut
			}
		}
		return loss
	}
	return Loss{Outcome: Untried}
}

// log keeps the events of one wave.
type log []spw.Event

func (l *log) Observe(events []spw.Event) {
	for _, e := range events {
		if e.Kind == spw.InterruptDelivered || e.IsRelay() && e.Code.Kind() == spw.Interrupt {
			*l = append(*l, e)
		}
	}
}

// lastWire is the last between two routers on the way to the first handler to
// be reached, or else the handler's own.
func (l log) lastWire(sc *model.Scenario) (spw.Endpoint, bool) {
	first := slices.IndexFunc(l, func(e spw.Event) bool { return e.Kind == spw.InterruptDelivered })
	if first < 0 {
		return spw.Endpoint{}, false
	}
	own, _ := sc.Attachment(l[first].Endpoint())
	for _, e := range l {
		if e.Device == own.Peer.Device && e.Origin.Hops() > 0 {
			return e.Endpoint(), true
		}
	}
	return l[first].Endpoint(), true
}
