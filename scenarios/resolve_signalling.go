package scenarios

import (
	"fmt"
	"maps"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/flood"
	"github.com/spwemu/spwemu/internal/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkIDs refuses identifiers that the scheme lacks. A mask may let all through.
func checkIDs(ids spw.IDSet, mask bool, scheme signalling.Scheme) error {
	beyond := ids.Less(scheme.IDs())
	if beyond.Empty() || mask && ids == spw.AllIDs {
		return nil
	}
	var wider []string
	for _, other := range signalling.Schemes() {
		if ids.Less(other.IDs()).Empty() {
			wider = append(wider, other.String())
		}
	}
	return fmt.Errorf("%s signalling has no identifier %s: give one from 0 to %d, or set signalling to %s",
		scheme, formatIDs(beyond), scheme.Traits().IDs-1, either(wider))
}

// plantTrees gives each identifier of a routed scheme its tree, by the options
// that the devices start with.
func (r *resolver) plantTrees() {
	if !r.doc.Signalling.Traits().Routed {
		return
	}
	r.trees = make([]spw.IDSet, len(r.out.Links))
	view := flood.View{Network: &r.out.Network, Options: func(d spw.DeviceID) *config.Options { return &r.devices[d].options }}
	for i := range r.out.Interrupts {
		in := &r.out.Interrupts[i]
		var sources []spw.DeviceID
		for _, s := range in.Sources {
			sources = append(sources, s.Node)
		}
		in.Tree = flood.Tree(view, spw.InterruptCode(in.ID), sources, in.Handlers)
		for _, link := range in.Tree {
			r.trees[link].Add(in.ID)
		}
	}
}

// routed works the trees into a device's masks, which are a router's table.
func (r *resolver) routed(id spw.DeviceID, c config.Options) config.Options {
	if r.trees == nil {
		return c
	}
	c.Ports = maps.Clone(c.Ports)
	for _, a := range r.out.Devices[id].Ports {
		p := c.Ports[a.Port]
		for _, mask := range p.Barred() {
			*mask = mask.Or(r.trees[a.Link].Not())
		}
		setPort(&c, a.Port, p)
	}
	return c
}
