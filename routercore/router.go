// Package routercore is a SpaceWire router behind its ports: the interrupt and
// acknowledge FIFOs, the one ISR and its timers, time-codes and the wormhole
// switch. It imports port and the vocabulary, and has no goroutine, lock, wall
// clock or log.
//
// It is the emulator's inside and not for import.
package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/isr"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/timecode"
	"github.com/spwemu/spwemu/port"
)

// Setup is what never changes about a router.
type Setup struct {
	Device spw.DeviceID
	Ports  []*port.Port
	Delay  spw.Time
	Log    *spw.Log
	Alarm  spw.Alarm
}

// Router is the machine. It does nothing until it is configured.
type Router struct {
	setup   Setup
	options *config.Options
	fifos   port.CodeQueue
	isr     *isr.Register
	time    timecode.Counter
}

// New makes a router as it is at power-on.
func New(s Setup) *Router {
	return &Router{
		setup: s,
		isr:   isr.New(s.Device, s.Log, s.Alarm),
		time:  timecode.Counter{Device: s.Device, Log: s.Log},
	}
}

// Configure replaces the router's options and times.
func (r *Router) Configure(_ spw.Time, options *config.Options, times *config.TimeTable) {
	r.options = options
	r.fifos.Service = options.Service
	r.isr.Configure(times, options.Quirks.NonAtomicISR)
}

// Step empties the FIFOs and runs the timers. It returns when it is next needed.
func (r *Router) Step(now spw.Time) spw.Time {
	for id := range r.isr.Expire(now).All() {
		r.isr.TimedOut(now, id, false)
	}
	r.arbitrate(now)
	return r.isr.NextExpiry()
}

// LinkChanged leaves the ISR alone, as Report 3.1.3 asks, but for the quirk.
func (r *Router) LinkChanged(now spw.Time, p *port.Port) {
	if !p.Running() && r.options.Quirks.ResetOnDisconnect {
		r.isr.Clear(now)
	}
}

// CharArrived drops the N-Char.
func (r *Router) CharArrived(now spw.Time, p *port.Port) { p.TakeChar(now) }

// CharsLeft has nothing to refill.
func (r *Router) CharsLeft(spw.Time, *port.Port) {}

// SendTimeCode makes the router the time master for one code.
func (r *Router) SendTimeCode(now spw.Time) { r.time.Emit(now, now+r.setup.Delay, r.setup.Ports) }

// FlipISR changes a bit of the ISR as radiation would.
func (r *Router) FlipISR(now spw.Time, id spw.ID) { r.isr.Flip(now, id) }

// Reset forgets all that a loss of power would.
func (r *Router) Reset(now spw.Time) {
	r.fifos.Clear()
	r.isr.Clear(now)
	r.time.Reset()
}

// Finish reports what the router is left holding.
func (r *Router) Finish(now spw.Time) { r.isr.Finish(now) }
