package network

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// history keeps what may be the cause of a violation however long afterwards.
// It grows with the scenario, and not with the length of the run.
type history struct {
	faults  []strike // by fault
	changes map[spw.DeviceID][]madeChange
	writes  map[spw.DeviceID]map[register]spw.Event // that gave each register its value
	heldUp  bool
}

// strike is the last time that a fault fired. Its Kind is 0 until one has.
type strike struct {
	spw.Event
	until spw.Time
}

// madeChange is a change's event, and the options that it left.
type madeChange struct {
	spw.Event
	options *config.Options
}

type register struct {
	setting spw.Setting
	port    spw.PortNumber
	which   spw.Code // the address, timer or mask
}

func newHistory() history {
	return history{changes: map[spw.DeviceID][]madeChange{}, writes: map[spw.DeviceID]map[register]spw.Event{}}
}

func (h *history) struck(e *spw.Event, kind model.FaultKind) {
	for int(e.Fault()) >= len(h.faults) { // a served run gains faults as it goes
		h.faults = append(h.faults, strike{})
	}
	switch last := &h.faults[e.Fault()]; {
	case e.Kind == spw.FaultEnded:
		last.until = e.At
	case kind.Traits().Silences || kind.Traits().StopsReading:
		*last, h.heldUp = strike{*e, spw.Never}, true
	default:
		*last = strike{*e, e.At}
	}
}

func (h *history) written(e *spw.Event) {
	if h.writes[e.Device] == nil {
		h.writes[e.Device] = map[register]spw.Event{}
	}
	at := register{e.Setting(), e.Port, e.Code}
	if old, known := h.writes[e.Device][at]; !known || old.Word() != e.Word() {
		h.writes[e.Device][at] = *e
	}
}

// HeldUp reports whether any fault has silenced a link or stalled a node.
func (s *State) HeldUp() bool { return s.history.heldUp }

// Outage names the first of some devices that a fault keeps silent, as the end
// of a sentence: ", since r1 has failed". It is empty if there is none.
func (s *State) Outage(among ...spw.DeviceID) string {
	for i := range s.history.faults {
		f, kind := &s.history.faults[i], s.Faults[i].Kind
		if f.until == spw.Never && kind.Traits().Silences && !kind.OnWire() && slices.Contains(among, f.Device) {
			return ", since " + s.Name(f.Device) + " " + kind.Traits().Leaves
		}
	}
	return ""
}
