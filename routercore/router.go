// Package routercore is a SpaceWire router behind its ports: the interrupt and
// acknowledge FIFOs, the one ISR and its timers, time-codes and the wormhole
// switch. The maps of its port 0 are in internal/protocol/registers. It imports
// port, the protocols and the vocabulary, and has no goroutine, lock, wall clock or log.
//
// It is the emulator's inside and not for import.
package routercore

import (
	"cmp"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/isr"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/protocol/timecode"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Setup is what never changes about a router.
type Setup struct {
	Device spw.DeviceID
	Ports  []*port.Port
	Delay  spw.Time
	IDs    int
	// NoISR makes a router that passes on every code that its masks allow.
	NoISR bool
	// Table makes a routing table, with the given entries laid over the default ones.
	Table func(own map[spw.Address]config.Route) *[256]config.Route
	Log   *spw.Log
	Alarm spw.Alarm
	// Registers is the map at port 0 of the generic model. If nil, it is registers.Generic.
	Registers *registers.Map
	// Over reports whether the run has passed its duration, from when a router raises no interrupt of its own. It may be nil.
	Over func(now spw.Time) bool
}

// Router is the machine. It does nothing until it is configured.
//
// Whoever puts a code into the arbiter's FIFOs wakes the router at that instant.
// An output has at most one owner, and an input is among the waiters exactly
// when its phase is waiting: a grant that finds either untrue panics.
type Router struct {
	setup   Setup
	support config.Support
	// rerouted says that waiting headers have not seen the table.
	rerouted bool
	// switching says that a packet has come, so that the switch needs its steps.
	switching bool
	// behind says that the ports have not seen the settings.
	behind bool
	// swapsAcks says that it reads the sixth bit of a code otherwise than the network does.
	swapsAcks bool
	restart   restartState
	listed    listed
	fifos     port.CodeQueue
	isr       isr.Register
	options   *config.Options
	time      timecode.Counter

	wormhole
	configPort configPort
	times      *config.TimeTable
	table      *[256]config.Route
	given      *config.Options // by the scenario, before any write
	flight     *flight         // nil for the generic model
}

// New makes a router as it is at power-on.
func New(s Setup) *Router {
	s.Registers = cmp.Or(s.Registers, registers.Generic)
	r := &Router{
		setup: s, listed: listed{codes: make([]port.Queued, 0, len(s.Ports))},
		time: timecode.Counter{Device: s.Device, Log: s.Log},
	}
	r.isr.Init(s.Device, s.IDs, s.Log, s.Alarm)
	r.clearSwitch()
	return r
}

// Step empties the FIFOs and runs the timers. It returns when it is next needed.
func (r *Router) Step(now spw.Time) spw.Time {
	if r.behind {
		r.catchUp(now)
	}
	if now >= r.isr.NextExpiry() {
		r.expire(now)
	}
	r.arbitrate(now)
	wake := spw.Never
	if r.switching {
		wake = r.stepSwitch(now)
	}
	if r.flight != nil {
		wake = min(wake, r.raiseOwn(now))
	}
	return min(wake, r.isr.NextExpiry())
}

// expire clears the bits whose timers have run out.
func (r *Router) expire(now spw.Time) {
	for id := range r.isr.Expire(now).All() {
		r.isr.TimedOut(now, id, r.flight != nil && r.ownTimedOut(now, id))
	}
}

// LinkChanged leaves the ISR alone, as Report 3.1.3 asks, but for the quirk.
func (r *Router) LinkChanged(now spw.Time, p *port.Port) {
	if !p.Running() && r.options.Quirks.ResetOnDisconnect {
		r.isr.Clear(now)
	}
	if len(r.waiters) > 0 {
		r.setup.Alarm.WakeBy(now)
	}
	if p.Running() {
		r.latch(now, p.Number(), config.EnteredRun)
	} else {
		r.latch(now, p.Number(), config.LinkErrorEvent(p.Failing()))
	}
}

// SendTimeCode makes the router the time master for one code.
func (r *Router) SendTimeCode(now spw.Time) { r.time.Emit(now, now+r.setup.Delay, r.setup.Ports) }

// FlipISR changes a bit of the ISR as radiation would.
func (r *Router) FlipISR(now spw.Time, id spw.ID) {
	if !r.setup.NoISR {
		r.isr.Flip(now, id)
	}
}

// Finish reports what the router is left holding.
func (r *Router) Finish(now spw.Time) {
	r.isr.Finish(now)
	r.reportWaits(now)
}
