package scenarios

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) addChanges() error {
	if len(r.doc.Changes) > maxChanges {
		return r.doc.Changes[maxChanges].errorf("the scenario passes the limit of 65,535 changes: list fewer")
	}
	changes := slices.Clone(r.doc.Changes)
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Compare(a.time(), b.time()) })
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
	out := model.Change{At: change.time(), Device: id, Options: r.guardedOptions(id), After: change.After}
	if out.When, err = r.condition(change); err != nil {
		return err
	}
	if r.devices[id].reacts {
		out.Edit = edit{withoutPlaces(change.Set), r.barsOf(id)}
	}
	if change.At >= r.out.Duration {
		r.warn("the change to %s at %v is not before the duration of %v", show(change.Device), change.At, r.out.Duration)
	}
	r.out.Changes = append(r.out.Changes, out)
	return r.checkTimers(&r.devices[id], change.Set.key("timing"))
}

// time puts reactions after every other change.
func (c *Change) time() spw.Time {
	if c.When != nil {
		return spw.Never
	}
	return c.At
}

// edit is a change that may follow any other of its device.
type edit struct {
	set  Options
	bars bars
}

func (e edit) Onto(before *config.Options) *config.Options {
	c, guarded := *before, before.Unguarded.GuardEdges
	c.Ports = before.Unguarded.Ports
	e.set.layOver(&c, &guarded)
	return new(e.bars.workInto(c, guarded))
}
