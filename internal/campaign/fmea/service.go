package fmea

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// service is something that the network is there to deliver: a flow, or an interrupt
// from one of its sources to one of its handlers. Its items are packets, RMAP
// commands or raises.
type service struct {
	name, item string
	from, to   spw.DeviceID
	flow       int // spw.NoFlow for an interrupt
	id         spw.ID
	required   bool // the scenario puts a bound on it
}

// services has the flows first, in their order, and the handlers of one source in a row.
type services struct {
	list     []service
	sources  map[role]int // the place of a source's first handler
	handlers map[role]int // a handler's place among those of its interrupt
	sc       *model.Scenario
}

// role is a node and one of its interrupts.
type role struct {
	node spw.DeviceID
	id   spw.ID
}

func countServices(sc *model.Scenario) int {
	count := len(sc.Traffic)
	for _, in := range sc.Interrupts {
		count += len(in.Sources) * len(in.Handlers)
	}
	return count
}

func listServices(sc *model.Scenario) *services {
	all := &services{sources: map[role]int{}, handlers: map[role]int{}, sc: sc}
	seen := map[string]int{}
	add := func(s service) {
		way := sc.FlowTitle(&model.Flow{Name: s.name, From: s.from, To: s.to})
		if seen[way]++; seen[way] > 1 {
			way += fmt.Sprint(" #", seen[way])
		}
		s.name = way
		all.list = append(all.list, s)
	}
	for i, f := range sc.Traffic {
		item := "packet"
		if f.RMAP != nil {
			item = "command"
		}
		add(service{name: f.Name, item: item, from: f.From, to: f.To, flow: i})
	}
	for _, bounds := range sc.Expect.Traffic {
		all.list[bounds.Flow].required = true
	}
	for _, in := range sc.Interrupts {
		required := slices.ContainsFunc(sc.Expect.Deadlines, func(d model.Deadline) bool { return d.ID == in.ID })
		for _, source := range in.Sources {
			for place, handler := range in.Handlers {
				all.sources[role{source.Node, in.ID}], all.handlers[role{handler, in.ID}] = len(all.list)-place, place
				add(service{name: fmt.Sprint("interrupt ", in.ID), item: "raise", from: source.Node, to: handler, flow: spw.NoFlow, id: in.ID, required: required})
			}
		}
	}
	return all
}
