package device

import (
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// The two wires, as the monitor numbers them.
const (
	fromCore monitor.Wire = iota
	toCore
)

// The ends of the range in which a receiver must notice a silence (Rev.1 5.4.8).
const (
	shortestDisconnect = 727 * spw.Nanosecond
	longestDisconnect  = spw.Microsecond
)

const fctChars = 8

// end is one port of the core. It follows the state of its link from the pins.
type end struct {
	*device
	number spw.PortNumber
	cable  port.Cable
	far    port.Pins
	delay  spw.Time
	in     input
	out    output
	sends  ring.Queue[edge] // the core's own, until their time comes
	watch  *monitor.Monitor

	state             spw.LinkState
	sentFCT, heardFCT bool
	credit, granted   int
	cause             spw.LinkError // that the core has been given to restart
	decoder           port.Decoder  // of what the core receives
	heardAt           spw.Time
	since             spw.Time // of its state
	busy, moved       spw.Time
}

func newEnd(d *device, w port.Wiring) *end {
	a, _ := d.sc.Attachment(w.End)
	e := &end{device: d, number: w.End.Port, cable: w.Out, delay: d.sc.Links[a.Link].Delay}
	e.in, e.out = input{end: e, faults: faultClock{log: w.Log}}, output{end: e}
	e.watch = monitor.New(monitor.Options{BothWires: true, FromReset: true, Violation: e.violated})
	e.watch.Levels(fromCore, 0, monitor.Low, monitor.Low)
	e.watch.Levels(toCore, 0, monitor.Low, monitor.Low)
	return e
}

// begin finds the port that the end faces, which is not there while the network is built.
func (e *end) begin(now spw.Time) {
	if now == 0 {
		e.far = port.PinsOf(e.cable.(interface{ Facing() *port.Port }).Facing())
	}
}

func (e *end) Arrive(s port.Signal) {
	if s.Kind() == port.Notice {
		e.in.faults.announce(s)
	} else {
		e.in.signals.Push(s)
	}
}

func (e *end) StepReceiver(spw.Time) spw.Time    { return spw.Never }
func (e *end) StepTransmitter(spw.Time) spw.Time { return spw.Never }
func (e *end) Expose(d port.Damage)              { e.in.faults.damage = d }
func (e *end) Mend(spw.Time)                     {} // it asks the Damage about every bit
func (e *end) Moved() spw.Time                   { return e.moved }

// step handles the edges before now, and returns when it has more.
func (e *end) step(now spw.Time) spw.Time {
	wake := e.in.faults.tell(now)
	for e.in.edges.Len() > 0 && e.in.edges.Front().at < now {
		e.receive(now, e.in.edges.Pop())
	}
	for e.sends.Len() > 0 && e.sends.Front().at < now {
		next := e.sends.Pop()
		e.watch.Levels(fromCore, next.at, next.data, next.strobe)
		e.out.edge(now, next)
	}
	if e.in.edges.Len() > 0 {
		wake = min(wake, e.in.edges.Front().at+1)
	}
	if e.sends.Len() > 0 {
		wake = min(wake, e.sends.Front().at+1)
	}
	return min(wake, e.out.step(now))
}

// violated passes on what the core does wrong. It may fall silent when it likes.
func (e *end) violated(v monitor.Violation) {
	if v.Wire == fromCore && v.Rule != monitor.Disconnect {
		e.breach(v.At, e.number, string(v.Rule), v.Rule.Clause(), v.Explanation)
	}
}

// receive reads a bit as the core should.
func (e *end) receive(now spw.Time, bit edge) {
	e.watch.Levels(toCore, bit.at, bit.data, bit.strobe)
	if bit.at-e.heardAt > longestDisconnect {
		e.fail(spw.DisconnectError)
	}
	e.heardAt = bit.at
	s, whole, err := e.decoder.Push(port.Bit(bit.data))
	if s != bit.checks {
		bit.origin = e.forged(now)
	}
	switch {
	case err != spw.NoError:
		e.fail(err)
	case !whole || s.Kind == spw.NULL || e.state == spw.ErrorReset:
	case s.Kind == spw.FCT:
		e.heardFCT, e.credit = true, e.credit+fctChars
		e.proceed(now)
	case e.state != spw.Run:
	case s.Kind == spw.Broadcast:
		e.codes.took(now, e.number, spw.Code(s.Byte), bit.origin)
	default:
		e.granted--
		e.packets.took(now, e.number, s, bit.origin)
	}
}

func (e *end) fail(err spw.LinkError) {
	if e.decoder.Locked() && e.cause == spw.NoError && e.state != spw.ErrorReset {
		e.cause = err
	}
	e.decoder = port.Decoder{}
}

// granting notes an FCT that the core has sent.
func (e *end) granting(now spw.Time) {
	if e.granted += fctChars; !e.sentFCT {
		e.sentFCT = true
		e.enter(now, spw.Connecting)
		e.proceed(now)
	}
}

func (e *end) proceed(now spw.Time) {
	if e.state == spw.Connecting && e.heardFCT {
		e.enter(now, spw.Run)
	}
}

func (e *end) enter(now spw.Time, state spw.LinkState) {
	e.state, e.since = state, now
	e.record(now, e.number, spw.Event{Kind: spw.LinkStateEntered, Detail: uint8(state)})
}

// stopped follows a core that has been silent since a time.
func (e *end) stopped(now, since spw.Time) {
	if since-e.heardAt > shortestDisconnect/2 && now-e.heardAt > longestDisconnect {
		e.fail(spw.DisconnectError)
	}
	if e.cause != spw.NoError {
		e.record(now, e.number, spw.Event{Kind: spw.LinkErrorDetected, Detail: uint8(e.cause)})
	}
	wasRunning := e.state == spw.Run
	e.sentFCT, e.heardFCT, e.credit, e.granted, e.cause, e.decoder = false, false, 0, 0, spw.NoError, port.Decoder{}
	if e.enter(now, spw.ErrorReset); wasRunning {
		e.packets.leftRun(now, e.number)
	}
}

// blocked reports whether the core cannot send an N-Char here.
func (e *end) blocked() bool { return e.state != spw.Run || e.credit <= 0 }
