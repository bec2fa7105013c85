package fabric

import (
	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// effects is what each kind of fault does to a device. A new kind needs only an
// entry here and its row of traits in the model, by which the package faults
// triggers it, times it and records it. One that may take `for` is called again
// when it ends, with on false. Babble has none: it is a sender of its own.
var effects = map[model.FaultKind]func(d *Device, now spw.Time, p *faults.Planted, on bool){
	model.ISRFlip: (*Device).flipISR,
	model.Reset:   (*Device).holdInReset,
	model.Stall:   (*Device).stall,
	model.Fail:    (*Device).holdInReset,
	model.Hang:    (*Device).hang,
}

func (d *Device) flipISR(now spw.Time, p *faults.Planted, _ bool) {
	if !d.powered {
		return
	}
	for id := range p.IDs.All() {
		d.core.FlipISR(now, id)
	}
}

func (d *Device) holdInReset(now spw.Time, _ *faults.Planted, on bool) {
	if on {
		d.holds++
	} else {
		d.holds--
	}
	d.apply(now)
}

func (d *Device) stall(now spw.Time, _ *faults.Planted, on bool) {
	d.Node.Stall(now, on)
	for _, p := range d.ports {
		p.Stall(now, on)
	}
}

// faultTarget is a device as its faults may handle it.
type faultTarget struct{ *Device }

func (t faultTarget) Affect(now spw.Time, p *faults.Planted, on bool) {
	effects[p.Kind](t.Device, now, p, on)
}

func (t faultTarget) BabblePacket(now spw.Time, bytes []byte) bool {
	return t.Node.BabblePacket(now, bytes)
}
