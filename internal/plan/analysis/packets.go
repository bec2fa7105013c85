package analysis

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/latency"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Flow is the bound on a flow's latency in a run without faults, or why there is none.
type Flow struct {
	Name         string           `json:"name"`
	From         string           `json:"from"`
	To           string           `json:"to"`
	LatencyBound *spw.Nanoseconds `json:"latency_bound_ns"`
	Why          string           `json:"why,omitempty"`
}

// Wire is what is offered to a wire, as a fraction of its rate.
type Wire struct {
	Wire        string  `json:"wire"`
	OfferedLoad float64 `json:"offered_load"`
	// ASAP says that such a flow takes what the others leave.
	ASAP bool `json:"asap,omitempty"`
}

func (a *analyzer) checkPackets() (flows []Flow, wires []Wire) {
	found := latency.Analyze(a.Scenario, a.plan, a.tables)
	flows, wires = make([]Flow, len(found.Flows)), make([]Wire, len(found.Wires))
	for i, f := range found.Flows {
		spec := &a.Traffic[i]
		flows[i] = Flow{Name: spec.Name, From: a.name(spec.From), To: a.name(spec.To), Why: f.Latency.Why}
		if ns := f.Latency.Time.Nanoseconds(); f.Latency.Time != spw.Never {
			flows[i].LatencyBound = &ns
		}
	}
	for i := range found.Wires {
		load := &found.Wires[i]
		wires[i] = Wire{a.WireName(load.To), load.Share(), load.Filled}
		a.checkWire(load)
	}
	for i := range found.Drains {
		a.checkDrain(&found.Drains[i])
	}
	for _, stall := range found.Stalls {
		a.checkWatchdog(stall)
	}
	for _, bounds := range a.Expect.Traffic {
		f := &found.Flows[bounds.Flow]
		a.checkFlowDeadline(bounds.Flow, "max_latency", bounds.MaxLatency, f.EndToEnd, f.Latency)
		if a.Traffic[bounds.Flow].AwaitsReplies() {
			a.checkFlowDeadline(bounds.Flow, "max_round_trip", bounds.MaxRoundTrip, f.RoundTrip, f.Answer)
		}
	}
	return flows, wires
}

// full is a load of 1, and the rounding of its sum.
const full = 1 + 1e-9

func (a *analyzer) checkWire(load *latency.Load) {
	if load.Share() <= full || load.Heaviest < 0 { // codes alone are for the check overload
		return
	}
	port, _ := a.Attachment(load.To)
	a.report(LinkOverload, Warning, place{links: []model.LinkID{port.Link}}, fmt.Sprintf(
		"%s runs at %s and is offered %s of symbols, so packets queue at their sources; raise its rate, or send less: %s offers most",
		a.WireName(load.To), load.Capacity, roughRate(load.Offered), a.flowName(load.Heaviest)))
}

func (a *analyzer) checkDrain(load *latency.Load) {
	if node := load.To.Device; load.Share() > full {
		a.report(LinkOverload, Warning, at(node), fmt.Sprintf(
			"%s drains %s and is offered %s, so packets back up into the network; raise its drain, or send less: %s offers most",
			a.name(node), load.Capacity, roughRate(load.Offered), a.flowName(load.Heaviest)))
	}
}

func roughRate(bps float64) string {
	if mbps := bps / float64(spw.Mbps); mbps < 1000 {
		return fmt.Sprintf("%.4gMbit/s", mbps)
	}
	return fmt.Sprintf("%.0fMbit/s", bps/float64(spw.Mbps))
}

func (a *analyzer) flowName(flow int) string {
	f := &a.Traffic[flow]
	ends := fmt.Sprintf("from %s to %s", a.name(f.From), a.name(f.To))
	if f.Name == "" {
		return "the flow " + ends
	}
	return fmt.Sprintf("flow %s %s", f.Name, ends)
}

// checkWatchdog warns of a wait that is plain to see. One that takes the worst of
// every term at once is a note.
func (a *analyzer) checkWatchdog(s latency.Stall) {
	opening := fmt.Sprintf("the watchdog of %s is %s", a.name(s.Router), s.Watchdog)
	remedy := "lengthen it, or send shorter packets"
	if s.Most.Time != spw.Never {
		remedy = fmt.Sprintf("with more than %s it spills none, or else send shorter packets", timing.RoundUp(s.Most.Time))
	}
	switch {
	case s.Watchdog <= s.Plain:
		port, _ := a.Attachment(s.Behind)
		a.report(WatchdogTooShort, Warning, place{[]spw.DeviceID{s.Router}, []model.LinkID{port.Link}}, fmt.Sprintf(
			"%s, but a sound packet can wait %s for its turn on %s, and would be spilled; %s", opening, s.Plain.Rough(), a.WireName(s.Behind), remedy))
	case s.Watchdog <= s.Most.Time && s.Most.Time != spw.Never:
		a.report(WatchdogTooShort, Note, at(s.Router), fmt.Sprintf("%s, which the worst case of blocking may outlast; %s", opening, remedy))
	}
}

// checkFlowDeadline holds a deadline against the bound from when a packet is due.
// started is the same without its wait at the source.
func (a *analyzer) checkFlowDeadline(flow int, key string, deadline spw.Time, due, started latency.Bound) {
	var trouble string
	switch {
	case deadline >= due.Time:
		return
	case due.Time != spw.Never:
		trouble = fmt.Sprintf("is only sure to keep within %s; allow that, or shorten the packets that share its way", timing.RoundUp(due.Time))
	case started.Time == spw.Never:
		trouble = "no bound is known: " + started.Why
	case deadline < started.Time:
		trouble = fmt.Sprintf("is only sure to keep within %s, after any wait at its source; allow more, or shorten the packets that share its way", timing.RoundUp(started.Time))
	default:
		return // whether packets queue at a source is for link_overload
	}
	f := &a.Traffic[flow]
	a.report(TightFlowDeadline, Note, at(f.From, f.To), fmt.Sprintf("%s has a %s of %s, but %s", a.flowName(flow), key, deadline, trouble))
}
