package fabric

import (
	"errors"
	"iter"

	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// This file edits a network between two of its engine's batches, and its
// scenario with it, which must be shared with no other run. Each edit is for a
// time after every step so far, and what follows is what a run of the edited
// scenario gives from the start.

// wiresOf yields the ports at which a fault's wires end.
func (n *Network) wiresOf(f *model.Fault) iter.Seq2[PortIndex, *Endpoint] {
	return func(yield func(PortIndex, *Endpoint) bool) {
		for _, end := range f.Wires {
			a, _ := n.scenario.Attachment(end)
			if index := n.ends[a.Link][a.Side]; !f.Kind.OnWire() || !yield(index, &n.Ports[index]) {
				return
			}
		}
	}
}

// freeInstant is the first from t on at which no fault starts or ends where f strikes.
func (n *Network) freeInstant(f *model.Fault, t spw.Time) spw.Time {
	for ; ; t += spw.Nanosecond {
		d := n.Devices[f.Device].faults
		booked := !f.Kind.OnWire() && d != nil && d.Booked(t)
		for _, e := range n.wiresOf(f) {
			booked = booked || e.wire != nil && e.wire.Booked(t)
		}
		if !booked {
			return t
		}
	}
}

// Inject adds a fault that has no trigger, and returns its time: f.At or just after.
func (n *Network) Inject(f model.Fault) spw.Time {
	f.At = n.freeInstant(&f, f.At)
	n.scenario.Faults = append(n.scenario.Faults, f)
	n.plant(len(n.scenario.Faults) - 1)
	if !f.Kind.OnWire() {
		n.Devices[f.Device].alarm.WakeBy(f.At)
	}
	for index := range n.wiresOf(&f) {
		n.harness.Alarm(n.Receiver(index)).WakeBy(f.At)
	}
	return f.At
}

// Mend ends an endless fault that has struck, and returns when: at t or just after.
func (n *Network) Mend(i int, t spw.Time) (spw.Time, error) {
	f := &n.scenario.Faults[i]
	for _, e := range n.wiresOf(f) {
		if f.Kind == model.Disconnect && e.wire.CutByTrigger() {
			return 0, errors.New("a cut with `when` has struck this link, so it cannot be mended by hand: give that cut `at` instead")
		}
	}
	t = n.freeInstant(f, t)
	f.For = t - f.At
	shorten := func(all []*faults.Planted) (found *faults.Planted) {
		for _, p := range all {
			if p.Index == i {
				p.For, found = f.For, p
			}
		}
		return found
	}
	if d := n.Devices[f.Device]; !f.Kind.OnWire() {
		d.faults.Mend(shorten(d.planted))
		d.alarm.WakeBy(t)
	}
	for index, e := range n.wiresOf(f) {
		e.Machine.Mend(e.wire.Mend(shorten(e.planted), e.planted))
		n.harness.Alarm(n.Receiver(index)).WakeBy(t)
	}
	return t, nil
}

// EndAt makes t the scenario's duration.
func (n *Network) EndAt(t spw.Time) {
	n.scenario.Duration = t
	end := func(all []*faults.Planted) {
		for _, p := range all {
			p.End = t
		}
	}
	for i := range n.Ports {
		if e := &n.Ports[i]; e.wire != nil {
			end(e.planted)
			e.wire.EndEarly()
		}
	}
	for _, d := range n.Devices {
		if d.faults != nil {
			end(d.planted)
			d.faults.EndEarly()
		}
		if d.timeCodes != nil {
			d.timeCodes.EndAt(t)
		}
		if d.Node != nil {
			d.Node.EndAt(t)
		}
		if d.Attached != nil {
			d.alarm.WakeBy(t)
		}
	}
}
