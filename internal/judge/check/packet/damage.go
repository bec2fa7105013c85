package packet

import (
	"maps"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// damage is where and when faults and changes could have harmed packets.
type damage struct {
	touched   []bool     // by link: a fault or a change has been at it, or at its ends
	struck    []spw.Time // by link: the last flip or cut, or restart once touched
	wiped     []spw.Time // by device: the last loss of power
	rerouted  spw.Time   // the last change to any router
	rewritten map[entry]bool
}

// entry is a place in a router's table.
type entry struct {
	router  spw.DeviceID
	address spw.Address
}

func newDamage(sc *model.Scenario) damage {
	return damage{
		touched: make([]bool, len(sc.Links)), struck: make([]spw.Time, len(sc.Links)),
		wiped:    make([]spw.Time, len(sc.Devices)),
		rerouted: -1, rewritten: map[entry]bool{},
	}
}

// ObserveDamage takes an event of a link, a fault, a change or a register, before
// the state of the network does.
func (c *Checker) ObserveDamage(e *spw.Event) {
	if c.links != nil {
		c.recordOutage(e)
	}
	d := &c.damage
	a, _ := c.net.Attachment(e.Endpoint())
	switch e.Kind {
	case spw.RanWithoutFCT:
		c.lone.begin(a.Link, e)
	case spw.LinkStateEntered:
		c.lone.moved(c.net, a.Link, e, d.struck[a.Link])
		if d.touched[a.Link] && c.net.Health[a.Link].States[a.Side] == spw.Run {
			d.struck[a.Link] = e.At
		}
	case spw.PortSwitchedOff:
		d.touched[a.Link] = true
	case spw.RegisterWritten:
		switch e.Setting() {
		case spw.RouteSetting:
			d.rewritten[entry{e.Device, e.Address()}], d.rerouted = true, e.At
		case spw.StartSetting, spw.RateSetting, spw.ResetSetting:
			c.touchLinks(e, e.Setting() == spw.ResetSetting)
		default:
		}
	case spw.Reconfigured:
		d.rerouted = e.At
		d.forgetRoutes(e)
		c.touchLinks(e, c.net.Outcome(e).Off)
	case spw.FaultFired, spw.FaultEnded:
		switch kind := c.net.Faults[e.Fault()].Kind; {
		case kind.OnWire():
			d.touched[a.Link], d.struck[a.Link] = true, e.At
		case kind.Traits().Wipes:
			c.touchLinks(e, true)
			d.forgetRoutes(e)
		}
	default:
	}
}

func (c *Checker) touchLinks(e *spw.Event, wiped bool) {
	d := &c.damage
	for _, a := range c.net.Devices[e.Device].Ports {
		d.touched[a.Link] = true
	}
	if wiped {
		d.wiped[e.Device] = e.At
	}
}

// excuses reports whether a spill, or a fault on the way that the packet took
// while it was under way, explains its loss or its EEP.
func (c *Checker) excuses(p *packet) bool {
	if p.spilled || p.excused || p.gone() && !p.counted {
		return p.spilled || p.excused
	}
	d, since := &c.damage, max(p.began.At, 1) // a time of 0 is none
	for out := range p.Outputs() {
		a, linked := c.net.Attachment(out)
		if d.wiped[out.Device] >= since || linked && max(d.struck[a.Link], d.wiped[a.Peer.Device]) >= since {
			return true
		}
	}
	return false
}

// forgetRoutes forgets the entries that RMAP wrote, as a router does that is reset or configured.
func (d *damage) forgetRoutes(e *spw.Event) {
	before := len(d.rewritten)
	maps.DeleteFunc(d.rewritten, func(at entry, _ bool) bool { return at.router == e.Device })
	if len(d.rewritten) < before {
		d.rerouted = e.At
	}
}

// Touched reports whether a fault or a change has been at a link, or at its ends.
func (c *Checker) Touched(id model.LinkID) bool { return c.damage.touched[id] }

// Struck is the last time that one could have harmed a packet on it.
func (c *Checker) Struck(id model.LinkID) spw.Time { return c.damage.struck[id] }
