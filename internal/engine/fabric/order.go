package fabric

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Arrival is a code that a port has let in.
type Arrival struct {
	At   spw.Time
	End  spw.Endpoint
	Code spw.Code
}

// orderedCore stands before the core of a device that has pinned orders. A code
// waits for those that are listed before it, for less than the race window. If
// they do not come, the order lapses and the codes go on as they came.
type orderedCore struct {
	core
	device spw.DeviceID
	log    *spw.Log
	alarm  spw.Alarm
	window spw.Time

	orders []model.Order // the scenario's
	ahead  []int         // the device's that are not over, the present one first
	lapsed []int

	held    []heldCode // in the order of arrival
	brought []bool     // by place in the present order; empty until its first code comes
	taken   int        // how many places are done with
	latest  spw.Time   // arrival
}

type heldCode struct {
	at     spw.Time
	place  int
	port   *port.Port
	code   spw.Code
	origin spw.Origin
}

// ordered is the core behind what must stand before it, which is mostly nothing.
func (d *Device) ordered(arrivals func(Arrival)) core {
	c, id, sc := d.core, d.id, d.blueprint.Scenario
	orders := sc.Orders
	var own []int
	for i := range orders {
		if orders[i].Device == id {
			own = append(own, i)
		}
	}
	if len(own) > 0 {
		slices.SortStableFunc(own, func(i, j int) int { return cmp.Compare(orders[i].At, orders[j].At) })
		c = &orderedCore{core: c, device: id, log: d.log, alarm: d.alarm, window: sc.RaceWindow(), orders: orders, ahead: own}
	}
	if arrivals != nil {
		c = overheardCore{c, id, arrivals}
	}
	return c
}

func (c *orderedCore) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	place := c.placeOf(now, p.Number())
	if place < 0 {
		c.core.CodeArrived(now, p, code, origin)
		return
	}
	if len(c.brought) == 0 {
		c.brought = make([]bool, len(c.orders[c.ahead[0]].Ports))
	}
	c.brought[place], c.latest = true, now
	c.held = append(c.held, heldCode{now, place, p, code, origin})
	c.alarm.WakeBy(now)
}

// placeOf is the place in the present order that a port's code fills, or -1.
func (c *orderedCore) placeOf(now spw.Time, from spw.PortNumber) int {
	if len(c.ahead) == 0 || now < c.orders[c.ahead[0]].At {
		return -1
	}
	for place, number := range c.orders[c.ahead[0]].Ports {
		if number == from && (len(c.brought) == 0 || !c.brought[place]) {
			return place
		}
	}
	return -1
}

func (c *orderedCore) Step(now spw.Time) spw.Time {
	for len(c.held) > 0 {
		i := slices.IndexFunc(c.held, func(h heldCode) bool { return h.place == c.taken })
		if i < 0 {
			break
		}
		c.hand(now, c.held[i])
		c.held, c.taken = slices.Delete(c.held, i, i+1), c.taken+1
	}
	switch {
	case len(c.brought) == 0:
	case c.taken == len(c.brought):
		c.moveOn()
	case now < c.lapsesAt():
		return min(c.lapsesAt(), c.core.Step(now))
	default:
		for _, h := range c.held {
			c.hand(now, h)
		}
		c.lapse()
	}
	return c.core.Step(now)
}

// hand steps the core too, lest a router's arbiter find two codes and choose by priority.
func (c *orderedCore) hand(now spw.Time, h heldCode) {
	c.core.CodeArrived(now, h.port, h.code, h.origin)
	c.core.Step(now)
}

// lapsesAt is the last instant at which the next code may come.
func (c *orderedCore) lapsesAt() spw.Time {
	if len(c.held) > 0 {
		return c.held[0].at + c.window - 1
	}
	return c.latest + c.window - 1
}

// lapse gives up an order that has begun, and what it holds.
func (c *orderedCore) lapse() {
	if len(c.brought) > 0 {
		c.lapsed = append(c.lapsed, c.ahead[0])
		c.moveOn()
	}
}

func (c *orderedCore) moveOn() { c.ahead, c.held, c.brought, c.taken = c.ahead[1:], nil, nil, 0 }

func (c *orderedCore) Reset(now spw.Time) {
	c.lapse()
	c.core.Reset(now)
}

func (c *orderedCore) Finish(now spw.Time) {
	for _, i := range slices.Concat(c.lapsed, c.ahead) {
		c.log.Add(spw.Event{At: now, Device: c.device, Kind: spw.OrderMissed, Value: int64(i)})
	}
	c.core.Finish(now)
}

// overheardCore tells of each code before the core has it.
type overheardCore struct {
	core
	device spw.DeviceID
	tell   func(Arrival)
}

func (c overheardCore) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	c.tell(Arrival{now, spw.Endpoint{Device: c.device, Port: p.Number()}, code})
	c.core.CodeArrived(now, p, code, origin)
}
