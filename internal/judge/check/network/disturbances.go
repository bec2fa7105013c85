package network

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// leadIn is how long before a story a fault may have set it going.
const leadIn = 40 * spw.Microsecond

// Disturbances tells the last faults, changes and link errors around a time.
func (s *State) Disturbances(from, to spw.Time) []violation.Step {
	const most = 5
	var steps []violation.Step
	for i := s.recent.Len() - 1; i >= 0 && len(steps) < most; i-- {
		e := s.recent.At(i)
		if e.At < from-leadIn || e.At > to {
			continue
		}
		step := violation.StepOf(e, s.disturbance(e))
		if step.Text != "" && !slices.ContainsFunc(steps, func(s violation.Step) bool { return s.Device == step.Device && s.Text == step.Text }) {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	return steps
}

func (s *State) disturbance(e *spw.Event) string {
	switch e.Kind {
	case spw.LinkErrorDetected:
		return fmt.Sprintf("detects %s error, and restarts its link to %s", indefinite(e.LinkError().String()), s.Name(s.FarDevice(e)))
	case spw.LinkStateEntered:
		return fmt.Sprintf("has its link to %s back in Run", s.Name(s.FarDevice(e)))
	case spw.FrameBroken:
		return fmt.Sprintf("throws away part of a code on %s", s.WireName(e.Endpoint()))
	case spw.PortSwitchedOff:
		return fmt.Sprintf("switches off its port to %s", s.Name(s.FarDevice(e)))
	case spw.RegisterWritten:
		return config.WriteInWords(e)
	case spw.Reconfigured:
		return s.describeChange(e)
	}
	f := &s.Faults[e.Fault()]
	what := f.Kind.String()
	switch {
	case f.Kind == model.Babble:
		return fmt.Sprintf("babbles: sends a false %s", babbled[f.Code])
	case f.Kind.Lasts() && !f.Kind.OnWire() && e.Kind == spw.FaultFired:
		return f.Kind.Traits().Begins
	case f.Kind.Lasts() && !f.Kind.OnWire():
		return f.Kind.Traits().Ends
	case !f.Spans() && e.Kind == spw.FaultEnded:
		return "" // it was over at once
	case f.Kind.OnWire():
		what += " on " + s.FaultPlace(f)
	}
	if e.Kind == spw.FaultEnded {
		return "is rid of the " + what
	}
	return "is struck by the " + what
}

var babbled = map[model.SymbolClass]string{
	model.InterruptClass: "interrupt", model.AckClass: "acknowledge", model.TimeCodeClass: "time-code", model.DataClass: "packet",
}

func indefinite(noun string) string {
	if strings.ContainsAny(noun[:1], "aeiou") {
		return "an " + noun
	}
	return "a " + noun
}
