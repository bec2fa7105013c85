package analysis

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// risks is what may happen when each time is too short.
var risks = map[timing.Key]string{
	timing.HandlerDelay:  "an acknowledge can meet its own interrupt on the way",
	timing.SourceGap:     "an interrupt can meet what is left of the one before",
	timing.RouterTimeout: "a router can clear a bit that is still in use",
	timing.NodeTimeout:   "a node can clear a bit that is still in use",
	timing.ISRChange:     "two waves can still chase each other",
}

func (a *analyzer) checkTimes() []Margin {
	for _, doubt := range a.plan.Doubts() {
		a.report(Overload, Warning, at(doubt.Device), doubt.Explanation)
	}
	margins := []Margin{}
	for _, m := range a.plan.Margins() {
		margin := Margin{Time: m.Key.String(), Auto: !m.Given, Value: m.Value.Nanoseconds(), Least: m.Least.Nanoseconds(), Safe: m.Safe()}
		var where place
		switch m.Scope {
		case timing.ScenarioScope:
		case timing.InterruptScope:
			margin.ID = &m.ID
		case timing.DeviceScope:
			margin.Device, where = a.name(m.Device), at(m.Device)
		}
		margins = append(margins, margin)
		if !m.Safe() && m.ByRouter {
			a.report(TimeoutOrder, Warning, where, a.plan.Explain(m)+", or else a source can raise again while routers still hold the bit")
		} else if !m.Safe() {
			a.report(UnsafeTime, Warning, where, a.plan.Explain(m)+", or else "+risks[m.Key])
		}
	}
	return margins
}

// checkPeriods finds a source that raises faster than it can ever be free again.
func (a *analyzer) checkPeriods(in *model.Interrupt) {
	timesAt := func(d spw.DeviceID) (handlerDelay, gap, timeout spw.Time) {
		t := a.plan.Table(d, a.Devices[d].Options.Timing)[in.ID]
		return t.HandlerDelay, t.SourceGap, t.Timeout
	}
	answer := spw.Never
	for _, handler := range in.Handlers {
		delay, _, _ := timesAt(handler)
		answer = min(answer, delay)
	}
	for _, source := range in.Sources {
		_, gap, busy := timesAt(source.Node)
		if busy == 0 {
			continue // without a timer it is never busy
		}
		if !in.Unack {
			busy = min(busy, answer)
		}
		if every, cycle := source.Schedule.Every, busy.Plus(gap); every > 0 && every < cycle && source.Schedule.Count != 1 {
			a.report(ShortPeriod, Note, at(source.Node), fmt.Sprintf("%s raises interrupt %d every %s, but each raise keeps it busy for %s or more, so some will be refused",
				a.name(source.Node), in.ID, every, cycle.Rough()))
			return
		}
	}
}

func (a *analyzer) checkDeadlines() {
	for _, d := range a.Expect.Deadlines {
		if bound := a.plan.LatencyOf(d.ID); d.MaxLatency < bound {
			a.report(TightDeadline, Note, place{}, fmt.Sprintf("interrupt %d has a deadline of %s, but is only sure to arrive within %s",
				d.ID, d.MaxLatency, timing.RoundUp(bound)))
		}
	}
}
