package fabric

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// PortIndex numbers the ports of a whole network, by device and then by port.
type PortIndex int32

// Slot is something that an engine steps: a receiver, a device or a
// transmitter. Of two that are due at one instant the lower goes first, so ties
// are broken by kind, device and port, which are all simulated facts.
type Slot int32

// Layout numbers the slots of a network.
type Layout struct{ ports, devices Slot }

// NewLayout counts a scenario's ports and devices.
func NewLayout(sc *model.Scenario) Layout {
	return Layout{ports: Slot(2 * len(sc.Links)), devices: Slot(len(sc.Devices))}
}

// PortCount is the number of ports.
func (l Layout) PortCount() int { return int(l.ports) }

// Slots is the number of slots.
func (l Layout) Slots() int { return int(2*l.ports + l.devices) }

// Receiver is the slot of a port's receiver and link timers.
func (l Layout) Receiver(p PortIndex) Slot { return Slot(p) }

// Core is the slot of a router or node.
func (l Layout) Core(d spw.DeviceID) Slot { return l.ports + Slot(d) }

// Transmitter is the slot of a port's transmitter.
func (l Layout) Transmitter(p PortIndex) Slot { return l.ports + l.devices + Slot(p) }
