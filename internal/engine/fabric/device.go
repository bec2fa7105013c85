package fabric

import (
	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
	"github.com/spwemu/spwemu/port"
	"github.com/spwemu/spwemu/routercore"
)

// machine is what is stepped in a device's slot: a core, or a Foreign.
type machine interface {
	Step(now spw.Time) spw.Time
	Finish(now spw.Time)
}

// core is what routers and nodes have in common.
type core interface {
	machine
	port.Host
	Configure(now spw.Time, options *config.Options, times *config.TimeTable)
	SendTimeCode(now spw.Time)
	FlipISR(now spw.Time, id spw.ID)
	Reset(now spw.Time)
	// StepHung stands in for Step while the device hangs.
	StepHung(now spw.Time) spw.Time
}

// Device is a router or a node with what acts on it from outside: power,
// changes, faults and the time master's schedule.
type Device struct {
	// What every step reads comes first.
	machine   machine
	changes   []spw.ChangeIndex // those with a time that are still to come
	reactions *reactions
	timeCodes *config.Cursor
	faults    *faults.Device

	core core // the machine, or nil if that is foreign
	// One of these is the core.
	Router *routercore.Router
	Node   *nodecore.Node
	// Attached stands before Node when outside software plays its host.
	Attached *nodecore.Attached

	blueprint *Blueprint
	id        spw.DeviceID
	ports     []*port.Port
	log       *spw.Log
	alarm     spw.Alarm

	options  *config.Options
	planted  []*faults.Planted
	holds    int         // resets and failures that keep it off
	hangs    int         // that are not over
	unfilled spw.PortSet // whose backlogs have shrunk during a hang
	powered  bool

	facesForeign bool
}

func newDevice(b *Blueprint, id spw.DeviceID, ports []*port.Port, log *spw.Log, alarm spw.Alarm) *Device {
	sc := b.Scenario
	spec, scheme := &sc.Devices[id], sc.Signalling.Traits()
	d := &Device{blueprint: b, id: id, ports: ports, log: log, alarm: alarm, options: &spec.Options}
	if spec.Router {
		d.Router = routercore.New(routercore.Setup{
			Device: id, Ports: ports, Delay: spec.Delay, IDs: scheme.IDs, NoISR: scheme.Routed,
			Table: b.Routes.table(id), Log: log, Alarm: alarm,
			Over: func(now spw.Time) bool { return now >= sc.Duration }, // which a live run may bring forward
		})
		d.core = d.Router
	} else {
		setup := nodecore.Setup{Device: id, Ports: ports, IDs: scheme.IDs, PerLinkISR: spec.Options.PerLinkISR, Log: log, Alarm: alarm}
		setup.Sources, setup.Handlers = interruptRoles(sc, id)
		setup.Address, setup.End = spec.Address, sc.Duration
		setup.Flows, setup.ReplyRoutes = b.roles.flows[id], b.roles.replies[id]
		if w := b.reactions.watching[id]; w != nil {
			setup.CommandFailed = w.commandFailed
		}
		d.Node = nodecore.New(setup)
		d.core = d.Node
		if spec.Outside != nil {
			d.Attached = nodecore.Attach(d.Node, spec.Outside.Inputs)
			d.core = d.Attached
		}
	}
	b.reactions.takePart(d)
	d.core = d.ordered(b.Arrivals)
	for _, p := range ports {
		p.Serve(d.core)
	}
	if tc := sc.TimeCodes; tc != nil && tc.Master == id {
		cursor := tc.Schedule.Walk(sc.Duration, sc.Seed, "time-codes")
		d.timeCodes = &cursor
	}
	d.machine = d.core
	return d
}

// Step does what is due, and returns when the device is next needed.
func (d *Device) Step(now spw.Time) spw.Time {
	wake := spw.Never
	if len(d.changes) > 0 {
		wake = d.change(now)
	}
	if d.reactions != nil {
		wake = min(wake, d.react(now))
	}
	if d.faults != nil {
		wake = min(wake, d.faults.Step(now))
	}
	if d.timeCodes != nil {
		wake = min(wake, d.keepTime(now))
	}
	if d.hangs > 0 {
		return min(wake, d.core.StepHung(now))
	}
	return min(wake, d.machine.Step(now))
}

func (d *Device) change(now spw.Time) spw.Time {
	sc := d.blueprint.Scenario
	for ; len(d.changes) > 0 && sc.Changes[d.changes[0]].At < sc.Duration; d.changes = d.changes[1:] {
		if at := sc.Changes[d.changes[0]].At; at > now {
			return at
		}
		d.reconfigure(now, d.changes[0])
	}
	return spw.Never
}

func (d *Device) reconfigure(now spw.Time, i spw.ChangeIndex) {
	d.log.Add(spw.Event{At: now, Device: d.id, Kind: spw.Reconfigured, Value: int64(i)})
	d.options = d.blueprint.Scenario.Changes[i].Onto(d.options)
	d.apply(now)
}

func (d *Device) keepTime(now spw.Time) spw.Time {
	for d.timeCodes.Due() <= now {
		d.timeCodes.Take()
		if d.powered && d.hangs == 0 {
			d.core.SendTimeCode(now)
		}
	}
	return d.timeCodes.Due()
}

// apply gives the core and the ports the present options and power.
func (d *Device) apply(now spw.Time) {
	was := d.powered
	d.powered = !d.options.Off && d.holds == 0
	d.core.Configure(now, d.options, d.blueprint.Plan.Table(d.id, d.options.Timing))
	for _, p := range d.ports {
		p.Configure(now, d.options, d.powered)
	}
	if was && !d.powered {
		d.core.Reset(now)
	}
}
