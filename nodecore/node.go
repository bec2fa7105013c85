// Package nodecore is a SpaceWire node behind its ports: its ISRs, and a host
// that raises and handles interrupts and sends and receives packets. It imports
// port and the vocabulary, and has no goroutine, lock, wall clock or log.
//
// It is the emulator's inside and not for import.
package nodecore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/timecode"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Setup is what never changes about a node.
type Setup struct {
	Device      spw.DeviceID
	Ports       []*port.Port
	IDs         int
	PerLinkISR  bool
	Sources     []Source
	Handlers    []Handler
	Address     spw.Address
	Flows       []Flow
	ReplyRoutes []ReplyRoute
	End         spw.Time // no packet of a flow starts from then on
	Log         *spw.Log
	Alarm       spw.Alarm
	// CommandFailed, if it is set, is told of each command of a flow that is refused
	// or has no reply in time after its last retry.
	CommandFailed func(now spw.Time, flow int)
}

// Node is the machine. It does nothing until it is configured.
//
// These hold between calls, and it panics when it finds one broken:
//   - It owes from 0 to packet.MaxReplies replies that have not started.
//   - No more stalls have ended than have begun.
//   - A flow has at most one command open, and starts no packet before it is due.
type Node struct {
	support     config.Support
	times       *config.TimeTable
	controllers []controller
	roles       []role // by identifier
	setup       Setup
	options     *config.Options
	sources     []source
	acks        []owedAck
	time        timecode.Counter
	traffic
}

// role is an identifier's places in the node's lists of sources and of handlers.
// They count from 1, and 0 says that the node does not have that role.
type role struct{ source, handler uint16 }

// New makes a node as it is at power-on.
func New(s Setup) *Node {
	n := &Node{setup: s, roles: make([]role, s.IDs), controllers: newControllers(s), time: timecode.Counter{Device: s.Device, Log: s.Log}}
	for i, src := range s.Sources {
		n.sources = append(n.sources, source{Source: src})
		n.roles[src.ID].source = uint16(i + 1)
	}
	for i, h := range s.Handlers {
		n.roles[h.ID].handler = uint16(i + 1)
	}
	n.initTraffic()
	return n
}

// Configure replaces the node's options and times.
func (n *Node) Configure(now spw.Time, options *config.Options, times *config.TimeTable) {
	n.options, n.support, n.times = options, options.Support, times
	n.chooseTreatments()
	n.configureTraffic(now)
	for i := range n.controllers {
		n.controllers[i].isr.Configure(times, options.Quirks.NonAtomicISR)
	}
	n.setup.Alarm.WakeBy(now)
}

// Step runs the timers and the host. It returns when it is next needed.
func (n *Node) Step(now spw.Time) spw.Time {
	for i := range n.controllers {
		c := &n.controllers[i]
		if now < c.isr.NextExpiry() {
			continue
		}
		for id := range c.isr.Expire(now).All() {
			n.timedOut(now, c, id)
		}
	}
	wake := min(n.acknowledge(now), n.raiseDue(now), n.stepPackets(now))
	for i := range n.controllers {
		wake = min(wake, n.controllers[i].isr.NextExpiry())
	}
	return wake
}

// CodeArrived applies a code to the port's ISR and, if the bit changed, tells
// the host (Spec 2.3.2e, 2.3.3f). A node never forwards one.
func (n *Node) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	kind, from, c := code.Kind(), p.Number(), n.controllerOf(p)
	switch {
	case c.treatments[kind] != checkISR:
		n.bypassISR(now, c.treatments[kind], from, code, origin)
	case n.times[code.ID()].Timeout == 0: // no timer, so the bit stays zero (Spec 2.4.2c)
	case c.isr.Swallows(now, from, code, origin):
	case !c.isr.Claim(now, code):
		c.isr.Ignored(now, from, code, origin)
	case kind == spw.Interrupt:
		c.isr.Commit(now, from, code, origin, 0)
		n.interrupted(now, c, from, code, origin)
	default:
		c.isr.Commit(now, from, code, origin, 0)
		n.cancelAck(c, code.ID())
		n.acknowledged(now, c, from, code, origin)
	}
}

// LinkChanged leaves the ISR alone, as Report 3.1.3 asks, but for the quirk.
func (n *Node) LinkChanged(now spw.Time, p *port.Port) {
	if c := n.controllerOf(p); !p.Running() && n.options.Quirks.ResetOnDisconnect {
		for id := range c.isr.Bits().All() {
			n.cancelAck(c, id)
		}
		c.isr.Clear(now)
	}
	n.failOver()
	n.setup.Alarm.WakeBy(now)
}

// SendTimeCode makes the node the time master for one code.
func (n *Node) SendTimeCode(now spw.Time) {
	n.time.Emit(now, now, n.setup.Ports)
	n.ticked(now)
}

// FlipISR changes a bit of the node's first ISR as radiation would.
func (n *Node) FlipISR(now spw.Time, id spw.ID) {
	if c := &n.controllers[0]; !c.noISR {
		c.isr.Flip(now, id)
		n.setup.Alarm.WakeBy(now)
	}
}

// Reset forgets all that a loss of power would.
func (n *Node) Reset(now spw.Time) {
	for i := range n.controllers {
		n.controllers[i].isr.Clear(now)
	}
	for i := range n.sources {
		n.sources[i].waiting, n.sources[i].gapEnds = 0, 0
	}
	n.acks = n.acks[:0]
	n.time.Reset()
	n.clearTraffic()
}

// Finish reports what the node is left holding.
func (n *Node) Finish(now spw.Time) {
	for i := range n.controllers {
		n.controllers[i].isr.Finish(now)
	}
	n.reportWaits(now)
}

func (n *Node) record(now spw.Time, e spw.Event) {
	e.At, e.Device = now, n.setup.Device
	n.setup.Log.Add(e)
}
