package fabric

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// watchedCore is a core at which the condition of some reaction may come to hold.
type watchedCore struct {
	core
	log        *spw.Log
	links      map[spw.PortNumber][]linkEnd
	interrupts map[spw.ID][]*reaction
	flows      map[int][]*reaction
}

type linkEnd struct {
	*reaction
	side int
}

// watched puts a watch round the device's core, before any fault is planted.
func (d *Device) watched() *watchedCore {
	if w, ok := d.core.(*watchedCore); ok {
		return w
	}
	w := &watchedCore{
		core: d.core, log: d.log,
		links: map[spw.PortNumber][]linkEnd{}, interrupts: map[spw.ID][]*reaction{}, flows: map[int][]*reaction{},
	}
	d.core = w
	for _, p := range d.ports {
		p.Serve(w)
	}
	return w
}

func (w *watchedCore) LinkChanged(now spw.Time, p *port.Port) {
	for _, end := range w.links[p.Number()] {
		end.linkChanged(now, end.side, p.Running())
	}
	w.core.LinkChanged(now, p)
}

// CodeArrived learns from the core's own record whether its host got an interrupt.
func (w *watchedCore) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	logged := len(w.log.Events)
	w.core.CodeArrived(now, p, code, origin)
	for _, e := range w.log.Events[logged:] {
		if e.Kind == spw.InterruptDelivered {
			w.interrupts[e.ID()] = stillWaiting(now, w.interrupts[e.ID()])
		}
	}
}

// commandFailed is told of each command that a node has given up on.
func (d *Device) commandFailed(now spw.Time, flow int) {
	if w, ok := d.core.(*watchedCore); ok {
		w.flows[flow] = stillWaiting(now, w.flows[flow])
	}
}

// stillWaiting counts one more for each reaction, and drops those that need no more.
func stillWaiting(now spw.Time, all []*reaction) []*reaction {
	return slices.DeleteFunc(all, func(r *reaction) bool { return r.count(now) })
}
