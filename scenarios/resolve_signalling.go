package scenarios

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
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
// that the devices start with. A node without power gets its branch all the
// same, so that a cold spare can take over.
func (r *resolver) plantTrees() {
	if !r.doc.Signalling.Traits().Routed {
		return
	}
	r.trees = make([]spw.IDSet, len(r.out.Links))
	options := make([]config.Options, len(r.devices))
	for d := range options {
		options[d] = r.devices[d].options
		options[d].Off = options[d].Off && r.out.Devices[d].Router
	}
	view := flood.View{Network: &r.out.Network, Options: func(d spw.DeviceID) *config.Options { return &options[d] }}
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

// doubtSignalling warns of what the scheme cannot do in this network.
func (r *resolver) doubtSignalling() error {
	scheme := r.doc.Signalling
	frameHasData := slices.ContainsFunc(scheme.Frame(spw.InterruptCode(0)), func(s spw.Symbol) bool { return s.Kind == spw.Data })
	const most = 5
	limit, sourced := len(r.out.Warnings)+most, r.sourced()
	for id := 0; id < len(r.devices) && len(r.out.Warnings) < limit; id++ {
		d := &r.out.Devices[id]
		if r.trees != nil {
			r.doubtBranches(d, r.devices[id].handles.And(sourced))
		}
		if frameHasData && !d.Options.Support.Knows(spw.Interrupt) && r.mayHear(d) {
			r.warn("%s knows nothing of interrupts, and %s signalling sends it data characters without credit, which break its packets "+
				"and its link: set send_interrupts and send_acks to false on each port that faces it", show(d.Name), scheme)
		}
	}
	for _, c := range r.out.Changes {
		if d := &r.out.Devices[c.Device]; r.trees != nil && d.Router && c.Options.Off != d.Options.Off {
			r.warn("%s signalling fixes each interrupt's tree at time 0, so switching %s on or off makes no new one", scheme, show(d.Name))
			break
		}
	}
	return nil
}

// sourced is the identifiers that some node raises.
func (r *resolver) sourced() (ids spw.IDSet) {
	for i := range r.out.Interrupts {
		if in := &r.out.Interrupts[i]; len(in.Sources) > 0 {
			ids.Add(in.ID)
		}
	}
	return ids
}

func (r *resolver) doubtBranches(d *model.Device, handles spw.IDSet) {
	for _, a := range d.Ports {
		handles = handles.Less(r.trees[a.Link])
	}
	if !handles.Empty() {
		r.warn("%s is not on the tree of interrupt %s: %s signalling fixes that at time 0, when no way leads there from a source",
			show(d.Name), formatIDs(handles), r.doc.Signalling)
	}
}

// mayHear reports whether a neighbour's masks let it send a device a code in use.
func (r *resolver) mayHear(d *model.Device) bool {
	return slices.ContainsFunc(d.Ports, func(a model.Attachment) bool {
		peer, roles := &r.out.Devices[a.Peer.Device], &r.devices[a.Peer.Device]
		interrupts, acks := roles.sources, roles.handles
		if peer.Router {
			interrupts, acks = r.declared, r.declared
		}
		masks := peer.Options.Ports[a.Peer.Port]
		sent := interrupts.Less(masks.WithholdInterrupts).Or(acks.Less(r.unack).Less(masks.WithholdAcks))
		return peer.Options.Support.Knows(spw.Interrupt) && !sent.Empty()
	})
}
