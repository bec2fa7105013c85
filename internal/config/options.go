// Package config is what a device is told: its options, times, routes and
// schedules, as plain data. It imports only the vocabulary.
//
// It is the emulator's inside and not for import.
package config

import "github.com/spwemu/spwemu/internal/spw"

// Support is what a device knows of Distributed Interrupts.
type Support uint8

// The levels of support.
const (
	Full      Support = iota
	UnackOnly         // drops acknowledges, and sends none
	Ignore            // drops interrupts and acknowledges
	Legacy            // takes every broadcast code for a time-code
)

// Knows reports whether a device treats this kind of code as what it is.
func (s Support) Knows(kind spw.CodeKind) bool {
	return kind == spw.TimeCode || kind == spw.Interrupt && s <= UnackOnly || kind == spw.Ack && s == Full
}

// Quirks are known wrong designs.
type Quirks struct {
	NonAtomicISR      bool // checks and sets an ISR bit in two steps
	ResetOnDisconnect bool // clears its ISR and timers when a link leaves Run
	QueueWhileDown    bool // keeps codes for a link that is not in Run
}

// CodeOrder is the order in which waiting codes of one kind are served.
type CodeOrder uint8

// The orders.
const (
	FIFO CodeOrder = iota
	RoundRobin
	LowestID
)

// Service is how waiting codes are held and served.
type Service struct {
	Depth           int // of each interrupt and acknowledge FIFO
	Order           CodeOrder
	InterruptsFirst bool // before acknowledges
}

// Start is what makes a port leave Ready.
type Start uint8

// The ways to start.
const (
	LinkStart Start = iota
	AutoStart       // on the peer's first NULL
	Disabled
	NoStart // nothing does, but a link that is up stays up
)

// Port is the options of one port. The sets hold what is barred, so that the
// zero value permits everything.
type Port struct {
	RefuseInterrupts, RefuseAcks     spw.IDSet // on receipt
	WithholdInterrupts, WithholdAcks spw.IDSet // on sending
	WithholdTimeCodes                bool
	Start                            Start
}

// MayReceive reports whether the port lets the code in.
func (p *Port) MayReceive(c spw.Code) bool { return !barred(c, &p.RefuseInterrupts, &p.RefuseAcks) }

// MaySend reports whether the port lets the code out.
func (p *Port) MaySend(c spw.Code) bool {
	if c.Kind() == spw.TimeCode {
		return !p.WithholdTimeCodes
	}
	return !barred(c, &p.WithholdInterrupts, &p.WithholdAcks)
}

func barred(c spw.Code, interrupts, acks *spw.IDSet) bool {
	return c.Kind() == spw.Interrupt && interrupts.Has(c.ID()) || c.Kind() == spw.Ack && acks.Has(c.ID())
}

// Options is everything about a device that a change may set.
type Options struct {
	Standard   Standard
	LinkTimers LinkTimers
	Support    Support
	Quirks     Quirks
	Service    Service
	Timing     Timing
	// Off is a device without power, such as a cold spare.
	Off bool
	// Ports holds the ports that differ from the zero value. Edge guards, and
	// the trees of a routed signalling scheme, are already worked into it.
	Ports map[spw.PortNumber]Port
	// Unguarded is kept for a device whose changes come in an order that only a run shows.
	Unguarded *Unguarded
	// DisableAfter switches a port off after so many refused codes; 0 never does.
	DisableAfter int
	Target       Target

	// Of nodes.
	PerLinkISR   bool
	AckOnTimeout bool
	// Masked is the identifiers that the handler mask keeps from the host.
	Masked spw.IDSet
	Drain  spw.Rate // at which the host reads cargo; 0 is at once
	Queue  spw.Size // of the cargo that may wait to be sent; 0 is no limit

	// Of routers.
	Model     RouterModel
	LinkClock spw.Rate // of a flight router, which divides it for each port
	Own       OwnInterrupt
	Routes    map[spw.Address]Route // the user's own entries, laid over the default table
	Watchdog  spw.Time              // 0 is off
}

// Unguarded is the ports of a device as its scenario gives them.
type Unguarded struct {
	Ports      map[spw.PortNumber]Port
	GuardEdges bool
}

// Route is an entry of a routing table. One with no ports is no route.
type Route struct {
	Ports        spw.PortSet
	Multicast    bool // to all of Ports, not to any free one
	Priority     uint8
	DeleteHeader bool
	// SpillIfNotReady drops a packet that would have to wait for a link to reach Run.
	SpillIfNotReady bool
}
