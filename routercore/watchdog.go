package routercore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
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
	if r.options.Watchdog == 0 && r.flight == nil {
		return spw.Never
	}
	return r.watch(now)
}

// watchdogOf is an input's watchdog, or 0 if nothing times its packet. A flight
// router may be set to spill only a blocked packet, or only a starved one.
func (r *Router) watchdogOf(in *input) (period spw.Time, spills bool) {
	rev1 := r.options.Standard == config.Rev1 // where only a packet that has begun at its output is stuck: 5.6.8.12c
	if in.phase != forwarding && (in.phase != waiting || rev1) {
		return 0, false
	}
	blocked, starved := r.options.Watchdog, r.options.Watchdog
	if r.flight != nil {
		blocked, starved = r.flight.Inputs[in.number].Blocked, r.flight.Inputs[in.number].Starved
	}
	switch period = max(blocked, starved); {
	case rev1 && in.route.DeleteHeader && in.length == 1:
		return period, false
	case in.source.Received() > 0:
		return period, blocked > 0
	default:
		return period, starved > 0
	}
}

// watch spills the packets that have not moved for the watchdog's time.
// Characters restart the watchdog without a step, so its wake is mostly early.
func (r *Router) watch(now spw.Time) spw.Time {
	wake := spw.Never
	for i := range r.inputs {
		in := &r.inputs[i]
		period, spills := r.watchdogOf(in)
		switch due := in.moved.Plus(period); {
		case period == 0:
		case due > now:
			wake = min(wake, due)
		case spills:
			r.spill(now, now, in, spw.Watchdog)
			wake = now // for what the spill has set free
		default:
			in.moved, wake = now, min(wake, now.Plus(period))
		}
	}
	return wake
}

// spill ends a packet with EEP where it has gone, and drops the rest of it.
func (r *Router) spill(now, soon spw.Time, in *input, why spw.Discard) {
	switched := in.phase == forwarding
	r.discard(now, in, why) // first, since port 0 receives the EEP at once
	if switched {
		r.forward(now, soon, in, port.Char{At: now - r.setup.Delay, Origin: in.origin, Symbol: spw.Symbol{Kind: spw.EEP}})
	} else {
		r.waiters = slices.DeleteFunc(r.waiters, func(w *input) bool { return w == in })
	}
	in.phase = discarding
	r.moveChars(now, soon, in)
}

// SpillsBy is the time by which the watchdog spills what it now watches, or 0.
func (r *Router) SpillsBy() (last spw.Time) {
	for i := range r.inputs {
		if period, spills := r.watchdogOf(&r.inputs[i]); spills {
			last = max(last, r.inputs[i].moved.Plus(period))
		}
	}
	return last
}
