package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

// RouterEvent is what may make a flight router raise its own interrupt.
type RouterEvent uint8

var routerEvents = [...]config.PortEvents{config.LinkErrors, config.Spills, config.InvalidAddress, config.EnteredRun}

// modelOf is known before the device's other options are.
func (r *resolver) modelOf(id spw.DeviceID) config.RouterModel {
	network := &r.doc.Network
	if !r.out.Devices[id].Router {
		return config.Generic
	}
	own := valueOr(r.devices[id].entry, Device{}).Model
	return valueOr(cmp.Or(own, valueOr(network.RouterDefaults, Options{}).Model, network.Model), config.Generic)
}

// addRouterSources gives the routers among an entry's sources their own interrupt.
func (r *resolver) addRouterSources(entry *Interrupt, sources []spw.DeviceID) error {
	var causes config.PortEvents
	for _, cause := range entry.Cause {
		causes |= routerEvents[cause]
	}
	routers := 0
	for i, id := range sources {
		d, name, at := &r.devices[id], show(r.out.Network.Name(id)), entry.key("source").item(i)
		switch {
		case !r.out.Devices[id].Router:
			continue
		case r.modelOf(id) == config.Generic:
			return at.errorf("source: %s is a generic router, which raises no interrupt: name a node, or give it model: gr740 or gr718b", name)
		case entry.ways() > 0:
			return at.errorf("source: %s is a router, which has no schedule: give cause instead, such as link_error", name)
		case entry.IDs.Len() > 1 || !d.sources.Less(entry.IDs).Empty() || entry.IDs.Word() == 0:
			return at.errorf("source: %s raises one interrupt, from 0 to 31: give it a single one", name)
		}
		routers++
		for d.options.Own.ID = range entry.IDs.All() {
			d.options.Own.Causes |= causes
		}
	}
	if entry.Cause != nil && routers == 0 {
		return entry.key("cause").errorf("cause is for a source that is a flight router: name one, or remove it")
	}
	return nil
}

// fitModel holds a flight router's links and interrupts to what it has, and gives
// it its defaults. A driver switches interrupts on only if the scenario has some.
func (r *resolver) fitModel(id spw.DeviceID) error {
	d, model, at := &r.devices[id], r.modelOf(id), r.doc.Network.place
	if d.entry != nil {
		at = d.entry.place
	}
	subject := fmt.Sprintf("%s is a %s, which", show(r.out.Network.Name(id)), model)
	d.options.Service.Order = config.RoundRobin
	if r.declared.Empty() {
		d.options.Support, d.options.Service.InterruptsFirst = config.Ignore, true
	}
	if scheme := r.doc.Signalling; scheme != signalling.Standard && scheme != signalling.Extended {
		return r.doc.key("signalling").errorf("%s has no %s signalling: write standard or extended", subject, scheme)
	}
	for _, in := range r.doc.Interrupts {
		if t := valueOr(in.Timing, Timing{}); t.RouterTimeout.Choice != config.Unset || t.ISRChange.Choice != config.Unset {
			return t.errorf("%s has one router_timeout and one isr_change for all interrupts: give them in the scenario's timing, or the router's", subject)
		}
	}
	var rates []spw.Rate
	for _, a := range r.out.Devices[id].Ports {
		if last := model.Traits().LinkPorts; a.Port > last {
			return at.errorf("%s has link ports 1 to %d, and no port %d: move that link", subject, last, a.Port)
		}
		rates = append(rates, r.out.Links[a.Link].Rates[a.Side])
	}
	if d.options.LinkClock = linkClock(rates); d.options.LinkClock == 0 {
		return at.errorf("%s divides one clock of at most 400 MHz for all its rates, and none gives %s: use rates such as 200, 100, 50 and 10 Mbit/s",
			subject, strings.Trim(fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(rates)))), "[]"))
	}
	return checkTimes(subject, model, r.doc.Timing)
}

// linkClock is the fastest that gives 10 Mbit/s and each rate, or 0.
func linkClock(rates []spw.Rate) spw.Rate {
	for clock := 400 * spw.Mbps; clock > 0; clock -= spw.StartRate {
		if !slices.ContainsFunc(rates, func(rate spw.Rate) bool { return clock%rate != 0 }) {
			return clock
		}
	}
	return 0
}

// checkRev1 refuses a logical address for port 0 (Rev.1 5.6.8.3f).
func checkRev1(routes map[spw.Address]Route) error {
	for _, address := range slices.Sorted(maps.Keys(routes)) {
		if route := routes[address]; slices.Contains(route.Ports, 0) {
			return route.key("ports").errorf("routes: under rev1, port 0 is reached by a path only: remove the 0")
		}
	}
	return nil
}

// checkModel refuses the options that a flight router lacks.
func (r *resolver) checkModel(id spw.DeviceID, o *Options) error {
	model := r.modelOf(id)
	if model == config.Generic && r.devices[id].options.Standard == config.Rev1 {
		return checkRev1(o.Routes)
	}
	if model == config.Generic {
		return nil
	}
	subject := fmt.Sprintf("%s is a %s, which", show(r.out.Network.Name(id)), model)
	support := valueOr(o.Support, config.Full)
	for _, option := range []struct {
		key    string
		lacked bool
		remedy string
	}{
		{"quirks", len(o.Quirks) > 0, "has no quirks: remove them"},
		{"fifo_depth", o.FIFODepth != 0, "has no FIFO of codes to size: remove it"},
		{"guard_edges", valueOr(o.GuardEdges, false), "has no mask for each identifier: remove it, and bar whole ports instead"},
		{"disable_after", valueOr(o.DisableAfter, 0) != 0, "does not count refused codes: remove it"},
		{"code_order", valueOr(o.CodeOrder, config.RoundRobin) == config.FIFO, "keeps no order of arrival: write round_robin or lowest_id"},
		{"support", support != config.Full && support != config.Ignore, "has interrupts on or off: write full or ignore"},
		{"rmap", o.RMAP != nil && valueOr(o.RMAP.Key, 0) != 0, "takes only the key 0: remove it"},
		{"watchdog", spw.Time(valueOr(o.Watchdog, 0)) > longestTime(model, config.MostTicks), "counts at most " + longestTime(model, config.MostTicks).Rough() + ": give less"},
	} {
		if option.lacked {
			return o.key(option.key).errorf("%s: %s %s", option.key, subject, option.remedy)
		}
	}
	return cmp.Or(checkTimes(subject, model, o.Timing), checkMasks(subject, o.Ports), checkRoutes(subject, o.Routes))
}

func longestTime(model config.RouterModel, ticks spw.Time) spw.Time {
	return ticks * config.MostClocks * model.Traits().Clock
}

func checkTimes(subject string, model config.RouterModel, t *Timing) error {
	timeout, guard := longestTime(model, config.MostTicks), longestTime(model, config.MostGuardTicks)
	switch {
	case t == nil:
	case t.RouterTimeout.Value > timeout:
		return t.key("router_timeout").errorf("router_timeout: %s counts at most %s: give less", subject, timeout.Rough())
	case t.ISRChange.Value > guard:
		return t.key("isr_change").errorf("isr_change: %s counts at most %s for it: give less", subject, guard.Rough())
	}
	return nil
}

func checkMasks(subject string, ports map[spw.PortNumber]Port) error {
	for _, n := range slices.Sorted(maps.Keys(ports)) {
		p := ports[n]
		for _, mask := range []*Mask{p.ReceiveInterrupts, p.ReceiveAcks, p.SendInterrupts, p.SendAcks} {
			if ids := spw.IDSet(valueOr(mask, Mask{})); !ids.Empty() && ids != spw.AllIDs {
				return p.errorf("ports: %s has no mask for each identifier: write true or false", subject)
			}
		}
	}
	return nil
}

func checkRoutes(subject string, routes map[spw.Address]Route) error {
	for _, address := range slices.Sorted(maps.Keys(routes)) {
		switch route := routes[address]; {
		case route.Priority != 0 && route.Priority != math.MaxUint8:
			return route.key("priority").errorf("priority: %s has only two: write low or high", subject)
		case slices.Contains(route.Ports, 0):
			return route.key("ports").errorf("routes: %s takes packets for port 0 by a path only: remove the 0", subject)
		}
	}
	return nil
}
