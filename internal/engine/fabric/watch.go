package fabric

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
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

// reactionRoles is which devices react, and which watch for the conditions.
type reactionRoles struct {
	reacting map[spw.DeviceID]*reactions
	watching map[spw.DeviceID]*watchedCore
}

func newReactionRoles(sc *model.Scenario, foreign ForeignDevices) reactionRoles {
	roles := reactionRoles{map[spw.DeviceID]*reactions{}, map[spw.DeviceID]*watchedCore{}}
	for i := range sc.Changes {
		c := &sc.Changes[i]
		if c.When == nil {
			continue
		}
		if roles.reacting[c.Device] == nil {
			roles.reacting[c.Device] = &reactions{next: spw.Never}
		}
		roles.watch(sc, foreign, &reaction{Condition: c.When, of: roles.reacting[c.Device], change: spw.ChangeIndex(i), after: c.After, holdsAt: spw.Never})
	}
	return roles
}

// watch has the devices that can see a reaction's condition look out for it.
func (roles reactionRoles) watch(sc *model.Scenario, foreign ForeignDevices, r *reaction) {
	switch r.Kind {
	case model.LinkDown:
		for side, end := range sc.Links[r.Link].Ends {
			r.running[side] = foreign[end.Device] != nil // such an end shows only through its peer
			w := roles.at(end.Device)
			w.links[end.Port] = append(w.links[end.Port], linkEnd{r, side})
		}
	case model.InterruptHandled:
		w := roles.at(r.Handler)
		for id := range r.IDs.All() {
			w.interrupts[id] = append(w.interrupts[id], r)
		}
	case model.CommandsFailed:
		for _, flow := range r.Flows {
			w := roles.at(sc.Traffic[flow].From)
			w.flows[flow] = append(w.flows[flow], r)
		}
	}
}

func (roles reactionRoles) at(d spw.DeviceID) *watchedCore {
	if roles.watching[d] == nil {
		roles.watching[d] = &watchedCore{links: map[spw.PortNumber][]linkEnd{}, interrupts: map[spw.ID][]*reaction{}, flows: map[int][]*reaction{}}
	}
	return roles.watching[d]
}

// takePart gives a new device its roles.
func (roles reactionRoles) takePart(d *Device) {
	if d.reactions = roles.reacting[d.id]; d.reactions != nil {
		d.reactions.alarm = d.alarm
	}
	if w := roles.watching[d.id]; w != nil {
		w.core, w.log = d.core, d.log
		d.core = w
	}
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
func (w *watchedCore) commandFailed(now spw.Time, flow int) {
	w.flows[flow] = stillWaiting(now, w.flows[flow])
}

// stillWaiting counts one more for each reaction, and drops those that need no more.
func stillWaiting(now spw.Time, all []*reaction) []*reaction {
	return slices.DeleteFunc(all, func(r *reaction) bool { return r.count(now) })
}
