package scenarios

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) addOptions() error {
	network := &r.doc.Network
	for router, defaults := range []*Options{network.NodeDefaults, network.RouterDefaults} {
		if defaults != nil {
			if err := optionsForm().checkKind(reflect.ValueOf(*defaults), router == 1); err != nil {
				return err
			}
			if err := r.checkTimerUse(defaults.Timing, spw.AllIDs); err != nil {
				return err
			}
		}
	}
	for id := range r.devices {
		if err := r.configure(spw.DeviceID(id)); err != nil {
			return err
		}
	}
	for _, change := range r.doc.Changes {
		if id, ok := r.ids[change.Device]; ok && valueOr(change.Set.AckOnTimeout, false) {
			r.devices[id].acksOnTimeout = true
		}
		if id, ok := r.ids[change.Device]; ok && change.When != nil {
			r.devices[id].reacts = true
		}
	}
	r.plantTrees()
	for id := range r.devices {
		r.out.Devices[id].Options = r.guardedOptions(spw.DeviceID(id))
	}
	return nil
}

// configure gives a device the defaults, and then its own options.
func (r *resolver) configure(id spw.DeviceID) error {
	network, d, out := &r.doc.Network, &r.devices[id], &r.out.Devices[id]
	d.options.Service.Depth, d.options.Target.Size = r.doc.Signalling.Traits().IDs, config.DefaultMemory
	common := &Options{Standard: network.Standard, LinkTimers: network.LinkTimers}
	layers := []*Options{common, network.NodeDefaults}
	if out.Router {
		common.Model = network.Model
		layers[1], out.Delay = network.RouterDefaults, valueOr(network.RouterDelay, defaultRouterDelay)
	}
	if r.modelOf(id) != config.Generic {
		if err := r.fitModel(id); err != nil {
			return err
		}
	}
	if d.entry != nil {
		if err := r.checkOwn(id, &d.entry.Options); err != nil {
			return err
		}
		layers = append(layers, &d.entry.Options)
	}
	var timerAt place
	for _, o := range layers {
		if o == nil {
			continue
		}
		if err := r.apply(id, o); err != nil {
			return err
		}
		if o.Timing != nil && o.Timing.NodeTimeout.Choice != config.Unset {
			timerAt = o.Timing.place
		}
		set(&out.Delay, o.Delay)
	}
	d.acksOnTimeout = d.options.AckOnTimeout
	return r.checkTimers(d, timerAt)
}

// checkOwn checks options that are given to one device.
func (r *resolver) checkOwn(id spw.DeviceID, o *Options) error {
	if err := optionsForm().checkKind(reflect.ValueOf(*o), r.out.Devices[id].Router); err != nil {
		return err
	}
	return r.checkTimerUse(o.Timing, r.devices[id].sources)
}

// checkKind refuses the options in v that are for the other kind of device.
func (f *form) checkKind(v reflect.Value, router bool) error {
	for fd, value := range f.given(v) {
		if other := kindOf(!router); fd.is(other) {
			return v.Interface().(placed).where().key(fd.key).errorf(
				"%s is an option of a %s, not of a %s: move it or remove it", fd.key, other, kindOf(router))
		}
		if value.Kind() == reflect.Pointer && fd.form.elem.fields != nil {
			if err := fd.form.elem.checkKind(value.Elem(), router); err != nil {
				return err
			}
		}
	}
	return nil
}

// apply checks options, and lays them over those that a device has.
func (r *resolver) apply(id spw.DeviceID, o *Options) error {
	d := &r.devices[id]
	o.layOver(&d.options, &d.guarded)
	if t := d.options.Target; t.Base+config.MemoryAddress(t.Size) > memorySpace {
		return o.RMAP.errorf("rmap: the memory runs past the last address of 40 bits: lower its address or its size")
	}
	_, err := o.Timing.resolve()
	return cmp.Or(err, r.checkPorts(id, o), r.checkModel(id, o))
}

// layOver changes no map in place, since the options of earlier times share them.
func (o *Options) layOver(c *config.Options, guarded *bool) {
	set(&c.Standard, o.Standard)
	set(&c.Model, o.Model)
	if o.LinkTimers != nil {
		c.LinkTimers = o.LinkTimers.resolve()
	}
	c.Drain, c.Queue = cmp.Or(o.Drain, c.Drain), cmp.Or(o.Queue, c.Queue)
	set(&c.Support, o.Support)
	set(&c.Service.Order, o.CodeOrder)
	set(&c.AckOnTimeout, o.AckOnTimeout)
	set(&c.DisableAfter, o.DisableAfter)
	set(&c.Watchdog, (*spw.Time)(o.Watchdog))
	set(guarded, o.GuardEdges)
	setIs(&c.Off, o.Power, PowerOff)
	setIs(&c.Service.InterruptsFirst, o.CodePriority, InterruptsFirst)
	setIs(&c.PerLinkISR, o.ISR, PerLinkISR)
	setBarred(&c.Masked, o.HandlerMask)
	c.Service.Depth = cmp.Or(o.FIFODepth, c.Service.Depth)
	if o.Quirks != nil {
		c.Quirks = config.Quirks{
			NonAtomicISR:      slices.Contains(o.Quirks, NonAtomicISR),
			ResetOnDisconnect: slices.Contains(o.Quirks, ResetOnDisconnect),
			QueueWhileDown:    slices.Contains(o.Quirks, QueueWhileDown),
		}
	}
	if t := o.RMAP; t != nil {
		set(&c.Target.Key, t.Key)
		set(&c.Target.Base, t.Address)
		set(&c.Target.Size, t.Size)
		set(&c.Target.Delay, t.Delay)
	}
	timing, _ := o.Timing.resolve() // apply reports its mistakes
	c.Timing = overlay(c.Timing, timing)
	layPorts(c, o.Ports)
	layRoutes(c, o.Routes)
}

func (t *LinkTimers) resolve() config.LinkTimers {
	c := [...]config.LinkTimers{ShortestTimers: config.ShortestTimers, LongestTimers: config.LongestTimers, DrawnTimers: {Drawn: true}}[valueOr(t.Preset, NominalTimers)]
	c.Reset, c.Wait, c.Disconnect = cmp.Or(t.Reset, c.Reset), cmp.Or(t.Wait, c.Wait), cmp.Or(t.Disconnect, c.Disconnect)
	return c
}

func set[T any](to, given *T) { *to = valueOr(given, *to) }

func setIs[T comparable](to *bool, given *T, value T) {
	if given != nil {
		*to = *given == value
	}
}

func setBarred(to *spw.IDSet, permitted *Mask) {
	if permitted != nil {
		*to = spw.IDSet(*permitted).Not()
	}
}
