package routercore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// stepSwitch does what a single character cannot: it serves the configuration
// port, arbitrates, and runs the watchdog. It returns when it is next needed.
func (r *Router) stepSwitch(now spw.Time) spw.Time {
	r.configPort.now, r.configPort.soon = now, now
	if r.configPort.replyStarted {
		r.configPort.replyStarted = false
		r.moveChars(now, now, &r.inputs[0])
		r.drained(now, now, &r.outputs[0])
	}
	if r.rerouted {
		r.reroute(now)
	}
	r.switchPackets(now)
	if r.options.Watchdog == 0 {
		return spw.Never
	}
	return r.watch(now)
}

// watch spills the packets that have not moved for the watchdog's time.
// Characters restart the watchdog without a step, so its wake is mostly early.
func (r *Router) watch(now spw.Time) spw.Time {
	wake := spw.Never
	for i := range r.inputs {
		in := &r.inputs[i]
		if in.phase != waiting && in.phase != forwarding {
			continue
		}
		due := in.moved.Plus(r.options.Watchdog)
		if due <= now {
			r.spill(now, in)
			due = now // for what the spill has set free
		}
		wake = min(wake, due)
	}
	return wake
}

// spill ends a packet with EEP where it has gone, and drops the rest of it.
func (r *Router) spill(now spw.Time, in *input) {
	begun := in.phase == forwarding
	r.discard(now, in, spw.Watchdog) // first, since port 0 receives the EEP at once
	if begun {
		r.forward(now, now, in, port.Char{At: now - r.setup.Delay, Origin: in.origin, Symbol: spw.Symbol{Kind: spw.EEP}})
	} else {
		r.waiters = slices.DeleteFunc(r.waiters, func(w *input) bool { return w == in })
	}
	in.phase = discarding
	r.moveChars(now, now, in)
}

// SpillsBy is the time by which the watchdog spills what it now watches, or 0.
func (r *Router) SpillsBy() (last spw.Time) {
	for i := range r.inputs {
		if in := &r.inputs[i]; r.options.Watchdog > 0 && (in.phase == waiting || in.phase == forwarding) {
			last = max(last, in.moved.Plus(r.options.Watchdog))
		}
	}
	return last
}
