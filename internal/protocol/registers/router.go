package registers

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Router is the settings and counters that every map is laid over.
type Router interface {
	Options() *config.Options
	Times(id spw.ID) config.Times
	Route(address spw.Address) config.Route
	Status() Status
	// PortStatus is all zeros for a port that has no link.
	PortStatus(n spw.PortNumber) PortStatus
	// Apply is the only way to change a setting that the checker goes by.
	Apply(e Edit)
	// Unlatch forgets some of a port's events, and ClearCounter zeroes a count.
	Unlatch(n spw.PortNumber, events config.PortEvents)
	ClearCounter(n spw.PortNumber, c Counter)
	ClearTimeCounter()
	SetOrder(order config.CodeOrder, interruptsFirst bool)
	// NotModelled reports bits that were written and do nothing here.
	NotModelled(at config.MemoryAddress, bits uint32)
}

// Status is what a router shows of itself. Its counters wrap.
type Status struct {
	ISR            spw.IDSet
	Ports, Running spw.PortSet // both with port 0
	Switched       uint32
	Discarded      [spw.PortClosed + 1]uint32 // by spw.Discard
	TimeCode       spw.TimeValue
}

// PortStatus is what a router shows of one port, and of the packets from it.
type PortStatus struct {
	State                             spw.LinkState
	RefusedCodes, Switched, Discarded uint32
	Latched                           config.PortEvents
	Counts                            [Counters]uint64
	Bit                               spw.Time // in Run
	CreditGiven, CreditHeld           int

	Receiving, Spilling, Waiting, ReceiveEmpty bool           // of its input
	Sending, TransmitFull                      bool           // of its output
	FedBy                                      spw.PortNumber // the input that has its output, or had it last
}

// Counter is a count of a port's traffic. An end marker is no character.
type Counter uint8

// The counters.
const (
	CharsOut Counter = iota
	CharsIn
	PacketsOut
	PacketsIn
	Counters // how many there are
)

// Edit changes one setting.
type Edit struct {
	Setting spw.Setting
	// Word is the new value as the generic map shows it, whichever map was written:
	// that is how its event tells it. Options are set from it.
	Word uint32

	Port spw.PortNumber // of a setting that each port has
	Mask spw.MaskIndex

	ID    spw.ID // of a TimerSetting
	Times config.Times

	Address spw.Address // of a RouteSetting
	Route   config.Route
}

// RouteEdit replaces an entry of the routing table.
func RouteEdit(address spw.Address, route config.Route) Edit {
	return Edit{Setting: spw.RouteSetting, Word: uint32(route.Ports), Address: address, Route: route}
}

// Event reports the edit, but for its time and device.
func (e *Edit) Event() spw.Event {
	event := spw.Event{Kind: spw.RegisterWritten, Port: e.Port, Detail: uint8(e.Setting), Value: int64(e.Word)}
	switch e.Setting {
	case spw.WatchdogSetting, spw.StartSetting, spw.TimeCodeSetting, spw.RateSetting, spw.SupportSetting, spw.ResetSetting:
	case spw.TimerSetting:
		event.Code = spw.InterruptCode(e.ID)
	case spw.MaskSetting:
		event.Code = spw.Code(e.Mask)
	case spw.RouteSetting:
		event.Code = spw.Code(e.Address)
	}
	return event
}
