package routercore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// flight is what a GR740's or a GR718B's router has beyond the generic one.
type flight struct {
	*registers.Flight
	own  ownInterrupt
	bits []spw.Time // of each port, as the scenario gives them
}

func newFlight(r *Router, model config.RouterModel) *flight {
	f := &flight{Flight: registers.NewFlight(model, settings{r})}
	for _, p := range r.setup.Ports {
		f.bits = append(f.bits, p.BitTime())
	}
	return f
}

// loadRegisters shows the scenario's options in the registers, and takes its
// times as they round them.
func (r *Router) loadRegisters(now spw.Time) {
	for i, p := range r.setup.Ports {
		p.SetBitTime(now, r.flight.bits[i])
	}
	counted, times := r.flight.Load(r.setup.IDs > spw.StandardIDs), new(config.TimeTable)
	for id := range 2 * spw.StandardIDs {
		times[id] = counted
	}
	r.adopt(now, r.options, times)
}

// swapAcks exchanges the acknowledge of an identifier and the interrupt of the
// one 32 higher, which are one byte on a wire.
func swapAcks(in port.Queued) port.Queued {
	switch id := in.Code.ID(); {
	case in.Lane == spw.Ack:
		in.Code, in.Lane = spw.InterruptCode(id+spw.StandardIDs), spw.Interrupt
	case in.Lane == spw.Interrupt && id >= spw.StandardIDs:
		in.Code, in.Lane = spw.AckCode(id-spw.StandardIDs), spw.Ack
	}
	return in
}

// stillSending reports, and records, that a code may not change its bit, since
// the last one that did has yet to leave some port.
func (r *Router) stillSending(now spw.Time, in port.Queued) bool {
	if !r.isr.Fits(in.Code) || !r.holdsCode(in.Code.ID()) {
		return false
	}
	r.record(now, in.From, spw.Event{Kind: spw.CodeSwallowed, Code: in.Code, Origin: in.Origin})
	return true
}

func (r *Router) holdsCode(id spw.ID) bool {
	return slices.ContainsFunc(r.setup.Ports, func(p *port.Port) bool { return p.HoldsCode(id) })
}

// flightRoute narrows a packet's route by the rules of a flight router, or says
// why the packet is dropped.
func (r *Router) flightRoute(in *input, route config.Route) (_ config.Route, why spw.Discard) {
	f := r.flight
	if in.number == 0 { // a reply leaves as its command came, whatever its addresses say
		route = config.Route{Ports: spw.PortSet(0).With(r.configPort.replyTo)}
	}
	if !f.SelfAddressing {
		route.Ports = route.Ports.Without(in.number)
	}
	wanted := route.Ports
	if route.Ports &^= f.Closed; f.Closed.Has(in.number) || wanted != 0 && route.Ports == 0 {
		return config.Route{}, spw.PortClosed
	}
	running, _ := r.usable(route.Ports)
	if route.SpillIfNotReady && wanted != 0 && (running == 0 || route.Multicast && running != route.Ports) {
		return config.Route{}, spw.NotReady
	}
	for n := range (route.Ports & f.OnRequest &^ running).All() {
		if start := r.options.Ports[n].Start; start == config.AutoStart || start == config.NoStart {
			settings{r}.Apply(registers.Edit{Setting: spw.StartSetting, Word: uint32(config.LinkStart), Port: n})
		}
	}
	return route, spw.NoRoute
}

// tooLong reports whether the next character would take a packet past its input's limit.
func (r *Router) tooLong(in *input) bool {
	limit := &r.flight.Inputs[in.number]
	return limit.Limited && in.length >= limit.Longest && in.source.PeekChar().Symbol.Kind == spw.Data
}
