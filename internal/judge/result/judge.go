package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Evidence is what a result is made from.
type Evidence struct {
	Scenario *model.Scenario
	Plan     *timing.Plan
	Checker  *check.Checker
	Summary  *stats.Summary
	Emulated spw.Time
	CutShort bool
}

// end is the duration, or how far a run got that was stopped before it.
func (ev Evidence) end() spw.Time { return min(ev.Emulated, ev.Scenario.Duration) }

// Judge draws the result from the evidence. The engine's figures are left blank.
func Judge(ev Evidence) *Result {
	sc := ev.Scenario
	r := &Result{
		Format: Format, Scenario: sc.Name, description: sc.Description, Seed: sc.Seed, Digest: ev.Summary.Digest(),
		Emulated: ev.Emulated.Nanoseconds(), Events: ev.Summary.Events, Timing: ev.Plan.Summary(),
		Warnings:   append(append([]string{}, sc.Warnings...), ev.Plan.Warnings()...),
		Interrupts: []Interrupt{}, Traffic: []Traffic{}, Links: []Link{}, Faults: []Fault{}, Violations: []Violation{},
		Routers: []Router{}, Requirements: []Requirement{},
	}
	for _, t := range ev.Checker.Tallies() {
		r.addInterrupt(t, way(sc, t.ID))
	}
	for i, t := range ev.Checker.Flows() {
		r.addTraffic(ev, &sc.Traffic[i], t)
	}
	r.addRouters(ev)
	for i := range sc.Expect.Deadlines {
		r.interruptRequirements(ev, &sc.Expect.Deadlines[i])
	}
	for i := range sc.Expect.Traffic {
		r.flowRequirements(ev, &sc.Expect.Traffic[i])
	}
	for id := range ev.Summary.Links {
		r.Links = append(r.Links, newLink(sc.LinkName(model.LinkID(id)), &ev.Summary.Links[id], ev.Emulated))
	}
	r.explainDownLinks(ev)
	r.Reactions = r.newReactions(ev)
	for i := range sc.Faults {
		f := &sc.Faults[i]
		r.Faults = append(r.Faults, Fault{Kind: f.Kind.String(), Where: sc.FaultPlace(f), Fired: ev.Summary.Fired[i], When: when(f)})
	}
	for _, v := range ev.Checker.Violations() {
		r.Violations = append(r.Violations, newViolation(sc, v))
	}
	for _, e := range ev.Summary.NotModelled {
		r.warn("%s had bits %#08x of register %#x written, which are not modelled and so do nothing", sc.Devices[e.Device].Name, e.Word(), e.Register())
	}
	r.warnOfUnseenFlips(ev)
	r.warnOfLongCables(sc)
	r.Verdict = r.decide(ev)
	return r
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func (r *Result) addInterrupt(t *check.Tally, way string) {
	in := Interrupt{
		ID: t.ID, Sent: t.Sent, Delivered: t.Delivered, Acknowledged: t.Acknowledged, TimedOut: t.TimedOut,
		Lost: t.Lost, Merged: t.Merged, Redundant: t.Redundant, Latency: NewLatency(&t.Latency), Tally: t, Way: way,
	}
	in.Refused = t.Refusals()
	in.Raised = in.Refused + in.Sent
	r.Interrupts = append(r.Interrupts, in)
	switch {
	case in.Raised > 0 && in.Sent == 0:
		r.warn("every raise of interrupt %d was refused (%s)", in.ID, in.Refusals())
	case in.Lost > 0 && in.Delivered == 0:
		r.warn("interrupt %d never reached a handler", in.ID)
	case in.TimedOut > 1 && in.Acknowledged == 0:
		r.warn("no acknowledge of interrupt %d came back: every raise timed out", in.ID)
	}
}

// Refusals counts the refused raises by their reasons, in words.
func (in *Interrupt) Refusals() string {
	var parts []string
	for why, n := range in.Tally.Refused {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, spw.Refusal(why)))
		}
	}
	return strings.Join(parts, ", ")
}

// NewLatency sums a distribution up.
func NewLatency(s *stats.Spans) Latency {
	return Latency{s.Min.Nanoseconds(), s.Mean().Nanoseconds(), s.Percentile(99).Nanoseconds(), s.Max.Nanoseconds()}
}

func newViolation(sc *model.Scenario, v check.Violation) Violation {
	var b strings.Builder
	b.WriteString(text.Plain(v.Headline) + "\n")
	story := text.Table{Indent: "   ", Align: "r"}
	for _, step := range v.Story {
		story.Add(fmt.Sprintf("%.2f us", step.At.Microseconds()), sc.Devices[step.Device].Name, step.Text)
	}
	story.Print(&b)
	for _, hint := range v.Hints {
		b.WriteString("   " + text.Plain(hint) + "\n")
	}
	out := Violation{
		Rule: v.Rule, At: v.At.Nanoseconds(), Device: sc.Devices[v.Device].Name, Count: v.Count,
		Explanation: strings.TrimSuffix(b.String(), "\n"), Found: v,
		Tolerated: len(sc.Expect.Violations) > 0 && (!sc.Expect.Only || slices.Contains(sc.Expect.Violations, v.Rule)),
	}
	if v.Missed.Bound != "" {
		out.Flow, out.Bound = &v.Missed.Flow, v.Missed.Bound
	}
	for id := range v.IDs.All() {
		out.ID = &id
	}
	return out
}
