// Package latency bounds how long a packet takes in a run without faults, and
// adds up the load that is offered to each wire. It imports routing, timing,
// rmap, packet, model, config and the vocabulary.
//
// The bound follows Ferrandiz, Frances and Fraboul, "A method of computation for
// worst-case delay analysis on SpaceWire networks" (SIES 2009), with terms for
// the buffers that the paper leaves out. A packet has passed a wire once its EOP
// is out of that wire's receive buffer. It is first in line there once all
// before it have passed. From then, it passes within
//
//	pass(p, w)  = restart(p, w) + block(p, w) + characters(p) × pace(p)
//	block(p, w) = cross(w) + wait(w, o) + block(p, o)   for its next wire o
//	wait(w, o)  = ahead(o) + Σ over o's other inputs of their longest pass(q, o)
//
// and its latency is at most ahead(w) + pass(p, w) for its first wire. Each
// N-Char is sent as soon as the one before it, its own arrival and its credit
// allow, so the last one's time is the length of some chain of those three
// steps. A step along a wire, or back by credit and on again, costs at most pace
// for each character that it advances; each step to a later wire costs cross; and
// a chain that begins upstream, with credit that earlier packets held, costs
// restart. See cost.go for those terms, block.go for wait and ahead, codes.go
// for what takes a wire from packets, and crowd.go for how many there can be.
// Where flows are periodic, busy.go often has a lower bound than the recursion.
//
// It is the emulator's inside and not for import.
package latency

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Analysis is what a scenario's packets ask of its network.
type Analysis struct {
	Flows  []Flow  // as in Scenario.Traffic
	Wires  []Load  // of each link, by its sending end
	Drains []Load  // of each node that has a drain
	Stalls []Stall // of each router that has a watchdog and switches packets
}

// Flow is the bounds of one flow.
type Flow struct {
	// Latency is from the start of a packet to its EOP, and EndToEnd from when it was due.
	Latency, EndToEnd Bound
	// Answer is from the start of an RMAP command to the end of its reply, and
	// RoundTrip from when it was due.
	Answer, RoundTrip Bound
}

// Bound is a time that is never exceeded, or Never and the reason.
type Bound struct {
	Time spw.Time
	Why  string
}

// network is the wires, and the streams of packets on them.
type network struct {
	*model.Scenario
	plan   *timing.Plan
	tables *routing.Tables
	codes  codes
	wires  []*wire // two for each link, and then those of ports 0
	ports  map[portWire]*wire
	flows  []flow
	// running is when the links have started.
	running spw.Time
	// cuts says that watchdogs may cut packets short.
	cuts bool
}

// Analyze works out the bounds and the loads.
func Analyze(s *model.Scenario, plan *timing.Plan, tables *routing.Tables) Analysis {
	n := &network{Scenario: s, plan: plan, tables: tables, ports: map[portWire]*wire{}}
	n.codes = n.countCodes()
	n.running = n.allRunning()
	n.layWires()
	n.traceFlows()
	var a Analysis
	a.Wires, a.Drains = n.loads()

	n.costWires()
	n.settle()
	a.Stalls = n.stalls()
	for _, stall := range a.Stalls {
		n.cuts = n.cuts || stall.Watchdog <= stall.Most.Time
	}
	if n.cuts {
		n.settle()
	}
	for i := range n.flows {
		f := &n.flows[i]
		a.Flows = append(a.Flows, Flow{
			Latency: f.latency.bound(), EndToEnd: f.cap(f.latency.plus(f.queued)).bound(),
			Answer: f.answered.bound(), RoundTrip: f.cap(f.answered.plus(f.queued)).bound(),
		})
	}
	return a
}

func (n *network) name(d spw.DeviceID) string { return n.Devices[d].Name }
