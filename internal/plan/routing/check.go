package routing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Kind is a kind of problem.
type Kind uint8

// The kinds.
const (
	UnreachableFlow    Kind = iota // its packets, or their replies, never arrive
	LossyFlow                      // some of them may not
	UnreachableAddress             // some node cannot send to it
	RoutingLoop
	DependencyCycle
)

// Problem is something wrong with the routes.
type Problem struct {
	Kind        Kind
	Flow        int // its place among the flows, for UnreachableFlow and LossyFlow
	Explanation string
	Devices     []spw.DeviceID
	Links       []model.LinkID
}

// Check follows every flow and every address through the tables.
func (t *Tables) Check(flows []model.Flow) []Problem {
	var problems []Problem
	waits := newDependencies(t.network)
	for i, flow := range flows {
		if p, bad := t.checkFlow(flow, waits); bad {
			p.Flow = i
			problems = append(problems, p)
		}
	}
	chain, who := t.trafficCycle(flows, waits)
	addresses := t.checkAddresses(waits)
	problems = append(problems, addresses...)
	if chain == nil && !slices.ContainsFunc(addresses, func(p Problem) bool { return p.Kind == RoutingLoop }) {
		chain, who = waits.cycle(), "the routes can deadlock, though not under the scenario's traffic alone"
	}
	if chain != nil {
		problems = append(problems, t.chainProblem(DependencyCycle, chain,
			who+": a packet on each of these wires may wait for the next: "))
	}
	return problems
}

func (t *Tables) trafficCycle(flows []model.Flow, waits *dependencies) (chain []spw.Endpoint, who string) {
	who = "the scenario's traffic can deadlock"
	if chain = waits.cycle(); chain != nil {
		return chain, who
	}
	if chain = waits.forkCycle(); chain != nil {
		return chain, who + ", since a multicast holds all its branches while one waits"
	}
	chain, why := t.replyCycle(flows, waits)
	return chain, who + ", since " + why
}

func (t *Tables) checkFlow(flow model.Flow, waits *dependencies) (p Problem, bad bool) {
	way, err := t.Way(flow)
	if err != nil {
		return Problem{Kind: UnreachableFlow, Explanation: err.Error(), Devices: []spw.DeviceID{flow.From, flow.To}}, true
	}
	// A spare may be cold, so a flow has a problem only if each of its ways has.
	p, bad = t.checkWay(flow, way, waits)
	for _, spare := range way.Spares {
		_, alsoBad := t.checkWay(flow, spare, waits)
		bad = bad && alsoBad
	}
	return p, bad
}

func (t *Tables) checkWay(flow model.Flow, way Way, waits *dependencies) (p Problem, bad bool) {
	if p, bad = t.judge("a packet", flow.From, flow.To, t.followOut(flow, way, waits)); bad || !replies(flow) {
		return p, bad
	}
	return t.judge("an RMAP reply", flow.To, flow.From, t.followReply(flow, way, waits))
}

func (t *Tables) judge(what string, from, to spw.DeviceID, j *journey) (p Problem, bad bool) {
	p = Problem{Kind: UnreachableFlow, Devices: []spw.DeviceID{from, to}}
	verb, why := "cannot", j.lost
	switch {
	case j.live[to] && j.lost == "":
		return p, false
	case j.live[to]:
		p.Kind, verb = LossyFlow, "may not"
	case j.reaches(to):
		why = "its way needs a port that is disabled or a device that is off"
	case j.lost == "":
		why = "its header leads to " + t.network.Name(j.receivers()[0])
	}
	if why == j.lost {
		p.Devices = append(p.Devices, j.lostAt)
	}
	p.Explanation = fmt.Sprintf("%s from %s %s reach %s: %s", what, t.network.Name(from), verb, t.network.Name(to), why)
	return p, true
}

func (t *Tables) chainProblem(kind Kind, chain []spw.Endpoint, lead string) Problem {
	p := Problem{Kind: kind}
	var names []string
	for _, receiver := range chain {
		a, _ := t.network.Attachment(receiver)
		p.Devices, p.Links = append(p.Devices, a.Peer.Device), append(p.Links, a.Link)
		names = append(names, t.network.WireName(receiver))
	}
	p.Explanation = lead + strings.Join(names, ", ")
	return p
}
