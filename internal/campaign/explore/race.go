package explore

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// race is two or more codes that reach one device, each less than a bit time
// after the one before.
type race []fabric.Arrival

func (r race) device() spw.DeviceID { return r[0].End.Device }

// sort is equal for races of the same codes by the same ports, whenever they come.
func (r race) sort() (sum uint64) {
	for _, a := range r {
		sum += spw.Mix(uint64(a.End.Device)<<32 | uint64(a.End.Port)<<16 | uint64(a.Code))
	}
	return sum
}

// findRaces gives those of a run, in the sequence of choices, but for any that the scenario pins.
func (v *survey) findRaces() (all []race) {
	window, open := v.sc.RaceWindow(), make([]race, len(v.sc.Devices))
	finish := func(r race) {
		if len(r) > 1 && !slices.ContainsFunc(v.sc.Orders, func(o model.Order) bool { return v.pins(o, r) }) {
			all = append(all, slices.Clone(r))
		}
	}
	for _, a := range v.arrivals {
		r := &open[a.End.Device]
		if len(*r) > 0 && a.At-(*r)[len(*r)-1].At >= window {
			finish(*r)
			*r = (*r)[:0]
		}
		*r = append(*r, a)
	}
	for _, r := range open {
		finish(r)
	}
	slices.SortFunc(all, func(a, b race) int { return compare(a.choice(nil), b.choice(nil)) })
	return all
}

func (v *survey) pins(o model.Order, r race) bool {
	if o.Device != r.device() {
		return false
	}
	first := slices.IndexFunc(v.arrivals, func(a fabric.Arrival) bool {
		return a.At >= o.At && a.End.Device == o.Device && slices.Contains(o.Ports, a.End.Port)
	})
	return first >= 0 && slices.Contains(r, v.arrivals[first])
}

func (r race) choice(ports []spw.PortNumber) choice {
	return choice{at: r[0].At, end: spw.Endpoint{Device: r.device()}, rank: orderRank, ports: ports}
}

// mostOrders is those of eight codes at one instant.
const mostOrders = 40320

// orders lists each order in which no code is taken before one that came a bit
// time or more ahead of it. The first is that of arrival. It stops past mostOrders.
func (r race) orders(window spw.Time) (all [][]spw.PortNumber) {
	var extend func(order []spw.PortNumber, rest race)
	extend = func(order []spw.PortNumber, rest race) {
		if len(rest) == 0 {
			all = append(all, slices.Clone(order))
		}
		for i := 0; i < len(rest) && rest[i].At-rest[0].At < window && len(all) <= mostOrders; i++ {
			extend(append(order, rest[i].End.Port), slices.Delete(slices.Clone(rest), i, i+1))
		}
	}
	extend(nil, r)
	return all
}

// orderChoices is each order of the races after a node's last choice and up to a
// time, and of any later one whose sort no run above the node had.
func (s *search) orderChoices(n *node, v *survey, until spw.Time) (choices []choice, err error) {
	for _, r := range v.races {
		fresh := n.learn(r.sort())
		if compare(n.last, r.choice(nil)) >= 0 || r[0].At > until && !fresh {
			continue
		}
		orders := r.orders(s.sc.RaceWindow())
		if len(orders) > mostOrders || len(choices) > mostChoices {
			return nil, s.hopeless(fmt.Sprintf("%d codes race at %s at %s, in too many orders", len(r), s.sc.Network.Name(r.device()), r[0].At))
		}
		n.races++
		plain := s.plain(n, r)
		for i, ports := range orders {
			c := r.choice(ports)
			c.alike = plain && (changesNothing(v, r) || i == 0 && takenAsTheyCame(&s.sc.Devices[r.device()], r))
			choices = append(choices, c)
		}
	}
	return choices, nil
}
