package actors

import (
	"cmp"
	"slices"
	"sync"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// free is the engine for real races. The same actors run side by side with no
// common order, kept only within a window of one bit. A lock guards each device, but
// not a router's ISR: its ports' goroutines contend for that word itself.
type free struct {
	net        *fabric.Network
	window     *window
	supervisor *supervisor
	devices    []sharedDevice
	runners    []*runner // by slot; a port's two slots share one
	cables     []freeCable
	observer   spw.Observer
	merged     []spw.Event
	shown      spw.Time // of the last event passed on
}

type sharedDevice struct {
	sync.Mutex
	log spw.Log
	// claiming is how many ports hold a code that they have yet to relay, and
	// contests how often that was more than one.
	claiming, contests int
}

type freeCable struct {
	engine.FarEnd
	window *window
	wire   chan<- port.Signal
}

func (c *freeCable) Carry(s port.Signal) {
	s.At += c.Delay
	c.wire <- s
	c.window.wakeBy(c.Receiver, s.Due(c.Watched))
}

func newFree(c engine.Config) *free {
	layout := fabric.NewLayout(c.Scenario)
	e := &free{
		devices: make([]sharedDevice, len(c.Scenario.Devices)), runners: make([]*runner, layout.Slots()),
		cables: make([]freeCable, layout.PortCount()), observer: c.Observer,
	}
	e.window = newWindow(layout.Slots(), func(step engine.Step) { e.runners[step.Slot].steps <- step })
	for i := range e.devices {
		e.devices[i].log = spw.Log{Trace: c.Trace, Sparse: c.Sparse}
	}
	c.Slow.EveryCopy = true // the ports contend for each code in a router's FIFOs
	e.net = fabric.Build(c.Blueprint, e)
	for id := range e.net.Devices {
		e.runners[layout.Core(spw.DeviceID(id))] = e.newRunner(spw.DeviceID(id))
	}
	for i, end := range e.net.Ports {
		r := e.newRunner(end.End.Device)
		r.port, r.wire, r.router = end.Port, make(chan port.Signal, wireDepth), e.net.Devices[end.End.Device].Router
		e.runners[layout.Receiver(fabric.PortIndex(i))], e.runners[layout.Transmitter(fabric.PortIndex(i))] = r, r
		e.window.width = min(e.window.width, end.Port.BitTime())
	}
	for i := range e.cables {
		far := engine.FarEndOf(e.net, fabric.PortIndex(i))
		e.cables[i] = freeCable{far, e.window, e.runners[far.Receiver].wire}
	}
	e.supervisor = startActors(c, e.net, func(s fabric.Slot) worker { return e.runners[s] })
	return e
}

func (e *free) Alarm(s fabric.Slot) spw.Alarm          { return windowAlarm{e.window, s} }
func (e *free) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }
func (e *free) Log(d spw.DeviceID) *spw.Log            { return &e.devices[d].log }

func (e *free) Advance(until spw.Time) (spw.Time, error) {
	next, crashed := e.window.run(until)
	if crashed {
		return next, <-e.supervisor.crashes
	}
	e.flush()
	return next, nil
}

// flush merges the devices' logs. Steps less than a bit apart may have run in
// either order; the order in which a device really took them stands.
func (e *free) flush() {
	e.merged = e.merged[:0]
	for i := range e.devices {
		log, floor := &e.devices[i].log, e.shown
		for _, event := range log.Events {
			floor = max(floor, event.At)
			event.At = floor
			e.merged = append(e.merged, event)
		}
		log.Events = log.Events[:0]
	}
	slices.SortStableFunc(e.merged, func(a, b spw.Event) int { return cmp.Compare(a.At, b.At) })
	if len(e.merged) > 0 {
		e.shown = e.merged[len(e.merged)-1].At
	}
	e.observer.Observe(e.merged)
}

func (e *free) Network() *fabric.Network { return e.net }

func (e *free) Finish(now spw.Time) {
	e.net.Finish(now)
	e.flush()
}

func (e *free) Close() { e.supervisor.stop() }
