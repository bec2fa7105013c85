package routing

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/spw"
)

// tree is every router's default step towards one destination, by device.
type tree []step

type step struct {
	ports spw.PortSet // empty for no route; port 0 at a router that is the destination
	next  spw.DeviceID
	hops  uint16 // routers on the way, this one too; they count afresh in a cold step
	// climbs marks a route that starts upward, which a packet on its way down
	// may not take.
	climbs bool
	cold   bool // the way uses a link that does not start
}

// toward routes every router to the nearest of the targets. It reuses scratch.
func (f *fabric) toward(targets []spw.DeviceID, scratch tree) tree {
	t := scratch
	if t == nil {
		t = make(tree, len(f.trunks))
	}
	clear(t)
	reached := make([]spw.DeviceID, 0, len(f.routers))
	for _, cold := range []bool{false, true} {
		if len(reached) < len(f.routers) {
			reached = f.seed(t, reached, targets, cold)
			reached = f.grow(t, reached, cold)
		}
	}
	return t
}

// seed gives a step to the routers at which the targets lie.
func (f *fabric) seed(t tree, reached, targets []spw.DeviceID, cold bool) []spw.DeviceID {
	plant := func(at spw.Endpoint, target spw.DeviceID) {
		if f.network.Devices[at.Device].Router && t[at.Device].ports == 0 {
			t[at.Device] = step{ports: spw.PortSet(0).With(at.Port), next: target, hops: 1, cold: cold}
			reached = append(reached, at.Device)
		}
	}
	for _, target := range targets {
		device := &f.network.Devices[target]
		if device.Router {
			plant(spw.Endpoint{Device: target}, target)
			continue
		}
		for _, a := range device.Ports {
			if cold || enabled(f.network, a.Link) {
				plant(a.Peer, target)
			}
		}
	}
	return reached
}

// grow extends the tree breadth first, over cold trunks too if told.
//
// Under up*/down* a router may go down only to one whose own route goes down, so
// one table serves packets however they came. A tie goes to the way down. That
// leaves no router out: ranks are breadth first, so the root's way down is a
// shortest route for each router on it, and all can climb to the root.
func (f *fabric) grow(t tree, reached []spw.DeviceID, cold bool) []spw.DeviceID {
	for i := 0; i < len(reached); i++ {
		next := reached[i]
		hops := t[next].hops + 1
		if cold && !t[next].cold {
			hops = 2
		}
		for _, in := range f.trunks[next] {
			climbs := f.rank != nil && f.rank[next] < f.rank[in.to]
			if in.cold && !cold || !climbs && t[next].climbs {
				continue
			}
			s := &t[in.to]
			switch {
			case s.ports == 0:
				reached = append(reached, in.to)
			case s.hops != hops || s.cold != cold:
				continue
			case s.climbs == climbs && !nearer(in.to, next, s.next), climbs && !s.climbs:
				continue
			}
			*s = step{ports: in.back, next: next, hops: hops, climbs: climbs, cold: cold}
		}
	}
	return reached
}

func (s step) firstPort() spw.PortNumber {
	return spw.PortNumber(bits.TrailingZeros32(uint32(s.ports)))
}
