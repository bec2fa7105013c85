package routing

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// fabric is the routers and the links between them that default routes may use.
//
// A plane is routers joined by warm links: links with both ports enabled, between
// routers that are both on or both off. So cold spares form planes of their own.
// Only as many cold links are kept as it takes to join the planes.
type fabric struct {
	network *model.Network
	routers []spw.DeviceID
	trunks  [][]trunk // by device
	size    int       // the number of trunks
	cyclic  bool
	// rank orders the routers for up*/down* routing, in which a route never
	// climbs to a lower rank once it has gone down. It is nil for shortest routes.
	rank []int32
}

// trunk is the parallel links from one router to another.
type trunk struct {
	to          spw.DeviceID
	ports, back spw.PortSet // at this end, and at the other
	cold        bool
}

func enabled(n *model.Network, link model.LinkID) bool {
	for _, end := range n.Links[link].Ends {
		if n.Devices[end.Device].Options.Ports[end.Port].Start == config.Disabled {
			return false
		}
	}
	return true
}

func newFabric(n *model.Network) *fabric {
	f := &fabric{network: n, trunks: make([][]trunk, len(n.Devices))}
	joined := make(partition[spw.DeviceID], len(n.Devices))
	for d := range n.Devices {
		joined[d] = spw.DeviceID(d)
		if n.Devices[d].Router {
			f.routers = append(f.routers, spw.DeviceID(d))
		}
	}
	for _, cold := range []bool{false, true} {
		for id, link := range n.Links {
			a, b := link.Ends[0], link.Ends[1]
			da, db := &n.Devices[a.Device], &n.Devices[b.Device]
			warm := enabled(n, model.LinkID(id)) && da.Options.Off == db.Options.Off
			if da.Router && db.Router && da != db && warm != cold {
				f.add(a, b, cold, joined)
			}
		}
	}
	return f
}

func (f *fabric) add(a, b spw.Endpoint, cold bool, joined partition[spw.DeviceID]) {
	i, j := f.trunkIndex(a.Device, b.Device), f.trunkIndex(b.Device, a.Device)
	if i < 0 {
		if !joined.merge(a.Device, b.Device) {
			if cold {
				return
			}
			f.cyclic = true
		}
		i, j = len(f.trunks[a.Device]), len(f.trunks[b.Device])
		f.trunks[a.Device] = append(f.trunks[a.Device], trunk{to: b.Device, cold: cold})
		f.trunks[b.Device] = append(f.trunks[b.Device], trunk{to: a.Device, cold: cold})
		f.size += 2
	}
	if out, in := &f.trunks[a.Device][i], &f.trunks[b.Device][j]; out.cold == cold {
		out.ports, in.ports = out.ports.With(a.Port), in.ports.With(b.Port)
		out.back, in.back = in.ports, out.ports
	}
}

func (f *fabric) trunkIndex(from, to spw.DeviceID) int {
	return slices.IndexFunc(f.trunks[from], func(t trunk) bool { return t.to == to })
}

// rankFrom ranks each plane breadth first, and after the plane that it hangs from.
func (f *fabric) rankFrom(root spw.DeviceID) {
	f.rank = make([]int32, len(f.trunks))
	var order []spw.DeviceID
	enter := func(router spw.DeviceID) {
		order = append(order, router)
		f.rank[router] = int32(len(order))
	}
	entries := append(slices.Clone(f.routers), root)
	for next := 0; len(entries) > 0; {
		entry := entries[len(entries)-1]
		entries = entries[:len(entries)-1]
		if f.rank[entry] == 0 {
			enter(entry)
		}
		for ; next < len(order); next++ {
			for _, t := range f.trunks[order[next]] {
				if t.cold {
					entries = append(entries, t.to)
				} else if f.rank[t.to] == 0 {
					enter(t.to)
				}
			}
		}
	}
}

// nearer breaks a tie between two next routers. In a grid numbered row by row
// it prefers the row to the column, which is XY routing.
func nearer(from, a, b spw.DeviceID) bool {
	apart := func(d spw.DeviceID) spw.DeviceID { return max(d, from) - min(d, from) }
	return cmp.Or(cmp.Compare(apart(a), apart(b)), cmp.Compare(a, b)) < 0
}

// partition is a union-find forest of devices, or of flows.
type partition[T spw.DeviceID | int] []T

func (p partition[T]) find(d T) T {
	for p[d] != d {
		p[d] = p[p[d]]
		d = p[d]
	}
	return d
}

// merge reports whether a and b were apart.
func (p partition[T]) merge(a, b T) bool {
	a, b = p.find(a), p.find(b)
	p[a] = b
	return a != b
}
