// Package port is one end of a SpaceWire link, as ECSS-E-ST-50-12C has it:
// symbols and their bits, the link state machine, credits and transmit
// priority. Time and signals go in; signals and the next wake-up come out. It
// imports signalling and the vocabulary, and has no goroutine, lock, wall clock or log.
//
// It is the emulator's inside and not for import.
package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// Host is the router or node that a port belongs to.
type Host interface {
	// CodeArrived brings a broadcast code that the port's masks let in.
	CodeArrived(now spw.Time, p *Port, code spw.Code, origin spw.Origin)
	// CharArrived says that the receive buffer has one more N-Char.
	CharArrived(now spw.Time, p *Port)
	// CharsLeft says that the transmit backlog has shrunk.
	CharsLeft(now spw.Time, p *Port)
	// LinkChanged says that the port has entered or left Run.
	LinkChanged(now spw.Time, p *Port)
}

// Slow switches shortcuts off. Tests hold a slow run to the same events.
type Slow struct {
	EveryNULL  bool // send each NULL, instead of implying them
	EveryBit   bool // decode each bit, instead of taking whole symbols
	EveryChar  bool // step for each data character, instead of streaming runs of them
	EveryCopy  bool // wake a router's arbiter for each code, even one that its ISR will ignore
	EveryCode  bool // step a transmitter for each code, instead of sending it ahead
	EveryRetry bool // step a dead link, instead of computing its retries
}

// Wiring is what an engine plugs a port into.
type Wiring struct {
	End    spw.Endpoint
	Slow   Slow
	Scheme signalling.Scheme
	Out    Cable
	Log    *spw.Log
	// The receiver and the transmitter step apart. At one instant an engine
	// steps receivers, then hosts, then transmitters, so that a transmitter
	// chooses among everything that is ready by then.
	Transmitter, Receiver spw.Alarm
	Rate                  spw.Rate          // of the transmitter, in Run
	Timers                config.LinkTimers // each that is 0 is nominal
}

// Port is a link endpoint. It is held in ErrorReset until Configure powers it.
//
// In a large network every cache line is a miss. So what a code needs on its way in
// lies in the first 120 bytes, and what it needs on its way out in 120 from tx on.
type Port struct {
	host      Host
	state     spw.LinkState
	number    spw.PortNumber
	masked    bool // its options bar some code
	plain     bool // it has neither masks nor frames
	line      line
	frames    *frames // nil where each code is its own symbol
	rx        receiver
	link      *link      // nil if its retries are never computed
	timer     spw.Time   // when the state machine next acts by itself
	codesOnly *CodesOnly // nil once it has ended

	tx     transmitter
	ahead  ring.Queue[aheadCode] // some may have started
	wiring Wiring
	codes  CodeQueue
	flow   flow
	stream *stream // of its outgoing wire, while Streams has the link

	plainPeer bool
	side      uint8 // of the link

	handshake      handshake
	rev1           bool
	options        *config.Port // its own copy
	queueWhileDown bool
	powered        bool
	disableAfter   int
	refused        int
	switchedOff    bool
	failing        spw.LinkError // while the host hears that an error has ended Run
	stalls         int           // of its host
	ownStream      *stream       // its memory is kept
}

// New makes a port without power.
func New(w Wiring) *Port {
	w.Timers = w.Timers.Most()
	p := &Port{wiring: w, number: w.End.Port, timer: spw.Never, options: new(config.Port)}
	p.tx = transmitter{due: spw.Never, runBit: w.Rate.BitTime()}
	p.line = newLine()
	return p
}

// Serve names the port's host.
func (p *Port) Serve(h Host) { p.host = h }

// Number is the port's number on its device.
func (p *Port) Number() spw.PortNumber { return p.number }

// State is the state of the link state machine.
func (p *Port) State() spw.LinkState { return p.state }

// Running reports whether the port is in Run.
func (p *Port) Running() bool { return p.state == spw.Run }

// Failing is the error that has ended Run, while the host is being told; else NoError.
func (p *Port) Failing() spw.LinkError { return p.failing }

// Powered reports whether the port's device has power.
func (p *Port) Powered() bool { return p.powered }

// BitTime is how long a bit that the port sends in Run lasts.
func (p *Port) BitTime() spw.Time { return p.tx.runBit }

// Slow is the shortcuts that the port and its host must not take.
func (p *Port) Slow() Slow { return p.wiring.Slow }

// Options is the port's options as they are now.
func (p *Port) Options() config.Port { return *p.options }

// Refused counts the codes that the port's masks have kept out.
func (p *Port) Refused() int { return p.refused }

// Configure takes the port's share of its device's options, and its power.
func (p *Port) Configure(now spw.Time, device *config.Options, powered bool) {
	p.endShortcuts(now)
	options := device.Ports[p.Number()]
	if options.Start != p.options.Start || device.DisableAfter != p.disableAfter {
		p.refused, p.switchedOff = 0, false
	}
	p.disableAfter, p.rev1 = device.DisableAfter, device.Standard == config.Rev1
	p.queueWhileDown = device.Quirks.QueueWhileDown
	p.codes.Service = device.Service
	p.chooseFrames(device.Support)
	*p.options = options
	if powered != p.powered {
		p.powered = powered
		p.powerCycle(now)
	}
	p.SetOptions(now, options)
}

// SetOptions replaces the options of this port alone.
func (p *Port) SetOptions(now spw.Time, options config.Port) {
	p.endShortcuts(now)
	*p.options, p.masked = options, options != config.Port{Start: options.Start}
	p.plain = p.frames == nil && !p.masked
	p.chooseAhead()
	p.proceed(now)
	p.wiring.Receiver.WakeBy(now)
}

// endShortcuts comes before a change to the port.
func (p *Port) endShortcuts(now spw.Time) {
	p.recall()
	p.revive(now)
}

// powerCycle forgets what even a link reset keeps.
func (p *Port) powerCycle(now spw.Time) {
	p.flow = flow{blocked: p.flow.blocked}
	p.codes.Clear()
	p.refused, p.switchedOff = 0, false
	p.enter(now, spw.ErrorReset)
}

// Finish reports how the outgoing wire spent the run.
func (p *Port) Finish(now spw.Time) {
	p.record(now, spw.Event{Kind: spw.WireBusy, Value: int64(p.tx.busy - p.busyAhead())})
	p.record(now, spw.Event{Kind: spw.WireBlocked, Value: int64(p.flow.blocked + p.blockedFor(now))})
	if p.Received() > BufferChars-fctChars {
		p.record(now, spw.Event{Kind: spw.BufferLeftFull})
	}
}

func (p *Port) record(now spw.Time, e spw.Event) {
	e.At, e.Device, e.Port = now, p.wiring.End.Device, p.number
	p.wiring.Log.Add(e)
}
