package result

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// warnOfUnseenFlips keeps a flip that left no mark from reading as one that was survived.
func (r *Result) warnOfUnseenFlips(ev Evidence) {
	if len(r.Violations) > 0 || ev.CutShort {
		return
	}
	for i, f := range ev.Scenario.Faults {
		if f.Kind != model.BitFlip || r.Faults[i].Fired == 0 {
			continue
		}
		if a, _ := ev.Scenario.Attachment(f.Wires[0]); r.Links[a.Link].Errors == (LinkErrors{}) {
			r.warn("fault %d (bit_flip on %s) passed the parity check unseen: a code that it forges counts only if a node handles that id",
				i+1, r.Faults[i].Where)
		}
	}
}

// decide gives the verdict, and warns of whatever stands in the way of one.
func (r *Result) decide(ev Evidence) Verdict {
	sc, whole := ev.Scenario, !ev.CutShort
	if ev.CutShort {
		r.doubt = "the run was stopped early"
		r.warn("the run was stopped at %s, before its end", ev.Emulated.Rough())
	}
	for i, f := range r.Faults {
		if f.Fired == 0 && !ev.CutShort {
			whole, r.doubt = false, "a fault never fired"
			r.warn("fault %d (%s on %s) never fired: %s", i+1, f.Kind, f.Where, whyNotFired(sc, i))
		}
	}
	if !ev.CutShort && !r.deadlinesTested(sc) {
		whole, r.doubt = false, cmp.Or(r.doubt, "a deadline was never tested")
	}
	if !ev.CutShort && !r.flowsTested() {
		whole, r.doubt = false, cmp.Or(r.doubt, "a requirement was never tested")
	}
	for _, i := range ev.Summary.MissedOrders {
		if o := &sc.Orders[i]; !ev.CutShort {
			whole, r.doubt = false, cmp.Or(r.doubt, "an order never applied")
			r.warn("order %d (at %s) never applied: the first codes that its ports brought from %s on did not come within a bit time", i+1, sc.Network.Name(o.Device), o.At)
		}
	}
	missing := false
	for _, rule := range sc.Expect.Violations {
		if !slices.ContainsFunc(r.Violations, func(v Violation) bool { return v.Rule == rule }) {
			missing, r.doubt = true, cmp.Or(r.doubt, fmt.Sprintf("the expected %s did not occur", rule))
			r.warn("the scenario expects %s, which did not occur", rule)
		}
	}
	switch {
	case len(r.Unexpected()) > 0:
		return Fail
	case !whole:
		return Inconclusive
	case missing:
		return Fail
	default:
		return Pass
	}
}

// deadlinesTested reports whether each deadline had something to judge, and warns
// of the raises that one leaves out.
func (r *Result) deadlinesTested(sc *model.Scenario) (all bool) {
	all = true
	for _, d := range sc.Expect.Deadlines {
		in := r.interrupt(d.ID)
		switch down := in.Tally.Refused[spw.LinkDown]; {
		case slices.ContainsFunc(r.Violations, func(v Violation) bool { return v.Rule == model.Late && v.Found.IDs.Has(d.ID) }):
		case d.MaxLatency != spw.Never && in.Delivered == 0, d.MaxLost >= 0 && in.Sent == 0, in.Raised == 0:
			all = false
			r.warn("the deadline of interrupt %d was never tested: %d raised, %d sent, %d delivered", d.ID, in.Raised, in.Sent, in.Delivered)
		case d.MaxLost >= 0 && d.MaxRefused < 0 && down > 0:
			r.warn("max_lost leaves out %s of interrupt %d that its source refused while its link was down: max_refused bounds those",
				text.Count(down, "raise"), d.ID)
		}
	}
	return all
}

// flowsTested does for the bounds on flows what deadlinesTested does for deadlines.
func (r *Result) flowsTested() (all bool) {
	all = true
	bounded := map[model.FlowBound]bool{}
	for _, q := range r.Requirements {
		if q.Flow != nil {
			bounded[model.FlowBound{Flow: *q.Flow, Bound: q.Bound}] = true
		}
	}
	for _, q := range r.Requirements {
		if q.Flow == nil || q.Verdict == Fail {
			continue
		}
		lacks := func(b model.Bound) bool { return !bounded[model.FlowBound{Flow: *q.Flow, Bound: b}] }
		switch t := r.Traffic[*q.Flow].Tally; {
		case q.Verdict == Inconclusive:
			all = false
			r.warnOfFlow("%s of %s was never tested: %d due, %d sent, %d received", q.Bound, q.On, t.Due(), t.Sent, t.Received)
		case q.Bound == model.MaxLatency && t.Losses() > 0 && lacks(model.MaxLost):
			r.warnOfFlow("max_latency leaves out %s of %s that did not arrive whole: max_lost bounds those", text.Count(t.Losses(), "packet"), q.On)
		case q.Bound == model.MaxRoundTrip && t.Failed > 0 && lacks(model.MaxFailed):
			r.warnOfFlow("max_round_trip holds, but %s of %s failed: max_failed bounds those", text.Count(t.Failed, "command"), q.On)
		}
	}
	return all
}

// Unexpected lists the violations that fail the run.
func (r *Result) Unexpected() []Violation {
	return slices.DeleteFunc(slices.Clone(r.Violations), func(v Violation) bool { return v.Tolerated })
}

// warnOfLongCables names the first link that may not start, or start again.
func (r *Result) warnOfLongCables(sc *model.Scenario) {
	for id, link := range sc.Links {
		if trouble := timing.LinkTrouble(&sc.Network, link); trouble != "" {
			r.warn("link %s %s", sc.LinkName(model.LinkID(id)), trouble)
			return
		}
	}
}

func whyNotFired(sc *model.Scenario, i int) string {
	switch f := &sc.Faults[i]; {
	case f.At >= sc.Duration:
		return fmt.Sprintf("it is due at %s, and the run ends at %s", f.At, sc.Duration)
	case f.When != nil:
		return fmt.Sprintf("the symbol that it waits for (%s) never came", awaited(f.When))
	case f.BER > 0:
		return "it flipped no bit; raise ber, or let it last while its link is up"
	case f.Reply:
		return "the node heard no interrupt to answer"
	case f.Kind.OnWire():
		return "no symbol crossed the wire while it waited"
	default:
		return "no link was up for it"
	}
}
