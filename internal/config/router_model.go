package config

import "github.com/spwemu/spwemu/internal/spw"

// RouterModel is whose registers a router has, and whose behaviour behind them.
type RouterModel uint8

// The models. All but the first are flight routers.
const (
	Generic RouterModel = iota
	GR740
	GR718B
)

// ModelTraits is what a scenario must fit in a model of router.
type ModelTraits struct {
	Name      string
	LinkPorts spw.PortNumber
	Clock     spw.Time // the period of the system clock, which the timers count
}

var routerModels = [...]ModelTraits{
	Generic: {Name: "generic", LinkPorts: spw.MaxPort},
	GR740:   {Name: "gr740", LinkPorts: 8, Clock: 4 * spw.Nanosecond},
	GR718B:  {Name: "gr718b", LinkPorts: 18, Clock: 20 * spw.Nanosecond},
}

// Traits is the model's row, which nobody may change.
func (m RouterModel) Traits() *ModelTraits { return &routerModels[m] }

func (m RouterModel) String() string { return m.Traits().Name }

// The limits of a flight router's timers, which all count one prescaler's ticks.
const (
	FewestClocks = 251 // in a tick
	MostClocks   = 1 << 16
	MostTicks    = 1<<16 - 1
	// MostGuardTicks is for T_ISRchange, whose register is narrower.
	MostGuardTicks = 1<<5 - 1
)

// ShortestTick is the least that lets a flight router count a time, and a guard.
func (t *ModelTraits) ShortestTick(longest, guard spw.Time) spw.Time {
	needed := max(longest/MostTicks, guard/MostGuardTicks)/t.Clock + 1
	return min(max(needed, FewestClocks), MostClocks) * t.Clock
}

// PortEvents is a set of the things that a router latches for a port.
type PortEvents uint16

// The events. The first four are link errors, at the bits that every map gives them.
const (
	ParityEvent PortEvents = 1 << iota
	DisconnectEvent
	EscapeEvent
	CreditEvent
	InvalidAddress
	WatchdogSpill
	NotReadySpill
	LengthSpill
	EnteredRun
	Accessed      // port 0 served a command
	CommandFailed // with a status other than 0

	LinkErrors = ParityEvent | DisconnectEvent | EscapeEvent | CreditEvent
	Spills     = WatchdogSpill | NotReadySpill | LengthSpill
)

// LinkErrorEvent is the event of an error that ends Run, or none.
func LinkErrorEvent(err spw.LinkError) PortEvents {
	return [...]PortEvents{
		spw.ParityError: ParityEvent, spw.DisconnectError: DisconnectEvent, spw.EscapeError: EscapeEvent, spw.CreditError: CreditEvent,
		spw.SequenceError: 0,
	}[err]
}

// OwnInterrupt is the one that a scenario has a flight router raise.
type OwnInterrupt struct {
	ID     spw.ID
	Causes PortEvents // none leaves it to a driver
}
