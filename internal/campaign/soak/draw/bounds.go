package draw

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// bounds is where a scenario lets faults strike. An empty set is everywhere.
type bounds struct {
	wires   map[spw.Endpoint]bool
	devices map[spw.DeviceID]bool
}

func newBounds(sc *model.Scenario) bounds {
	return bounds{setOf(sc.Soak.Wires), setOf(sc.Soak.Devices)}
}

// concern reports whether a moment here is worth aiming at.
func (b bounds) concern(end spw.Endpoint) bool {
	return len(b.wires)+len(b.devices) == 0 || b.wires[end] || b.devices[end.Device] ||
		len(b.wires) == 0 && end.Port != 0
}

// targets is places to draw from, in the network's order.
type targets[T comparable] struct {
	list []T
	has  map[T]bool
}

func (t *targets[T]) add(place T) {
	if t.has == nil {
		t.has = map[T]bool{}
	}
	t.list, t.has[place] = append(t.list, place), true
}

func setOf[T comparable](list []T) map[T]bool {
	set := map[T]bool{}
	for _, item := range list {
		set[item] = true
	}
	return set
}

// findTargets takes what the scenario names or else what came up in the survey,
// since nothing is learned from striking a cold spare.
func (d *Drawer) findTargets(s *Survey) {
	for i, device := range d.sc.Devices {
		id, up := spw.DeviceID(i), false
		for _, a := range device.Ports {
			end := spw.Endpoint{Device: id, Port: a.Port}
			live := s.cameUp[end] || len(s.cameUp) == 0
			if up = up || live; s.bounds.wires[end] || len(s.bounds.wires) == 0 && live {
				d.wires.add(end)
			}
		}
		if (s.bounds.devices[id] || len(s.bounds.devices) == 0 && up) && !slices.Contains(s.Spared, id) {
			if d.devices.add(id); !device.Router {
				d.nodes.add(id)
			}
		}
	}
}
