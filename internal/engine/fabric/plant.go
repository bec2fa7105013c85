package fabric

import (
	"fmt"

	"github.com/spwemu/spwemu/faults"
)

// plant puts a fault of the scenario on its wires or its device.
func (n *Network) plant(i int) {
	sc := n.scenario
	f := &sc.Faults[i]
	if !f.Kind.OnWire() {
		if d := n.Devices[f.Device]; d.core != nil {
			d.plant(n.newPlanted(i, sc.Network.Name(f.Device)))
		}
		return
	}
	for _, end := range f.Wires {
		a, _ := sc.Attachment(end)
		index := n.ends[a.Link][a.Side]
		e := &n.Ports[index]
		if e.wire == nil {
			e.wire = faults.NewWire(end, sc.Links[a.Link].Rates[1-a.Side], n.harness.Cable(index), n.harness.Log(end.Device))
			e.Machine.Expose(e.wire)
		}
		p := n.newPlanted(i, sc.WireName(end))
		e.wire.Plant(p)
		e.planted, e.Watched = append(e.planted, p), e.Watched || f.When != nil
	}
}

func (n *Network) newPlanted(i int, place string) *faults.Planted {
	sc := n.scenario
	p := &faults.Planted{Fault: sc.Faults[i], Index: i, End: sc.Duration}
	p.IDs = p.IDs.And(sc.Signalling.IDs())
	if p.Kind.Traits().Random {
		name := fmt.Sprint(p.Kind, " ", place, " ", p.At)
		if n.streamNames == nil {
			n.streamNames = map[string]int{}
		}
		n.streamNames[name]++
		p.Random = sc.Seed.Stream(fmt.Sprint(name, " ", n.streamNames[name]))
	}
	return p
}

func (d *Device) plant(p *faults.Planted) {
	if d.faults == nil {
		d.faults = faults.OnDevice(d.id, faultTarget{d}, d.ports, d.log, d.alarm)
		for _, each := range d.ports {
			each.Serve(faultyHost{d})
		}
	}
	d.faults.Plant(p)
	d.planted = append(d.planted, p)
}
