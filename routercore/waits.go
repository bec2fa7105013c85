package routercore

import "github.com/spwemu/spwemu/internal/spw"

// reportWaits says, as a run ends, who waits for whom.
func (r *Router) reportWaits(now spw.Time) {
	for n := range r.present.All() {
		in, out := &r.inputs[n], &r.outputs[n]
		if ports := r.obstacles(in); ports != 0 {
			r.record(now, n, spw.Event{Kind: spw.InputLeftWaiting, Origin: in.origin, Value: int64(ports)})
		}
		if out.sink.Backlog() > 0 {
			r.record(now, n, spw.Event{Kind: spw.OutputLeftWaiting})
		} else if out.owner != nil {
			r.record(now, n, spw.Event{Kind: spw.OutputLeftHeld, Value: int64(spw.PortSet(0).With(out.owner.number))})
		}
	}
}

// obstacles is the outputs that hold an input up.
func (r *Router) obstacles(in *input) (ports spw.PortSet) {
	if in.phase == forwarding && in.source.Received() > 0 {
		for _, out := range in.outputs {
			if out.sink.Backlog() >= out.room {
				ports = ports.With(out.number)
			}
		}
	}
	if in.phase != waiting {
		return ports
	}
	// Outputs that are free are being kept for a multicast, which waits for others.
	wanted := in.route.Ports
	for range r.waiters {
		if _, free := r.usable(wanted); free != wanted {
			return wanted &^ free
		}
		for _, other := range r.waiters {
			if other.route.Multicast && other.route.Ports&wanted != 0 {
				wanted |= other.route.Ports
			}
		}
	}
	_, free := r.usable(wanted)
	return wanted &^ free
}
