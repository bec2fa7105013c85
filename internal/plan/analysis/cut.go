package analysis

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// cutPoint is a link or a router whose loss alone keeps a sender's code from a receiver.
type cutPoint struct {
	IsLink           bool
	Link             model.LinkID
	Router           spw.DeviceID
	Sender, Receiver spw.DeviceID
}

type cutSearch struct {
	wires
	leaves []spw.DeviceID
	found  []bool // by vertex
	cuts   []cutPoint
}

// findCuts finds each such link and router once, with the first pair that it
// parts. They are dominators, which take a pass over the network for each root. A
// root that enters only the region of an earlier one seldom needs that pass.
func findCuts(v flood.View, code spw.Code, senders, receivers []spw.DeviceID) []cutPoint {
	g, roots, leaves := fromFewer(v, code, senders, receivers)
	s := &cutSearch{wires: g, leaves: leaves, found: make([]bool, g.size())}
	regions, known := newRegions(g), map[spw.DeviceID]*regionCuts{}
	for _, root := range roots {
		if entered, ok := regions.entered(root); ok && len(entered) == 1 {
			region, again := known[entered[0]]
			if again && region == nil {
				region = newRegionCuts(s, entered[0])
			}
			known[entered[0]] = region
			if again && region.search(root) {
				continue
			}
		}
		s.eachDominator(root, func(v vertex, leaf spw.DeviceID) { s.add(v, root, leaf) })
	}
	return s.cuts
}

// eachDominator visits what parts a root from some leaf, with the first such leaf.
func (s *cutSearch) eachDominator(root spw.DeviceID, visit func(v vertex, leaf spw.DeviceID)) {
	above, walked := s.dominators(root), make([]bool, s.size())
	walked[root] = true
	for _, leaf := range s.leaves {
		for v := above[leaf]; v != noVertex && !walked[v]; v = above[v] {
			walked[v] = true
			visit(v, leaf)
		}
	}
}

func (s *cutSearch) add(v vertex, root, leaf spw.DeviceID) {
	if s.found[v] {
		return
	}
	s.found[v] = true
	pair := [...]spw.DeviceID{root, leaf}
	cut := cutPoint{Sender: pair[s.way], Receiver: pair[1-s.way]}
	if devices := vertex(len(s.view.Network.Devices)); v >= devices {
		cut.IsLink, cut.Link = true, model.LinkID(v-devices)
	} else {
		cut.Router = spw.DeviceID(v)
	}
	s.cuts = append(s.cuts, cut)
}
