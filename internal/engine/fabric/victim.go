package fabric

import (
	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

func (d *Device) plant(p *faults.Planted) {
	if d.faults == nil {
		d.faults = faults.NewDevice(d.id, victim{d}, d.ports, d.log, d.alarm)
		for _, each := range d.ports {
			each.Serve(eavesdropper{d.core, d.faults})
		}
	}
	d.faults.Plant(p)
	d.planted = append(d.planted, p)
}

// victim is a device as its faults may handle it. Only nodes stall and babble.
type victim struct{ *Device }

func (v victim) FlipISR(now spw.Time, id spw.ID) {
	if v.powered {
		v.core.FlipISR(now, id)
	}
}

func (v victim) HoldInReset(now spw.Time, held bool) {
	if held {
		v.holds++
	} else {
		v.holds--
	}
	v.apply(now)
}

func (v victim) Stall(now spw.Time, stalled bool) {
	v.Node.Stall(now, stalled)
	for _, p := range v.ports {
		p.Stall(now, stalled)
	}
}

func (v victim) BabblePacket(now spw.Time, bytes []byte) bool { return v.Node.BabblePacket(now, bytes) }

// eavesdropper shows a device's faults what its ports receive.
type eavesdropper struct {
	port.Host
	faults *faults.Device
}

func (e eavesdropper) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	e.faults.Hear(now, p.Number(), spw.Meaning{Kind: spw.Broadcast, Code: code})
	e.Host.CodeArrived(now, p, code, origin)
}

func (e eavesdropper) CharArrived(now spw.Time, p *port.Port) {
	e.faults.Hear(now, p.Number(), spw.Meaning{Kind: p.NewestChar().Symbol.Kind})
	e.Host.CharArrived(now, p)
}
