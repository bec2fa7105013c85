package actors

import (
	"runtime"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
	"github.com/spwemu/spwemu/routercore"
)

// runner is the goroutine of one actor in the free engine.
type runner struct {
	free   *free
	device *sharedDevice
	steps  chan engine.Step
	done   chan struct{}

	// Of a port.
	port   *port.Port
	wire   chan port.Signal
	router *routercore.Router
}

func (e *free) newRunner(d spw.DeviceID) *runner {
	return &runner{free: e, device: &e.devices[d], steps: make(chan engine.Step, 2), done: make(chan struct{})}
}

func (r *runner) start(crashed func(any)) {
	go func() {
		defer close(r.done)
		for {
			select {
			case s := <-r.wire:
				r.arrive(s, crashed)
			case step, open := <-r.steps:
				if !open {
					return
				}
				r.take(step, crashed)
			}
		}
	}()
}

func (r *runner) stop() {
	close(r.steps)
	<-r.done
}

// catch is deferred around all that calls a machine.
func (r *runner) catch(crashed func(any)) {
	if reason := recover(); reason != nil && r.free.window.crash() {
		crashed(reason)
	}
}

// arrive needs no lock: the incoming line is this goroutine's alone.
func (r *runner) arrive(s port.Signal, crashed func(any)) {
	defer r.catch(crashed)
	r.port.Arrive(s)
}

func (r *runner) take(step engine.Step, crashed func(any)) {
	wake := spw.Never
	defer func() { r.free.window.done(step.Slot, wake) }()
	defer r.catch(crashed)
	for len(r.wire) > 0 {
		r.port.Arrive(<-r.wire)
	}
	r.locked(func() { wake = r.free.net.Step(step.Slot, step.At) })
	if r.router != nil {
		r.arbitrate(step.At)
	}
}

// arbitrate empties the router's FIFOs together with its other ports.
func (r *runner) arbitrate(now spw.Time) {
	for {
		in, ok := r.takeCode(now)
		if !ok {
			return
		}
		runtime.Gosched() // lets the other ports reach the ISR too, even on one core
		changed := r.router.Claim(now, in)
		r.locked(func() {
			r.device.claiming--
			r.router.Relay(now, in, changed)
		})
	}
}

func (r *runner) takeCode(now spw.Time) (in port.Queued, ok bool) {
	r.device.Lock()
	defer r.device.Unlock()
	if in, ok = r.router.Take(now); ok {
		if r.device.claiming > 0 {
			r.device.contests++
		}
		r.device.claiming++
	}
	return in, ok
}

func (r *runner) locked(do func()) {
	r.device.Lock()
	defer r.device.Unlock()
	do()
}
