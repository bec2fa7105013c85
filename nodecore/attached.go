package nodecore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Software is the host of an attached node. It is told what arrives, and acts
// only through Attached.Submit.
type Software interface {
	// Data brings the next byte of a packet, and End its marker.
	Data(b byte)
	End(now spw.Time, marker spw.SymbolKind)
	// Code brings a new time-code, an interrupt that the node handles, or the
	// acknowledge of one that it raised.
	Code(now spw.Time, code spw.Code)
	// Step lets the software act, and returns when it next wants to.
	Step(now spw.Time) spw.Time
}

// Nobody is the software of a node that has none: what arrives is dropped.
type Nobody struct{}

// Data drops a byte.
func (Nobody) Data(byte) {}

// End drops a marker.
func (Nobody) End(spw.Time, spw.SymbolKind) {}

// Code drops a code.
func (Nobody) Code(spw.Time, spw.Code) {}

// Step does nothing.
func (Nobody) Step(spw.Time) spw.Time { return spw.Never }

// Attached is a node whose host is software outside the emulator. The node keeps
// its ISRs, timers and schedules; the software gets its packets, and gives its
// acknowledges.
type Attached struct {
	Software Software

	node   *Node
	inputs ring.Queue[config.Input]
	acks   []owedAck // that wait for the software to send them
	out    outgoing
	in     incoming
}

// Attach takes over a new node. The result is the host of the node's ports.
func Attach(n *Node, inputs []config.Input) *Attached {
	n.attached = true
	a := &Attached{Software: Nobody{}, node: n}
	for _, in := range inputs {
		a.inputs.Push(in)
	}
	return a
}

// Submit adds an input, which must be no earlier than the last one or the present.
func (a *Attached) Submit(in config.Input) {
	a.inputs.Push(in)
	a.node.setup.Alarm.WakeBy(in.At)
}

// Waiting is the number of inputs whose time has not come.
func (a *Attached) Waiting() int { return a.inputs.Len() }

// Step applies the inputs that are due, and runs the node.
func (a *Attached) Step(now spw.Time) spw.Time {
	wake := a.Software.Step(now)
	for a.inputs.Len() > 0 && a.inputs.Front().At <= now {
		a.apply(now, a.inputs.Pop())
	}
	if a.inputs.Len() > 0 {
		wake = min(wake, a.inputs.Front().At)
	}
	if end := a.node.setup.End; now < end {
		wake = min(wake, end)
	} else {
		a.in.held = false // the software has gone, and holds nothing up
	}
	return min(wake, a.read(now), a.send(now), a.node.Step(now))
}

func (a *Attached) apply(now spw.Time, in config.Input) {
	switch {
	case in.Kind == config.SendCode && in.Code.Kind() == spw.Ack:
		a.acknowledge(now, in.Code)
	case now >= a.node.setup.End: // nothing new starts
	case in.Kind == config.SendData:
		a.out.add(in)
	case in.Kind != config.SendCode:
		a.in.held = in.Kind == config.StopReading
	case in.Code.Kind() == spw.TimeCode:
		a.node.time.EmitValue(now, in.Code.TimeValue(), a.node.setup.Ports)
		a.node.ticked(now)
	case a.node.source(in.Code.ID()) != nil:
		a.node.raise(now, a.node.source(in.Code.ID()))
	}
}

// acknowledge lets an owed acknowledge go, though not before t_H has passed.
func (a *Attached) acknowledge(now spw.Time, code spw.Code) {
	n, owed := a.node, len(a.acks)
	a.acks = slices.DeleteFunc(a.acks, func(ack owedAck) bool {
		if ack.id == code.ID() {
			n.acks = append(n.acks, ack)
		}
		return ack.id == code.ID()
	})
	if len(a.acks) == owed {
		n.record(now, spw.Event{Kind: spw.AckRefused, Code: code, Detail: uint8(spw.ISRBusy)})
	}
}

// CodeArrived gives the code to the node, and passes on what the node would
// have told its own host.
func (a *Attached) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	n := a.node
	logged, owed, time := len(n.setup.Log.Events), len(n.acks), n.time.Value()
	n.CodeArrived(now, p, code, origin)
	if len(n.acks) > owed {
		ack := n.acks[owed]
		n.acks = n.acks[:owed]
		stale := func(old owedAck) bool { return old.id == ack.id && old.controller == ack.controller }
		a.acks = append(slices.DeleteFunc(a.acks, stale), ack)
	}
	told := func(e spw.Event) bool { return e.Kind == spw.InterruptDelivered || e.Kind == spw.AckDelivered }
	if n.time.Value() != time {
		a.Software.Code(now, spw.Code(n.time.Value()))
	} else if slices.ContainsFunc(n.setup.Log.Events[logged:], told) {
		a.Software.Code(now, code)
	}
}

// Wake asks for a step by a time, on behalf of the software.
func (a *Attached) Wake(t spw.Time) { a.node.setup.Alarm.WakeBy(t) }

// Reset loses the packets under way, and ends the one coming in with EEP.
func (a *Attached) Reset(now spw.Time) {
	a.node.Reset(now)
	a.acks = a.acks[:0]
	a.out.abandon()
	if a.in.port != nil {
		a.in = incoming{held: a.in.held}
		a.Software.End(now, spw.EEP)
	}
}

// Configure is the node's.
func (a *Attached) Configure(now spw.Time, options *config.Options, times *config.TimeTable) {
	a.node.Configure(now, options, times)
}

// LinkChanged is the node's.
func (a *Attached) LinkChanged(now spw.Time, p *port.Port) { a.node.LinkChanged(now, p) }

// SendTimeCode is the node's.
func (a *Attached) SendTimeCode(now spw.Time) { a.node.SendTimeCode(now) }

// FlipISR is the node's.
func (a *Attached) FlipISR(now spw.Time, id spw.ID) { a.node.FlipISR(now, id) }

// Finish is the node's.
func (a *Attached) Finish(now spw.Time) { a.node.Finish(now) }
