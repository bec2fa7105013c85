package compare

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Workload is how a scheme carries the scenario's interrupts.
type Workload struct {
	Bound spw.Nanoseconds `json:"bound_ns"`
	// LinkShare is the part of the busiest wire's time that codes take.
	LinkShare float64 `json:"link_share"`
	Idle      Timing  `json:"idle"`
	Loaded    Timing  `json:"loaded"`
	Blocked   Timing  `json:"blocked"`
	LostCode  Loss    `json:"lost_code"`
}

// Timing is the deliveries of one run.
type Timing struct {
	Raised int64 `json:"raised"`
	// Refused counts the raises that came before the last one's waits were over, or found no link.
	Refused   int64           `json:"refused"`
	Delivered int64           `json:"delivered"`
	Lost      int64           `json:"lost"`
	Mean      spw.Nanoseconds `json:"mean_ns"`
	Max       spw.Nanoseconds `json:"max_ns"`
	// Jitter is the widest spread of latency from one source to one handler.
	Jitter spw.Nanoseconds `json:"jitter_ns"`
	// Violations names the broken rules.
	Violations []model.Rule `json:"violations"`
}

// The packets that load a scenario with no traffic to a node, and when they start.
const (
	loadSize spw.Size = 1024
	loadFrom          = 25 * spw.Microsecond
)

func (b *bench) workload(sc *model.Scenario) *Workload {
	idle, loaded := *sc, *sc
	idle.Traffic = nil
	if !slices.ContainsFunc(sc.Traffic, func(f model.Flow) bool { return !sc.Devices[f.To].Router }) {
		loaded.Traffic = slices.Concat(sc.Traffic, load(sc))
	}
	blocked := loaded
	blocked.Faults = stalls(&loaded)

	w := &Workload{Bound: timing.NewPlan(sc).Latency.Nanoseconds()}
	w.Idle, w.LinkShare = b.time(&idle)
	b.long = true
	w.Loaded, _ = b.time(&loaded)
	b.long, b.share = false, 1
	w.Blocked, _ = b.time(&blocked)
	w.LostCode = b.lose(idle)
	return w
}

// load fills the way between each interrupt's first source and handler, both ways.
func load(sc *model.Scenario) (flows []model.Flow) {
	tables, seen := routing.NewTables(&sc.Network), map[[2]spw.DeviceID]bool{}
	for _, in := range sc.Interrupts {
		if len(in.Sources) == 0 || len(in.Handlers) == 0 {
			continue
		}
		a, b := in.Sources[0].Node, in.Handlers[0]
		for _, ends := range [][2]spw.DeviceID{{a, b}, {b, a}} {
			flow := model.Flow{From: ends[0], To: ends[1], Size: loadSize, Schedule: config.Schedule{ASAP: true, Start: loadFrom}}
			if _, err := tables.Way(flow); err == nil && a != b && !seen[ends] {
				flows, seen[ends] = append(flows, flow), true
			}
		}
	}
	return flows
}

// stalls stops every node that packets go to from reading, until the run's end.
func stalls(sc *model.Scenario) (all []model.Fault) {
	for _, flow := range sc.Traffic {
		known := slices.ContainsFunc(all, func(f model.Fault) bool { return f.Device == flow.To })
		if !known && !sc.Devices[flow.To].Router {
			all = append(all, model.Fault{Kind: model.Stall, Device: flow.To, For: sc.Duration})
		}
	}
	return all
}

// time runs a scenario, and gives its timing and the load of its busiest wire.
func (b *bench) time(sc *model.Scenario) (t Timing, busiest float64) {
	watch := stopwatch{ways: map[way]span{}}
	r := b.run(sc, &watch)
	t = Timing{Delivered: watch.count, Mean: (watch.sum / spw.Time(max(1, watch.count))).Nanoseconds(), Violations: []model.Rule{}}
	for _, s := range watch.ways {
		t.Max, t.Jitter = max(t.Max, s.most.Nanoseconds()), max(t.Jitter, (s.most-s.least).Nanoseconds())
	}
	for _, in := range r.Interrupts {
		t.Raised, t.Refused, t.Lost = t.Raised+in.Raised, t.Refused+in.Refused, t.Lost+in.Lost
	}
	for _, rule := range model.Rules() {
		if broke(r, rule) {
			t.Violations = append(t.Violations, rule)
		}
	}
	for _, l := range r.Links {
		busiest = max(busiest, l.Load[0], l.Load[1])
	}
	return t, busiest
}

// stopwatch times each delivery.
type stopwatch struct {
	ways  map[way]span
	count int64
	sum   spw.Time
}

type way struct {
	id              spw.ID
	source, handler spw.DeviceID
}

type span struct{ least, most spw.Time }

func (s *stopwatch) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if e.Kind != spw.InterruptDelivered || e.Origin.Cause() != spw.Genuine {
			continue
		}
		w, latency := way{e.Code.ID(), e.Origin.Source(), e.Device}, e.At-e.Origin.At
		known, ok := s.ways[w]
		if !ok {
			known.least = latency
		}
		s.ways[w] = span{min(known.least, latency), max(known.most, latency)}
		s.count, s.sum = s.count+1, s.sum.Plus(latency)
	}
}
