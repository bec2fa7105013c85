package fabric

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Report is what Finish would have the machines say of their waits and their
// wires, for a run that goes on. It is called between two batches of an exact
// engine, changes nothing, and shows no observer anything.
func (n *Network) Report(now spw.Time) (reports []spw.Event) {
	for _, d := range n.Devices {
		if d.core == nil {
			continue
		}
		before := len(d.log.Events)
		if d.Router != nil {
			d.Router.Finish(now)
		} else {
			d.Node.ReportSoFar(now)
		}
		for _, p := range d.ports {
			p.Finish(now)
		}
		reports = append(reports, d.log.Events[before:]...)
		d.log.Events = d.log.Events[:before]
	}
	return reports
}

// Ends is the two ports of a link.
func (n *Network) Ends(link model.LinkID) [2]*Endpoint {
	return [2]*Endpoint{&n.Ports[n.ends[link][0]], &n.Ports[n.ends[link][1]]}
}

// HoldingCable is a cable that may hold signals until the far port's next step.
type HoldingCable interface {
	// Deliver hands them over now.
	Deliver()
}

// DeliverSignals gives each port the signals that are on their way to it.
func (n *Network) DeliverSignals() {
	for i := range PortIndex(len(n.Ports)) {
		n.deliver(i)
	}
}

func (n *Network) deliver(from PortIndex) {
	if cable, ok := n.harness.Cable(from).(HoldingCable); ok {
		cable.Deliver()
	}
}
