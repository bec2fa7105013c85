package check

import (
	"iter"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// damage is where and when faults and changes could have harmed packets.
type damage struct {
	touched   []bool     // by link: a fault or a change has been at it, or at its ends
	struck    []spw.Time // by link: the last flip or cut, or restart once touched
	wiped     []spw.Time // by device: the last loss of power
	stalled   []spw.Time // by device: when its last stall began
	rerouted  spw.Time   // the last change to any router
	rewritten map[entry]bool
	unwritten map[spw.DeviceID]*config.Options // of the routers that RMAP has changed, as they were before
}

// entry is a place in a router's table.
type entry struct {
	router  spw.DeviceID
	address spw.Address
}

func newDamage(sc *model.Scenario) damage {
	return damage{
		touched: make([]bool, len(sc.Links)), struck: make([]spw.Time, len(sc.Links)),
		wiped: make([]spw.Time, len(sc.Devices)), stalled: make([]spw.Time, len(sc.Devices)),
		rerouted: -1, rewritten: map[entry]bool{}, unwritten: map[spw.DeviceID]*config.Options{},
	}
}

// noteDamage must see an event before health does.
func (c *Checker) noteDamage(e *spw.Event) {
	d := &c.packets.damage
	a, _ := c.sc.Attachment(e.Endpoint())
	switch e.Kind {
	case spw.LinkStateEntered:
		if d.touched[a.Link] && c.health.links[a.Link].states[a.Side] == spw.Run {
			d.struck[a.Link] = e.At
		}
	case spw.PortSwitchedOff:
		d.touched[a.Link] = true
	case spw.Reconfigured:
		d.rerouted = e.At
		c.undoWrites(e.Device)
		c.touchLinks(e, c.sc.Changes[e.Index()].Options.Off)
	case spw.FaultFired, spw.FaultEnded:
		switch kind := c.sc.Faults[e.Index()].Kind; {
		case kind.OnWire():
			d.touched[a.Link], d.struck[a.Link] = true, e.At
		case kind.Traits().Wipes:
			c.touchLinks(e, true)
			c.undoWrites(e.Device)
		case kind.Traits().StopsReading && e.Kind == spw.FaultFired:
			d.stalled[e.Device] = e.At
		}
	}
}

func (c *Checker) touchLinks(e *spw.Event, wiped bool) {
	d := &c.packets.damage
	for _, a := range c.sc.Devices[e.Device].Ports {
		d.touched[a.Link] = true
	}
	if wiped {
		d.wiped[e.Device] = e.At
	}
}

// outputs yields the ports that a packet was given to, the latest first.
func (p *parcel) outputs() iter.Seq[spw.Endpoint] {
	return func(yield func(spw.Endpoint) bool) {
		for i := len(p.hops) - 1; i >= 0; i-- {
			for port := range p.hops[i].Outputs().All() {
				if !yield(spw.Endpoint{Device: p.hops[i].Device, Port: port}) {
					return
				}
			}
		}
		yield(p.start)
	}
}

// excuses reports whether a spill, or a fault on the way that the packet took
// while it was under way, explains its loss or its EEP.
func (c *Checker) excuses(p *parcel) bool {
	if p.spilled || p.excused || p.overtaken && !p.adaptive && !p.counted {
		return p.spilled || p.excused
	}
	d, since := &c.packets.damage, max(p.at, 1) // a time of 0 is none
	for out := range p.outputs() {
		a, linked := c.sc.Attachment(out)
		if d.wiped[out.Device] >= since || linked && max(d.struck[a.Link], d.wiped[a.Peer.Device]) >= since {
			return true
		}
	}
	return false
}
