package analysis

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// heard is the codes that come to a legacy device, and the links that bring them.
type heard struct {
	ids   spw.IDSet
	links []model.LinkID
}

func (a *analyzer) checkLegacy() {
	hears := make([]heard, len(a.Devices))
	for _, s := range a.stages.all {
		var legacy []spw.DeviceID
		for d := range a.Devices {
			if s.OptionsOf(spw.DeviceID(d)).Support == config.Legacy {
				legacy = append(legacy, spw.DeviceID(d))
			}
		}
		for i := 0; i < len(a.Interrupts) && legacy != nil; i++ {
			in := &a.Interrupts[i]
			a.listen(s.View, spw.InterruptCode(in.ID), sourcesOf(in), legacy, hears)
			if !in.Unack {
				a.listen(s.View, spw.AckCode(in.ID), in.Handlers, legacy, hears)
			}
		}
	}
	for d, h := range hears {
		if !h.ids.Empty() {
			a.report(LegacyDevice, Warning, place{[]spw.DeviceID{spw.DeviceID(d)}, h.links}, fmt.Sprintf(
				"%s is a legacy device, and will take the codes of %s for time-codes; set send_interrupts and send_acks to false on each port that faces it",
				a.Devices[d].Name, interrupts(h.ids)))
		}
	}
}

func (a *analyzer) listen(v flood.View, code spw.Code, senders, legacy []spw.DeviceID, hears []heard) {
	var reach flood.Reach
	reach.From(v, code, senders...)
	sends := map[spw.DeviceID]bool{}
	for _, d := range senders {
		sends[d] = true
	}
	for _, d := range legacy {
		for _, port := range a.Devices[d].Ports {
			peer := port.Peer.Device
			if (sends[peer] || a.Devices[peer].Router && reach.Has(peer)) && v.Obstacle(port.Link, 1-port.Side, code) == flood.ReceiverUnaware {
				hears[d] = heard{hears[d].ids.With(code.ID()), distinct(append(hears[d].links, port.Link))}
			}
		}
	}
}

// checkEdges finds routers that take from a node codes which are not that node's
// to send (Spec 2.5.1e).
func (a *analyzer) checkEdges() {
	if len(a.Interrupts) == 0 {
		return
	}
	raises, answers := a.entitlements()
	ids := a.Signalling.IDs()
	for d := range a.Devices {
		router, where := &a.Devices[d], at(spw.DeviceID(d))
		o := &router.Options
		if o.Model != config.Generic {
			continue // it has no mask for each identifier
		}
		for _, port := range router.Ports {
			p, node := o.Ports[port.Port], port.Peer.Device
			open := o.Support.Knows(spw.Interrupt) && !ids.Less(p.RefuseInterrupts).Less(raises[node]).Empty() ||
				o.Support.Knows(spw.Ack) && !ids.Less(p.RefuseAcks).Less(answers[node]).Empty()
			if open && router.Router && !a.Devices[node].Router {
				where = place{append(where.devices, node), append(where.links, port.Link)}
			}
		}
		if where.links != nil {
			a.report(UnguardedEdge, Note, where, fmt.Sprintf("%s would pass on false codes from %s; guard_edges: true stops them",
				router.Name, a.names(distinct(where.devices[1:]))))
		}
	}
}

// entitlements is, by device, the interrupts and the acknowledges that it may send.
func (a *analyzer) entitlements() (raises, answers []spw.IDSet) {
	raises, answers = make([]spw.IDSet, len(a.Devices)), make([]spw.IDSet, len(a.Devices))
	for _, in := range a.Interrupts {
		for _, handler := range in.Handlers {
			answers[handler] = answers[handler].With(in.ID)
		}
		for _, source := range in.Sources {
			raises[source.Node] = raises[source.Node].With(in.ID)
			for _, s := range a.stages.all {
				if s.OptionsOf(source.Node).AckOnTimeout {
					answers[source.Node] = answers[source.Node].With(in.ID)
				}
			}
		}
	}
	return raises, answers
}
