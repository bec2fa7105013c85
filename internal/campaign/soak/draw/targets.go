package draw

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// MayStrike reports whether a kind may strike the wire that ends at a port or,
// if it is a fault of a device, that port's device.
func (d *Drawer) MayStrike(kind model.FaultKind, end spw.Endpoint) bool {
	if kind.OnWire() {
		return d.wires.has[end]
	}
	return d.victims(kind).has[end.Device]
}
