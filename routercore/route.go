package routercore

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// routes is the router's own copy of its table, made when it is first needed.
func (r *Router) routes() *[256]config.Route {
	if r.table == nil {
		r.table = r.setup.Table(r.options.Routes)
	}
	return r.table
}

// lookUp finds the route for a packet's first byte, less ports without a link.
func (r *Router) lookUp(first spw.Address) config.Route {
	var route config.Route
	if first >= spw.FirstLogical || r.flight != nil { // which has entries for path addresses too
		route = r.routes()[first]
	}
	switch {
	case first < spw.FirstLogical:
		route.Ports, route.DeleteHeader = route.Ports.With(spw.PortNumber(first)), true
	case r.options.Standard == config.Rev1:
		route.Ports = route.Ports.Without(0) // Rev.1 5.6.8.3f
	}
	route.Ports &= r.present
	if route.Multicast && r.options.Standard == config.Rev1 {
		route.Ports = cmp.Or(r.enabled(route.Ports), route.Ports) // Rev.1 5.6.8.10d
	}
	return route
}

func (r *Router) enabled(ports spw.PortSet) spw.PortSet {
	for n := range ports.All() {
		if r.options.Ports[n].Start == config.Disabled {
			ports = ports.Without(n)
		}
	}
	return ports
}

// readHeader sets a new packet waiting. The arbiter runs at the same instant,
// once every port has brought what it has.
func (r *Router) readHeader(now, soon spw.Time, in *input) {
	header := in.source.PeekChar()
	r.switching, in.length = true, 0
	in.origin, in.address, in.moved, in.blocked = header.Origin, spw.Address(header.Symbol.Byte), now, false
	if header.Symbol.EndsPacket() {
		r.discard(now, in, spw.EmptyPacket)
		return
	}
	if r.enlist(now, in) {
		r.setup.Alarm.WakeBy(soon)
	}
}

// enlist puts an input among the waiters, by priority and then in turn, if its
// packet has a route.
func (r *Router) enlist(now spw.Time, in *input) bool {
	why := spw.NoRoute
	if in.route = r.lookUp(in.address); r.flight != nil {
		in.route, why = r.flightRoute(in, in.route)
	}
	if in.route.Ports == 0 {
		r.discard(now, in, why)
		return false
	}
	place, _ := slices.BinarySearchFunc(r.waiters, in, inTurn)
	in.phase, r.waiters = waiting, slices.Insert(r.waiters, place, in)
	return true
}

// inTurn orders headers as the arbiter serves them.
func inTurn(a, b *input) int {
	return cmp.Or(cmp.Compare(b.route.Priority, a.route.Priority), cmp.Compare(a.served, b.served), cmp.Compare(a.number, b.number))
}

// reroute holds the waiting headers against a table that has changed.
func (r *Router) reroute(now spw.Time) {
	waiters := r.waiters
	r.waiters, r.rerouted = nil, false
	for _, in := range waiters {
		r.enlist(now, in)
		r.moveChars(now, now, in)
	}
}

var discardEvents = [...]config.PortEvents{
	spw.NoRoute: config.InvalidAddress, spw.PortClosed: config.InvalidAddress,
	spw.Watchdog: config.WatchdogSpill, spw.NotReady: config.NotReadySpill, spw.TooLong: config.LengthSpill,
}

func (r *Router) discard(now spw.Time, in *input, why spw.Discard) {
	in.phase = discarding
	in.discarded++
	r.discards[why]++
	r.latch(max(now, r.configPort.soon), in.number, discardEvents[why])
	r.record(now, in.number, spw.Event{Kind: spw.PacketDiscarded, Origin: in.origin, Code: spw.Code(in.address), Detail: uint8(why)})
}

// usable is those of the ports that are in Run, and those that are free as well.
func (r *Router) usable(ports spw.PortSet) (running, free spw.PortSet) {
	for n := range ports.All() {
		if out := &r.outputs[n]; out.sink.Running() {
			running = running.With(n)
			if out.owner == nil {
				free = free.With(n)
			}
		}
	}
	return running, free
}

// switchPackets gives outputs to the waiters that can have them. A multicast
// takes all of its outputs at once; so that it is not starved, it keeps those
// that come free from the waiters behind it.
func (r *Router) switchPackets(now spw.Time) {
	var kept spw.PortSet
	for i := 0; i < len(r.waiters); i++ {
		in := r.waiters[i]
		running, free := r.usable(in.route.Ports)
		free &^= kept
		switch {
		case !in.route.Multicast:
			free &= -free // the lowest
		case running != in.route.Ports: // a link is down, so keeping the others would gain nothing
			free = 0
		case free != in.route.Ports:
			free, kept = 0, kept|in.route.Ports
		}
		if free == 0 {
			r.passOver(now, in)
			continue
		}
		r.waiters = slices.Delete(r.waiters, i, i+1)
		r.grant(now, in, free)
		i, kept = -1, 0 // the input's next packet may have joined the waiters
	}
}

func (r *Router) passOver(now spw.Time, in *input) {
	if r.setup.Log.Trace && !in.blocked {
		r.record(now, in.number, spw.Event{Kind: spw.HeaderBlocked, Origin: in.origin, Value: int64(in.route.Ports)})
	}
	in.blocked = true
}

func (r *Router) grant(now spw.Time, in *input, ports spw.PortSet) {
	if in.phase != waiting {
		panic("routercore: outputs are granted to an input that waits for none")
	}
	r.announce(now, in, ports)
	r.connect(now, in, ports)
	if in.route.DeleteHeader {
		in.take(now)
	}
	r.moveChars(now, now, in)
}

// announce records a grant, which puts the input last in turn.
func (r *Router) announce(now spw.Time, in *input, ports spw.PortSet) {
	e := spw.Event{Kind: spw.PacketSwitched, Origin: in.origin, Code: spw.Code(in.address), Value: int64(ports)}
	if ports != in.route.Ports {
		e.Detail = 1
	}
	r.record(now, in.number, e)
	r.grants++
	in.switched, in.served = in.switched+1, r.grants
}

// connect makes an input the owner of outputs.
func (r *Router) connect(now spw.Time, in *input, ports spw.PortSet) {
	in.phase, in.moved, in.outputs = forwarding, now, in.outputs[:0]
	for n := range ports.All() {
		if r.outputs[n].owner != nil {
			panic("routercore: an output is granted to a second packet")
		}
		r.outputs[n].owner, r.outputs[n].fedBy = in, in.number
		in.outputs = append(in.outputs, &r.outputs[n])
	}
}
