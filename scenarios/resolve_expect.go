package scenarios

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) addExpect() error {
	expect := valueOr(r.doc.Expect, Expect{})
	for i, name := range expect.Violations {
		rule, err := parseRule(string(name))
		if err != nil {
			return expect.key("violations").item(i).wrap("violations", err)
		}
		if !slices.Contains(r.out.Expect.Violations, rule) {
			r.out.Expect.Violations = append(r.out.Expect.Violations, rule)
		}
	}
	r.out.Expect.Only = expect.Only
	return cmp.Or(r.addDeadlines(expect.Interrupts), r.addRequirements(expect.Traffic))
}

func (r *resolver) addDeadlines(deadlines []Deadline) error {
	var bounded spw.IDSet
	for _, d := range deadlines {
		switch at := d.key("id"); {
		case d.IDs.Empty():
			return noIDs(at, "id")
		case !d.IDs.Less(r.declared).Empty():
			return at.errorf("expect: interrupt %s is not declared: add it under interrupts", formatIDs(d.IDs.Less(r.declared)))
		case !d.IDs.And(bounded).Empty():
			return at.errorf("expect: interrupt %s has two deadlines: keep one", formatIDs(d.IDs.And(bounded)))
		case d.MaxLatency == nil && d.MaxLost == nil && d.MaxRefused == nil:
			return d.errorf("expect: this deadline bounds nothing: add max_latency or max_lost")
		}
		bounded = bounded.Or(d.IDs)
		for id := range d.IDs.All() {
			r.out.Expect.Deadlines = append(r.out.Expect.Deadlines, model.Deadline{
				ID: id, MaxLatency: valueOr(d.MaxLatency, spw.Never), MaxLost: valueOr(d.MaxLost, -1), MaxRefused: valueOr(d.MaxRefused, -1),
			})
		}
	}
	return nil
}

// addRequirements gives each flow the tightest of the bounds that pick it.
func (r *resolver) addRequirements(entries []Requirement) error {
	bounds := map[int]model.FlowBounds{}
	for i := range entries {
		e := &entries[i]
		flows, err := r.picked(e)
		switch ofCommands := e.MaxRoundTrip != nil || e.MaxFailed != nil; {
		case err != nil:
			return err
		case !ofCommands && e.MaxLatency == nil && e.MaxLost == nil && e.MaxUnsent == nil && e.MinThroughput == 0:
			return e.errorf("expect: this entry bounds nothing: add max_latency, max_lost, max_unsent, min_throughput, max_round_trip or max_failed")
		case ofCommands && !slices.ContainsFunc(flows, r.awaitsReplies):
			return e.errorf("expect: max_round_trip and max_failed are for RMAP commands with replies, and this entry picks none: pick other flows, or remove them")
		}
		for _, flow := range flows {
			none := model.FlowBounds{Flow: flow, MaxLatency: spw.Never, MaxRoundTrip: spw.Never, MaxLost: -1, MaxUnsent: -1, MaxFailed: -1}
			if b := e.tighten(cmp.Or(bounds[flow], none), r.awaitsReplies(flow)); b != none {
				bounds[flow] = b
			}
		}
	}
	for _, flow := range slices.Sorted(maps.Keys(bounds)) {
		r.out.Expect.Traffic = append(r.out.Expect.Traffic, bounds[flow])
	}
	return nil
}

func (r *resolver) awaitsReplies(flow int) bool { return r.out.Traffic[flow].AwaitsReplies() }

func (e *Requirement) tighten(b model.FlowBounds, ofCommands bool) model.FlowBounds {
	fewer := func(bound *int64, given *int64) {
		if given != nil && (*bound < 0 || *given < *bound) {
			*bound = *given
		}
	}
	b.MaxLatency, b.MinThroughput = min(b.MaxLatency, valueOr(e.MaxLatency, spw.Never)), max(b.MinThroughput, e.MinThroughput)
	fewer(&b.MaxLost, e.MaxLost)
	fewer(&b.MaxUnsent, e.MaxUnsent)
	if ofCommands {
		b.MaxRoundTrip = min(b.MaxRoundTrip, valueOr(e.MaxRoundTrip, spw.Never))
		fewer(&b.MaxFailed, e.MaxFailed)
	}
	return b
}

// picked is the flows that fit all of an entry's flow, from and to.
func (r *resolver) picked(e *Requirement) (flows []int, err error) {
	from, fromErr := r.named(e.place, "from", e.From, "only a node sends packets, so name one")
	to, toErr := r.named(e.place, "to", e.To, "")
	if err := cmp.Or(fromErr, toErr); err != nil {
		return nil, err
	}
	for i, name := range e.Flow {
		named, err := r.namedFlows(name)
		if err != nil {
			return nil, e.key("flow").item(i).wrap("flow", err)
		}
		flows = append(flows, named...)
	}
	for i := 0; e.Flow == nil && i < len(r.out.Traffic); i++ {
		flows = append(flows, i)
	}
	flows = slices.DeleteFunc(flows, func(i int) bool {
		flow := &r.out.Traffic[i]
		return e.From != nil && !slices.Contains(from, flow.From) || e.To != nil && !slices.Contains(to, flow.To)
	})
	if len(flows) == 0 {
		return nil, e.errorf("expect: this entry picks no flow: make flow, from and to fit an entry of traffic")
	}
	return flows, nil
}
