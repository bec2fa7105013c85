package scenarios

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// guardedOptions is a device's present options, with its trees and edge guards worked in.
func (r *resolver) guardedOptions(id spw.DeviceID) config.Options {
	c := r.routed(id, r.devices[id].options)
	if !r.devices[id].guarded {
		return c
	}
	c.Ports = maps.Clone(c.Ports)
	for _, a := range r.out.Devices[id].Ports {
		if r.out.Devices[a.Peer.Device].Router {
			continue
		}
		node, p := &r.devices[a.Peer.Device], c.Ports[a.Port]
		acks := node.handles
		if node.acksOnTimeout {
			acks = acks.Or(node.sources)
		}
		p.RefuseInterrupts = p.RefuseInterrupts.Or(node.sources.Not())
		p.RefuseAcks = p.RefuseAcks.Or(acks.Less(r.unack).Not())
		setPort(&c, a.Port, p)
	}
	return c
}

func (r *resolver) addChanges() error {
	if len(r.doc.Changes) > maxChanges {
		return r.doc.Changes[maxChanges].errorf("the scenario passes the limit of 65,535 changes: list fewer")
	}
	changes := slices.Clone(r.doc.Changes)
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Compare(a.At, b.At) })
	for i := range changes {
		if err := r.addChange(&changes[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r *resolver) addChange(change *Change) error {
	id, err := r.device(change.Device)
	if err != nil {
		return change.key("device").wrap("device", err)
	}
	for fd := range optionsForm().given(reflect.ValueOf(change.Set)) {
		if fd.is("fixed") {
			return change.Set.key(fd.key).errorf("%s cannot change during a run: give it where the device is listed", fd.key)
		}
	}
	if err := r.checkOwn(id, &change.Set); err != nil {
		return err
	}
	if err := r.apply(id, &change.Set); err != nil {
		return err
	}
	if change.At >= r.out.Duration {
		r.warn("the change to %s at %v is not before the duration of %v", show(change.Device), change.At, r.out.Duration)
	}
	r.out.Changes = append(r.out.Changes, model.Change{At: change.At, Device: id, Options: r.guardedOptions(id)})
	return r.checkTimers(&r.devices[id], change.Set.key("timing"))
}
