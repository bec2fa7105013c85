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
	// PortStatus is for a port that has a link.
	PortStatus(n spw.PortNumber) PortStatus
	// Apply is the only way to change a setting.
	Apply(e Edit)
}

// Status is what a router shows of itself. Its counters wrap.
type Status struct {
	ISR            spw.IDSet
	Ports, Running spw.PortSet // both with port 0
	Switched       uint32
	Discarded      [spw.Watchdog + 1]uint32 // by spw.Discard
}

// PortStatus is what a router shows of one port, and of the packets from it.
type PortStatus struct {
	State                             spw.LinkState
	RefusedCodes, Switched, Discarded uint32
}

// Edit changes one setting.
type Edit struct {
	Setting spw.Setting
	// Word is the new value as the generic map shows it, whichever map was written:
	// that is how its event tells it. A watchdog and a mask are set from it.
	Word uint32

	Port spw.PortNumber // of a MaskSetting
	Mask spw.MaskIndex

	ID    spw.ID // of a TimerSetting
	Times config.Times

	Address spw.Address // of a RouteSetting
	Route   config.Route
}

// Event reports the edit, but for its time and device.
func (e *Edit) Event() spw.Event {
	event := spw.Event{Kind: spw.RegisterWritten, Detail: uint8(e.Setting), Value: int64(e.Word)}
	switch e.Setting {
	case spw.WatchdogSetting:
	case spw.TimerSetting:
		event.Code = spw.InterruptCode(e.ID)
	case spw.MaskSetting:
		event.Port, event.Code = e.Port, spw.Code(e.Mask)
	case spw.RouteSetting:
		event.Code = spw.Code(e.Address)
	}
	return event
}
