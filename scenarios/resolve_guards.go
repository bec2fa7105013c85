package scenarios

import (
	"maps"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// bars is what a device's ports keep out and in beyond their own masks.
type bars struct {
	trees  map[spw.PortNumber]config.Port // under a routed signalling scheme, where masks are a router's table
	guards map[spw.PortNumber]config.Port // under guard_edges
	reacts bool
}

// guardedOptions is a device's present options, with its trees and edge guards worked in.
func (r *resolver) guardedOptions(id spw.DeviceID) config.Options {
	d := &r.devices[id]
	if r.trees == nil && !d.guarded && !d.reacts {
		return d.options
	}
	return r.barsOf(id).workInto(d.options, d.guarded)
}

func (r *resolver) barsOf(id spw.DeviceID) bars {
	b := bars{map[spw.PortNumber]config.Port{}, map[spw.PortNumber]config.Port{}, r.devices[id].reacts}
	for _, a := range r.out.Devices[id].Ports {
		if r.trees != nil {
			off := r.trees[a.Link].Not()
			b.trees[a.Port] = config.Port{RefuseInterrupts: off, RefuseAcks: off, WithholdInterrupts: off, WithholdAcks: off}
		}
		if node := &r.devices[a.Peer.Device]; !r.out.Devices[a.Peer.Device].Router {
			acks := node.handles
			if node.acksOnTimeout {
				acks = acks.Or(node.sources)
			}
			b.guards[a.Port] = config.Port{RefuseInterrupts: node.sources.Not(), RefuseAcks: acks.Less(r.unack).Not()}
		}
	}
	return b
}

func (b bars) workInto(c config.Options, guarded bool) config.Options {
	if b.reacts {
		c.Unguarded = &config.Unguarded{Ports: c.Ports, GuardEdges: guarded}
	}
	c.Ports = maps.Clone(c.Ports)
	add := func(all map[spw.PortNumber]config.Port) {
		for n, more := range all {
			p := c.Ports[n]
			for i, mask := range p.Barred() {
				*mask = mask.Or(*more.Barred()[i])
			}
			setPort(&c, n, p)
		}
	}
	if add(b.trees); guarded {
		add(b.guards)
	}
	return c
}
