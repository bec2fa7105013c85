package fabric

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// End is one end of a link, as an engine sees it. A *port.Port is one.
//
// Each step returns when the end is next needed, and may come early. No step
// may be asked for, or signal be due, before the present instant.
type End interface {
	// Arrive takes a signal from the cable. A foreign end gets it as soon as the
	// far end has chosen it, with the time at which it will begin to arrive.
	Arrive(s port.Signal)
	StepReceiver(now spw.Time) spw.Time
	StepTransmitter(now spw.Time) spw.Time
	// Expose lays the incoming wire open to faults, which the end must consult.
	Expose(d port.Damage)
	// Mend says that a cut ends at t, sooner than the Damage said.
	Mend(t spw.Time)
	// Moved is when the end last sent an N-Char.
	Moved() spw.Time
}

// Foreign plays a device in place of the emulator's own router or node. It and
// its ends are called one at a time, and each is stepped at time 0.
type Foreign interface {
	// Connect makes the end of one link. It is called for each port in turn,
	// while the network is built, when nothing may be sent yet.
	Connect(w port.Wiring) End
	// Step comes after the receivers' steps of an instant, and before the
	// transmitters'. It returns when the device is next needed.
	Step(now spw.Time) spw.Time
	// Finish may record what the device is left holding.
	Finish(now spw.Time)
	// Err is asked after each batch of steps. An error ends the run.
	Err() error
	// Close is called once, however the run ends, even if it never began.
	Close() error
}

// ForeignDevices says who plays which device.
type ForeignDevices map[spw.DeviceID]Foreign

// Check refuses a scenario that would reach inside a foreign device.
func (all ForeignDevices) Check(sc *model.Scenario) error {
	refuse := func(id spw.DeviceID, what, remedy string) error {
		return fmt.Errorf("%s is played from outside the emulator, so it cannot %s: %s", sc.Network.Name(id), what, remedy)
	}
	for i := range sc.Faults {
		if f := &sc.Faults[i]; !f.Kind.OnWire() && all[f.Device] != nil && !ForeignTakes(f) {
			return refuse(f.Device, "take the fault "+f.Kind.String(), "put a fault on one of its links instead")
		}
	}
	for i := range sc.Changes {
		if id := sc.Changes[i].Device; all[id] != nil {
			return refuse(id, "take a change", "remove it from changes")
		}
		if id, hidden := all.hide(sc, sc.Changes[i].When); hidden {
			return refuse(id, "show the condition of a reaction", "have the reaction wait for something at another device")
		}
	}
	if tc := sc.TimeCodes; tc != nil && all[tc.Master] != nil {
		return refuse(tc.Master, "send the scenario's time-codes", "make another device the master")
	}
	for _, id := range all.ids() {
		if sc.Devices[id].Outside != nil {
			return refuse(id, "have a host or inputs as well", "remove them")
		}
	}
	return nil
}

// ForeignTakes reports whether a foreign device acts on a fault of its own. It can only go silent, at a time.
func ForeignTakes(f *model.Fault) bool { return f.Kind == model.Fail && f.When == nil }

// hide reports whether only a foreign device could see a condition hold, and which.
func (all ForeignDevices) hide(sc *model.Scenario, c *model.Condition) (spw.DeviceID, bool) {
	switch {
	case c == nil:
	case c.Kind == model.LinkDown:
		ends := sc.Links[c.Link].Ends
		return ends[0].Device, all[ends[0].Device] != nil && all[ends[1].Device] != nil
	case c.Kind == model.InterruptHandled:
		return c.Handler, all[c.Handler] != nil
	default:
		for _, flow := range c.Flows {
			if from := sc.Traffic[flow].From; all[from] != nil {
				return from, true
			}
		}
	}
	return 0, false
}

// Close closes each, and returns the first error.
func (all ForeignDevices) Close() (first error) {
	for _, id := range all.ids() {
		if err := all[id].Close(); first == nil {
			first = err
		}
	}
	return first
}

func (all ForeignDevices) ids() []spw.DeviceID { return slices.Sorted(maps.Keys(all)) }

// Err is the failure of a foreign device, if one has failed.
func (n *Network) Err() error {
	for _, f := range n.foreign {
		if err := f.Err(); err != nil {
			return err
		}
	}
	return nil
}
